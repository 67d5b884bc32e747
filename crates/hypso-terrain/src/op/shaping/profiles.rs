//! The formulas of craters, and of the masks that tell how the ground lies.

use crate::math::curves::{smooth_max, smoothstep};
use crate::op::{Exact, Inputs};

/// The share of a crater's `depth` over which its rim is rounded.
const RIM_ROUNDING: f32 = 0.16;
/// How far its central peak reaches, in radii.
const PEAK_REACH: f64 = 0.3;
/// Ground that rises less than this in a metre, which is 5 degrees, faces no way in full.
const LEAST_FACING_RISE: f64 = 0.0875;

/// A function of its inputs, which each variant's comment names in order.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Profile {
    /// The distance to its middle in metres, and a noise. The rest is as in the config.
    Crater {
        radius: Exact<f32>,
        rim: Exact<f32>,
        floor: Exact<f32>,
        peak: Exact<f32>,
        /// The share by which the noise changes the distance.
        roughness: Exact<f32>,
    },
    /// The heights at a place and at six round it, this far away. It gives the degrees by which
    /// the ground falls away on average.
    Bend { distance: Exact<f32> },
    /// The slopes to the east and to the south. All three are in degrees.
    Facing {
        toward: Exact<f64>,
        width: Exact<f64>,
        falloff: Exact<f64>,
    },
    /// A height, and the mean height this far round it. It gives the share of the sky that the
    /// walls of such a funnel hide.
    Hidden { distance: Exact<f32> },
}

impl Profile {
    /// How far a crater's debris reaches, in radii.
    pub(crate) const CRATER_REACH: f64 = 2.4;

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        match *self {
            Self::Crater {
                radius,
                rim,
                floor,
                peak,
                roughness,
            } => {
                let section = crater(rim.0, floor.0, peak.0);
                each(inputs, out, |[distance, noise]| {
                    section(distance / radius.0 * (1.0 + roughness.0 * noise), noise)
                });
            }
            Self::Bend { distance } => each(inputs, out, |[middle, ring @ ..]: [f32; 7]| {
                let fall: f32 = ring.iter().map(|height| middle - height).sum();
                libm::atanf(fall / (6.0 * distance.0)).to_degrees()
            }),
            Self::Facing {
                toward,
                width,
                falloff,
            } => {
                each(inputs, out, facing(toward.0, width.0 / 2.0, falloff.0));
            }
            Self::Hidden { distance } => each(inputs, out, |[height, around]| {
                let rise = if around > height {
                    around - height
                } else {
                    0.0
                };
                rise / (rise * rise + distance.0 * distance.0).sqrt()
            }),
        }
    }
}

/// The height so many radii from the middle, where the floor is at -1.
fn crater(rim: f32, floor: f32, peak: f32) -> impl Fn(f32, f32) -> f32 {
    let reach = Profile::CRATER_REACH as f32;
    let mound = smoothstep(PEAK_REACH, -PEAK_REACH / 4.0);
    let top = mound(0.0);

    move |radii, noise| {
        let radii = radii.min(reach);
        let up_the_wall = (radii - floor).max(0.0) / (1.0 - floor);
        let bowl = (1.0 + rim) * up_the_wall * up_the_wall - 1.0;

        let nearness = (reach - radii.max(floor)) / (reach - 1.0);
        let debris = rim * (nearness * nearness) * (nearness * nearness);

        let mound = mound(radii * (1.0 + noise)) / top;
        peak * mound * mound - smooth_max(-bowl, -debris, RIM_ROUNDING)
    }
}

fn facing(toward: f64, half_width: f64, falloff: f64) -> impl Fn([f32; 2]) -> f32 {
    let (sine, cosine) = libm::sincosf(toward.to_radians() as f32);
    let within = smoothstep(-half_width - falloff, -half_width);
    let is_sloping = smoothstep(0.0, LEAST_FACING_RISE);

    move |[east, south]| {
        // Ground faces downhill, and north is against south.
        let along = cosine * south - sine * east;
        let across = cosine * east + sine * south;
        let away = libm::atan2f(across.abs(), along).to_degrees();
        within(-away) * is_sloping((east * east + south * south).sqrt())
    }
}

fn each<const N: usize>(inputs: &Inputs<'_>, out: &mut [f32], formula: impl Fn([f32; N]) -> f32) {
    let values = std::array::from_fn(|input| inputs.values(input));
    let formula = move |_, values| crate::math::bounded(formula(values));
    inputs.vectors.update(out, values, formula);
}
