//! Blending the stripes that the lattice points around a sample offer.

use fearless_simd::prelude::*;

use crate::cells::Position;
use crate::lattice::{LatticeView, jitter};
use crate::simd::{Floats, fma, splat};

/// A lattice cell's side, in wavelengths. Larger cells give longer gullies, but they turn with the
/// slope less well.
pub(super) const CELL: f32 = 0.85;
/// How far a point's stripes reach, in cells. No point beyond the 4 x 4 nearest comes closer.
const REACH: f32 = 1.5;
/// The sum of the weights starts from this, so that it can be divided by.
const MIN_WEIGHT: f32 = 1e-12;

/// The cosine and the sine of a phase.
pub(super) struct Wave<S: Simd> {
    pub cos: Floats<S>,
    pub sin: Floats<S>,
}

/// The blended stripes at each sample. `across` is the unit vector that crosses them.
#[inline(always)]
pub(super) fn stripes<S: Simd>(simd: S, at: &Position<'_, S>, across: [Floats<S>; 2]) -> Wave<S> {
    let lattice = LatticeView::hashed(2);
    let cycles_a_cell = [across[0] * CELL, across[1] * CELL];

    let mut cos = splat(simd, 0.0);
    let mut sin = splat(simd, 0.0);
    let mut total = splat(simd, MIN_WEIGHT);
    for row in 0..4 {
        for column in 0..4 {
            let x_key = at[0].keys[column];
            let y_key = at[1].keys[row];
            let hash = lattice.hash::<S>(&[x_key, y_key, x_key, y_key]);
            let x = jitter::<S>(hash, 0, 0.5, at[0].fraction + (1.0 - column as f32));
            let y = jitter::<S>(hash, 1, 0.5, at[1].fraction + (1.0 - row as f32));

            let bell = fma(fma(x, x, y * y), -1.0 / (REACH * REACH), 1.0).max(0.0);
            let weight = (bell * bell) * (bell * bell);

            let half = half_angle::<S>(fma(x, cycles_a_cell[0], y * cycles_a_cell[1]));
            let weighted = half.cos * weight;
            cos = fma(weighted, half.cos, cos);
            sin = fma(weighted, half.sin, sin);
            total += weight;
        }
    }

    // cos 2a = 2 cos² a - 1, and sin 2a = 2 sin a cos a.
    let scale = splat(simd, 2.0) / total;
    Wave {
        cos: fma(cos, scale, -1.0),
        sin: sin * scale,
    }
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
