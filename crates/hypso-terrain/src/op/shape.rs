//! Values that follow from the position alone: things that a person has placed.

use super::inputs::Inputs;
use super::parameters::{Exact, Keyed};
use crate::cache::Fingerprint;
use crate::image::Raster;
use crate::math::curves::raise;
use crate::math::geometry::{along, distance, distance_to_segment};
use crate::math::{bounded, distances_to_area, distances_to_line};
use hypso_config::schema::fields::Outside;

/// With no more points than this, trying every segment is quicker than searching for the nearest.
const FEW_POINTS: usize = 16;

/// Each means what the config's field of that name means.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    Distance {
        points: Vec<Exact<[f64; 2]>>,
    },
    /// The distance to a `Polygon`.
    Area {
        corners: Vec<Exact<[f64; 2]>>,
    },
    Cone {
        center: Exact<[f64; 2]>,
        radius: Exact<f64>,
        exponent: Exact<f32>,
    },
    Ramp {
        from: Exact<[f64; 2]>,
        to: Exact<[f64; 2]>,
    },
    /// Or `Elevation`.
    Image {
        raster: Keyed<Fingerprint, Raster>,
        center: Exact<[f64; 2]>,
        /// Metres from one column to the next, and from one row to the next.
        spacing: Exact<[f64; 2]>,
        outside: Outside,
    },
}

impl Shape {
    pub(super) fn cost(&self) -> f64 {
        match self {
            Self::Distance { points } => 2.0 * points.len() as f64,
            Self::Area { corners } => 3.0 * corners.len() as f64,
            Self::Cone { .. } => 2.0,
            Self::Ramp { .. } => 1.0,
            Self::Image { .. } => 10.0,
        }
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let at = inputs.positions(0);
        match *self {
            Self::Distance { ref points } => distances(inputs, points.iter(), out),
            Self::Area { ref corners } => {
                let corners: Vec<_> = corners.iter().map(|corner| corner.0).collect();
                distances_to_area(&corners, at, out);
            }
            Self::Cone {
                center,
                radius,
                exponent,
            } => {
                each(inputs, out, move |x, z| {
                    (1.0 - distance(center.0, x, z) / radius.0).max(0.0) as f32
                });
                raise(inputs.vectors, out, exponent.0);
            }
            Self::Ramp { from, to } => {
                each(inputs, out, move |x, z| along(from.0, to.0, x, z) as f32);
            }
            Self::Image {
                ref raster,
                center: Exact(center),
                spacing: Exact(spacing),
                outside,
            } => {
                let raster = raster.value();
                let middle = [raster.width, raster.height].map(|count| (count - 1) as f64 / 2.0);
                at.for_each(|i, x, z| {
                    let column = (x - center[0]) / spacing[0] + middle[0];
                    let row = (z - center[1]) / spacing[1] + middle[1];
                    out[i] = bounded(raster.sample(column, row, outside));
                });
            }
        }
    }
}

fn each(inputs: &Inputs<'_>, out: &mut [f32], value: impl Fn(f64, f64) -> f32) {
    let value = move |_, x, z| bounded(value(x, z));
    inputs.positions(0).update(inputs.vectors, out, value);
}

/// The distances to the line through one or more points, a segment at a time.
fn distances<'a>(
    inputs: &Inputs<'_>,
    mut points: impl Iterator<Item = &'a Exact<[f64; 2]>>,
    out: &mut [f32],
) {
    if points.size_hint().0 > FEW_POINTS {
        let line: Vec<_> = points.map(|point| point.0).collect();
        return distances_to_line(&line, inputs.positions(0), out);
    }

    let Some(&Exact(mut from)) = points.next() else {
        return;
    };
    each(inputs, out, move |x, z| distance(from, x, z) as f32);

    for &Exact(to) in points {
        inputs.positions(0).update(
            inputs.vectors,
            out,
            #[inline(always)]
            move |least, x, z| least.min(distance_to_segment(from, to, x, z) as f32),
        );
        from = to;
    }
}
