//! Positions that follow from other positions.

use super::inputs::Inputs;
use super::parameters::Exact;
use crate::math::Positions;

/// Where a field is read. That is the inverse of how the field is seen to move.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Motion {
    /// Reads this far to the east and south.
    Shift { by: Exact<[f64; 2]> },
    Scale {
        by: Exact<[f64; 2]>,
        center: Exact<[f64; 2]>,
    },
    Rotate {
        degrees: Exact<f64>,
        center: Exact<[f64; 2]>,
    },
    /// Has two more inputs: how much of `distance` to move east, and south.
    Warp { distance: Exact<f64> },
}

impl Motion {
    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut Positions) {
        let from = inputs.positions(0);
        match *self {
            Self::Shift { by: Exact(by) } => out.set_each_axis(from, |axis, x| x + by[axis]),
            Self::Scale {
                by: Exact(by),
                center: Exact(center),
            } => {
                out.set_each_axis(from, |axis, x| center[axis] + (x - center[axis]) / by[axis]);
            }
            Self::Rotate {
                degrees: Exact(degrees),
                center: Exact(center),
            } => {
                let (sin, cos) = libm::sincos(degrees.to_radians());
                out.set_axis_by_point(inputs.vectors, 0, from, move |x, z| {
                    center[0] + cos * (x - center[0]) + sin * (z - center[1])
                });
                out.set_axis_by_point(inputs.vectors, 1, from, move |x, z| {
                    center[1] + cos * (z - center[1]) - sin * (x - center[0])
                });
            }
            Self::Warp {
                distance: Exact(distance),
            } => {
                let pushes = [inputs.values(1), inputs.values(2)];
                out.set_pushed(inputs.vectors, from, distance, pushes);
            }
        }
    }
}
