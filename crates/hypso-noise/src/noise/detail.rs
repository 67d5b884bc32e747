//! Dropping fine octaves, with their mean left in their place.

use crate::fractal::Fractal;
use crate::plan::{Octave, Plan};
use crate::rng::derive_seed;
use crate::sampling::points;

/// The share of a multifractal's mean weight that is left, as some weights meet their cap of 1.
const LEFT_AFTER_CAP: f32 = 0.9;
/// The points that a mean is taken over. Its error is then about a hundredth.
const MEAN_SAMPLES: usize = 4096;
/// Those points are scattered this many cells along each axis, so that few share a cell.
const MEAN_REACH: f64 = 65536.0;

pub(super) fn without_below(plan: &Plan, length: f64) -> Plan {
    // A stretched octave stays for as long as it shows along any axis of the xy plane.
    let too_fine = |octave: &Octave| {
        let in_plane = &octave.frequencies[..plan.dims.min(2)];
        in_plane.iter().all(|frequency| frequency * length > 1.0)
    };
    let Some(first_dropped) = plan.octaves.iter().position(too_fine) else {
        return plan.clone();
    };

    let mean = *plan.mean_term.get_or_init(|| measure_mean_term(plan));
    let decay = match plan.summation.fractal {
        // Each octave's weight is twice the term before.
        Fractal::RidgedMulti | Fractal::HybridMulti => (2.0 * mean).min(1.0) * LEFT_AFTER_CAP,
        _ => 1.0,
    };

    let mut coarse = plan.clone();
    for octave in coarse.octaves.drain(first_dropped..).rev() {
        coarse.summation.rest = octave.gain * mean + coarse.summation.rest * decay;
    }
    coarse
}

/// The mean of what one octave adds for a gain of 1. It depends on basis, curve and dimensions, so
/// it is sampled.
fn measure_mean_term(plan: &Plan) -> f32 {
    let coordinates: Vec<Vec<f64>> = (0..plan.dims as u64).map(scatter).collect();
    let axes: Vec<&[f64]> = coordinates.iter().map(Vec::as_slice).collect();

    let mut terms = vec![0.0; MEAN_SAMPLES];
    points::values(&bare_first_octave(plan), &axes, &mut terms);
    terms.iter().sum::<f32>() / MEAN_SAMPLES as f32
}

fn scatter(axis: u64) -> Vec<f64> {
    let coordinate = |index: u64| {
        let share = (derive_seed(axis, index) >> 32) as f64 / (1u64 << 32) as f64;
        share * MEAN_REACH
    };
    (0..MEAN_SAMPLES as u64).map(coordinate).collect()
}

/// The first octave's term alone, with a gain of 1 and cells of one unit.
fn bare_first_octave(plan: &Plan) -> Plan {
    let mut bare = plan.clone();
    bare.fast_points = None;
    bare.summation.start = 0.0;
    bare.summation.rest = 0.0;
    bare.summation.bound = None;

    bare.octaves.truncate(1);
    bare.octaves[0].gain = 1.0;
    for planes in &mut bare.octaves[0].planes {
        planes.frequency = 1.0;
        planes.period = None;
    }
    bare
}
