//! TIFF and GeoTIFF.
//!
//! The `tiff` crate refuses much that GDAL writes: sparse files, several bands, LERC and some
//! tiled LZW. So the container is read here, and libraries do the decompressing.

mod codecs;
mod directory;
mod image;
mod open;
mod predictor;
mod tags;

pub(crate) use open::{apply_mask_file, open};
