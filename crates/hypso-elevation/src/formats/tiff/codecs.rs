//! Decompressing a block. All but LERC are streams, since one block may be the whole image.

use std::io::{self, BufRead, Cursor, ErrorKind, Read};

use flate2::bufread::ZlibDecoder;
use ruzstd::decoding::StreamingDecoder;
use weezl::{BitOrder, LzwStatus};

use crate::error::{Error, Result, refuse};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Codec {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
}

/// The compression code of LERC, which may have a [`Codec`] round it.
pub(super) const LERC: usize = 34887;

impl Codec {
    pub(super) fn new(code: usize) -> Result<Self> {
        let name = match code {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstd),
            6 | 7 => "JPEG".to_owned(),
            34925 => "LZMA".to_owned(),
            50001 => "WebP".to_owned(),
            _ => format!("number {code}"),
        };
        refuse!(
            "its compression, {name}, cannot be read; \
             convert it with `gdal_translate -co COMPRESS=DEFLATE`"
        )
    }

    /// From the second of a file's LERC parameters.
    pub(super) fn round_lerc(code: Option<u64>) -> Self {
        match code {
            Some(1) => Self::Deflate,
            Some(2) => Self::Zstd,
            _ => Self::None,
        }
    }

    pub(super) fn reader<'a>(self, packed: impl BufRead + 'a) -> Result<Box<dyn Read + 'a>> {
        Ok(match self {
            Self::None => Box::new(packed),
            Self::Deflate => Box::new(ZlibDecoder::new(packed)),
            Self::Zstd => Box::new(StreamingDecoder::new(packed).map_err(Error::damaged)?),
            Self::Lzw => Box::new(Lzw {
                packed,
                decoder: weezl::decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8)
                    .with_yield_on_full_buffer(true)
                    .build(),
            }),
            Self::PackBits => Box::new(PackBits {
                packed,
                run: Cursor::default(),
            }),
        })
    }
}

struct Lzw<R> {
    packed: R,
    decoder: weezl::decode::Decoder,
}

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let step = self.decoder.decode_bytes(self.packed.fill_buf()?, out);
            self.packed.consume(step.consumed_in);

            match step.status {
                _ if step.consumed_out > 0 => return Ok(step.consumed_out),
                Ok(LzwStatus::Ok) => {}
                Ok(LzwStatus::NoProgress) if step.consumed_in > 0 => {}
                Ok(LzwStatus::NoProgress | LzwStatus::Done) => return Ok(0),
                Err(error) => return Err(io::Error::new(ErrorKind::InvalidData, error)),
            }
        }
    }
}

struct PackBits<R> {
    packed: R,
    run: Cursor<Vec<u8>>,
}

impl<R: Read> Read for PackBits<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.run.fill_buf()?.is_empty() {
            self.next_run()?;
        }
        self.run.read(out)
    }
}

impl<R: Read> PackBits<R> {
    fn next_run(&mut self) -> io::Result<()> {
        let mut byte = [0];
        self.packed.read_exact(&mut byte)?;
        let code = i8::from_ne_bytes(byte);
        let length = usize::from(code.unsigned_abs()) + 1;

        self.run.set_position(0);
        let run = self.run.get_mut();
        run.clear();
        match code {
            i8::MIN => {}
            0.. => {
                run.resize(length, 0);
                self.packed.read_exact(run)?;
            }
            _ => {
                self.packed.read_exact(&mut byte)?;
                run.resize(length, byte[0]);
            }
        }
        Ok(())
    }
}

/// One band of a LERC block that has at most `most_samples`, with NaN where it is masked.
pub(super) fn lerc(
    block: impl Read,
    band: usize,
    columns: usize,
    most_samples: usize,
) -> Result<Vec<f32>> {
    // More than a header and the widest samples with their mask can take.
    let most_bytes = 1024 + 16 * most_samples as u64;
    let mut blob = Vec::new();
    block.take(most_bytes).read_to_end(&mut blob)?;

    if !blob.starts_with(b"Lerc2 ") {
        refuse!("it is damaged: a block is not LERC");
    }
    let info = lerc_reader::inspect_first(&blob).map_err(Error::damaged)?;
    let [width, height, depth] = [info.width, info.height, info.depth].map(|count| count as usize);
    let samples = width.saturating_mul(height).saturating_mul(depth);
    if width != columns || band >= depth || samples > most_samples {
        refuse!("it is damaged: a LERC block has the wrong size");
    }

    let decoded = lerc_reader::decode_first_to_f64(&blob).map_err(Error::damaged)?;
    let of_band = decoded.pixels.iter().skip(band).step_by(depth);
    let mut values: Vec<f32> = of_band.map(|&value| value as f32).collect();
    for (value, &is_valid) in values.iter_mut().zip(decoded.mask.iter().flatten()) {
        if is_valid == 0 {
            *value = f32::NAN;
        }
    }
    Ok(values)
}
