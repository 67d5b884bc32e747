//! The values at many points, with their derivatives.

use super::slopes::sum_with_slopes;
use super::values::values;
use crate::error::MAX_LENGTH;
use crate::fractal::Fractal;
use crate::plan::Plan;
use crate::simd::with_simd;

/// A difference steps one part in this many of the finest cell: short enough to follow the curve,
/// and long enough to stand above an f32's rounding.
const STEPS_A_CELL: f64 = 128.0;

pub(crate) fn gradients(
    plan: &Plan,
    coordinates: &[&[f64]],
    out: &mut [f32],
    slopes: &mut [&mut [f32]],
) {
    if plan.summation.fractal == Fractal::SlopeDamped {
        // Its weights are made of slopes already, and the bases have no second derivatives.
        central_differences(plan, coordinates, slopes, out);
        values(plan, coordinates, out);
    } else {
        with_simd!(plan.backend, simd => sum_with_slopes(simd, plan, coordinates, out, slopes));
    }
}

fn central_differences(
    plan: &Plan,
    coordinates: &[&[f64]],
    slopes: &mut [&mut [f32]],
    scratch: &mut [f32],
) {
    let frequencies = plan.octaves.iter().flat_map(|octave| octave.frequencies);
    let finest = frequencies.fold(1.0 / MAX_LENGTH, f64::max);
    let step = 1.0 / (STEPS_A_CELL * finest);

    let sample_moved = |axis: usize, by: f64, out: &mut [f32]| {
        let moved: Vec<f64> = coordinates[axis].iter().map(|x| x + by).collect();
        let mut coordinates = coordinates.to_vec();
        coordinates[axis] = &moved;
        values(plan, &coordinates, out);
    };

    for (axis, slopes) in slopes.iter_mut().enumerate() {
        sample_moved(axis, step, slopes);
        sample_moved(axis, -step, scratch);
        for (ahead, behind) in slopes.iter_mut().zip(&*scratch) {
            *ahead = (f64::from(*ahead - behind) / (2.0 * step)) as f32;
        }
    }
}
