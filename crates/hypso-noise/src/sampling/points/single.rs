//! One point. It cannot fill a vector, but its octaves can.

use fearless_simd::prelude::*;

use super::fast;
use super::values::values;
use crate::MAX_DIMS;
use crate::basis::Term;
use crate::cells::{AxisPosition, BlockPositions};
use crate::fractal::Fractal;
use crate::plan::Plan;
use crate::simd::{lanes, splat, vectorized, with_simd};

pub(crate) fn single(plan: &Plan, point: &[f64]) -> f32 {
    let mut axes: [&[f64]; MAX_DIMS] = [&[]; MAX_DIMS];
    for (axis, coordinate) in axes.iter_mut().zip(point) {
        *axis = std::slice::from_ref(coordinate);
    }

    if plan.summation.fractal == Fractal::SlopeDamped {
        let mut value = [0.0];
        values(plan, &axes[..point.len()], &mut value);
        return value[0];
    }

    let mut placed = [0.0; MAX_DIMS];
    for axis in 0..point.len() {
        match &plan.placement {
            Some(matrix) => matrix.apply(axis, &axes[..point.len()], &mut placed[axis..=axis]),
            None => placed[axis] = point[axis],
        }
    }

    if let Some(fast) = &plan.fast_points
        && fast.serves(placed.map(f64::abs))
    {
        with_simd!(plan.backend, simd => fast::single(simd, plan, fast, placed))
    } else {
        with_simd!(plan.backend, simd => octaves_side_by_side(simd, plan, placed))
    }
}

fn octaves_side_by_side<S: Simd>(simd: S, plan: &Plan, point: [f64; MAX_DIMS]) -> f32 {
    vectorized!(simd, {
        let summation = plan.summation;
        let mut total = summation.begin(simd);

        for octaves in plan.octaves.chunks(lanes::<S>()) {
            let mut positions = [AxisPosition::zero(simd); MAX_DIMS];
            for axis in 0..plan.dims {
                let position = &mut positions[axis];
                for lane in 0..octaves.len() {
                    let planes = &octaves[lane].planes[axis];
                    planes.locate_lane(point[axis], plan.needs.outer_keys, position, lane);
                }
                if let Some(curve) = plan.needs.interpolation {
                    position.fade = curve.fade(simd, position.fraction);
                }
            }

            let mut gains = splat(simd, 0.0);
            for lane in 0..octaves.len() {
                gains[lane] = octaves[lane].gain;
            }
            let gains = summation.in_parts.then_some(gains);

            let block = BlockPositions::new(&positions, MAX_DIMS);
            let mut terms = [Term::Whole(splat(simd, 0.0))];
            plan.basis
                .terms(simd, plan.lattice(), block, gains, &mut terms);

            for lane in 0..octaves.len() {
                let term = terms[0].lane(simd, lane);
                summation.add_term(summation.fractal, &mut total, &term, octaves[lane].gain);
            }
        }
        summation.finish(total)[0]
    })
}
