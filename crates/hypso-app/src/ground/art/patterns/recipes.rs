//! How each pattern is painted. The numbers are a painter's choices, and lengths are in widths of
//! the tile: 2 m for the kinds of ground.

use std::array;
use std::f32::consts::TAU;

use bevy::math::Vec2;

use super::SIDE;
use super::canvas::{Canvas, Mark};
use super::noise::{Map, fractal, speckle, warped};
use crate::ground::art::random::Random;

/// Short blades that lie in tufts, with dark gaps.
pub(super) fn grass() -> Canvas {
    const BLADES: usize = 16_000;

    let random = &mut Random::new(1);
    let tufts = fractal(random, [7, 7], 3, 0.7);
    let dryness = fractal(random, [5, 5], 3, 0.7);
    let mut canvas = Canvas {
        heights: tufts.clone() * 0.004,
        shades: speckle(random).map(|speck| 0.4 * speck - 1.6),
        hues: speckle(random).map(|speck| 1.0 + speck),
    };

    for _ in 0..BLADES {
        let center = random.place();
        let texel = (center * SIDE as f32).as_ivec2();
        let along = random.on_circle();
        let half_length = random.between(0.008, 0.022);
        let lift = random.between(0.0, 1.0);
        let shade = lift + 0.45 * tufts.at(texel) + 0.6 * random.signed();
        let hue = 0.5 * dryness.at(texel) + 2.5 * random.between(0.0, 1.0).powi(6);

        canvas.stamp(center, half_length, |offset| {
            let to_tip = offset.dot(along) / half_length;
            let half_width = 0.0024 * (1.0 - to_tip * to_tip);
            (offset.perp_dot(along).abs() < half_width).then(|| Mark {
                height: 0.004 * (tufts.at(texel) + 1.5 + lift + 0.7 * to_tip),
                shade: shade + 0.6 * to_tip,
                hue,
            })
        });
    }
    canvas
}

/// Broken stones, from grit up to a fist or two.
pub(super) fn scree() -> Canvas {
    let random = &mut Random::new(3);
    let mut canvas = Canvas::flat(0.0);
    canvas.shades = speckle(random).map(|speck| 0.5 * speck - 1.8);

    add_stones(&mut canvas, random, 7000, [0.006, 0.075]);
    canvas.shades = canvas.shades + speckle(random) * 0.35;
    canvas
}

/// Ripples that fork, gentle to windward and steep to leeward.
pub(super) fn sand() -> Canvas {
    let random = &mut Random::new(4);
    let bends = fractal(random, [5, 3], 3, 0.4);
    let strength = fractal(random, [3, 3], 2, 0.5);

    let ripples = Map::from_fn(|texel| {
        let waves = (13 * texel.x + 5 * texel.y) as f32 / SIDE as f32;
        let phase = TAU * (waves + 0.22 * bends.at(texel));
        (phase + 0.5 * phase.cos()).sin() * (1.0 + 0.35 * strength.at(texel))
    });

    Canvas {
        heights: ripples.clone() + speckle(random) * 0.07,
        shades: ripples * 0.5 + speckle(random) * 1.3 + fractal(random, [6, 6], 4, 0.8) * 0.4,
        hues: fractal(random, [4, 4], 3, 0.7) + speckle(random),
    }
}

/// Drifts that the wind has drawn out, with a crust.
pub(super) fn snow() -> Canvas {
    let random = &mut Random::new(5);
    let drifts = fractal(random, [3, 7], 5, 0.45).map(|height| height - 0.5 * height.abs());

    Canvas {
        heights: drifts.clone() + speckle(random) * 0.035,
        shades: drifts + speckle(random),
        hues: speckle(random),
    }
}

/// Packed gravel.
pub(super) fn road() -> Canvas {
    let random = &mut Random::new(6);
    let mut canvas = Canvas::flat(0.0);

    add_stones(&mut canvas, random, 14_000, [0.003, 0.011]);
    canvas.heights = canvas.heights + fractal(random, [5, 5], 3, 0.5) * 0.002;
    canvas.shades = canvas.shades + fractal(random, [4, 4], 5, 0.75) * 0.35 + speckle(random) * 0.5;
    canvas
}

/// Clods, with a stone here and there.
pub(super) fn soil() -> Canvas {
    let random = &mut Random::new(7);
    let clods = fractal(random, [8, 8], 5, 0.62);
    let mut canvas = Canvas::flat(0.0);

    add_stones(&mut canvas, random, 1700, [0.004, 0.03]);
    Canvas {
        heights: canvas.heights + clods.clone() * 0.003,
        shades: canvas.shades * 1.3 + clods * 0.45 + speckle(random) * 0.6,
        hues: canvas.hues + fractal(random, [5, 5], 4, 0.7) * 0.5,
    }
}

/// Plain noise, for patches and hummocks of every size.
pub(super) fn mottle() -> Canvas {
    let random = &mut Random::new(8);
    Canvas {
        heights: fractal(random, [12, 12], 5, 0.5),
        shades: fractal(random, [6, 6], 6, 0.85),
        hues: fractal(random, [4, 4], 7, 0.6),
    }
}

/// The crowns of a forest, on a tile of 512 m.
pub(super) fn canopy() -> Canvas {
    const CROWNS: usize = 4200;

    let random = &mut Random::new(9);
    let stands = fractal(random, [8, 8], 3, 0.8);
    let mut canvas = Canvas::flat(0.0);
    canvas.shades = canvas.shades.map(|_| -1.5);

    for _ in 0..CROWNS {
        let center = random.place();
        let radius = random.between(0.007, 0.015);
        let shade = 0.6 * random.signed() + 0.3 * stands.at((center * SIDE as f32).as_ivec2());
        let hue = random.signed();

        canvas.stamp(center, radius, |offset| {
            let dome = 1.0 - offset.length_squared() / (radius * radius);
            (dome > 0.0).then_some(Mark {
                height: radius * (0.3 + dome),
                shade: shade + 1.6 * dome - 0.6,
                hue,
            })
        });
    }
    canvas
}

/// Wavelets. Its shade is the net of light that they throw, and its hue is foam.
pub(super) fn ripples() -> Canvas {
    let random = &mut Random::new(10);
    let waver = [0, 1].map(|_| fractal(random, [8, 8], 2, 0.5));
    let waves = warped(&fractal(random, [9, 17], 4, 0.42), &waver, 4.0);

    Canvas {
        heights: waves,
        shades: fractal(random, [20, 20], 2, 0.4).map(|value| (-3.0 * value.abs()).exp()),
        hues: fractal(random, [12, 12], 5, 0.8),
    }
}

/// Heaps of cloud from above. Its hue is the puffs that roughen their edges.
pub(super) fn clouds() -> Canvas {
    let random = &mut Random::new(11);
    let heaps = fractal(random, [20, 20], 4, 0.4) + fractal(random, [4, 4], 2, 0.6) * 0.75;
    let mut puffs = |cells: usize| fractal(random, [cells; 2], 1, 1.0).map(f32::abs);

    Canvas {
        heights: heaps.clone(),
        shades: heaps,
        hues: puffs(12) + puffs(26) * 0.6 + puffs(57) * 0.35 + puffs(120) * 0.2,
    }
}

/// Most are near the least radius.
fn add_stones(canvas: &mut Canvas, random: &mut Random, count: usize, [least, most]: [f32; 2]) {
    for _ in 0..count {
        let radius = least * (most / least).powf(random.between(0.0, 1.0).powi(4));
        add_stone(canvas, random, radius);
    }
}

/// A tilted top, and sides that fall away from it.
fn add_stone(canvas: &mut Canvas, random: &mut Random, radius: f32) {
    const SIDES: usize = 5;

    let turn = random.between(0.0, TAU);
    let sides: [Vec2; SIDES] = array::from_fn(|side| {
        let angle = turn + TAU * (side as f32 + 0.25 * random.signed()) / SIDES as f32;
        Vec2::from_angle(angle) * random.between(1.25, 2.2) / radius
    });
    let tilt = random.on_circle() * random.between(0.1, 0.55) / radius;
    let top = random.between(0.15, 0.45);
    let shade = random.signed();
    let hue = random.signed();

    canvas.stamp(random.place(), 1.5 * radius, |offset| {
        let outward = sides.iter().map(|side| side.dot(offset));
        let inside = 1.0 - outward.fold(0.0, f32::max);
        let height = radius * inside.min(top + tilt.dot(offset));

        (inside > -0.3).then_some(Mark {
            height,
            shade: shade + (4.0 * inside).clamp(0.0, 1.0) - 0.7,
            hue,
        })
    });
}
