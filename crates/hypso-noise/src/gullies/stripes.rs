//! Blending the stripes that the lattice points around a sample offer.

use fearless_simd::prelude::*;

use crate::cells::AxisPosition;
use crate::lattice::{LatticeView, jitter};
use crate::simd::{Floats, Words, fma, splat};

/// A lattice cell's side, in wavelengths. Larger cells give longer gullies, but they turn with the
/// slope less well.
pub(super) const CELL: f32 = 0.85;
/// How far a point's stripes reach, in cells. No point beyond the 4 x 4 nearest comes closer.
const REACH: f32 = 1.5;
/// The sum of the weights starts from this, so that it can be divided by.
const MIN_WEIGHT: f32 = 1e-12;

/// The cosine and the sine of a phase.
#[derive(Clone, Copy)]
pub(super) struct Wave<S: Simd> {
    pub cos: Floats<S>,
    pub sin: Floats<S>,
}

/// The sums of the stripes so far.
pub(super) struct Blend<S: Simd> {
    cycles_a_cell: [Floats<S>; 2],
    cos: Floats<S>,
    sin: Floats<S>,
    total: Floats<S>,
}

impl<S: Simd> Blend<S> {
    /// `across` is the unit vector that crosses the stripes.
    #[inline(always)]
    pub(super) fn new(simd: S, across: [Floats<S>; 2]) -> Self {
        Self {
            cycles_a_cell: [across[0] * CELL, across[1] * CELL],
            cos: splat(simd, 0.0),
            sin: splat(simd, 0.0),
            total: splat(simd, MIN_WEIGHT),
        }
    }

    /// Adds the stripes of a point from which the samples lie `x` and `y` cells away.
    #[inline(always)]
    pub(super) fn add(&mut self, x: Floats<S>, y: Floats<S>) {
        let bell = bell::<S>(x, y).max(0.0);
        let weight = (bell * bell) * (bell * bell);

        let half = half_angle::<S>(fma(x, self.cycles_a_cell[0], y * self.cycles_a_cell[1]));
        let weighted = half.cos * weight;
        self.cos = fma(weighted, half.cos, self.cos);
        self.sin = fma(weighted, half.sin, self.sin);
        self.total += weight;
    }

    /// Adds those of all the points around.
    #[inline(always)]
    pub(super) fn add_all(&mut self, x: &AxisPosition<S>, y: &AxisPosition<S>) {
        for row in 0..4 {
            for column in 0..4 {
                let hash = hash::<S>(x.keys[column], y.keys[row]);
                self.add(
                    offset::<S>(hash, 0, x.fraction + from_plane(column)),
                    offset::<S>(hash, 1, y.fraction + from_plane(row)),
                );
            }
        }
    }

    #[inline(always)]
    pub(super) fn finish(self, simd: S) -> Wave<S> {
        // cos 2a = 2 cos² a - 1, and sin 2a = 2 sin a cos a.
        let scale = splat(simd, 2.0) / self.total;
        Wave {
            cos: fma(self.cos, scale, -1.0),
            sin: self.sin * scale,
        }
    }
}

#[inline(always)]
pub(super) fn hash<S: Simd>(x_key: Words<S>, y_key: Words<S>) -> Words<S> {
    LatticeView::hashed(2).hash::<S>(&[x_key, y_key, x_key, y_key])
}

/// How far a cell's low side lies from one of the four planes around it.
#[inline(always)]
pub(super) fn from_plane(plane: usize) -> f32 {
    1.0 - plane as f32
}

/// How far samples lie from a point along an axis, given how far they lie from its plane.
#[inline(always)]
pub(super) fn offset<S: Simd>(hash: Words<S>, axis: usize, from_plane: Floats<S>) -> Floats<S> {
    jitter::<S>(hash, axis, 0.5, from_plane)
}

/// 1 at a point, and 0 or less beyond its reach.
#[inline(always)]
pub(super) fn bell<S: Simd>(x: Floats<S>, y: Floats<S>) -> Floats<S> {
    fma(fma(x, x, y * y), -1.0 / (REACH * REACH), 1.0)
}

/// The cosine and sine of half the phase, by polynomials that are within 0.3%. Their products are
/// smooth where the phase wraps.
#[inline(always)]
fn half_angle<S: Simd>(cycles: Floats<S>) -> Wave<S> {
    let phase = cycles - cycles.round_ties_even();
    let squared = phase * phase;
    Wave {
        cos: fma(fma(squared, 3.6, -4.9), squared, 1.0),
        sin: fma(fma(squared, 2.26, -5.13), squared, 3.141_25) * phase,
    }
}
