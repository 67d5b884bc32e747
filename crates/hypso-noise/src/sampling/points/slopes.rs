//! Summing octaves that come with their slopes, for gradients and for the damped fractal.

use fearless_simd::prelude::*;

use super::blocks::for_each_block;
use crate::MAX_DIMS;
use crate::basis::{Basis, Sloped, Slopes, interpolated, specialized};
use crate::cells::{AxisPosition, BLOCK, BlockPositions, locate_block, vectors_in_block};
use crate::fractal::{Fractal, Summation, Total, TotalSlope};
use crate::plan::{Octave, Plan};
use crate::simd::{Floats, lanes, splat, store_some, vectorized};

/// Writes the values, and the derivatives along every axis or, if `slopes` is empty, along none.
pub(super) fn sum_with_slopes<S: Simd>(
    simd: S,
    plan: &Plan,
    coordinates: &[&[f64]],
    out: &mut [f32],
    slopes: &mut [&mut [f32]],
) {
    let summation = plan.summation;
    let slope_axes = slopes.len();

    let vectors = vectors_in_block::<S>(out.len());
    let empty = SlopedTotal::begin(simd, &summation);
    let mut positions = vec![AxisPosition::zero(simd); plan.dims * vectors];
    let mut noise = Vec::new();
    let mut totals = vec![empty; vectors];

    for_each_block(simd, plan, coordinates, BLOCK, |start, axes| {
        let totals = &mut totals[..vectors_in_block::<S>(out.len() - start)];
        let positions = &mut positions[..plan.dims * totals.len()];
        totals.fill(empty);

        for octave in &plan.octaves {
            let block = locate_block(simd, &octave.planes, plan.needs, axes, positions);
            if !summation.in_parts {
                add_whole(simd, plan, octave, block, totals, slope_axes, &mut noise);
            } else if plan.basis == Basis::Perlin {
                add_in_parts::<S, true>(simd, plan, octave, block, totals);
            } else {
                add_in_parts::<S, false>(simd, plan, octave, block, totals);
            }
        }

        let out = &mut *out;
        let slopes = &mut *slopes;
        vectorized!(simd, {
            for (vector, total) in totals.iter().enumerate() {
                let first = start + vector * lanes::<S>();
                store_some::<S>(summation.finish(total.value), &mut out[first..]);
                for axis in 0..slope_axes {
                    store_some::<S>(total.slope(simd, plan, axis), &mut slopes[axis][first..]);
                }
            }
        });
    });
}

/// Adds one octave to a block's totals, by way of the scratch `noise`.
fn add_whole<S: Simd>(
    simd: S,
    plan: &Plan,
    octave: &Octave,
    block: BlockPositions<'_, S>,
    totals: &mut [SlopedTotal<S>],
    slope_axes: usize,
    noise: &mut Vec<Sloped<S>>,
) {
    let summation = plan.summation;
    let curve = plan.needs.interpolation.unwrap_or_default();
    noise.resize(totals.len(), Sloped::flat(simd, splat(simd, 0.0)));
    plan.basis.sloped(simd, plan.lattice(), curve, block, noise);

    let vectors = totals.iter_mut().zip(&*noise);
    vectorized!(simd, {
        for (total, noise) in vectors {
            total.add(simd, &summation, octave, noise, slope_axes);
        }
    });
}

/// Adds one octave of plain fBm. Its values are summed in parts, as in every other call, because
/// whole octaves would round differently.
fn add_in_parts<S: Simd, const GRADIENTS: bool>(
    simd: S,
    plan: &Plan,
    octave: &Octave,
    block: BlockPositions<'_, S>,
    totals: &mut [SlopedTotal<S>],
) {
    let summation = plan.summation;
    let curve = plan.needs.interpolation.unwrap_or_default();
    let lattice = plan.lattice();
    let gain = octave.gain;
    let frequencies = octave.frequencies.map(|frequency| frequency as f32);

    specialized!(simd, lattice, {
        let parts_gain = Some(splat(simd, gain));
        for (at, total) in block.iter().zip(totals) {
            let term = interpolated::term::<S, GRADIENTS>(simd, lattice, &at, parts_gain);
            let slopes = interpolated::slopes::<S, GRADIENTS>(simd, lattice, curve, &at);

            summation.add_term(Fractal::Fbm, &mut total.value, &term, gain);
            for axis in 0..lattice.dims {
                total.slopes[axis].sum += slopes[axis] * frequencies[axis] * gain;
            }
        }
    });
}

/// A running total with its derivatives.
#[derive(Clone, Copy)]
struct SlopedTotal<S: Simd> {
    value: Total<S>,
    /// Along the rotated axes.
    slopes: [TotalSlope<S>; MAX_DIMS],
    /// The `d` of [`Fractal::SlopeDamped`].
    damping: Slopes<S>,
}

impl<S: Simd> SlopedTotal<S> {
    fn begin(simd: S, summation: &Summation) -> Self {
        let zero = splat(simd, 0.0);
        let flat = TotalSlope {
            sum: zero,
            weight: zero,
        };
        Self {
            value: summation.begin(simd),
            slopes: [flat; MAX_DIMS],
            damping: [zero; MAX_DIMS],
        }
    }

    #[inline(always)]
    fn add(
        &mut self,
        simd: S,
        summation: &Summation,
        octave: &Octave,
        noise: &Sloped<S>,
        slope_axes: usize,
    ) {
        for axis in 0..slope_axes {
            let rise = noise.slopes[axis] * octave.frequencies[axis] as f32;
            let slope = &mut self.slopes[axis];
            summation.add_slope(simd, &self.value, slope, noise.value, rise, octave.gain);
        }

        if summation.fractal == Fractal::SlopeDamped {
            summation.damp(simd, &mut self.value, &mut self.damping, &noise.slopes);
        }
        summation.add(summation.fractal, &mut self.value, noise.value, octave.gain);
    }

    /// The finished derivative along one of the caller's axes.
    #[inline(always)]
    fn slope(&self, simd: S, plan: &Plan, axis: usize) -> Floats<S> {
        let mut slope = splat(simd, 0.0);
        for rotated in 0..plan.dims {
            let TotalSlope { sum, weight } = self.slopes[rotated];
            let with_rest = sum + weight * plan.summation.rest;
            slope += with_rest * plan.rotation.0[rotated][axis] as f32;
        }
        slope
    }
}
