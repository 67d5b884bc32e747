//! GeoTIFF: metres as floats, on a local grid whose x is east and whose y is north.

use std::io;

use tiff::TiffError;
use tiff::encoder::colortype::Gray32Float;
use tiff::encoder::{TiffEncoder, TiffKind};
use tiff::tags::Tag;

use super::Heights;
use crate::bands::ROW_BLOCK;
use crate::output::Sink;
use crate::range::Extent;

/// Each is a key, where its value is (0 for here), a count, and the value.
const GEO_KEYS: [[u16; 4]; 4] = [
    // Version 1.1.0, and the keys that follow.
    [1, 1, 0, 3],
    // The model is user-defined: it is no place on Earth.
    [1024, 0, 1, 32767],
    // PixelIsPoint: a sample is a vertex, not a square.
    [1025, 0, 1, 2],
    // Metres.
    [3076, 0, 1, 9001],
];

fn to_io(error: TiffError) -> io::Error {
    if let TiffError::IoError(error) = error {
        error
    } else {
        io::Error::other(error)
    }
}

pub(super) fn write(heights: &Heights<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let [width, height] = heights.window.size();
    let written = if width as u64 * height as u64 * 4 < 4_200_000_000 {
        TiffEncoder::new(sink).and_then(|encoder| write_image(heights, encoder))
    } else {
        TiffEncoder::new_big(sink).and_then(|encoder| write_image(heights, encoder))
    };
    written.map_err(to_io)
}

fn write_image<K: TiffKind>(
    heights: &Heights<'_>,
    mut encoder: TiffEncoder<&mut Sink, K>,
) -> Result<Extent, TiffError> {
    let ([width, height], [west, north]) = (heights.window.size(), heights.window.position(0, 0));
    let spacing = heights.window.spacing();
    let mut image = encoder.new_image::<Gray32Float>(width as u32, height as u32)?;
    image.rows_per_strip(ROW_BLOCK as u32)?;
    image
        .encoder()
        .write_tag(Tag::ModelPixelScaleTag, &[spacing, spacing, 0.0][..])?;
    image.encoder().write_tag(
        Tag::ModelTiepointTag,
        &[0.0, 0.0, 0.0, west, -north, 0.0][..],
    )?;
    image
        .encoder()
        .write_tag(Tag::GeoKeyDirectoryTag, GEO_KEYS.as_flattened())?;
    let write = |rows: Vec<f32>| {
        rows.chunks(width * ROW_BLOCK)
            .try_for_each(|strip| image.write_strip(strip).map_err(to_io))
    };
    let extent = heights.stream(|rows, _| Ok(rows), write)?;
    image.finish().map(|()| extent)
}
