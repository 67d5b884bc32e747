//! Image files as numbers.

mod raster;
mod read;

pub(crate) use raster::Raster;
pub(crate) use read::{MAX_PIXELS, read};
