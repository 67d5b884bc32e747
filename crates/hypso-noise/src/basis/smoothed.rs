//! Smoothed value noise.
//!
//! Blurring the lattice and then blending two planes is blending four planes, with weights that are
//! linear in the fade.

use fearless_simd::prelude::*;

use super::term::Sloped;
use crate::MAX_DIMS;
use crate::cells::{Interpolation, LOW, Position};
use crate::lattice::LatticeView;
use crate::simd::{Floats, fma, splat};

/// Each plane's weight at a fade of 0: the 1-2-1 blur about the cell's low side.
const AT_LOW: [f32; 4] = [0.25, 0.5, 0.25, 0.0];
/// What a fade of 1 adds to that, which moves the blur on by one plane.
const GROWTH: [f32; 4] = [-0.25, -0.25, 0.25, 0.25];

#[inline(always)]
pub(super) fn value<S: Simd>(simd: S, lattice: LatticeView<'_>, at: &Position<'_, S>) -> Floats<S> {
    blend(simd, lattice, at, None)
}

#[inline(always)]
pub(super) fn sloped<S: Simd>(
    simd: S,
    lattice: LatticeView<'_>,
    curve: Interpolation,
    at: &Position<'_, S>,
) -> Sloped<S> {
    let mut out = Sloped::flat(simd, value(simd, lattice, at));
    for axis in 0..lattice.dims {
        let by_fade = blend(simd, lattice, at, Some(axis));
        out.slopes[axis] = by_fade * curve.steepness(simd, at[axis].fraction);
    }
    out
}

/// With `by_fade_of`, the result is the derivative by that axis's fade.
#[inline(always)]
fn blend<S: Simd>(
    simd: S,
    lattice: LatticeView<'_>,
    at: &Position<'_, S>,
    by_fade_of: Option<usize>,
) -> Floats<S> {
    let mut sum = splat(simd, 0.0);
    // Two bits of `planes` choose the plane along each axis.
    for planes in 0..1usize << (2 * lattice.dims) {
        let mut corner = [at[0].keys[LOW]; MAX_DIMS];
        let mut weight = splat(simd, 1.0);
        for axis in 0..lattice.dims {
            let plane = planes >> (2 * axis) & 3;
            corner[axis] = at[axis].keys[plane];
            weight *= if by_fade_of == Some(axis) {
                splat(simd, GROWTH[plane])
            } else {
                at[axis].fade * GROWTH[plane] + AT_LOW[plane]
            };
        }
        sum = fma(lattice.value::<S>(&corner), weight, sum);
    }
    sum
}
