//! Cellular (Worley) noise: one point anywhere in each cell, and the distances to the nearest two.
//!
//! Distances stop at one cell's length. Every point nearer than that lies in a neighbouring cell,
//! so searching the neighbours is exact, and the noise has no jumps along the cell borders.

use fearless_simd::prelude::*;

use super::kind::Basis;
use super::term::Sloped;
use crate::MAX_DIMS;
use crate::cells::{LOW, Position};
use crate::lattice::{LatticeView, draw, jitter};
use crate::simd::{Floats, Words, fma, splat};

/// The least distance to divide by, in cells, so that a sample on a point has a finite slope.
const MIN_DISTANCE: f32 = 1e-9;

/// A scattered point, seen from a sample.
#[derive(Clone, Copy)]
struct Neighbour<S: Simd> {
    squared_distance: Floats<S>,
    /// From the point to the sample.
    offset: [Floats<S>; MAX_DIMS],
}

/// The two nearest points so far.
struct Nearest<S: Simd> {
    first: Neighbour<S>,
    second: Neighbour<S>,
    first_hash: Words<S>,
}

/// `TRACK` follows which points are the nearest, as slopes and [`Basis::CellularValue`] need.
#[inline(always)]
pub(crate) fn sample<S: Simd, const TRACK: bool>(
    simd: S,
    basis: Basis,
    lattice: LatticeView<'_>,
    at: &Position<'_, S>,
) -> Sloped<S> {
    let nearest = search::<S, TRACK>(simd, lattice, at);
    if TRACK && basis == Basis::CellularValue {
        // Shuffled again, or the value would tell where in its cell the point lies.
        let hash = nearest.first_hash ^ (nearest.first_hash >> 13);
        return Sloped::flat(simd, draw::<S>(hash, 3));
    }

    let mut out = nearest.first.doubled_distance::<TRACK>(simd);
    if basis == Basis::CellularEdge {
        let second = nearest.second.doubled_distance::<TRACK>(simd);
        out.value = second.value - out.value;
        for axis in 0..MAX_DIMS {
            out.slopes[axis] = second.slopes[axis] - out.slopes[axis];
        }
    }
    out.value -= 1.0;
    out
}

/// Looks at three cells along each axis.
#[inline(always)]
fn search<S: Simd, const TRACK: bool>(
    simd: S,
    lattice: LatticeView<'_>,
    at: &Position<'_, S>,
) -> Nearest<S> {
    let zero = splat(simd, 0.0);
    let far = Neighbour {
        squared_distance: splat(simd, f32::MAX),
        offset: [zero; MAX_DIMS],
    };
    let mut nearest = Nearest {
        first: far,
        second: far,
        first_hash: at[0].keys[LOW],
    };

    // Each digit of `row`, in base 3, chooses the cell along one axis after x.
    for row in 0..3usize.pow(lattice.dims as u32 - 1) {
        let mut corner = [at[0].keys[LOW]; MAX_DIMS];
        let mut from_centre = [zero; MAX_DIMS];
        let mut digits = row;
        for axis in 1..lattice.dims {
            let plane = digits % 3;
            corner[axis] = at[axis].keys[plane];
            from_centre[axis] = at[axis].fraction + (0.5 - plane as f32);
            digits /= 3;
        }

        for plane in 0..3 {
            corner[0] = at[0].keys[plane];
            from_centre[0] = at[0].fraction + (0.5 - plane as f32);
            let hash = lattice.hash::<S>(&corner);

            let mut offset = from_centre;
            let mut squared = zero;
            for axis in 0..lattice.dims {
                offset[axis] = jitter::<S>(hash, axis, -0.5, from_centre[axis]);
                squared = fma(offset[axis], offset[axis], squared);
            }
            let point = Neighbour {
                squared_distance: squared,
                offset,
            };
            nearest.consider::<TRACK>(lattice.dims, &point, hash);
        }
    }
    nearest
}

impl<S: Simd> Nearest<S> {
    /// Without `TRACK`, only the distances are kept.
    #[inline(always)]
    fn consider<const TRACK: bool>(&mut self, dims: usize, point: &Neighbour<S>, hash: Words<S>) {
        let first = &mut self.first;
        let second = &mut self.second;

        if TRACK {
            let is_first = point.squared_distance.simd_lt(first.squared_distance);
            let is_second = point.squared_distance.simd_lt(second.squared_distance);
            self.first_hash = is_first.select(hash, self.first_hash);
            for axis in 0..dims {
                let runner_up = is_second.select(point.offset[axis], second.offset[axis]);
                second.offset[axis] = is_first.select(first.offset[axis], runner_up);
                first.offset[axis] = is_first.select(point.offset[axis], first.offset[axis]);
            }
        }

        let farther = first.squared_distance.max(point.squared_distance);
        second.squared_distance = second.squared_distance.min(farther);
        first.squared_distance = first.squared_distance.min(point.squared_distance);
    }
}

impl<S: Simd> Neighbour<S> {
    /// In 0..=2: the distance stops at one cell.
    #[inline(always)]
    fn doubled_distance<const SLOPES: bool>(&self, simd: S) -> Sloped<S> {
        let distance = self.squared_distance.min(1.0).sqrt();
        let mut out = Sloped::flat(simd, distance + distance);
        if SLOPES {
            let uncapped = splat(simd, 2.0) / distance.max(MIN_DISTANCE);
            let scale = distance.simd_lt(1.0).select(uncapped, splat(simd, 0.0));
            for axis in 0..MAX_DIMS {
                out.slopes[axis] = self.offset[axis] * scale;
            }
        }
        out
    }
}
