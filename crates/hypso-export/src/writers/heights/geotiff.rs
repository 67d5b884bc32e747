//! GeoTIFF: metres as floats, in the coordinates of the terrain's source or on a local grid.

use std::io;

use tiff::TiffError;
use tiff::encoder::colortype::Gray32Float;
use tiff::encoder::{TiffEncoder, TiffKind};
use tiff::tags::Tag;

use super::source::HeightSource;
use crate::output::Sink;
use crate::range::Extent;
use crate::sampling::ROW_BLOCK;
use crate::writers::coordinates::Coordinates;

/// More bytes of samples than this need BigTIFF: plain offsets end at 2³², and tags need room too.
const MAX_PLAIN_BYTES: u64 = 4_200_000_000;

/// Each is a key, where its value is (0 for here), a count, and the value.
const LOCAL_KEYS: [[u16; 4]; 4] = [
    // Version 1.1.0, and the keys that follow.
    [1, 1, 0, 3],
    // The model is user-defined: it is no place on Earth.
    [1024, 0, 1, 32767],
    // PixelIsPoint: a sample is a vertex, not a square.
    [1025, 0, 1, 2],
    // Metres.
    [3076, 0, 1, 9001],
];

pub(super) fn write(source: &HeightSource<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let [width, height] = source.window.size();
    let bytes = (width * size_of::<f32>()) as u64 * height as u64;

    let written = if bytes < MAX_PLAIN_BYTES {
        TiffEncoder::new(sink).and_then(|encoder| write_image(source, encoder))
    } else {
        TiffEncoder::new_big(sink).and_then(|encoder| write_image(source, encoder))
    };
    written.map_err(to_io)
}

fn write_image<K: TiffKind<OffsetType: Send> + Send>(
    source: &HeightSource<'_>,
    mut encoder: TiffEncoder<&mut Sink, K>,
) -> Result<Extent, TiffError> {
    let [width, height] = source.window.size();
    let mut image = encoder.new_image::<Gray32Float>(width as u32, height as u32)?;
    image.rows_per_strip(ROW_BLOCK as u32)?;

    let coordinates = Coordinates::of(source.streamer.terrain);
    let [across, down] = coordinates.pixel_size(source.window.spacing());
    let [x, y] = coordinates.at(source.window.position(0, 0));
    let pixel_scale = [across, down, 0.0];
    // The first pixel, and then its place.
    let tie_point = [[0.0, 0.0, 0.0], [x, y, 0.0]];

    let tags = image.encoder();
    tags.write_tag(Tag::ModelPixelScaleTag, pixel_scale.as_slice())?;
    tags.write_tag(Tag::ModelTiepointTag, tie_point.as_flattened())?;
    match coordinates.source.and_then(|source| source.keys.as_ref()) {
        None => tags.write_tag(Tag::GeoKeyDirectoryTag, LOCAL_KEYS.as_flattened())?,
        Some(keys) => {
            tags.write_tag(Tag::GeoKeyDirectoryTag, keys.directory.as_slice())?;
            if !keys.doubles.is_empty() {
                tags.write_tag(Tag::GeoDoubleParamsTag, keys.doubles.as_slice())?;
            }
            if !keys.text.is_empty() {
                tags.write_tag(Tag::GeoAsciiParamsTag, keys.text.as_str())?;
            }
        }
    }

    let write_strips = |heights: Vec<f32>| {
        for strip in heights.chunks(width * ROW_BLOCK) {
            image.write_strip(strip).map_err(to_io)?;
        }
        Ok(())
    };
    let extent = source.stream(|heights, _| Ok(heights), write_strips)?;
    image.finish()?;
    Ok(extent)
}

fn to_io(error: TiffError) -> io::Error {
    match error {
        TiffError::IoError(error) => error,
        other => io::Error::other(other),
    }
}
