//! OpenEXR: metres as floats in red, green and blue, which every reader takes; many refuse a single channel.

use std::io;

use exr::block::writer::ChunksWriter;
use exr::block::{BlockIndex, UncompressedBlock};
use exr::meta::BlockDescription;
use exr::meta::attribute::{ChannelDescription, LineOrder, SampleType};
use exr::meta::header::Header;
use exr::prelude::{Compression, Vec2};

use super::Heights;
use crate::bands::{Band, ROW_BLOCK};
use crate::output::Sink;
use crate::range::Extent;

fn to_io(error: exr::error::Error) -> io::Error {
    if let exr::error::Error::Io(error) = error { error } else { io::Error::other(error) }
}

pub(super) fn write(heights: &Heights<'_>, sink: &mut Sink) -> io::Result<Extent> {
    let [width, height] = heights.window.size();
    let channels = ["B", "G", "R"].into_iter().map(|name| ChannelDescription::named(name, SampleType::F32)).collect();
    let mut header = Header::new("height".into(), (width, height), channels).with_encoding(
        Compression::ZIP16,
        BlockDescription::ScanLines,
        LineOrder::Increasing,
    );
    // A named layer would make readers look for channels called "height.R".
    header.own_attributes.layer_name = None;

    let mut extent = Extent::EMPTY;
    let written = exr::block::write(sink, vec![header].into(), true, |meta, writer| {
        let compress = |(index, rows): (usize, &[f32])| {
            let (pixel_position, pixel_size) = (Vec2(0, index * ROW_BLOCK), Vec2(width, rows.len() / width));
            let planes: Vec<&[u8]> = rows.chunks(width).flat_map(|row| [bytemuck::cast_slice(row); 3]).collect();
            let place = BlockIndex { layer: 0, pixel_position, pixel_size, level: Vec2(0, 0) };
            let chunk = UncompressedBlock { index: place, data: planes.concat() }.compress_to_chunk(&meta.headers);
            chunk.map(|chunk| (index, chunk)).map_err(to_io)
        };
        let encode = |rows: Vec<f32>, band: &Band| {
            (band.first_row / ROW_BLOCK..)
                .zip(rows.chunks(width * ROW_BLOCK))
                .map(compress)
                .collect::<io::Result<Vec<_>>>()
        };
        let write = |chunks: Vec<_>| {
            chunks.into_iter().try_for_each(|(index, chunk)| writer.write_chunk(index, chunk).map_err(to_io))
        };
        extent = heights.stream(encode, write)?;
        Ok(())
    });
    written.map(|()| extent).map_err(to_io)
}
