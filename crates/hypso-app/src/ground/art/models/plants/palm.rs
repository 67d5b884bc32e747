//! A palm: a bent trunk under a head of fronds.

use bevy::math::{FloatExt, Vec2, Vec3, vec2, vec3};

use super::{GOLDEN_ANGLE, ROOT_DEPTH};
use crate::ground::art::models::FORMS;
use crate::ground::art::models::shape::{Shape, Vertex};
use crate::ground::art::random::Random;

/// The height of each form, and how far its head stands aside from its foot.
const STANCES: [[f32; 2]; FORMS] = [[12.0, 1.7], [13.5, 0.6], [10.0, 3.0], [6.5, 0.8]];
const JOINTS: usize = 8;
const FRONDS: usize = 26;

pub(super) fn grow(shape: &mut Shape, form: usize, random: &mut Random) {
    let [height, lean] = STANCES[form];
    let trunk: [_; JOINTS + 1] = std::array::from_fn(|joint| {
        let share = joint as f32 / JOINTS as f32;
        let aside = lean * (share * (2.0 - share) - 0.15);
        let radius = 0.14 + 0.2 * (1.0 - share).powi(4);
        (vec3(aside, (-ROOT_DEPTH).lerp(height, share), 0.0), radius)
    });
    shape.add_limb(&trunk);
    // The stumps of old fronds swell its neck.
    let neck = [(-1.0, 0.12), (-0.5, 0.36), (0.0, 0.3), (0.5, 0.04)];
    shape.add_limb(&neck.map(|(up, radius)| (trunk[JOINTS].0 + up * Vec3::Y, radius)));

    for frond in 0..FRONDS {
        let age = frond as f32 / FRONDS as f32;
        let level = Vec2::from_angle(GOLDEN_ANGLE * frond as f32 + 0.3 * random.signed());
        let rise = 1.35_f32.lerp(-0.75, age) + 0.14 * random.signed();
        // The oldest turn brown.
        let color = random.between(0.85, 1.15) * Vec3::ONE.lerp(vec3(1.9, 0.85, 0.9), age.powi(7));
        add_frond(shape, trunk[JOINTS].0, level, rise, color, random);
    }
}

/// A rib that starts at `rise` radians and arches over, with a sheet hanging to each side.
fn add_frond(
    shape: &mut Shape,
    root: Vec3,
    level: Vec2,
    rise: f32,
    color: Vec3,
    random: &mut Random,
) {
    const STEPS: usize = 7;

    let step_length = random.between(0.56, 0.8);
    // In radians a step.
    let droop = random.between(0.13, 0.27);
    let outward = vec3(level.x, 0.0, level.y);
    let aside = outward.cross(Vec3::Y);
    let twist = 0.5 * random.signed();
    // Old leaflets hang, and young ones stand out.
    let hang = 0.62 - 0.35 * rise;

    let mut rib = [root; STEPS + 1];
    for step in 0..STEPS {
        let direction = Vec2::from_angle(rise - droop * step as f32);
        rib[step + 1] = rib[step] + step_length * (direction.x * outward + direction.y * Vec3::Y);
    }

    let corner = |side: f32, step: usize| Vertex {
        position: rib[step] + 0.72 * side * aside
            - (hang * side.abs() + twist * side * step as f32 / STEPS as f32) * Vec3::Y,
        normal: (0.25 * (rib[step] - root) + 0.6 * side * aside + Vec3::Y).normalize(),
        uv: vec2(0.5 + 0.5 * side, step as f32 / STEPS as f32),
        color: color * (0.7 + 0.06 * step as f32 + 0.15 * side.abs()),
        ..Vertex::PLAIN
    };
    for step in 0..STEPS {
        for side in [-1.0, 1.0] {
            let corners = [(0.0, step), (0.0, step + 1), (side, step + 1), (side, step)];
            shape.add_polygon(corners.map(|(side, step)| corner(side, step)));
        }
    }
}
