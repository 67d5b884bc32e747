//! Parsing the values of arguments.

use std::fmt;
use std::str::FromStr;

use hypso_noise::SimdLevel;

/// A value that cannot be understood: wrong usage.
#[derive(Debug)]
pub struct Invalid(String);

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Invalid {}

fn parts<T: FromStr, const N: usize>(text: &str, separators: &[char]) -> Option<[T; N]> {
    let parts: Option<Vec<T>> = text
        .split(separators)
        .map(|part| part.trim().replace('\u{2212}', "-").parse().ok())
        .collect();
    parts?.try_into().ok()
}

/// `N` numbers with commas between them.
pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], Invalid> {
    let wanted = if N == 1 {
        "one number, with no unit".into()
    } else {
        format!("{N} numbers with commas between them")
    };
    let numbers: [f64; N] = parts(text, &[','])
        .ok_or_else(|| Invalid(format!("expected {wanted}; decimals take a point")))?;
    if numbers.iter().all(|number| number.abs() <= 1e12) {
        Ok(numbers)
    } else {
        Err(Invalid("numbers must be finite, and within 1e12".into()))
    }
}

/// A list of these takes what starts with a hyphen, and so any option after it.
pub fn place(text: &str) -> Result<[f64; 2], Invalid> {
    if text.starts_with("--") {
        Err(Invalid(
            "it is no place; options go before the places".into(),
        ))
    } else {
        numbers(text)
    }
}

pub fn number(text: &str) -> Result<f64, Invalid> {
    numbers(text).map(|[number]| number)
}

/// `N` or `WxH`.
pub fn size(text: &str) -> Result<[usize; 2], Invalid> {
    let separators = ['x', 'X', '×'];
    let size = parts(text, &separators)
        .or_else(|| parts(text, &separators).map(|[side]: [usize; 1]| [side, side]));
    size.ok_or_else(|| Invalid("expected a whole number, or two as in 16x9".into()))
}

pub fn window(text: &str) -> Result<[u32; 2], Invalid> {
    let size = size(text)?;
    let fits = size.iter().all(|side| (16..=8192).contains(side));
    fits.then(|| size.map(|side| side as u32))
        .ok_or_else(|| Invalid("each side must be from 16 to 8192".into()))
}

pub fn tile(text: &str) -> Result<[usize; 2], Invalid> {
    parts(text, &[','])
        .ok_or_else(|| Invalid("expected two whole numbers from 0 up, as in 0,1".into()))
}

/// The cap that `HYPSO_SIMD` sets.
pub fn simd_limit() -> Result<Option<SimdLevel>, Invalid> {
    let name = std::env::var_os("HYPSO_SIMD")
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    Ok(Some(match name.trim() {
        "" => return Ok(None),
        "scalar" => SimdLevel::Scalar,
        "sse" => SimdLevel::Sse,
        "avx2" => SimdLevel::Avx2,
        "avx512" => SimdLevel::Avx512,
        "neon" => SimdLevel::Neon,
        _ => {
            return Err(Invalid(format!(
                "HYPSO_SIMD must be scalar, sse, avx2, avx512 or neon, not `{name}`"
            )));
        }
    }))
}
