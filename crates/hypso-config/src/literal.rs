//! What numbers and colours spell.

pub(crate) const MINUS_SIGNS: [char; 3] = ['-', '\u{2212}', '\u{2013}'];

/// The number that a literal spells, and its exact value if that is a u64.
pub(crate) fn number(typed: &str) -> Option<(f64, Option<u64>)> {
    let digits = typed
        .replace('_', "")
        .replace(MINUS_SIGNS, "-")
        .to_ascii_lowercase();
    let (negative, digits) = digits
        .strip_prefix('-')
        .map_or((false, digits.trim_start_matches('+')), |rest| (true, rest));
    let radix = [("0x", 16), ("0o", 8), ("0b", 2)]
        .into_iter()
        .find(|(prefix, _)| digits.starts_with(prefix));
    let suffixes: &[char] = if matches!(radix, Some((_, 16))) {
        &['u', 'i']
    } else {
        &['u', 'i', 'f']
    };
    let digits = digits
        .rsplit_once(suffixes)
        .filter(|(_, bits)| bits.parse::<u8>().is_ok())
        .map_or(digits, |split| split.0);
    let whole = match radix {
        Some((prefix, radix)) => {
            Some(u64::from_str_radix(digits.strip_prefix(prefix)?, radix).ok()?)
        }
        None => digits
            .split_once('.')
            .filter(|(_, zeros)| zeros.bytes().all(|b| b == b'0'))
            .map_or(digits, |split| split.0)
            .parse()
            .ok(),
    };
    let size = whole.map_or_else(|| digits.parse::<f64>().ok(), |whole| Some(whole as f64))?;
    let whole = whole.or((size.fract() == 0.0 && size < 9e15).then_some(size as u64));
    // Adding 0 turns -0 into 0.
    Some((
        if negative { -size + 0.0 } else { size },
        whole.filter(|&whole| !negative || whole == 0),
    ))
}

pub(crate) fn color(text: &str) -> Option<[u8; 3]> {
    let text = text.trim();
    let digits: Vec<u8> = text
        .strip_prefix('#')
        .unwrap_or(text)
        .chars()
        .map(|c| Some(c.to_digit(16)? as u8))
        .collect::<Option<_>>()?;
    match digits[..] {
        [r, g, b] => Some([r * 17, g * 17, b * 17]),
        [r, rr, g, gg, b, bb] => Some([r * 16 + rr, g * 16 + gg, b * 16 + bb]),
        _ => None,
    }
}
