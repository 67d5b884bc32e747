//! What numbers and colours spell.

/// The hyphen, and the true minus and the dash that word processors put in its place.
pub(super) const MINUS_SIGNS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

/// Below this, just short of 2⁵³, an f64 holds every whole number exactly.
const EXACT_IN_F64: f64 = 9e15;

/// A number as it was typed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Number {
    pub value: f64,
    /// Its exact value, if that is a u64.
    pub whole: Option<u64>,
}

impl Number {
    fn from_whole(whole: u64) -> Self {
        Self {
            value: whole as f64,
            whole: Some(whole),
        }
    }

    pub(super) fn from_value(value: f64) -> Self {
        let is_whole = value.fract() == 0.0 && (0.0..EXACT_IN_F64).contains(&value);
        Self {
            value,
            whole: is_whole.then_some(value as u64),
        }
    }

    fn negated(self) -> Self {
        Self {
            // Adding 0 turns -0 into 0.
            value: -self.value + 0.0,
            whole: self.whole.filter(|&whole| whole == 0),
        }
    }
}

/// The number that a literal spells, in any of RON's notations.
pub(super) fn number(typed: &str) -> Option<Number> {
    let plain = typed
        .replace('_', "")
        .replace(MINUS_SIGNS, "-")
        .to_ascii_lowercase();

    match plain.strip_prefix('-') {
        Some(digits) => unsigned(digits).map(Number::negated),
        None => unsigned(plain.trim_start_matches('+')),
    }
}

fn unsigned(digits: &str) -> Option<Number> {
    let digits = without_type_suffix(digits);

    for (prefix, radix) in [("0x", 16), ("0o", 8), ("0b", 2)] {
        if let Some(digits) = digits.strip_prefix(prefix) {
            return u64::from_str_radix(digits, radix)
                .ok()
                .map(Number::from_whole);
        }
    }

    // A large seed would lose digits on its way through an f64.
    if let Ok(whole) = without_zero_fraction(digits).parse() {
        return Some(Number::from_whole(whole));
    }

    digits.parse().ok().map(Number::from_value)
}

/// `6u8` and `6f32` become `6`.
fn without_type_suffix(digits: &str) -> &str {
    // In hexadecimal, `f` is a digit.
    let letters: &[char] = if digits.starts_with("0x") {
        &['u', 'i']
    } else {
        &['u', 'i', 'f']
    };

    match digits.rsplit_once(letters) {
        Some((number, bits)) if bits.parse::<u8>().is_ok() => number,
        _ => digits,
    }
}

/// `6.` and `6.00` become `6`.
fn without_zero_fraction(digits: &str) -> &str {
    match digits.split_once('.') {
        Some((whole, fraction)) if fraction.bytes().all(|digit| digit == b'0') => whole,
        _ => digits,
    }
}

/// The colour that `#rrggbb` or `#rgb` spells. The `#` may be left out.
pub(super) fn color(typed: &str) -> Option<[u8; 3]> {
    let typed = typed.trim();
    let hex = typed.strip_prefix('#').unwrap_or(typed);
    let digits: Vec<u8> = hex
        .chars()
        .map(|digit| Some(digit.to_digit(16)? as u8))
        .collect::<Option<_>>()?;

    let byte = |high: u8, low: u8| high * 16 + low;
    match digits[..] {
        [r, g, b] => Some([byte(r, r), byte(g, g), byte(b, b)]),
        [r, rr, g, gg, b, bb] => Some([byte(r, rr), byte(g, gg), byte(b, bb)]),
        _ => None,
    }
}
