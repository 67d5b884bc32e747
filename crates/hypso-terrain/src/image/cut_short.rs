//! Telling that a file ends before its picture does. Some decoders paint the rest, and others fail
//! with words that do not say why.

use std::io::{self, ErrorKind, SeekFrom};

use hypso_elevation::is_whole_jpeg;
use tiff::TiffError;
use tiff::decoder::Decoder;
use tiff::tags::Tag;

use super::file::{ImageFile, Stream};

const PNG_SIGNATURE_BYTES: u64 = 8;
const GIF_TRAILER: u8 = b';';

impl ImageFile {
    /// `false` if there is no telling.
    pub(crate) fn is_cut_short(&self) -> bool {
        match self.open().and_then(|stream| is_whole(stream, self.length)) {
            Ok(is_whole) => !is_whole,
            Err(error) => error.kind() == ErrorKind::UnexpectedEof,
        }
    }
}

fn is_whole(mut stream: impl Stream, length: u64) -> io::Result<bool> {
    let mut start = [0; 4];
    stream.read_exact(&mut start)?;
    stream.rewind()?;

    match &start {
        b"\x89PNG" => is_whole_png(stream),
        b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+" => match end_of_tiff(stream) {
            Ok(end) => Ok(end <= length),
            Err(TiffError::IoError(error)) => Err(error),
            Err(_) => Ok(true),
        },
        b"v/1\x01" => Ok(is_whole_exr(stream)),
        [0xff, 0xd8, ..] => Ok(is_whole_jpeg(&all_of(stream)?)),
        b"GIF8" => Ok(is_whole_gif(&all_of(stream)?)),
        _ => Ok(true),
    }
}

fn all_of(mut stream: impl Stream) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The trailer follows an empty block, and only padding may follow it.
fn is_whole_gif(bytes: &[u8]) -> bool {
    let padding = bytes.iter().rev().take_while(|&&byte| byte == 0).count();
    bytes[..bytes.len() - padding].ends_with(&[0, GIF_TRAILER])
}

/// Goes from chunk to chunk until the last.
fn is_whole_png(mut stream: impl Stream) -> io::Result<bool> {
    const CHECKSUM_BYTES: i64 = 4;
    stream.seek(SeekFrom::Start(PNG_SIGNATURE_BYTES))?;

    loop {
        let mut head = [[0; 4]; 2];
        stream.read_exact(head.as_flattened_mut())?;

        let [length, name] = head;
        if name == *b"IEND" {
            return Ok(true);
        }
        stream.seek_relative(i64::from(u32::from_be_bytes(length)) + CHECKSUM_BYTES)?;
    }
}

/// Where its last strip or tile ends.
fn end_of_tiff(stream: impl Stream) -> Result<u64, TiffError> {
    let mut decoder = Decoder::new(stream)?;
    let [offsets, counts] = match decoder.find_tag(Tag::TileOffsets)? {
        Some(_) => [Tag::TileOffsets, Tag::TileByteCounts],
        None => [Tag::StripOffsets, Tag::StripByteCounts],
    };

    let offsets = decoder.get_tag_u64_vec(offsets)?;
    let counts = decoder.get_tag_u64_vec(counts)?;
    let ends = offsets
        .iter()
        .zip(counts)
        .map(|(offset, count)| offset.saturating_add(count));
    Ok(ends.max().unwrap_or(0))
}

/// Reads every block without unpacking it.
fn is_whole_exr(stream: impl Stream) -> bool {
    let blocks = exr::block::read(stream, false).and_then(|reader| reader.all_chunks(false));
    let outcome = blocks.and_then(|mut blocks| blocks.try_for_each(|block| block.map(drop)));

    !matches!(outcome, Err(exr::error::Error::Invalid(cause)) if cause.contains("missing bytes"))
}
