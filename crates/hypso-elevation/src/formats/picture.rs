//! PNG and JPEG.

use std::fs;
use std::path::{Path, PathBuf};

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};

use crate::error::{CUT_SHORT, Error, Result, refuse};
use crate::file::{Bands, Header, OpenFile};
use crate::geo::Transform;
use crate::memory::zeros;
use crate::samples::{ByteOrder, SampleType};

/// Deflate packs 1032 bytes into one at best, and a byte may hold eight pixels. JPEG packs less.
const MOST_PIXELS_A_BYTE: u64 = 1032 * 8;

const NATIVE_ORDER: ByteOrder = if cfg!(target_endian = "big") {
    ByteOrder::Big
} else {
    ByteOrder::Little
};

pub(super) fn open(path: &Path) -> Result<OpenFile> {
    let (mut decoder, format) = decoder(path)?;
    let (columns, rows) = decoder.dimensions();
    if u64::from(columns) * u64::from(rows) / MOST_PIXELS_A_BYTE > path.metadata()?.len() {
        refuse!("{CUT_SHORT}: {columns} x {rows} pixels");
    }

    let color = decoder.color_type();
    let channels = usize::from(color.channel_count());
    let is_8_bit = color.bytes_per_pixel() == color.channel_count();
    let sample_type = if is_8_bit {
        SampleType::U8
    } else {
        SampleType::U16
    };
    let name = if format == ImageFormat::Png {
        "PNG"
    } else {
        "JPEG"
    };

    let header = Header {
        bands: channels,
        is_color: color.has_color(),
        holds_shades: true,
        orientation: as_shown(decoder.orientation().map_err(Error::damaged)?),
        ..Header::new(name, columns as usize, rows as usize, sample_type)
    };
    let picture = Picture {
        path: path.to_owned(),
        sample_type,
        channels,
        has_alpha: color.has_alpha(),
        pixels: Vec::new(),
    };
    Ok(OpenFile::new(header, picture))
}

fn decoder(path: &Path) -> Result<(impl ImageDecoder + use<>, ImageFormat)> {
    let reader = ImageReader::open(path)?.with_guessed_format()?;
    let Some(format @ (ImageFormat::Png | ImageFormat::Jpeg)) = reader.format() else {
        refuse!("it is not a PNG or a JPEG");
    };
    Ok((reader.into_decoder().map_err(Error::damaged)?, format))
}

/// Which way the stored pixels run once a viewer has turned them, with north at the top.
fn as_shown(orientation: Orientation) -> Transform {
    const EAST: [f64; 2] = [1.0, 0.0];
    const WEST: [f64; 2] = [-1.0, 0.0];
    const NORTH: [f64; 2] = [0.0, 1.0];
    const SOUTH: [f64; 2] = [0.0, -1.0];

    let [per_column, per_row] = match orientation {
        Orientation::NoTransforms => [EAST, SOUTH],
        Orientation::FlipHorizontal => [WEST, SOUTH],
        Orientation::FlipVertical => [EAST, NORTH],
        Orientation::Rotate180 => [WEST, NORTH],
        Orientation::Rotate90 => [SOUTH, WEST],
        Orientation::Rotate270 => [NORTH, EAST],
        Orientation::Rotate90FlipH => [SOUTH, EAST],
        Orientation::Rotate270FlipH => [NORTH, WEST],
    };
    Transform {
        per_column,
        per_row,
        ..Transform::NORTH_UP
    }
}

struct Picture {
    path: PathBuf,
    sample_type: SampleType,
    channels: usize,
    has_alpha: bool,
    /// Empty until a band is wanted.
    pixels: Vec<u8>,
}

impl Picture {
    fn decode(&mut self) -> Result<()> {
        let (decoder, format) = decoder(&self.path)?;
        if format == ImageFormat::Jpeg && !is_whole_jpeg(&fs::read(&self.path)?) {
            refuse!("{CUT_SHORT}");
        }

        self.pixels = zeros(decoder.total_bytes() as usize)?;
        decoder.read_image(&mut self.pixels).map_err(Error::damaged)
    }
}

/// The decoder paints what is missing grey, so look for an end after the last scan's start.
pub fn is_whole_jpeg(bytes: &[u8]) -> bool {
    const START_OF_SCAN: [u8; 2] = [0xff, 0xda];
    const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

    let last = |marker| bytes.array_windows().rposition(|pair| *pair == marker);
    last(END_OF_IMAGE) > last(START_OF_SCAN)
}

impl Bands for Picture {
    fn read(&mut self, band: usize) -> Result<Vec<f32>> {
        if self.pixels.is_empty() {
            self.decode()?;
        }

        let sample_bytes = self.sample_type.bytes();
        let pixel_bytes = self.channels * sample_bytes;
        let mut values = zeros(self.pixels.len() / pixel_bytes)?;
        let from_band = &self.pixels[band * sample_bytes..];
        self.sample_type
            .decode(from_band, NATIVE_ORDER, self.channels, &mut values);

        if self.has_alpha {
            for (value, pixel) in values.iter_mut().zip(self.pixels.chunks(pixel_bytes)) {
                let alpha = &pixel[pixel_bytes - sample_bytes..];
                if alpha.iter().all(|&byte| byte == 0) {
                    *value = f32::NAN;
                }
            }
        }
        Ok(values)
    }
}
