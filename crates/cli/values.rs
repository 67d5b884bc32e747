//! Parsing the values of arguments.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use hypso_export::Preview;
use hypso_noise::SimdLevel;

/// The largest size of a number, which is also a config's limit on coordinates, in metres.
const MAX_NUMBER: f64 = 1e12;

/// The sides of a window, in pixels. The largest is wgpu's default limit on textures.
const WINDOW_SIDES: RangeInclusive<usize> = 16..=8192;

/// A value that cannot be understood: wrong usage.
#[derive(Debug)]
pub struct Invalid(String);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Invalid {}

/// Exactly `N` values, parted by any of the `separators`.
fn parts<T: FromStr, const N: usize>(text: &str, separators: &[char]) -> Option<[T; N]> {
    // A number copied from a web page may have a true minus sign.
    let parts: Vec<T> = text
        .replace('\u{2212}', "-")
        .split(separators)
        .map(|part| part.trim().parse().ok())
        .collect::<Option<_>>()?;
    parts.try_into().ok()
}

/// `N` numbers with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], Invalid> {
    let Some(numbers) = parts::<f64, N>(text, &[',']) else {
        let wanted = match N {
            1 => "one number, with no unit".into(),
            _ => format!("{N} numbers with commas between them"),
        };
        return Err(Invalid(format!("expected {wanted}; decimals take a point")));
    };

    if !numbers.iter().all(|number| number.abs() <= MAX_NUMBER) {
        let message = format!("numbers must be finite, and within {MAX_NUMBER:e}");
        return Err(Invalid(message));
    }
    Ok(numbers)
}

pub fn number(text: &str) -> Result<f64, Invalid> {
    let [number] = numbers(text)?;
    Ok(number)
}

/// `X,Z`. A list of these takes what starts with a hyphen, and so any option after it.
pub fn place(text: &str) -> Result<[f64; 2], Invalid> {
    if text.starts_with("--") {
        let message = "it is no place; options go before the places";
        return Err(Invalid(message.into()));
    }
    numbers(text)
}

/// `NAME=VALUE`. The config says which values suit the name.
pub fn setting(text: &str) -> Result<(String, f64), Invalid> {
    let Some((name, value)) = text.rsplit_once('=') else {
        return Err(Invalid(
            "expected a name and a number, as in peak=900".into(),
        ));
    };

    match parts::<f64, 1>(value, &[]) {
        Some([value]) if value.is_finite() => Ok((name.trim().to_owned(), value)),
        _ => Err(Invalid(
            "expected one finite number after the `=`, with no unit; decimals take a point".into(),
        )),
    }
}

/// `N` or `WxH`.
pub fn size(text: &str) -> Result<[usize; 2], Invalid> {
    let separators = ['x', 'X', '×'];

    if let Some([side]) = parts(text, &separators) {
        return Ok([side, side]);
    }
    parts(text, &separators)
        .ok_or_else(|| Invalid("expected a whole number, or two as in 16x9".into()))
}

/// A [`size`] that a window can have.
pub fn window(text: &str) -> Result<[u32; 2], Invalid> {
    let size = size(text)?;

    if !size.iter().all(|side| WINDOW_SIDES.contains(side)) {
        let (least, most) = WINDOW_SIDES.into_inner();
        return Err(Invalid(format!("each side must be from {least} to {most}")));
    }
    Ok(size.map(|side| side as u32))
}

/// A tile's column and row.
pub fn tile(text: &str) -> Result<[usize; 2], Invalid> {
    parts(text, &[','])
        .ok_or_else(|| Invalid("expected two whole numbers from 0 up, as in 0,1".into()))
}

/// Some seeds, in the order in which they were typed.
#[derive(Clone)]
pub struct Seeds(pub Vec<u64>);

/// Seeds and ranges `FIRST..LAST`, with commas between them.
pub fn seeds(text: &str) -> Result<Seeds, Invalid> {
    let mut seeds = Vec::new();

    for item in text.split(',') {
        let (first, last) = item.split_once("..").unwrap_or((item, item));
        let ends = [first, last.trim_start_matches('=')].map(|end| end.trim().parse::<u64>());
        let [Ok(first), Ok(last)] = ends else {
            let message = "expected whole numbers from 0 up, as in 1..16 or 3,7,20..24";
            return Err(Invalid(message.into()));
        };
        if first > last {
            return Err(Invalid(format!("a range runs upward: try {last}..{first}")));
        }

        seeds.extend((first..=last).take(Preview::MAX_SEEDS + 1));
        if seeds.len() > Preview::MAX_SEEDS {
            let most = Preview::MAX_SEEDS;
            return Err(Invalid(format!("a sheet may have {most} seeds at most")));
        }
    }
    Ok(Seeds(seeds))
}

/// The cap that `HYPSO_SIMD` sets.
pub fn simd_limit() -> Result<Option<SimdLevel>, Invalid> {
    let variable = std::env::var_os("HYPSO_SIMD").unwrap_or_default();
    let name = variable.to_string_lossy().to_lowercase();

    match name.trim() {
        "" => Ok(None),
        "scalar" => Ok(Some(SimdLevel::Scalar)),
        "sse" => Ok(Some(SimdLevel::Sse)),
        "avx2" => Ok(Some(SimdLevel::Avx2)),
        "avx512" => Ok(Some(SimdLevel::Avx512)),
        "neon" => Ok(Some(SimdLevel::Neon)),
        _ => Err(Invalid(format!(
            "HYPSO_SIMD must be scalar, sse, avx2, avx512 or neon, not `{name}`"
        ))),
    }
}
