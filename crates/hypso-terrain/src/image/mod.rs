//! Images and elevation files as numbers.

mod copies;
mod cut_short;
mod file;
mod model;
mod raster;
mod read;

pub(crate) use copies::Copies;
pub(crate) use file::ImageFile;
pub use model::ElevationModel;
pub(crate) use model::Model;
pub(crate) use raster::Raster;
pub(crate) use read::{MAX_PIXELS, read};
