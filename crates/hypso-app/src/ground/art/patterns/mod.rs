//! The tiles that give the ground, the water and the clouds their detail.
//!
//! `recipes` paints each on a `canvas`, from tiling `noise` and stamped shapes; `rock` and `cliff`
//! have ways of their own. They have relief and shade but no colour, which comes from the config.
//! The built-in models have their `bark` and stone from here too.

mod bark;
mod canvas;
mod cliff;
mod noise;
mod recipes;
mod rock;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::picture::{Picture, texture_array};
pub(super) use bark::Bark;
use canvas::store_heights;
use rock::rock;
pub(super) use rock::weathered_rock;

/// Texels along a side, as in `patterns.wgsl`.
const SIDE: usize = 512;

/// In the order of `patterns.wgsl`.
fn layers() -> [Picture; 13] {
    let [cliff, scree, soil, road] =
        [cliff::cliff, recipes::scree, recipes::soil, recipes::road].map(|paint| paint());
    let heights = store_heights([&cliff, &scree, &soil, &road]);
    [
        recipes::grass().finish(),
        rock(),
        scree.finish(),
        recipes::sand().finish(),
        recipes::snow().finish(),
        road.finish(),
        soil.finish(),
        recipes::mottle().finish(),
        recipes::canopy().finish(),
        recipes::ripples().finish(),
        recipes::clouds().finish(),
        cliff.finish_within(cliff::STEEPEST),
        heights,
    ]
}

/// All the patterns, as the layers of one texture.
pub(in crate::ground) fn paint_patterns() -> Image {
    texture_array(&layers(), TextureFormat::Rgba8Unorm)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The mean difference in shade between two columns, or two rows.
    fn step(picture: &Picture, [from, to]: [usize; 2], [along, across]: [usize; 2]) -> f32 {
        let shade = |line: usize, at: usize| picture.texels[line * across + at * along][2];
        let steps = (0..SIDE).map(|at| f32::from(shade(from, at).abs_diff(shade(to, at))));
        steps.sum::<f32>() / SIDE as f32
    }

    #[test]
    fn patterns_tile_without_a_seam_and_leave_the_mean_colour_alone() {
        for (layer, picture) in layers().into_iter().enumerate() {
            for strides in [[SIDE, 1], [1, SIDE]] {
                let within = (1..SIDE).map(|line| step(&picture, [line - 1, line], strides));
                let seam = step(&picture, [SIDE - 1, 0], strides);
                assert!(seam <= 1.2 * within.fold(0.0, f32::max), "layer {layer}");
            }

            for part in 0..4 {
                let values = picture.texels.iter().map(|texel| f64::from(texel[part]));
                let mean = values.sum::<f64>() / (SIDE * SIDE) as f64;
                assert!((mean - 127.5).abs() < 3.0, "layer {layer} has {mean}");
            }
        }
    }

    /// Otherwise a block would hide one place and be lit as another.
    #[test]
    fn each_channel_of_the_heights_rises_where_its_own_pattern_slopes() {
        let layers = layers();
        let heights = &layers[12].texels;

        for (channel, own_layer) in [11, 2, 6, 5].into_iter().enumerate() {
            for (layer, picture) in layers[..12].iter().enumerate() {
                let (mut products, mut rises, mut slopes) = (0.0, 0.0, 0.0);
                for at in 1..SIDE * SIDE - 1 {
                    let [before, after] = [at - 1, at + 1].map(|at| heights[at][channel]);
                    let rise = f64::from(after) - f64::from(before);
                    let slope = f64::from(picture.texels[at][0]) - 127.5;
                    products += rise * slope;
                    rises += rise * rise;
                    slopes += slope * slope;
                }
                let correlation = products / (rises * slopes).sqrt();
                let message = format!("{channel} and {layer}: {correlation}");
                assert_eq!(correlation > 0.5, layer == own_layer, "{message}");
            }
        }
    }
}
