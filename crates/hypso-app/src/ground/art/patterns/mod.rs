//! The tiles that give the ground, the water and the clouds their detail.
//!
//! `recipes` paints each on a `canvas`, from tiling `noise` and stamped shapes; `rock` has a way of
//! its own. They have relief and shade but no colour, which comes from the config. The built-in
//! models have their `bark` and stone from here too.

mod bark;
mod canvas;
mod noise;
mod recipes;
mod rock;

use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;

use super::picture::{Picture, texture_array};
pub(super) use bark::Bark;
use rock::rock;
pub(super) use rock::weathered_rock;

/// Texels along a side, as in `patterns.wgsl`.
const SIDE: usize = 512;

/// In the order of the layers in `patterns.wgsl`.
const RECIPES: [fn() -> Picture; 11] = [
    || recipes::grass().finish(),
    rock,
    || recipes::scree().finish(),
    || recipes::sand().finish(),
    || recipes::snow().finish(),
    || recipes::road().finish(),
    || recipes::soil().finish(),
    || recipes::mottle().finish(),
    || recipes::canopy().finish(),
    || recipes::ripples().finish(),
    || recipes::clouds().finish(),
];

/// All the patterns, as the layers of one texture.
pub(in crate::ground) fn paint_patterns() -> Image {
    let layers = RECIPES.map(|recipe| recipe());
    texture_array(&layers, TextureFormat::Rgba8Unorm)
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
        for (layer, recipe) in RECIPES.into_iter().enumerate() {
            let picture = recipe();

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
}
