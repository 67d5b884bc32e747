//! Units of length, in metres.

pub(crate) const FOOT: f64 = 0.3048;
pub(crate) const US_FOOT: f64 = 1200.0 / 3937.0;

/// The unit that GDAL, PROJ or ArcGIS calls so.
pub(crate) fn named(name: &str) -> Option<f64> {
    let mut letters = name.to_lowercase();
    letters.retain(char::is_alphabetic);

    let is_feet = ["ft", "foot", "feet"]
        .iter()
        .any(|word| letters.contains(word));
    if is_feet {
        let is_survey = letters.contains("us") || letters.contains("survey");
        return Some(if is_survey { US_FOOT } else { FOOT });
    }

    let singular = letters.trim_end_matches('s').replace("meter", "metre");
    match singular.as_str() {
        "m" | "metre" => Some(1.0),
        "km" | "kilometre" => Some(1000.0),
        "dm" | "decimetre" => Some(0.1),
        "cm" | "centimetre" => Some(0.01),
        "mm" | "millimetre" => Some(0.001),
        "yd" | "yard" => Some(3.0 * FOOT),
        "fath" | "fathom" => Some(6.0 * FOOT),
        _ => None,
    }
}

/// The unit with this EPSG code.
pub(super) fn coded(code: u16) -> Option<f64> {
    match code {
        9001 => Some(1.0),
        9002 => Some(FOOT),
        9003 => Some(US_FOOT),
        9036 => Some(1000.0),
        1033 => Some(0.01),
        1025 => Some(0.001),
        _ => None,
    }
}
