//! Reading image files as numbers.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use image::{DynamicImage, ImageDecoder};
use tiff::decoder::DecodingResult;
use tiff::tags::Tag;

use crate::raster::Raster;

/// The pixels of all a config's images together.
pub(crate) const MAX_PIXELS: usize = 16385 * 16385;

type Read<T> = Result<T, Box<dyn Error>>;

/// An image's values as they are stored.
struct Stored {
    raster: Raster,
    /// The stored value that means 1.
    full: f32,
    /// The file's own mark for a gap.
    no_data: Option<f32>,
}

/// Reads an image of at most `room` pixels and fills its gaps.
pub(crate) fn read(
    path: &Path,
    columns: Option<u32>,
    no_data: Option<f64>,
    room: usize,
) -> Read<Raster> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    let Stored {
        mut raster,
        full,
        no_data: own_mark,
    } = match extension.to_str().unwrap_or("") {
        "r8" => raw(path, columns, room, 255.0, |[byte]| byte.into())?,
        "r16" | "raw" => raw(path, columns, room, 65535.0, |bytes| {
            u16::from_le_bytes(bytes).into()
        })?,
        "r32" => raw(path, columns, room, 1.0, f32::from_le_bytes)?,
        "exr" => exr(path, room)?,
        "tif" | "tiff" => grey_tiff(path, room)
            .and_then(|grey| grey.map_or_else(|| picture(path, room), Ok))
            .map_err(advise_on_tiff)?,
        _ => picture(path, room)?,
    };
    let marks = [no_data.map(|mark| mark as f32), own_mark];
    for value in &mut raster.values {
        // Elevation models often mark gaps with the largest float.
        *value = if marks.contains(&Some(*value)) || value.abs() > 1e9 {
            f32::NAN
        } else {
            *value / full
        };
    }
    if raster.fill_gaps() {
        Ok(raster)
    } else {
        Err("it holds no data, only gaps".into())
    }
}

fn advise_on_tiff(error: Box<dyn Error>) -> Box<dyn Error> {
    let is_unsupported = matches!(
        error.downcast_ref(),
        Some(tiff::TiffError::UnsupportedError(_))
    ) || matches!(
        error.downcast_ref(),
        Some(image::ImageError::Unsupported(_))
    );
    let advice = "save it as grey or RGB, with deflate, LZW or no compression";
    if is_unsupported {
        format!("{error}; {advice}").into()
    } else {
        error
    }
}

fn check_size(width: usize, height: usize, room: usize) -> Read<()> {
    if width == 0 || height == 0 {
        return Err("it has no pixels".into());
    }
    if width.saturating_mul(height) > room {
        return Err(format!(
            "it is {width} x {height}, and a config's images may have 16385 x 16385 pixels in all"
        )
        .into());
    }
    Ok(())
}

fn stored(width: usize, height: usize, values: Vec<f32>, full: f32) -> Read<Stored> {
    if values.len() != width * height {
        return Err("its pixels are not one sample each".into());
    }
    Ok(Stored {
        raster: Raster {
            width,
            height,
            values,
            is_unsigned: full > 1.0,
        },
        full,
        no_data: None,
    })
}

fn raw<const BYTES: usize>(
    path: &Path,
    columns: Option<u32>,
    room: usize,
    full: f32,
    decode: fn([u8; BYTES]) -> f32,
) -> Read<Stored> {
    let bytes = usize::try_from(path.metadata()?.len())?;
    let width = columns
        .map_or((bytes / BYTES).isqrt(), |columns| columns as usize)
        .max(1);
    let height = if columns.is_some() {
        bytes / BYTES / width
    } else {
        width
    };
    if width * height * BYTES != bytes {
        let shape = columns.map_or("a square; give `columns`".into(), |columns| {
            format!("whole rows of {columns}")
        });
        return Err(format!("its {bytes} bytes, at {BYTES} a sample, are not {shape}").into());
    }
    check_size(width, height, room)?;
    stored(
        width,
        height,
        std::fs::read(path)?
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(decode)
            .collect(),
        full,
    )
}

/// The `image` crate reads only EXR files that have red, green and blue.
fn exr(path: &Path, room: usize) -> Read<Stored> {
    for header in exr::meta::MetaData::read_from_file(path, false)?.headers {
        check_size(
            header.layer_size.x(),
            header
                .layer_size
                .y()
                .saturating_mul(header.channels.list.len().div_ceil(4)),
            room,
        )?;
    }
    let layer = exr::prelude::read_first_flat_layer_from_file(path)?.layer_data;
    let channels = &layer.channel_data.list;
    let named = ["Y", "R", "Z"]
        .iter()
        .find_map(|name| channels.iter().find(|channel| channel.name.eq(name)));
    let channel = named.or(channels.first()).ok_or("it has no channels")?;
    stored(
        layer.size.x(),
        layer.size.y(),
        channel.sample_data.values_as_f32().collect(),
        1.0,
    )
}

/// The `image` crate reads neither the signed and float samples of elevation models nor their mark for gaps.
fn grey_tiff(path: &Path, room: usize) -> Read<Option<Stored>> {
    let mut limits = tiff::decoder::Limits::default();
    (limits.decoding_buffer_size, limits.intermediate_buffer_size) =
        (room.saturating_mul(8), room.saturating_mul(8));
    let mut decoder =
        tiff::decoder::Decoder::new(BufReader::new(File::open(path)?))?.with_limits(limits);
    let (width, height) = decoder.dimensions()?;
    check_size(width as usize, height as usize, room)?;
    if !matches!(decoder.colortype()?, tiff::ColorType::Gray(8..)) {
        return Ok(None);
    }
    let mark = decoder
        .get_tag_ascii_string(Tag::GdalNodata)
        .ok()
        .and_then(|mark| mark.trim().parse().ok());
    macro_rules! floats {
        ($samples:expr) => {
            $samples.into_iter().map(|sample| sample as f32).collect()
        };
    }
    let (values, full) = match decoder.read_image()? {
        DecodingResult::U8(samples) => (floats!(samples), 255.0),
        DecodingResult::U16(samples) => (floats!(samples), 65535.0),
        DecodingResult::I16(samples) => (floats!(samples), 1.0),
        DecodingResult::I32(samples) => (floats!(samples), 1.0),
        DecodingResult::F32(samples) => (samples, 1.0),
        DecodingResult::F64(samples) => (floats!(samples), 1.0),
        _ => return Err(
            "its samples are not 8 or 16-bit unsigned, 16 or 32-bit signed, or 32 or 64-bit floats"
                .into(),
        ),
    };
    Ok(Some(Stored {
        no_data: mark,
        ..stored(width as usize, height as usize, values, full)?
    }))
}

/// A colour counts by its brightness, and what is transparent as 0.
fn picture(path: &Path, room: usize) -> Read<Stored> {
    let mut reader = image::ImageReader::open(path)?.with_guessed_format()?;
    if reader.format().is_none() {
        return Err("it is not a PNG, JPEG, TIFF, EXR or raw (.r8, .r16, .raw, .r32) file".into());
    }
    reader.no_limits();
    let decoder = reader.into_decoder()?;
    let (width, height) = (
        decoder.dimensions().0 as usize,
        decoder.dimensions().1 as usize,
    );
    check_size(width, height, room)?;
    let picture = DynamicImage::from_decoder(decoder)?;
    let channels = usize::from(picture.color().channel_count());
    let (values, full) = if let Some(samples) = picture.as_flat_samples_u8() {
        (brightness(samples.samples, channels, 255.0), 255.0)
    } else if let Some(samples) = picture.as_flat_samples_u16() {
        (brightness(samples.samples, channels, 65535.0), 65535.0)
    } else {
        (brightness(&picture.to_rgba32f(), 4, 1.0), 1.0)
    };
    stored(width, height, values, full)
}

fn brightness<T: Copy + Into<f32>>(samples: &[T], channels: usize, full: f32) -> Vec<f32> {
    let pixel = |pixel: &[T]| {
        let at = |channel: usize| pixel[channel].into();
        // Written so that a grey comes out exactly.
        let grey = if channels < 3 {
            at(0)
        } else {
            at(1) + 0.2126 * (at(0) - at(1)) + 0.0722 * (at(2) - at(1))
        };
        if channels.is_multiple_of(2) {
            grey * (at(channels - 1) / full)
        } else {
            grey
        }
    };
    samples.chunks_exact(channels).map(pixel).collect()
}
