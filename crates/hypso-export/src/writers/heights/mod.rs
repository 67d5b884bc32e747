//! Heightmap files. Each format's writer reads from a [`HeightSource`].

mod exr;
mod geotiff;
mod png;
mod raw;
mod source;

use std::io;

pub(crate) use source::HeightSource;

use crate::output::Sink;
use crate::range::Extent;
use crate::request::HeightFormat;

/// Only 16-bit raw files can be `south_first`: no engine wants that of another format.
pub(crate) fn write(
    source: &HeightSource<'_>,
    format: HeightFormat,
    south_first: bool,
    sink: &mut Sink,
) -> io::Result<Extent> {
    match format {
        HeightFormat::Png(encoding) => png::write(source, encoding, sink),
        HeightFormat::Raw16 if south_first => raw::write_16_south_first(source, sink),
        HeightFormat::Raw16 => raw::write_16(source, sink),
        HeightFormat::Raw32 => raw::write_32(source, sink),
        HeightFormat::Exr => exr::write(source, sink),
        HeightFormat::Tiff => geotiff::write(source, sink),
    }
}
