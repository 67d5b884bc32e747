//! Measures of a picture.

use image::{Rgb, RgbImage};

/// In levels of 255: more than the dither.
const VISIBLE_CHANGE: u8 = 12;
/// In levels of 255: more than the haze and the light tint grey ground by.
const CLEAR_LEAD: u8 = 25;

#[derive(Clone, Copy)]
pub enum Primary {
    Red,
    Green,
    Blue,
}

/// The share of the pixels that differ visibly.
pub fn share_changed(before: &RgbImage, after: &RgbImage) -> f32 {
    let differs = |(a, b): &(&Rgb<u8>, &Rgb<u8>)| {
        (0..3).any(|channel| a[channel].abs_diff(b[channel]) > VISIBLE_CHANGE)
    };
    let changed = before.pixels().zip(after.pixels()).filter(differs).count();
    changed as f32 / before.pixels().len() as f32
}

/// The share of the pixels in which this primary clearly leads the other two.
pub fn share_of(primary: Primary, picture: &RgbImage) -> f32 {
    let leader = primary as usize;
    let leads = |pixel: &&Rgb<u8>| {
        let mut others = (0..3).filter(|&channel| channel != leader);
        others.all(|other| pixel[leader] > pixel[other].saturating_add(CLEAR_LEAD))
    };
    picture.pixels().filter(leads).count() as f32 / picture.pixels().len() as f32
}
