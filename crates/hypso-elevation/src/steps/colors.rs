//! One value from red, green and blue.

use crate::error::{Result, refuse};
use crate::file::{OpenFile, Scaling};
use crate::samples::SampleType;
use crate::settings::Encoding;

/// The shares of red, green and blue in brightness, by ITU-R BT.709.
const BRIGHTNESS: [f32; 3] = [0.2126, 0.7152, 0.0722];
/// Three bytes as one number, which an f32 holds exactly.
const DIGITS: [f32; 3] = [65536.0, 256.0, 1.0];

/// From the number that three bytes make to metres. Grey has none.
pub(super) fn scaling(encoding: Encoding) -> Option<Scaling> {
    let (scale, offset) = match encoding {
        Encoding::Grey => return None,
        Encoding::TerrainRgb => (0.1, -10_000.0),
        Encoding::Terrarium => (1.0 / 256.0, -32_768.0),
    };
    Some(Scaling { scale, offset })
}

pub(super) fn decode(file: &mut OpenFile, encoding: Encoding) -> Result<Vec<f32>> {
    let header = &file.header;
    let weights = match encoding {
        Encoding::Grey if !header.is_color => return file.bands.read(0),
        Encoding::Grey => BRIGHTNESS,
        _ if header.bands >= 3 && header.sample_type == SampleType::U8 => DIGITS,
        _ => refuse!("its `encoding` needs red, green and blue of 8 bits each, which it lacks"),
    };

    let mut sums = file.bands.read(0)?;
    for sum in &mut sums {
        *sum *= weights[0];
    }
    for band in [1, 2] {
        for (sum, value) in sums.iter_mut().zip(file.bands.read(band)?) {
            *sum += weights[band] * value;
        }
    }
    Ok(sums)
}

/// The values of a picture whose three colours are the same.
pub(super) fn grey(file: &mut OpenFile) -> Result<Vec<f32>> {
    let red = file.bands.read(0)?;

    for band in [1, 2] {
        let other = file.bands.read(band)?;
        if red
            .iter()
            .zip(other)
            .any(|(red, other)| red.to_bits() != other.to_bits())
        {
            refuse!(
                "it is in colour, and does not state how colours stand for heights; \
                 give `encoding` as `TerrainRgb`, `Terrarium` or, for brightness, `Grey`"
            );
        }
    }
    Ok(red)
}
