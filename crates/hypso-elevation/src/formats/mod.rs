//! Opening each kind of file.

mod ascii_grid;
mod binary;
mod binary_terrain;
mod esri_binary;
mod esri_header;
mod exr;
mod open;
mod picture;
mod raw;
mod srtm;
mod terragen;
mod tiff;

pub(crate) use open::{Format, open};
pub use picture::is_whole_jpeg;
pub(crate) use tiff::apply_mask_file;
