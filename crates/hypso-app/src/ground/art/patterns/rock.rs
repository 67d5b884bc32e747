//! Fractured rock: slabs on slabs, with cracks between them. It serves at every scale.

use std::array;
use std::f32::consts::TAU;

use bevy::math::{IVec2, Vec2, Vec3, vec2, vec3};

use super::SIDE;
use super::canvas::{Canvas, Mark, store};
use super::noise::{Map, fractal, speckle, texels, warped};
use crate::ground::art::picture::{Picture, solid};
use crate::ground::art::random::Random;

/// Half a slab's width and height in widths of the tile, and how strongly those show. Buttresses
/// stand upright, and the beds within them lie.
const SLABS: [(Vec2, f32); 4] = [
    (vec2(0.07, 0.115), 1.0),
    (vec2(0.03, 0.042), 0.85),
    (vec2(0.022, 0.013), 0.6),
    (vec2(0.007, 0.007), 0.4),
];
/// A slab's edge is a step. Left as steep as that, it would outweigh the faces.
const STEEPEST: f32 = 1.3;

pub(super) fn rock() -> Picture {
    let random = &mut Random::new(2);
    let waver = [0, 1].map(|_| fractal(random, [24, 24], 3, 0.8));
    let [mut along, mut down] = [0, 1].map(|_| speckle(random) * 0.1);
    let mut shades = fractal(random, [10, 5], 5, 0.7) * 0.14 + speckle(random) * 0.2;
    let mut hues = fractal(random, [3, 8], 5, 0.7);

    for (size, strength) in SLABS {
        let mut slabs = Canvas::flat(-size.min_element());
        for _ in 0..(1.1 / size.element_product()) as usize {
            let size = size * random.between(0.6, 1.4);
            add_slab(&mut slabs, random, size);
        }

        let [heights, own_shades, own_hues] =
            [slabs.heights, slabs.shades, slabs.hues].map(|map| warped(&map, &waver, 0.7));
        let slope = |step: IVec2| {
            let rise = |texel| heights.at(texel + step) - heights.at(texel);
            Map::from_fn(|texel| (SIDE as f32 * rise(texel)).clamp(-STEEPEST, STEEPEST))
        };
        along = along + slope(IVec2::X) * strength;
        down = down + slope(IVec2::Y) * strength;
        shades = shades + (own_shades * 0.38 + shadows(&heights, size)) * strength;
        hues = hues + own_hues * 0.6 * strength;
    }
    store([along, down, shades, hues])
}

/// The same as a boulder's texture, in a colour, with its relief lit from above. As sRGB.
pub(in crate::ground::art) fn weathered_rock(color: [u8; 3], has_lichen: bool) -> Picture {
    const LICHEN: Vec3 = vec3(158.0, 160.0, 134.0);

    let random = &mut Random::new(13);
    let stains = fractal(random, [3, 2], 6, 0.7);
    let crusts = fractal(random, [9, 9], 5, 0.7) * 0.8 + fractal(random, [2, 2], 2, 0.5) * 0.6;
    let grit = fractal(random, [64, 64], 3, 0.9);

    let mut picture = rock();
    for (texel, at) in picture.texels.iter_mut().zip(texels()) {
        let [_, slope, shade, hue] = texel.map(|part| f32::from(part) / 128.0 - 1.0);
        let brightness =
            1.0 + 0.4 * shade - 0.34 * slope + 0.07 * stains.at(at) + 0.05 * grit.at(at);
        let crust = f32::from(has_lichen) * (3.0 * crusts.at(at) - 2.6).clamp(0.0, 0.55);

        let bare = Vec3::from(color.map(f32::from)) * (1.0 + hue * vec3(0.07, 0.02, -0.04));
        *texel = solid(bare.lerp(LICHEN, crust) * brightness);
    }
    picture
}

/// Negative beside what stands out, and most of all under it.
fn shadows(heights: &Map, size: Vec2) -> Map {
    let reach = (0.11 * size.min_element() * SIDE as f32).ceil() as i32;
    let towards = [(0, -2), (0, -1), (-1, 0), (1, 0)].map(|step| reach * IVec2::from(step));

    Map::from_fn(|texel| {
        let cover = |step: IVec2| {
            let rise = heights.at(texel + step) - heights.at(texel);
            (rise * SIDE as f32 / step.as_vec2().length() - 0.35).clamp(0.0, 1.0)
        };
        -0.45 * towards.map(cover).iter().sum::<f32>()
    })
}

/// Two faces that meet in a blunt edge, with sheer sides round them.
fn add_slab(canvas: &mut Canvas, random: &mut Random, size: Vec2) {
    const SIDES: usize = 5;

    let turn = random.between(0.0, TAU);
    let sides: [Vec2; SIDES] = array::from_fn(|side| {
        let angle = turn + TAU * (side as f32 + 0.2 * random.signed()) / SIDES as f32;
        Vec2::from_angle(angle) * random.between(0.95, 1.4) / size
    });
    let thickness = size.min_element();
    let faces = [-1.0, 1.0].map(|side| {
        let lean = vec2(side * random.between(0.05, 1.2), random.between(-0.7, 1.1));
        lean * thickness / size
    });
    let top = thickness * random.between(0.0, 0.7);
    let [shade, hue] = [random.signed(), random.signed()];

    canvas.stamp(random.place(), 1.3 * size.max_element(), |offset| {
        let inside = 1.0
            - sides
                .iter()
                .map(|side| side.dot(offset))
                .fold(0.0, f32::max);
        let height = top + faces[0].dot(offset).min(faces[1].dot(offset));
        (inside > 0.0).then_some(Mark { height, shade, hue })
    });
}
