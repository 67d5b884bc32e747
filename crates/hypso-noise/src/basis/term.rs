//! What a basis gives.

use fearless_simd::prelude::*;

use crate::MAX_DIMS;
use crate::simd::{Floats, fma, splat};

/// What one octave gives a vector of samples.
#[derive(Clone, Copy)]
pub(crate) enum Term<S: Simd> {
    /// The noise, before its gain.
    Whole(Floats<S>),
    Parts(Parts<S>),
}

/// `level + rise * fraction + gap * fade`, with the gain in it.
///
/// Plain fBm of Perlin or value noise is summed this way, with the levels apart. They are the same
/// for a whole row of cells, so a grid adds them up once and is left with three multiply-adds a
/// sample.
#[derive(Clone, Copy)]
pub(crate) struct Parts<S: Simd> {
    pub level: Floats<S>,
    pub rise: Floats<S>,
    pub fraction: Floats<S>,
    pub gap: Floats<S>,
    pub fade: Floats<S>,
}

impl<S: Simd> Parts<S> {
    #[inline(always)]
    pub(crate) fn add_all_but_level(&self, sum: Floats<S>) -> Floats<S> {
        fma(self.gap, self.fade, fma(self.rise, self.fraction, sum))
    }
}

impl<S: Simd> Term<S> {
    /// One lane, in every lane.
    #[inline(always)]
    pub(crate) fn lane(&self, simd: S, lane: usize) -> Self {
        match self {
            Self::Whole(noise) => Self::Whole(splat(simd, noise[lane])),
            Self::Parts(parts) => Self::Parts(Parts {
                level: splat(simd, parts.level[lane]),
                rise: splat(simd, parts.rise[lane]),
                fraction: splat(simd, parts.fraction[lane]),
                gap: splat(simd, parts.gap[lane]),
                fade: splat(simd, parts.fade[lane]),
            }),
        }
    }
}

/// A derivative along each axis, by a cell's length.
pub(crate) type Slopes<S> = [Floats<S>; MAX_DIMS];

/// A vector of values with their derivatives.
#[derive(Clone, Copy)]
pub(crate) struct Sloped<S: Simd> {
    pub value: Floats<S>,
    pub slopes: Slopes<S>,
}

impl<S: Simd> Sloped<S> {
    #[inline(always)]
    pub(crate) fn flat(simd: S, value: Floats<S>) -> Self {
        Self {
            value,
            slopes: [splat(simd, 0.0); MAX_DIMS],
        }
    }
}
