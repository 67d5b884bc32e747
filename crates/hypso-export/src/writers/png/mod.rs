//! PNG files whose bands are compressed on all cores.
//!
//! Each band goes through a `filter` and then `deflate`, with no regard to the bands before it. No
//! gAMA, sRGB or iCCP chunk is written: decoders would apply it and bend the heights.

mod deflate;
mod filter;

use std::io::{self, Write};

use png::chunk::IDAT;
use png::{BitDepth, ColorType};
use zlib_rs::adler32::{adler32, adler32_combine};

/// The Adler-32 checksum of no bytes.
const EMPTY_CHECKSUM: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub(crate) enum PixelFormat {
    Grey8,
    Grey16,
    Rgb8,
    Rgba8,
}

impl PixelFormat {
    /// In one pixel.
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::Grey8 => 1,
            Self::Grey16 => 2,
            Self::Rgb8 => 3,
            Self::Rgba8 => 4,
        }
    }

    fn color_type(self) -> ColorType {
        match self {
            Self::Grey8 | Self::Grey16 => ColorType::Grayscale,
            Self::Rgb8 => ColorType::Rgb,
            Self::Rgba8 => ColorType::Rgba,
        }
    }

    fn bit_depth(self) -> BitDepth {
        match self {
            Self::Grey16 => BitDepth::Sixteen,
            Self::Grey8 | Self::Rgb8 | Self::Rgba8 => BitDepth::Eight,
        }
    }
}

/// Some rows, ready for a [`PngWriter`].
pub(crate) struct CompressedRows {
    deflated: Vec<u8>,
    /// Of the bytes before they were deflated.
    checksum: u32,
    /// How many those were.
    length: u64,
}

impl CompressedRows {
    /// `pixels` is whole rows of `width` pixels, with 16-bit samples big-endian.
    pub(crate) fn new(pixels: &[u8], width: usize, format: PixelFormat) -> io::Result<Self> {
        let filtered = filter::rows(pixels, width, format.bytes());

        Ok(Self {
            deflated: deflate::piece(&filtered)?,
            checksum: adler32(EMPTY_CHECKSUM, &filtered),
            length: filtered.len() as u64,
        })
    }
}

/// Joins compressed rows into the one zlib stream of a PNG.
pub(crate) struct PngWriter<W: Write> {
    writer: png::Writer<W>,
    /// Of all the rows so far.
    checksum: u32,
}

impl<W: Write> PngWriter<W> {
    pub(crate) fn new(
        sink: W,
        [width, height]: [usize; 2],
        format: PixelFormat,
    ) -> io::Result<Self> {
        let mut encoder = png::Encoder::new(sink, width as u32, height as u32);
        encoder.set_depth(format.bit_depth());
        encoder.set_color(format.color_type());

        let mut writer = encoder.write_header()?;
        writer.write_chunk(IDAT, &deflate::ZLIB_HEADER)?;
        Ok(Self {
            writer,
            checksum: EMPTY_CHECKSUM,
        })
    }

    pub(crate) fn push(&mut self, rows: &CompressedRows) -> io::Result<()> {
        self.checksum = adler32_combine(self.checksum, rows.checksum, rows.length);
        Ok(self.writer.write_chunk(IDAT, &rows.deflated)?)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        let mut ending = deflate::EMPTY_LAST_BLOCK.to_vec();
        ending.extend(self.checksum.to_be_bytes());

        self.writer.write_chunk(IDAT, &ending)?;
        Ok(self.writer.finish()?)
    }
}
