//! Simplex noise. The domain is skewed before it is split into cells, so that each square cell holds N! simplices.

use fearless_simd::prelude::*;

use super::Sloped;
use crate::MAX_DIMS;
use crate::cells::{HIGH, LOW, Spots};
use crate::lattice::Space;
use crate::simd::{fma, splat};

/// A corner's reach, squared: the most that never crosses into a simplex which does not have that corner.
const REACH_SQUARED: f32 = 0.5;

/// The greatest sum of the corners' contributions when every unit gradient points at the sample, found by search.
pub(super) const PEAKS: [f64; MAX_DIMS] = [
    1.0 / 71.513_8,
    1.0 / 99.204_3,
    1.0 / 107.653_4,
    1.0 / 108.567_8,
];

/// `(1 - 1 / sqrt(N + 1)) / N`, which undoes [`skew`].
const UNSKEW: [f32; MAX_DIMS] = [0.292_893_23, 0.211_324_87, 1.0 / 6.0, 0.138_196_6];

/// Each coordinate gains this much of the sum of them all.
pub(crate) fn skew(dims: usize) -> f64 {
    ((dims as f64 + 1.0).sqrt() - 1.0) / dims as f64
}

/// The slopes are along the unskewed axes.
#[inline(always)]
pub(crate) fn sample<S: Simd, const SLOPES: bool>(
    simd: S,
    space: Space<'_>,
    at: &Spots<'_, S>,
) -> Sloped<S> {
    let (dims, unskew) = (space.dims, UNSKEW[space.dims - 1]);
    let (zero, one) = (splat(simd, 0.0), splat(simd, 1.0));

    // The simplex's corners step up one axis after another, largest fraction first.
    let mut turn = [zero; MAX_DIMS];
    let mut total = at[0].fraction;
    for axis in 1..dims {
        total += at[axis].fraction;
        for earlier in 0..axis {
            let earlier_first = at[earlier]
                .fraction
                .simd_ge(at[axis].fraction)
                .select(one, zero);
            turn[axis] += earlier_first;
            turn[earlier] += one - earlier_first;
        }
    }
    let mut from_first = [zero; MAX_DIMS];
    for axis in 0..dims {
        from_first[axis] = fma(total, -unskew, at[axis].fraction);
    }

    let mut out = Sloped::flat(simd, zero);
    for steps in 0..dims + 1 {
        let mut corner = [at[0].keys[LOW]; MAX_DIMS];
        let mut offset = from_first;
        let mut falloff = splat(simd, REACH_SQUARED);
        let pull = steps as f32 * unskew;
        for axis in 0..dims {
            let keys = &at[axis].keys;
            if steps == 0 {
                corner[axis] = keys[LOW];
            } else if steps == dims {
                corner[axis] = keys[HIGH];
                offset[axis] += pull - 1.0;
            } else {
                let stepped = turn[axis].simd_lt(steps as f32);
                corner[axis] = stepped.select(keys[HIGH], keys[LOW]);
                offset[axis] += stepped.select(splat(simd, pull - 1.0), splat(simd, pull));
            }
            falloff = fma(-offset[axis], offset[axis], falloff);
        }
        let gradient = space.gradient(simd, &corner);
        let mut dot = gradient[0] * offset[0];
        for axis in 1..dims {
            dot = fma(gradient[axis], offset[axis], dot);
        }
        let falloff = falloff.max(zero);
        let squared = falloff * falloff;
        out.value = fma(squared * squared, dot, out.value);
        if SLOPES {
            for axis in 0..dims {
                out.slope[axis] +=
                    squared * falloff * (falloff * gradient[axis] - dot * offset[axis] * 8.0);
            }
        }
    }
    out
}
