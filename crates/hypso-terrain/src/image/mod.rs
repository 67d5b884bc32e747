//! Images and elevation files as numbers.

mod model;
mod raster;
mod read;

pub use model::ElevationModel;
pub(crate) use model::Model;
pub(crate) use raster::Raster;
pub(crate) use read::{MAX_PIXELS, read};
