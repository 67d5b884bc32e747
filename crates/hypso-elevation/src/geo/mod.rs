//! Coordinate systems, and where samples lie in them.

mod crs;
mod epsg;
mod keys;
mod projection;
mod transform;
pub(crate) mod units;
mod wkt;

pub(crate) use crs::Crs;
pub use crs::{GeoKeys, Georeference};
pub(crate) use projection::Projection;
pub(crate) use transform::Transform;
