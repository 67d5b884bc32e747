//! Raw files: little-endian samples, with no header.

use std::io::{self, Seek, SeekFrom, Write};

use super::source::HeightSource;
use crate::output::Sink;
use crate::range::Extent;
use crate::sampling::Band;

pub(super) fn write_32(source: &HeightSource<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let encode = |heights: Vec<f32>, _: &Band| {
        let little_endian = |height: f32| height.to_bits().to_le();
        Ok(heights.into_iter().map(little_endian).collect::<Vec<u32>>())
    };
    source.stream(encode, |words| sink.write_all(bytemuck::cast_slice(&words)))
}

pub(super) fn write_16(source: &HeightSource<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let encode = |heights: Vec<f32>, _: &Band| Ok(source.quantize(&heights, u16::to_le_bytes));
    source.stream(encode, |bytes| sink.write_all(&bytes))
}

/// Bands come from the north, so the file is filled from its end.
pub(super) fn write_16_south_first(
    source: &HeightSource<'_>,
    sink: &mut Sink,
) -> io::Result<Extent> {
    let [width, height] = source.window.size();
    let row_bytes = (width * size_of::<u16>()) as u64;

    let encode = |heights: Vec<f32>, band: &Band| {
        let flipped: Vec<u8> = heights
            .rchunks(width)
            .flat_map(|row| source.quantize(row, u16::to_le_bytes))
            .collect();

        let [_, rows] = band.window.size();
        let rows_further_south = height - band.first_row - rows;
        Ok((rows_further_south as u64 * row_bytes, flipped))
    };

    source.stream(encode, |(offset, bytes)| {
        sink.seek(SeekFrom::Start(offset))?;
        sink.write_all(&bytes)
    })
}
