//! The curves that blend one side of a lattice cell into the other.

use std::f32::consts::{FRAC_PI_2, PI};

use fearless_simd::prelude::*;

use crate::simd::{Floats, fma, splat};

/// How the weight of a cell's far side grows from 0 to 1 as a sample crosses the cell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Interpolation {
    /// `t`. Creases show along the cell borders.
    Linear,
    /// `(1 - cos πt) / 2`.
    Cosine,
    /// `3t² - 2t³`. Slopes are continuous, but the borders still show in lighting.
    Cubic,
    /// `6t⁵ - 15t⁴ + 10t³`. Curvature is continuous too.
    #[default]
    Quintic,
}

impl Interpolation {
    #[inline(always)]
    pub(crate) fn fade<S: Simd>(self, simd: S, t: Floats<S>) -> Floats<S> {
        match self {
            Self::Linear => t,
            Self::Cosine => fma(sin_pi(simd, t - 0.5), 0.5, 0.5),
            Self::Cubic => t * t * fma(t, -2.0, 3.0),
            Self::Quintic => t * t * t * fma(fma(t, 6.0, -15.0), t, 10.0),
        }
    }

    /// The derivative of [`Self::fade`].
    #[inline(always)]
    pub(crate) fn steepness<S: Simd>(self, simd: S, t: Floats<S>) -> Floats<S> {
        let arch = t - t * t;
        match self {
            Self::Linear => splat(simd, 1.0),
            Self::Cosine => sin_pi(simd, -(t - 0.5).abs() + 0.5) * FRAC_PI_2,
            Self::Cubic => arch * 6.0,
            Self::Quintic => arch * arch * 30.0,
        }
    }
}

/// `sin πx` for x in -0.5..=0.5, by its Taylor series: the platform's sine differs between systems.
#[inline(always)]
fn sin_pi<S: Simd>(simd: S, x: Floats<S>) -> Floats<S> {
    // The factors of x¹¹, and then of x⁹, x⁷ and so on down to x.
    const HIGHEST: f32 = -0.007_370_431;
    const LOWER: [f32; 5] = [0.082_145_885, -0.599_264_5, 2.550_164, -5.167_712_7, PI];

    let square = x * x;
    let mut sum = splat(simd, HIGHEST);
    for factor in LOWER {
        sum = fma(sum, square, factor);
    }
    sum * x
}
