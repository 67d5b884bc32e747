//! OpenEXR: metres as floats in red, green and blue, which every reader takes; many refuse a single
//! channel.

mod repeats;

use std::io;

use exr::block::chunk::{
    Chunk, CompressedBlock, CompressedScanLineBlock, CompressedTileBlock, TileCoordinates,
};
use exr::block::writer::ChunksWriter;
use exr::block::{BlockIndex, UncompressedBlock};
use exr::math::RoundingMode;
use exr::meta::BlockDescription;
use exr::meta::attribute::{ChannelDescription, LevelMode, LineOrder, SampleType, TileDescription};
use exr::meta::header::Header;
use exr::prelude::{Compression, Vec2};

use super::source::HeightSource;
use crate::output::Sink;
use crate::range::Extent;
use crate::sampling::{Band, ROW_BLOCK};

/// In the order in which EXR stores them.
const CHANNELS: [&str; 3] = ["B", "G", "R"];

/// In samples. Green and red cost almost nothing while they repeat blue within deflate's reach of
/// 32 KB. Wider rows are out of it, and are cut into tiles.
const WIDEST_LINE: usize = 16_000;
/// In samples: well within that reach.
const TILE_WIDTH: usize = 4096;

/// A compressed block, and its number in the file.
struct Block {
    index: usize,
    chunk: Chunk,
}

pub(super) fn write(source: &HeightSource<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let headers = vec![header(source.window.size())].into();
    let check_strictly = true;
    let mut extent = Extent::EMPTY;

    exr::block::write(sink, headers, check_strictly, |meta, writer| {
        let encode = |heights: Vec<f32>, band: &Band| compress_band(&heights, band, &meta.headers);
        extent = source.stream(encode, |blocks| {
            for Block { index, chunk } in blocks {
                writer.write_chunk(index, chunk).map_err(to_io)?;
            }
            Ok(())
        })?;
        Ok(())
    })
    .map_err(to_io)?;
    Ok(extent)
}

fn is_tiled(width: usize) -> bool {
    width > WIDEST_LINE
}

fn header([width, height]: [usize; 2]) -> Header {
    let channels = CHANNELS.map(|name| ChannelDescription::named(name, SampleType::F32));
    let blocks = if is_tiled(width) {
        BlockDescription::Tiles(TileDescription {
            tile_size: Vec2(TILE_WIDTH, ROW_BLOCK),
            level_mode: LevelMode::Singular,
            rounding_mode: RoundingMode::Down,
        })
    } else {
        BlockDescription::ScanLines
    };

    let mut header = Header::new(
        "height".into(),
        (width, height),
        channels.into_iter().collect(),
    )
    .with_encoding(Compression::ZIP16, blocks, LineOrder::Increasing);
    // A named layer would make readers look for channels called "height.R".
    header.own_attributes.layer_name = None;
    header
}

fn compress_band(heights: &[f32], band: &Band, headers: &[Header]) -> io::Result<Vec<Block>> {
    let [width, _] = band.window.size();
    let block_width = if is_tiled(width) { TILE_WIDTH } else { width };
    let blocks_across = width.div_ceil(block_width);
    let first_index = band.first_row / ROW_BLOCK * blocks_across;

    let mut blocks = Vec::new();
    for (strip, rows) in heights.chunks(width * ROW_BLOCK).enumerate() {
        let top = band.first_row + strip * ROW_BLOCK;
        for left in (0..width).step_by(block_width) {
            let place = BlockIndex {
                layer: 0,
                pixel_position: Vec2(left, top),
                pixel_size: Vec2(block_width.min(width - left), rows.len() / width),
                level: Vec2(0, 0),
            };
            let columns = left..left + place.pixel_size.width();
            let rows: Vec<_> = rows
                .chunks(width)
                .map(|row| &row[columns.clone()])
                .collect();

            let chunk = if repeats::is_rough(&rows) {
                chunk_of(repeats::compress(&rows), place, is_tiled(width))
            } else {
                let block = uncompressed(&rows, place);
                block.compress_to_chunk(headers).map_err(to_io)?
            };
            let index = first_index + blocks.len();
            blocks.push(Block { index, chunk });
        }
    }
    Ok(blocks)
}

fn chunk_of(compressed_pixels_le: Vec<u8>, place: BlockIndex, is_tiled: bool) -> Chunk {
    let Vec2(left, top) = place.pixel_position;
    let compressed_block = if is_tiled {
        CompressedBlock::Tile(CompressedTileBlock {
            coordinates: TileCoordinates {
                tile_index: Vec2(left / TILE_WIDTH, top / ROW_BLOCK),
                level_index: place.level,
            },
            compressed_pixels_le,
        })
    } else {
        CompressedBlock::ScanLine(CompressedScanLineBlock {
            y_coordinate: top as i32,
            compressed_pixels_le,
        })
    };

    Chunk {
        layer_index: place.layer,
        compressed_block,
    }
}

/// Each row is stored once for each channel.
fn uncompressed(rows: &[&[f32]], place: BlockIndex) -> UncompressedBlock {
    let lines: Vec<&[u8]> = rows
        .iter()
        .flat_map(|row| [bytemuck::cast_slice(row); CHANNELS.len()])
        .collect();

    UncompressedBlock {
        index: place,
        data: lines.concat(),
    }
}

fn to_io(error: exr::error::Error) -> io::Error {
    match error {
        exr::error::Error::Io(error) => error,
        other => io::Error::other(other),
    }
}
