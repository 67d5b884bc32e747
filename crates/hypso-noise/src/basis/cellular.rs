//! Cellular (Worley) noise: one point anywhere in each cell, and the distances to the nearest two.
//!
//! Distances stop at one cell's length. Every point nearer than that lies in a neighbouring cell, so searching the
//! neighbours is exact, and the noise has no jumps along the cell borders.

use fearless_simd::prelude::*;

use super::{Basis, Sloped};
use crate::MAX_DIMS;
use crate::cells::{LOW, Spots};
use crate::lattice::{Space, draw, jitter};
use crate::simd::{fma, splat};

/// `TRACK` follows which points are the nearest, as slopes and [`Basis::CellularValue`] need.
#[inline(always)]
pub(crate) fn sample<S: Simd, const TRACK: bool>(
    simd: S,
    basis: Basis,
    space: Space<'_>,
    at: &Spots<'_, S>,
) -> Sloped<S> {
    let zero = splat(simd, 0.0);
    // Each holds a squared distance, and as its slope the offset from that point to the sample.
    let mut first = Sloped::<S>::flat(simd, splat(simd, f32::MAX));
    let mut second = first;
    let mut first_hash = at[0].keys[LOW];

    for row in 0..3usize.pow(space.dims as u32 - 1) {
        let mut corner = [first_hash; MAX_DIMS];
        let mut from_centre = [zero; MAX_DIMS];
        let mut planes = row;
        for axis in 1..space.dims {
            corner[axis] = at[axis].keys[planes % 3];
            from_centre[axis] = at[axis].fraction + (0.5 - (planes % 3) as f32);
            planes /= 3;
        }
        for plane in 0..3 {
            corner[0] = at[0].keys[plane];
            from_centre[0] = at[0].fraction + (0.5 - plane as f32);
            let hash = space.hash::<S>(&corner);
            let mut offset = from_centre;
            let mut squared = zero;
            for axis in 0..space.dims {
                offset[axis] = jitter::<S>(hash, axis, -0.5, from_centre[axis]);
                squared = fma(offset[axis], offset[axis], squared);
            }
            if TRACK {
                let (is_first, is_second) =
                    (squared.simd_lt(first.value), squared.simd_lt(second.value));
                first_hash = is_first.select(hash, first_hash);
                for axis in 0..space.dims {
                    let runner_up = is_second.select(offset[axis], second.slope[axis]);
                    second.slope[axis] = is_first.select(first.slope[axis], runner_up);
                    first.slope[axis] = is_first.select(offset[axis], first.slope[axis]);
                }
            }
            second.value = second.value.min(first.value.max(squared));
            first.value = first.value.min(squared);
        }
    }

    if TRACK && basis == Basis::CellularValue {
        // Shuffled again, or the value would tell where in its cell the point lies.
        return Sloped::flat(simd, draw::<S>(first_hash ^ (first_hash >> 13), 3));
    }
    let mut out = distance::<S, TRACK>(simd, first);
    if basis == Basis::CellularEdge {
        let second = distance::<S, TRACK>(simd, second);
        out.value = second.value - out.value;
        for axis in 0..MAX_DIMS {
            out.slope[axis] = second.slope[axis] - out.slope[axis];
        }
    }
    out.value -= 1.0;
    out
}

/// Twice the capped distance, from its square and the offset.
#[inline(always)]
fn distance<S: Simd, const SLOPES: bool>(simd: S, point: Sloped<S>) -> Sloped<S> {
    let length = point.value.min(1.0).sqrt();
    let mut out = Sloped::flat(simd, length + length);
    if SLOPES {
        let scale = length
            .simd_lt(1.0)
            .select(splat(simd, 2.0) / length.max(1e-9), splat(simd, 0.0));
        for axis in 0..MAX_DIMS {
            out.slope[axis] = point.slope[axis] * scale;
        }
    }
    out
}
