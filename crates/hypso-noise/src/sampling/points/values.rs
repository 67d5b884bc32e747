//! The values at many points.

use fearless_simd::prelude::*;

use super::blocks::for_each_block;
use super::fast;
use super::slopes::sum_with_slopes;
use crate::basis::Term;
use crate::cells::{AxisPosition, BLOCK, Coordinates, locate_block};
use crate::fractal::{Fractal, Total};
use crate::plan::Plan;
use crate::simd::{lanes, splat, store_some, vectorized, with_simd};

/// What passes between the steps of one octave.
struct Scratch<S: Simd> {
    positions: Vec<AxisPosition<S>>,
    terms: Vec<Term<S>>,
}

pub(crate) fn values(plan: &Plan, coordinates: &[&[f64]], out: &mut [f32]) {
    if plan.summation.fractal == Fractal::SlopeDamped {
        with_simd!(plan.backend, simd => sum_with_slopes(simd, plan, coordinates, out, &mut []));
    } else {
        with_simd!(plan.backend, simd => sum_values(simd, plan, coordinates, out));
    }
}

fn sum_values<S: Simd>(simd: S, plan: &Plan, coordinates: &[&[f64]], out: &mut [f32]) {
    let summation = plan.summation;
    // The fast path keeps little for each point, so more of them fit the first-level cache.
    let size = BLOCK << usize::from(plan.fast_points.is_some());
    let mut totals = vec![summation.begin(simd); out.len().min(size).div_ceil(lanes::<S>())];
    let mut scratch = Scratch {
        positions: Vec::new(),
        terms: Vec::new(),
    };

    for_each_block(simd, plan, coordinates, size, |start, axes| {
        let totals = &mut totals[..axes[0].vectors.len()];
        let reach = std::array::from_fn(|axis| axes.get(axis).map_or(0.0, |axis| axis.reach));
        if let Some(fast) = &plan.fast_points
            && fast.serves(reach)
        {
            fast::sum_octaves(simd, plan, axes, totals);
        } else {
            sum_octaves(simd, plan, axes, totals, &mut scratch);
        }

        let vectors = totals.iter_mut().zip(out[start..].chunks_mut(lanes::<S>()));
        vectorized!(simd, {
            for (total, out) in vectors {
                store_some::<S>(summation.finish(*total), out);
                *total = summation.begin(simd);
            }
        });
    });
}

/// Adds every octave to the totals, of which there is one for each vector of the axes.
fn sum_octaves<S: Simd>(
    simd: S,
    plan: &Plan,
    axes: &[Coordinates<S>],
    totals: &mut [Total<S>],
    scratch: &mut Scratch<S>,
) {
    let summation = plan.summation;
    let Scratch { positions, terms } = scratch;
    positions.resize(plan.dims * totals.len(), AxisPosition::zero(simd));
    terms.resize(totals.len(), Term::Whole(splat(simd, 0.0)));

    for octave in &plan.octaves {
        let gain = octave.gain;
        let parts_gain = summation.in_parts.then(|| splat(simd, gain));
        let block = locate_block(simd, &octave.planes, plan.needs, axes, positions);
        plan.basis
            .terms(simd, plan.lattice(), block, parts_gain, terms);

        let vectors = totals.iter_mut().zip(&*terms);
        vectorized!(simd, {
            for (total, term) in vectors {
                summation.add_term(summation.fractal, total, term, gain);
            }
        });
    }
}
