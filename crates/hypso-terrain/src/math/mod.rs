//! Curves, distances and positions. Nothing here calls the platform's mathematics, which differs
//! between systems.

pub(crate) mod curves;
pub(crate) mod geometry;
mod line;
mod positions;
mod spline;
mod vectors;
mod window;

pub(crate) use line::{distances_to_area, distances_to_line};
pub(crate) use positions::Positions;
pub(crate) use spline::Spline;
pub(crate) use vectors::Vectors;
pub use window::Window;

/// No value grows beyond this, so none becomes infinite or NaN.
pub(crate) const LARGEST: f32 = 1e9;

/// Values that differ by less than this count as the same.
pub(crate) const TINY: f64 = 1e-9;

/// The value, held to [`LARGEST`].
#[inline]
pub(crate) fn bounded(value: f32) -> f32 {
    value.clamp(-LARGEST, LARGEST)
}
