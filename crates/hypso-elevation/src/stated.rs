//! What is lost by taking a file as a plain picture.

use std::path::Path;

use crate::file::{Header, Scaling};
use crate::formats;
use crate::samples::NumberKind;
use crate::settings::Settings;
use crate::steps::ground;
use crate::steps::mosaic::Frame;

/// Lengths that differ by less than this share are the same.
const TOLERANCE: f64 = 0.01;

/// What a file states that is lost if its pixels are taken as a picture: square, north row first,
/// `width` metres across, and from 0 to 1 if unsigned. `None` if its header cannot be read.
pub fn stated_beyond_pixels(path: &Path, width: f64) -> Option<Vec<String>> {
    let header = formats::open(path, &Settings::default()).ok()?.header;

    let is_unsigned = header.sample_type.kind() == NumberKind::Unsigned;
    let is_scaled = header
        .scaling
        .is_some_and(|scaling| scaling != Scaling::NONE);
    let is_in_other_unit = header.unit.is_some_and(|metres| metres != 1.0);
    let facts = [
        (is_scaled, "the heights that its numbers stand for"),
        (
            is_unsigned && !is_scaled && !header.holds_shades,
            "that its numbers are heights",
        ),
        (
            header.encoding.is_some(),
            "how its colours stand for heights",
        ),
        (header.holds_depths(), "that its numbers are depths"),
        (is_in_other_unit, "that its heights are not in metres"),
        (
            !header.placement().is_north_up(),
            "that it is turned or mirrored",
        ),
        (
            header.has_mask && !header.holds_shades,
            "where its voids are",
        ),
    ];

    let that_hold = facts.into_iter().filter(|(holds, _)| *holds);
    let mut stated: Vec<String> = that_hold.map(|(_, fact)| fact.to_owned()).collect();
    stated.extend(other_size(&header, width));
    Some(stated)
}

fn other_size(header: &Header, width: f64) -> Option<String> {
    let settings = Settings::default();
    let frame = Frame::covering(&[header], settings.max_samples).ok()?;
    let [across, down] = ground::measure(&frame, header, &settings).ok()?.spacing;
    let own_width = across * (frame.columns - 1) as f64;
    let own_depth = down * (frame.rows - 1) as f64;

    let differ = |a: f64, b: f64| (a / b - 1.0).abs() > TOLERANCE;
    (differ(across, down) || differ(own_width, width))
        .then(|| format!("that it covers {own_width:.0} x {own_depth:.0} m"))
}
