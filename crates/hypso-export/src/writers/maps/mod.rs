//! Pictures that go with the heights: normals, colours, splat weights and masks.

mod content;
mod picture;

use std::io;

use hypso_terrain::{Sampler, Window};

pub(crate) use content::Content;
pub(crate) use picture::{Picture, passes, pictures, safe_in_a_file_name};

use super::png::{CompressedRows, PngWriter};
use crate::error::Error;
use crate::output::{Outputs, Sink, close};
use crate::plan::{Plan, Tile};
use crate::sampling::{Band, BandStreamer, Layers};

/// About what a sample's height, slopes and colour take while a band is drawn.
const SURFACE_BYTES: usize = 32;
/// What each material's weight and each picture's pixel add to that.
const LAYER_BYTES: usize = 4;

/// Writes one tile's pictures of one resolution, in a single pass over the terrain.
pub(crate) fn write(
    plan: &Plan,
    streamer: &BandStreamer<'_>,
    pictures: &[&Picture],
    tile: Option<Tile>,
    outputs: &mut Outputs,
) -> Result<(), Error> {
    let mut sinks = Vec::new();
    for picture in pictures {
        sinks.push(outputs.create(&picture.path(plan, tile))?);
    }

    let first = pictures[0];
    let window = plan.grid.with_resolution(first.resolution).window(tile);
    write_pngs(streamer, &window, pictures, sinks)
        .map_err(|cause| Error::writing(&first.path(plan, tile), cause))
}

fn write_pngs(
    streamer: &BandStreamer<'_>,
    window: &Window,
    pictures: &[&Picture],
    mut sinks: Vec<Sink>,
) -> io::Result<()> {
    let mut pngs = Vec::new();
    for (sink, picture) in sinks.iter_mut().zip(pictures) {
        let pixels = picture.content.pixel_format();
        pngs.push(PngWriter::new(sink, window.size(), pixels)?);
    }

    let layers = streamer.terrain.materials().len() + pictures.len();
    let bytes_per_sample = SURFACE_BYTES + LAYER_BYTES * layers;
    let draw = |sampler: &mut Sampler, part: &Window| draw(sampler, part, pictures);
    let compress = |pixels: Layers<u8>, band: &Band| compress(pixels, band, pictures);
    let mut bands = Band::all_of(window);
    if pictures[0].south_first {
        bands.reverse();
    }
    streamer.stream(&bands, bytes_per_sample, draw, compress, |drawn| {
        for (png, rows) in pngs.iter_mut().zip(&drawn) {
            png.push(rows)?;
        }
        Ok(())
    })?;

    pngs.into_iter().try_for_each(PngWriter::finish)?;
    sinks.into_iter().try_for_each(close)
}

/// The pixels of every picture over a window.
fn draw(sampler: &mut Sampler, window: &Window, pictures: &[&Picture]) -> Layers<u8> {
    let surface = sampler.surface(window);
    let pixels_of = |picture: &&Picture| picture.content.draw(sampler, window, &surface);
    pictures.iter().map(pixels_of).collect()
}

/// The same rows of every picture.
fn compress(
    pixels: Layers<u8>,
    band: &Band,
    pictures: &[&Picture],
) -> io::Result<Vec<CompressedRows>> {
    let [width, _] = band.window.size();

    let mut compressed = Vec::new();
    for (mut pixels, picture) in pixels.into_iter().zip(pictures) {
        let format = picture.content.pixel_format();
        if picture.south_first {
            pixels = pixels
                .rchunks(width * format.bytes())
                .flatten()
                .copied()
                .collect();
        }
        compressed.push(CompressedRows::new(&pixels, width, format)?);
    }
    Ok(compressed)
}
