//! Reading image files as numbers.

use std::error::Error;
use std::io::Read as _;

use exr::prelude::{ReadChannels, ReadLayers};
use image::{DynamicImage, ImageDecoder};
use tiff::decoder::DecodingResult;
use tiff::tags::Tag;

use super::file::ImageFile;
use super::raster::Raster;
use crate::math::LARGEST;

/// The pixels of all a config's images together.
pub(crate) const MAX_PIXELS: usize = 16385 * 16385;

/// The stored values that mean 1.
const FULL_8_BITS: f32 = 255.0;
const FULL_16_BITS: f32 = 65535.0;
/// The shares of red and blue in brightness, by ITU-R BT.709. Green has the rest.
const RED_SHARE: f32 = 0.2126;
const BLUE_SHARE: f32 = 0.0722;

const VALUE_BYTES: usize = size_of::<f32>();
/// What a decoder holds at once, in pictures: a progressive JPEG's coefficients take two.
const PICTURE_COPIES: usize = 3;

type Read<T> = Result<T, Box<dyn Error>>;

/// An image's values as they are stored.
struct Stored {
    raster: Raster,
    /// The stored value that means 1.
    full: f32,
    /// The file's own mark for a gap.
    no_data: Option<f32>,
}

impl Stored {
    fn new(width: usize, height: usize, values: Vec<f32>, full: f32) -> Read<Self> {
        if values.len() != width * height {
            return Err("its pixels are not one sample each".into());
        }

        let raster = Raster {
            width,
            height,
            values,
            is_unsigned: full > 1.0,
        };
        Ok(Self {
            raster,
            full,
            no_data: None,
        })
    }
}

/// Reads an image of at most `room` pixels and fills its gaps.
pub(crate) fn read(
    file: &ImageFile,
    columns: Option<u32>,
    no_data: Option<f64>,
    room: usize,
) -> Read<Raster> {
    let stored = decode(file, columns, room).map_err(|cause| explained(file, cause))?;
    let marks = [no_data.map(|mark| mark as f32), stored.no_data];

    let mut raster = stored.raster;
    for value in &mut raster.values {
        // Elevation models often mark gaps with the largest float.
        let is_gap = marks.contains(&Some(*value)) || value.abs() > LARGEST;
        *value = if is_gap {
            f32::NAN
        } else {
            *value / stored.full
        };
    }

    if !raster.fill_gaps() {
        return Err("it holds no data, only gaps".into());
    }
    Ok(raster)
}

fn explained(file: &ImageFile, cause: Box<dyn Error>) -> Box<dyn Error> {
    if file.is_cut_short() {
        format!("it is cut short, after {} bytes", file.length).into()
    } else {
        cause
    }
}

fn decode(file: &ImageFile, columns: Option<u32>, room: usize) -> Read<Stored> {
    let extension = file
        .path
        .extension()
        .unwrap_or_default()
        .to_ascii_lowercase();
    match extension.to_str().unwrap_or("") {
        "r8" => raw(file, columns, room, FULL_8_BITS, |[byte]| byte.into()),
        "r16" | "raw" => raw(file, columns, room, FULL_16_BITS, |bytes| {
            u16::from_le_bytes(bytes).into()
        }),
        "r32" => raw(file, columns, room, 1.0, f32::from_le_bytes),
        "exr" => exr(file, room),
        "tif" | "tiff" => any_tiff(file, room).map_err(advise_on_tiff),
        _ => picture(file, room),
    }
}

fn check_size(width: usize, height: usize, room: usize) -> Read<()> {
    if width == 0 || height == 0 {
        return Err("it has no pixels".into());
    }
    if width.saturating_mul(height) > room {
        let limit = "a config's images may have 16385 x 16385 pixels in all";
        return Err(format!("it is {width} x {height}, and {limit}").into());
    }
    Ok(())
}

/// The decoders abort if memory runs out, so the most that they take is asked for first.
fn check_memory(bytes: usize) -> Read<()> {
    let mut trial = Vec::<u8>::new();
    if trial.try_reserve_exact(bytes).is_err() {
        let megabytes = bytes / 1_000_000;
        return Err(format!("it needs {megabytes} MB, and there is not that much memory").into());
    }

    // Or the compiler may take it that there is room, and never ask.
    std::hint::black_box(&trial);
    Ok(())
}

fn raw<const BYTES: usize>(
    file: &ImageFile,
    columns: Option<u32>,
    room: usize,
    full: f32,
    decode: fn([u8; BYTES]) -> f32,
) -> Read<Stored> {
    let bytes = usize::try_from(file.length)?;
    let samples = bytes / BYTES;
    let width = columns
        .map_or(samples.isqrt(), |columns| columns as usize)
        .max(1);
    let height = if columns.is_some() {
        samples / width
    } else {
        width
    };

    if width * height * BYTES != bytes {
        let shape = match columns {
            Some(columns) => format!("whole rows of {columns}"),
            None => "a square; give `columns`".to_owned(),
        };
        let message =
            format!("its {bytes} bytes, at {BYTES} a sample, are not {shape}. Is it cut short?");
        return Err(message.into());
    }
    check_size(width, height, room)?;
    check_memory(bytes + samples * VALUE_BYTES)?;

    let mut stored = Vec::with_capacity(bytes);
    file.open()?.read_to_end(&mut stored)?;
    let values = stored.as_chunks().0.iter().copied().map(decode).collect();
    Stored::new(width, height, values, full)
}

/// The `image` crate reads only EXR files that have red, green and blue.
fn exr(file: &ImageFile, room: usize) -> Read<Stored> {
    for header in exr::meta::MetaData::read_from_buffered(file.open()?, false)?.headers {
        // Every channel is decoded, and each four count as one picture.
        let pictures = header.channels.list.len().div_ceil(4);
        let size = header.layer_size;
        check_size(size.x(), size.y().saturating_mul(pictures), room)?;
        check_memory(size.area() * (header.channels.bytes_per_pixel + VALUE_BYTES))?;
    }

    let reader = exr::prelude::read()
        .no_deep_data()
        .largest_resolution_level();
    let reader = reader.all_channels().first_valid_layer().all_attributes();
    let layer = reader.from_buffered(file.open()?)?.layer_data;
    let channels = &layer.channel_data.list;
    let called = |name| channels.iter().find(|channel| channel.name.eq(name));
    let usual = ["Y", "R", "Z"].into_iter().find_map(called);
    let channel = usual.or(channels.first()).ok_or("it has no channels")?;

    let values = channel.sample_data.values_as_f32().collect();
    Stored::new(layer.size.x(), layer.size.y(), values, 1.0)
}

fn any_tiff(file: &ImageFile, room: usize) -> Read<Stored> {
    match grey_tiff(file, room)? {
        Some(grey) => Ok(grey),
        None => picture(file, room),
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
    if !is_unsupported {
        return error;
    }
    format!("{error}; save it as grey or RGB, with deflate, LZW or no compression").into()
}

/// The `image` crate reads neither the signed and float samples of elevation models nor their mark
/// for gaps.
fn grey_tiff(file: &ImageFile, room: usize) -> Read<Option<Stored>> {
    let mut limits = tiff::decoder::Limits::default();
    limits.decoding_buffer_size = room.saturating_mul(size_of::<f64>());
    limits.intermediate_buffer_size = limits.decoding_buffer_size;

    // Tags are read under the usual limits, since their lengths may be false.
    let mut decoder = tiff::decoder::Decoder::new(file.open()?)?;

    let (width, height) = decoder.dimensions()?;
    check_size(width as usize, height as usize, room)?;
    let tiff::ColorType::Gray(bits @ 8..) = decoder.colortype()? else {
        return Ok(None);
    };

    let pixels = width as usize * height as usize;
    check_memory(pixels * (usize::from(bits).div_ceil(8) + VALUE_BYTES))?;

    let mark = decoder.get_tag_ascii_string(Tag::GdalNodata).ok();
    let no_data = mark.and_then(|mark| mark.trim().parse().ok());

    let (values, full) = match decoder.with_limits(limits).read_image()? {
        DecodingResult::U8(samples) => (floats(samples), FULL_8_BITS),
        DecodingResult::U16(samples) => (floats(samples), FULL_16_BITS),
        DecodingResult::I16(samples) => (floats(samples), 1.0),
        DecodingResult::I32(samples) => (floats(samples), 1.0),
        DecodingResult::F32(samples) => (samples, 1.0),
        DecodingResult::F64(samples) => (floats(samples), 1.0),
        _ => {
            let known = "8 or 16-bit unsigned, 16 or 32-bit signed, or 32 or 64-bit floats";
            return Err(format!("its samples are not {known}").into());
        }
    };

    let stored = Stored::new(width as usize, height as usize, values, full)?;
    Ok(Some(Stored { no_data, ..stored }))
}

fn floats<T: Into<f64>>(samples: Vec<T>) -> Vec<f32> {
    samples
        .into_iter()
        .map(|sample| sample.into() as f32)
        .collect()
}

/// A colour counts by its brightness, and what is transparent as 0.
fn picture(file: &ImageFile, room: usize) -> Read<Stored> {
    let mut reader = image::ImageReader::new(file.open()?);
    if let Ok(format) = image::ImageFormat::from_path(&file.path) {
        reader.set_format(format);
    }

    let mut reader = reader.with_guessed_format()?;
    if reader.format().is_none() {
        return Err("it is not a PNG, JPEG, TIFF, EXR or raw (.r8, .r16, .raw, .r32) file".into());
    }
    reader.no_limits();

    let decoder = reader.into_decoder()?;
    let width = decoder.dimensions().0 as usize;
    let height = decoder.dimensions().1 as usize;
    check_size(width, height, room)?;

    let pixel_bytes = usize::from(decoder.color_type().bytes_per_pixel());
    check_memory(width * height * (PICTURE_COPIES * pixel_bytes + VALUE_BYTES))?;

    let picture = DynamicImage::from_decoder(decoder)?;
    let channels = usize::from(picture.color().channel_count());
    let (values, full) = if let Some(flat) = picture.as_flat_samples_u8() {
        (brightness(flat.samples, channels, FULL_8_BITS), FULL_8_BITS)
    } else if let Some(flat) = picture.as_flat_samples_u16() {
        (
            brightness(flat.samples, channels, FULL_16_BITS),
            FULL_16_BITS,
        )
    } else {
        (brightness(&picture.to_rgba32f(), 4, 1.0), 1.0)
    };
    Stored::new(width, height, values, full)
}

fn brightness<T: Copy + Into<f32>>(samples: &[T], channels: usize, full: f32) -> Vec<f32> {
    let has_color = channels >= 3;
    let has_alpha = channels.is_multiple_of(2);

    let of_pixel = |pixel: &[T]| {
        let at = |channel: usize| pixel[channel].into();
        // Written so that a grey comes out exactly.
        let grey = if has_color {
            at(1) + RED_SHARE * (at(0) - at(1)) + BLUE_SHARE * (at(2) - at(1))
        } else {
            at(0)
        };
        if has_alpha {
            grey * (at(channels - 1) / full)
        } else {
            grey
        }
    };
    samples.chunks_exact(channels).map(of_pixel).collect()
}
