//! PNG files whose bands are compressed on all cores.
//!
//! Each band becomes a run of deflate blocks that ends on a byte and refers to nothing before it, so the runs join
//! into one stream. No gAMA, sRGB or iCCP chunk is written: decoders would apply it and bend the heights.

mod literals;

use std::io::{self, Write};

use png::{BitDepth, ColorType};
use zlib_rs::adler32::{adler32, adler32_combine};
use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Pixels {
    Grey8,
    Grey16,
    Rgb8,
    Rgba8,
}

/// Some rows, compressed.
pub(crate) struct Packed {
    deflated: Vec<u8>,
    checksum: u32,
    length: u64,
}

impl Pixels {
    fn bytes(self) -> usize {
        match self {
            Self::Grey8 => 1,
            Self::Grey16 => 2,
            Self::Rgb8 => 3,
            Self::Rgba8 => 4,
        }
    }

    /// `bytes` is whole rows of `width` pixels, with 16-bit samples big-endian.
    pub(crate) fn pack(self, bytes: &[u8], width: usize) -> io::Result<Packed> {
        const SUB: u8 = 1;
        const PAETH: u8 = 4;
        let (step, stride) = (self.bytes(), width * self.bytes());
        let mut filtered = vec![0; bytes.len() + bytes.len() / stride];
        let nothing = vec![0; stride];
        let rows_above = [&nothing[..]].into_iter().chain(bytes.chunks(stride));
        for (index, ((row, above), out)) in bytes
            .chunks(stride)
            .zip(rows_above)
            .zip(filtered.chunks_mut(stride + 1))
            .enumerate()
        {
            // Under a row of zeros the two filters agree, and the first row must not depend on the band before.
            out[0] = if index == 0 { SUB } else { PAETH };
            (0..step).for_each(|i| out[1 + i] = row[i].wrapping_sub(above[i]));
            let around = row.iter().zip(&above[step..]).zip(above);
            for ((out, byte), ((&left, &up), &corner)) in
                out[1 + step..].iter_mut().zip(&row[step..]).zip(around)
            {
                *out = byte.wrapping_sub(paeth(left, up, corner));
            }
        }
        // What filtering leaves of terrain is noise, in which only runs repeat: searching further gains nothing.
        let words = filtered.as_chunks::<8>().0;
        let in_runs = words.iter().filter(|word| **word == [word[0]; 8]).count();
        let deflated = if in_runs > words.len() / 16 {
            deflate_runs(&filtered)?
        } else {
            literals::deflate(&filtered)
        };
        Ok(Packed {
            deflated,
            checksum: adler32(1, &filtered),
            length: filtered.len() as u64,
        })
    }
}

fn deflate_runs(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let config = DeflateConfig {
        window_bits: -15,
        strategy: Strategy::Rle,
        mem_level: 9,
        ..DeflateConfig::default()
    };
    let (mut deflate, mut deflated) = (
        Deflate::new_with_config(config),
        vec![0; zlib_rs::compress_bound(bytes.len()) + 64],
    );
    deflate
        .compress(bytes, &mut deflated, DeflateFlush::SyncFlush)
        .map_err(|error| io::Error::other(error.as_str()))?;
    deflated.truncate(deflate.total_out() as usize);
    Ok(deflated)
}

#[inline]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let (down, across) = (
        i16::from(up) - i16::from(corner),
        i16::from(left) - i16::from(corner),
    );
    let (to_left, to_up, to_corner) = (down.abs(), across.abs(), (down + across).abs());
    let other = if to_up <= to_corner { up } else { corner };
    if to_left <= to_up.min(to_corner) {
        left
    } else {
        other
    }
}

pub(crate) struct PngWriter<W: Write> {
    writer: png::Writer<W>,
    checksum: u32,
}

impl<W: Write> PngWriter<W> {
    pub(crate) fn new(sink: W, [width, height]: [usize; 2], pixels: Pixels) -> io::Result<Self> {
        const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
        let mut encoder = png::Encoder::new(sink, width as u32, height as u32);
        encoder.set_depth(if pixels == Pixels::Grey16 {
            BitDepth::Sixteen
        } else {
            BitDepth::Eight
        });
        encoder.set_color(match pixels {
            Pixels::Grey8 | Pixels::Grey16 => ColorType::Grayscale,
            Pixels::Rgb8 => ColorType::Rgb,
            Pixels::Rgba8 => ColorType::Rgba,
        });
        let mut writer = encoder.write_header()?;
        writer.write_chunk(png::chunk::IDAT, &ZLIB_HEADER)?;
        Ok(Self {
            writer,
            checksum: 1,
        })
    }

    pub(crate) fn push(&mut self, band: &Packed) -> io::Result<()> {
        self.checksum = adler32_combine(self.checksum, band.checksum, band.length);
        Ok(self.writer.write_chunk(png::chunk::IDAT, &band.deflated)?)
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        const EMPTY_LAST_BLOCK: [u8; 2] = [0x03, 0x00];
        self.writer.write_chunk(
            png::chunk::IDAT,
            &[&EMPTY_LAST_BLOCK[..], &self.checksum.to_be_bytes()].concat(),
        )?;
        Ok(self.writer.finish()?)
    }
}
