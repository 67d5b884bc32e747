//! Values that follow from the position alone: things that a person has placed.

use super::parameters::{Exact, Keyed};
use crate::cache::Fingerprint;
use crate::image::Raster;
use crate::math::curves::power;
use crate::math::geometry::{along, distance, distance_to_area, distance_to_line};
use crate::math::{Positions, bounded};
use hypso_config::schema::fields::Outside;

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

    pub(super) fn run(&self, at: &Positions, out: &mut [f32]) {
        match *self {
            Self::Distance { ref points } => {
                let line: Vec<_> = points.iter().map(|point| point.0).collect();
                each(at, out, |x, z| distance_to_line(&line, x, z) as f32);
            }
            Self::Area { ref corners } => {
                let corners: Vec<_> = corners.iter().map(|corner| corner.0).collect();
                each(at, out, |x, z| distance_to_area(&corners, x, z) as f32);
            }
            Self::Cone {
                center,
                radius,
                exponent,
            } => each(at, out, move |x, z| {
                let rise = (1.0 - distance(center.0, x, z) / radius.0).max(0.0);
                power(rise as f32, exponent.0)
            }),
            Self::Ramp { from, to } => each(at, out, move |x, z| along(from.0, to.0, x, z) as f32),
            Self::Image {
                ref raster,
                center: Exact(center),
                spacing: Exact(spacing),
                outside,
            } => {
                let raster = raster.value();
                let middle = [raster.width, raster.height].map(|count| (count - 1) as f64 / 2.0);
                each(at, out, move |x, z| {
                    let column = (x - center[0]) / spacing[0] + middle[0];
                    let row = (z - center[1]) / spacing[1] + middle[1];
                    raster.sample(column, row, outside)
                });
            }
        }
    }
}

#[inline(never)]
fn each(at: &Positions, out: &mut [f32], value: impl Fn(f64, f64) -> f32) {
    at.for_each(|i, x, z| out[i] = bounded(value(x, z)));
}
