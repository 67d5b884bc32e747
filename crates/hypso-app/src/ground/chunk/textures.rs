//! A chunk's two textures. Each has the chunk's own texels, and its parent's to their right.

use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use half::f16;
use half::slice::HalfFloatSliceExt;

use super::samples::{Samples, TEXELS};

/// The column at which the parent's texels start.
const PARENT_LEFT: usize = TEXELS + 1;
const WIDTH: usize = PARENT_LEFT + TEXELS / 2 + 1;
const HEIGHT: usize = TEXELS + 1;

/// The share of the sky's light that reaches flat ground, which leaves room for ridges to get more.
const FLAT_OPENNESS: f32 = 0.7;
/// How much less the deepest hollow gets.
const HOLLOW_SHADE: f32 = 0.45;

/// How far the grain changes the brightness of level ground.
const LEVEL_TINT: f32 = 0.25;
/// And how much further at 45°: steep ground is rock, and rougher than what lies level.
const STEEP_TINT: f32 = 0.45;
/// The slope that a step of 1 in the grain adds to level ground.
const LEVEL_BUMP: f32 = 0.35;
/// And how much more at 45°.
const STEEP_BUMP: f32 = 3.0;
/// In metres. Bumps weaken on wider texels than this, where the config's own detail takes over.
const FULL_BUMP_SPACING: f32 = 2.0;
/// The share of the bumps that is left on the widest texels.
const LEAST_BUMP: f32 = 0.4;

/// Metres a metre. This and the next keep values within the range of an f16.
const STEEPEST: f32 = 100.0;
/// In metres.
const DEEPEST: f32 = 3e4;
/// Outside -1..1, so that `ground.wgsl` can tell that no field is inspected.
const NOT_INSPECTED: f32 = -2.0;

pub(in crate::ground) struct Textures {
    /// The colour, and in alpha how open to the sky the ground is.
    pub colors: Image,
    /// The gradient east and south, the depth of water, and the inspected field.
    pub shape: Image,
}

impl Textures {
    pub(super) fn new(own: &Samples, parent: &Samples) -> Self {
        let mut colors = vec![[0; 4]; WIDTH * HEIGHT];
        let mut shape = vec![[0.0; 4]; WIDTH * HEIGHT];

        for (samples, left) in [(own, 0), (parent, PARENT_LEFT)] {
            for row in 0..=samples.cells {
                for column in 0..=samples.cells {
                    let sample = samples.index(column, row);
                    let texel = row * WIDTH + left + column;
                    colors[texel] = color_texel(samples, sample);
                    shape[texel] = shape_texel(samples, sample);
                }
            }
        }

        let shape = half_float_bytes(shape.as_flattened());
        Self {
            colors: texture(colors.into_flattened(), TextureFormat::Rgba8UnormSrgb),
            shape: texture(shape, TextureFormat::Rgba16Float),
        }
    }
}

/// 0 on level ground, and 1 at 45° or more.
#[inline]
fn steepness(samples: &Samples, at: usize) -> f32 {
    let [east, south] = &samples.surface.gradients;
    (east[at] * east[at] + south[at] * south[at]).min(1.0)
}

#[inline]
fn color_texel(samples: &Samples, at: usize) -> [u8; 4] {
    let [east, south] = &samples.surface.gradients;
    let down = samples.stride();

    let hollowness = east[at + 1] - east[at - 1] + south[at + down] - south[at - down];
    let openness = FLAT_OPENNESS - HOLLOW_SHADE * hollowness / (1.0 + hollowness.abs());

    let tint = 1.0 + samples.grain[at] * (LEVEL_TINT + STEEP_TINT * steepness(samples, at));
    let [red, green, blue] = samples.surface.colors[at].map(|part| (f32::from(part) * tint) as u8);

    [red, green, blue, (openness * 255.0) as u8]
}

#[inline]
fn shape_texel(samples: &Samples, at: usize) -> [f32; 4] {
    let [east, south] = &samples.surface.gradients;

    let nearness = (FULL_BUMP_SPACING / samples.spacing).clamp(LEAST_BUMP, 1.0);
    let bump = (LEVEL_BUMP + STEEP_BUMP * steepness(samples, at)) * nearness;
    let bumped = |gradient: f32, step: usize| {
        let grain_rise = samples.grain[at + step] - samples.grain[at - step];
        (gradient + bump * grain_rise).clamp(-STEEPEST, STEEPEST)
    };

    let inspected = match &samples.inspected {
        Some(values) => values[at].clamp(-1.0, 1.0),
        None => NOT_INSPECTED,
    };

    [
        bumped(east[at], 1),
        bumped(south[at], samples.stride()),
        samples.water_depths[at].clamp(-DEEPEST, DEEPEST),
        inspected,
    ]
}

fn half_float_bytes(values: &[f32]) -> Vec<u8> {
    let mut halves = vec![f16::ZERO; values.len()];
    halves.convert_from_f32_slice(values);
    bytemuck::cast_slice(halves.reinterpret_cast()).to_vec()
}

fn texture(bytes: Vec<u8>, format: TextureFormat) -> Image {
    let size = Extent3d {
        width: WIDTH as u32,
        height: HEIGHT as u32,
        depth_or_array_layers: 1,
    };
    let usage = RenderAssetUsages::RENDER_WORLD;

    let mut image = Image::new(size, TextureDimension::D2, bytes, format, usage);
    image.sampler = ImageSampler::linear();
    image
}
