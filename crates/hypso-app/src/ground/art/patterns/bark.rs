//! Bark, on a tile that goes once round a trunk and twice as far up it.

use std::f32::consts::TAU;

use bevy::math::{Vec3, vec3};

use super::SIDE;
use super::noise::{Map, fractal, speckle, texels};
use crate::ground::art::picture::{Picture, solid};
use crate::ground::art::random::Random;

#[derive(Clone, Copy)]
pub(in crate::ground::art) enum Bark {
    Furrowed,
    Scaly,
    Papery,
    Ringed,
    Smooth,
}

impl Bark {
    pub(in crate::ground::art) fn paint(self) -> Picture {
        let random = &mut Random::new(12);
        let grain = fractal(random, [24, 12], 3, 0.7) * 0.05 + speckle(random) * 0.05;
        let lichen = fractal(random, [3, 4], 5, 0.75).map(|it| (1.2 * it - 0.7).clamp(0.0, 0.55));
        let ridges = |map: Map, depth: f32| map.map(|it| 1.1 - depth * (-3.0 * it.abs()).exp());

        // As sRGB, out of 255.
        let (color, brightness) = match self {
            Self::Furrowed => (
                vec3(98.0, 92.0, 80.0),
                ridges(fractal(random, [18, 4], 3, 0.5), 0.62),
            ),
            Self::Scaly => (
                vec3(112.0, 94.0, 80.0),
                ridges(fractal(random, [11, 7], 3, 0.5), 0.55),
            ),
            Self::Smooth => (
                vec3(116.0, 112.0, 98.0),
                ridges(fractal(random, [9, 2], 4, 0.6), 0.25),
            ),
            Self::Papery => (vec3(204.0, 196.0, 184.0), scars(random)),
            Self::Ringed => (vec3(128.0, 120.0, 104.0), rings(random)),
        };

        let texel = |texel| {
            let color: Vec3 = color.lerp(vec3(122.0, 122.0, 100.0), lichen.at(texel));
            solid(color * (brightness.at(texel) + grain.at(texel)))
        };
        Picture {
            side: SIDE,
            texels: texels().map(texel).collect(),
        }
    }
}

/// A birch's dark dashes and blotches.
fn scars(random: &mut Random) -> Map {
    let marks = fractal(random, [5, 40], 2, 0.5) * 0.7 + fractal(random, [3, 7], 4, 0.6) * 0.7;
    marks.map(|mark| 1.0 - 0.75 * (3.0 * (mark - 0.8)).clamp(0.0, 1.0))
}

/// Where a palm's old fronds were.
fn rings(random: &mut Random) -> Map {
    const RINGS: f32 = 18.0;

    let waver = fractal(random, [3, 6], 3, 0.5);
    Map::from_fn(|texel| {
        let phase = TAU * RINGS * texel.y as f32 / SIDE as f32 + waver.at(texel);
        1.05 - 0.4 * phase.sin().max(0.0).powi(3)
    })
}
