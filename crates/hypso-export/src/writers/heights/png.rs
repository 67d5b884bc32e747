//! PNG heightmaps: 16-bit grey over the range, or RGB on a scale of its own.

use std::io;

use super::source::HeightSource;
use crate::output::Sink;
use crate::range::Extent;
use crate::request::Encoding;
use crate::sampling::Band;
use crate::writers::png::{CompressedRows, PixelFormat, PngWriter};

pub(super) fn write(
    source: &HeightSource<'_>,
    encoding: Encoding,
    sink: &mut Sink,
) -> io::Result<Extent> {
    let [width, height] = source.window.size();
    let rgb_scale = encoding.rgb_scale();
    let format = match rgb_scale {
        Some(_) => PixelFormat::Rgb8,
        None => PixelFormat::Grey16,
    };

    let encode = |heights: Vec<f32>, _: &Band| {
        let pixels = match rgb_scale {
            Some(scale) => heights
                .iter()
                .flat_map(|&height| scale.encode(height))
                .collect(),
            None => source.quantize(&heights, u16::to_be_bytes),
        };
        CompressedRows::new(&pixels, width, format)
    };

    let mut png = PngWriter::new(sink, [width, height], format)?;
    let extent = source.stream(encode, |rows| png.push(&rows))?;
    png.finish()?;
    Ok(extent)
}
