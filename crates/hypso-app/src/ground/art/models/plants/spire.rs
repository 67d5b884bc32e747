//! A fir: one straight trunk, and boughs that hang the more the lower they are.

use bevy::math::{FloatExt, Vec2, Vec3, vec2, vec3};

use super::{GOLDEN_ANGLE, ROOT_DEPTH};
use crate::ground::art::models::FORMS;
use crate::ground::art::models::shape::{Shape, Vertex};
use crate::ground::art::random::Random;

struct Spire {
    height: f32,
    lowest_bough: f32,
    longest_bough: f32,
    boughs: usize,
    /// How far a bough's length may stray, as a share of it.
    raggedness: f32,
}

/// One from the forest's edge, two from within it, and an old one.
const SPIRES: [Spire; FORMS] = [
    Spire::new(17.0, 1.9, 4.3, 150, 0.2),
    Spire::new(20.0, 3.6, 3.9, 150, 0.26),
    Spire::new(21.5, 5.0, 3.2, 145, 0.22),
    Spire::new(20.5, 6.0, 4.1, 115, 0.42),
];
/// A bough shorter than this is one straight piece.
const BENDING_LENGTH: f32 = 1.9;

impl Spire {
    const fn new(height: f32, lowest: f32, longest: f32, boughs: usize, raggedness: f32) -> Self {
        Self {
            height,
            lowest_bough: lowest,
            longest_bough: longest,
            boughs,
            raggedness,
        }
    }
}

pub(super) fn grow(shape: &mut Shape, form: usize, random: &mut Random) {
    let spire = &SPIRES[form];
    let top = spire.height;
    let trunk = [(-ROOT_DEPTH, 0.62), (0.15, 0.36), (0.9, 0.26), (top, 0.02)];
    shape.add_limb(&trunk.map(|(height, radius)| (height * Vec3::Y, radius)));
    add_stubs(shape, spire, random);

    // From the top down, so that what is drawn first hides most when seen from the air.
    for bough in 0..spire.boughs {
        let lowness = (bough as f32 / spire.boughs as f32).powf(1.2);
        // The very lowest are starved of light.
        let fullness = (0.1 + 0.98 * lowness.powf(0.8)).min(2.6 - 1.9 * lowness);
        let length = spire.longest_bough * fullness * (1.0 + spire.raggedness * random.signed());
        let rise = 0.55_f32.lerp(-0.55, lowness.powf(0.45)) + 0.14 * random.signed();
        let level = Vec2::from_angle(GOLDEN_ANGLE * bough as f32 + 0.5 * random.signed());

        let root = Vec3::Y * (top - 0.15).lerp(spire.lowest_bough, lowness);
        let color = random.between(0.8, 1.2) * vec3(random.between(0.9, 1.12), 1.0, 1.0);
        let direction = vec3(level.x, rise, level.y).normalize();
        add_bough(shape, root, length * direction, color, random);
    }
}

/// What is left of the boughs that have died.
fn add_stubs(shape: &mut Shape, spire: &Spire, random: &mut Random) {
    for _ in 0..(2.5 * spire.lowest_bough) as usize {
        let root = Vec3::Y * random.between(0.35, 1.1) * spire.lowest_bough;
        let level = random.on_circle();
        let tip = root + random.between(0.6, 1.9) * vec3(level.x, -0.25, level.y);
        shape.add_limb(&[(root, 0.035), (tip, 0.008)]);
    }
}

/// Two sheets that hang from its stem like a roof. A long one sags, and turns up at its tip.
fn add_bough(shape: &mut Shape, root: Vec3, span: Vec3, color: Vec3, random: &mut Random) {
    let length = span.length();
    let outward = span.with_y(0.0).normalize();
    let aside = outward.cross(Vec3::Y);
    let droops = [0, 1].map(|_| random.between(0.18, 0.42));

    let corner = |side: f32, along: f32| {
        let sag = 0.42 * along * (1.0 - along) + side.abs() * droops[usize::from(side > 0.0)];
        Vertex {
            position: root + along * span + length * (0.33 * side * aside - sag * Vec3::Y),
            normal: (0.6 * outward + 0.6 * side * aside + Vec3::Y).normalize(),
            uv: vec2(0.5 + 0.5 * side, along),
            // This year's growth is paler.
            color: color * (0.5 + 0.62 * along + 0.15 * side.abs()),
            ..Vertex::PLAIN
        }
    };
    let steps: &[f32] = match length < BENDING_LENGTH {
        true => &[0.0, 1.0],
        false => &[0.0, 0.55, 1.0],
    };
    for &[from, to] in steps.array_windows() {
        for side in [-1.0, 1.0] {
            let corners = [(0.0, from), (0.0, to), (side, to), (side, from)];
            shape.add_polygon(corners.map(|(side, along)| corner(side, along)));
        }
    }
}
