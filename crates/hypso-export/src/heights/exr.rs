//! OpenEXR: metres as floats in red, green and blue, which every reader takes; many refuse a single channel.

use std::io;

use exr::block::writer::ChunksWriter;
use exr::block::{BlockIndex, UncompressedBlock};
use exr::math::RoundingMode;
use exr::meta::BlockDescription;
use exr::meta::attribute::{ChannelDescription, LevelMode, LineOrder, SampleType, TileDescription};
use exr::meta::header::Header;
use exr::prelude::{Compression, Vec2};

use super::Heights;
use crate::bands::{Band, ROW_BLOCK};
use crate::output::Sink;
use crate::range::Extent;

/// Green and red cost almost nothing while they repeat blue within deflate's reach of 32 KB. Wider rows are out of it,
/// and are cut into tiles.
const WIDEST_LINE: usize = 16_000;
const TILE_WIDTH: usize = 4096;

fn to_io(error: exr::error::Error) -> io::Error {
    if let exr::error::Error::Io(error) = error {
        error
    } else {
        io::Error::other(error)
    }
}

pub(super) fn write(heights: &Heights<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let [width, height] = heights.window.size();
    let channels = ["B", "G", "R"]
        .into_iter()
        .map(|name| ChannelDescription::named(name, SampleType::F32))
        .collect();
    let (block_width, blocks) = if width > WIDEST_LINE {
        let (tile_size, level_mode) = (Vec2(TILE_WIDTH, ROW_BLOCK), LevelMode::Singular);
        (
            TILE_WIDTH,
            BlockDescription::Tiles(TileDescription {
                tile_size,
                level_mode,
                rounding_mode: RoundingMode::Down,
            }),
        )
    } else {
        (width, BlockDescription::ScanLines)
    };
    let mut header = Header::new("height".into(), (width, height), channels).with_encoding(
        Compression::ZIP16,
        blocks,
        LineOrder::Increasing,
    );
    // A named layer would make readers look for channels called "height.R".
    header.own_attributes.layer_name = None;

    let mut extent = Extent::EMPTY;
    let written = exr::block::write(sink, vec![header].into(), true, |meta, writer| {
        let across = width.div_ceil(block_width);
        let compress = |index: usize, rows: &[f32]| {
            let (left, top) = (index % across * block_width, index / across * ROW_BLOCK);
            let pixel_size = Vec2(block_width.min(width - left), rows.len() / width);
            let planes: Vec<&[u8]> = rows
                .chunks(width)
                .flat_map(|row| [bytemuck::cast_slice(&row[left..][..pixel_size.0]); 3])
                .collect();
            let place = BlockIndex {
                layer: 0,
                pixel_position: Vec2(left, top),
                pixel_size,
                level: Vec2(0, 0),
            };
            let chunk = UncompressedBlock {
                index: place,
                data: planes.concat(),
            }
            .compress_to_chunk(&meta.headers);
            chunk.map(|chunk| (index, chunk)).map_err(to_io)
        };
        let encode = |rows: Vec<f32>, band: &Band| {
            let blocks = rows
                .chunks(width * ROW_BLOCK)
                .flat_map(|rows| std::iter::repeat_n(rows, across));
            let indices = band.first_row / ROW_BLOCK * across..;
            indices
                .zip(blocks)
                .map(|(index, rows)| compress(index, rows))
                .collect::<io::Result<Vec<_>>>()
        };
        let write = |chunks: Vec<_>| {
            chunks
                .into_iter()
                .try_for_each(|(index, chunk)| writer.write_chunk(index, chunk).map_err(to_io))
        };
        extent = heights.stream(encode, write)?;
        Ok(())
    });
    written.map(|()| extent).map_err(to_io)
}
