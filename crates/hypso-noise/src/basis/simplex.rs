//! Simplex noise. The domain is skewed before it is split into cells, so that each square cell
//! holds N! simplices.

use fearless_simd::prelude::*;

use super::term::Sloped;
use crate::MAX_DIMS;
use crate::cells::{HIGH, LOW, Position};
use crate::lattice::LatticeView;
use crate::simd::{Floats, fma, splat};

/// A corner's reach, squared: the most that never crosses into a simplex which does not have that
/// corner.
const REACH_SQUARED: f32 = 0.5;

/// The greatest sum of the corners' contributions when every unit gradient points at the sample,
/// found by search.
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
    lattice: LatticeView<'_>,
    at: &Position<'_, S>,
) -> Sloped<S> {
    let dims = lattice.dims;
    let unskew = UNSKEW[dims - 1];
    let zero = splat(simd, 0.0);
    let ranks = rank_fractions(simd, dims, at);

    let mut total = at[0].fraction;
    for axis in 1..dims {
        total += at[axis].fraction;
    }
    let mut from_first = [zero; MAX_DIMS];
    for axis in 0..dims {
        from_first[axis] = fma(total, -unskew, at[axis].fraction);
    }

    // The simplex's corners step up one axis after another, largest fraction first.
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
                let stepped = ranks[axis].simd_lt(steps as f32);
                corner[axis] = stepped.select(keys[HIGH], keys[LOW]);
                offset[axis] += stepped.select(splat(simd, pull - 1.0), splat(simd, pull));
            }
            falloff = fma(-offset[axis], offset[axis], falloff);
        }

        let gradient = lattice.gradient(simd, &corner);
        let mut dot = gradient[0] * offset[0];
        for axis in 1..dims {
            dot = fma(gradient[axis], offset[axis], dot);
        }

        // A corner adds falloff⁴ times the dot product.
        let falloff = falloff.max(zero);
        let squared = falloff * falloff;
        out.value = fma(squared * squared, dot, out.value);
        if SLOPES {
            for axis in 0..dims {
                let slope = falloff * gradient[axis] - dot * offset[axis] * 8.0;
                out.slopes[axis] += squared * falloff * slope;
            }
        }
    }
    out
}

/// For each axis, how many others have a larger fraction. A tie goes to the earlier axis.
#[inline(always)]
fn rank_fractions<S: Simd>(simd: S, dims: usize, at: &Position<'_, S>) -> [Floats<S>; MAX_DIMS] {
    let zero = splat(simd, 0.0);
    let one = splat(simd, 1.0);

    let mut ranks = [zero; MAX_DIMS];
    for axis in 1..dims {
        for earlier in 0..axis {
            let earlier_is_larger = at[earlier].fraction.simd_ge(at[axis].fraction);
            let earlier_first = earlier_is_larger.select(one, zero);
            ranks[axis] += earlier_first;
            ranks[earlier] += one - earlier_first;
        }
    }
    ranks
}
