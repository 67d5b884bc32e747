//! The built-in plants: limbs, and sheets of foliage. Lengths are in metres.
//!
//! Foliage has the normals of the whole crown, not of its sheets, so that it is lit as a mass.

use bevy::math::{FloatExt, Vec2, Vec3, vec2, vec3};

use super::foliage::{self, BARK_COLUMNS, FOLIAGE_WIDTH};
use super::shape::{Shape, Vertex};
use crate::ground::art::random::Random;

/// A trunk starts this far under the ground, so that it meets a slope.
const ROOT_DEPTH: f32 = 1.0;
/// In radians. Branches that turn by it never line up.
const GOLDEN_ANGLE: f32 = 2.399_963;

pub(super) fn conifer() -> Shape {
    const HEIGHT: f32 = 19.0;
    const LOWEST_BRANCH: f32 = 3.2;
    const LONGEST_BRANCH: f32 = 4.1;
    const BRANCHES: usize = 130;

    let random = &mut Random::new(1);
    let mut shape = Shape::new(foliage::needles());
    let trunk = [-ROOT_DEPTH, HEIGHT].map(|height| height * Vec3::Y);
    shape.add_limb(trunk, [0.3, 0.02], BARK_COLUMNS);
    shape.add_limb([trunk[0], 0.7 * Vec3::Y], [0.62, 0.26], BARK_COLUMNS);

    // From the top down, so that what is drawn first hides most when seen from the air.
    for branch in 0..BRANCHES {
        let lowness = (branch as f32 / BRANCHES as f32).powf(1.1);
        let length = LONGEST_BRANCH * (0.11 + 0.89 * lowness) * random.between(0.72, 1.1);
        let rise = 0.35_f32.lerp(-0.5, lowness.sqrt()) + 0.12 * random.signed();
        let level = Vec2::from_angle(GOLDEN_ANGLE * branch as f32 + 0.4 * random.signed());

        let root = Vec3::Y * (HEIGHT - 0.3).lerp(LOWEST_BRANCH, lowness);
        let tip = root + length * vec3(level.x, rise, level.y).normalize();
        add_branch(&mut shape, [root, tip], lowness, random.between(0.8, 1.2));
    }
    shape
}

/// Two sheets that hang from the branch like a roof.
fn add_branch(shape: &mut Shape, ends: [Vec3; 2], lowness: f32, brightness: f32) {
    let length = ends[0].distance(ends[1]);
    let outward = (ends[1] - ends[0]).with_y(0.0).normalize();
    let aside = outward.cross(Vec3::Y);

    let corner = |side: f32, end: usize| Vertex {
        position: ends[end] + length * (0.36 * side * aside - 0.26 * side.abs() * Vec3::Y),
        normal: (outward + 0.5 * side * aside + 0.7 * Vec3::Y).normalize(),
        uv: on_foliage(vec2(0.5 + 0.5 * side, end as f32)),
        color: Vec3::splat(brightness),
        openness: [0.55 - 0.45 * lowness, 1.0 - 0.15 * lowness][end],
    };
    for side in [-1.0, 1.0] {
        let corners = [(0.0, 0), (0.0, 1), (side, 1), (side, 0)];
        shape.add_polygon(corners.map(|(side, end)| corner(side, end)));
    }
}

/// A sheet's corner in the texture, clear of the bark that lies to both sides as it wraps round.
fn on_foliage(corner: Vec2) -> Vec2 {
    const INSET: f32 = 0.025;
    vec2(INSET.lerp(FOLIAGE_WIDTH - INSET, corner.x), corner.y)
}

pub(super) fn palm() -> Shape {
    const HEIGHT: f32 = 12.0;
    const LEAN: f32 = 1.7;
    const JOINTS: usize = 7;
    const FRONDS: usize = 26;

    let random = &mut Random::new(4);
    let mut shape = Shape::new(foliage::frond());
    let on_trunk = |share: f32| {
        let height = (-ROOT_DEPTH).lerp(HEIGHT, share);
        vec3(LEAN * share * (2.0 - share) - 0.25, height, 0.0)
    };
    for joint in 0..JOINTS {
        let ends = [joint, joint + 1].map(|end| end as f32 / JOINTS as f32);
        let radii = ends.map(|share| 0.155 + 0.16 * (1.0 - share).powi(3));
        shape.add_limb(ends.map(on_trunk), radii, BARK_COLUMNS);
    }

    for frond in 0..FRONDS {
        let age = frond as f32 / FRONDS as f32;
        let level = Vec2::from_angle(GOLDEN_ANGLE * frond as f32 + 0.3 * random.signed());
        let rise = 1.35_f32.lerp(-0.5, age) + 0.1 * random.signed();
        // The oldest turn yellow.
        let color = random.between(0.85, 1.15) * Vec3::ONE.lerp(vec3(2.0, 1.1, 0.9), age.powi(7));
        add_frond(&mut shape, on_trunk(1.0), level, rise, color);
    }
    shape
}

/// A rib that starts at `rise` radians and arches over, with a sheet hanging to each side.
fn add_frond(shape: &mut Shape, root: Vec3, level: Vec2, rise: f32, color: Vec3) {
    const STEPS: usize = 4;
    const STEP_LENGTH: f32 = 1.15;
    /// In radians a step.
    const DROOP: f32 = 0.33;

    let outward = vec3(level.x, 0.0, level.y);
    let aside = outward.cross(Vec3::Y);
    let mut rib = [root; STEPS + 1];
    for step in 0..STEPS {
        let direction = Vec2::from_angle(rise - DROOP * step as f32);
        rib[step + 1] = rib[step] + STEP_LENGTH * (direction.x * outward + direction.y * Vec3::Y);
    }

    let corner = |side: f32, step: usize| Vertex {
        position: rib[step] + 0.8 * side * aside - 0.5 * side.abs() * Vec3::Y,
        normal: (0.25 * (rib[step] - root) + 0.6 * side * aside + Vec3::Y).normalize(),
        uv: on_foliage(vec2(0.5 + 0.5 * side, step as f32 / STEPS as f32)),
        color,
        openness: 0.5 + 0.5 * step as f32 / STEPS as f32,
    };
    for step in 0..STEPS {
        for side in [-1.0, 1.0] {
            let corners = [(0.0, step), (0.0, step + 1), (side, step + 1), (side, step)];
            shape.add_polygon(corners.map(|(side, step)| corner(side, step)));
        }
    }
}

pub(super) fn broadleaf() -> Shape {
    let crown = Crown {
        center: 7.8 * Vec3::Y,
        radii: vec3(5.5, 3.9, 3.9),
        fork: 3.1,
        trunk_radius: 0.36,
        lobes: 21,
        lobe_radius: 1.7,
        sheets_a_lobe: 17,
        sheet_radius: 1.12,
    };
    let leaves = foliage::leaves(vec3(52.0, 78.0, 38.0), vec3(96.0, 122.0, 56.0));
    crown.grow(Shape::new(leaves), &mut Random::new(2))
}

/// In dry country it is grey.
pub(super) fn shrub(is_dry: bool) -> Shape {
    let crown = Crown {
        center: 0.62 * Vec3::Y,
        radii: vec3(0.9, 0.62, 0.8),
        fork: 0.0,
        trunk_radius: 0.06,
        lobes: 13,
        lobe_radius: 0.3,
        sheets_a_lobe: 10,
        sheet_radius: 0.33,
    };
    let leaves = match is_dry {
        true => foliage::leaves(vec3(76.0, 82.0, 62.0), vec3(116.0, 120.0, 92.0)),
        false => foliage::leaves(vec3(54.0, 76.0, 42.0), vec3(94.0, 116.0, 62.0)),
    };
    crown.grow(Shape::new(leaves), &mut Random::new(3))
}

/// Lobes of leaves round an ellipsoid, each on a limb from the trunk above its first fork.
struct Crown {
    center: Vec3,
    radii: Vec3,
    /// Its height.
    fork: f32,
    trunk_radius: f32,
    lobes: usize,
    lobe_radius: f32,
    sheets_a_lobe: usize,
    sheet_radius: f32,
}

impl Crown {
    fn grow(&self, mut shape: Shape, random: &mut Random) -> Shape {
        let fork = self.fork * Vec3::Y;
        let radii = |shares: [f32; 2]| shares.map(|share| share * self.trunk_radius);
        let leader = [1.15 * fork, self.center + 0.3 * self.radii * Vec3::Y];

        // The trunk flares at its foot, and is a little crooked.
        let foot = 0.16 * fork;
        let knee = 0.6 * fork + 0.45 * self.trunk_radius * Vec3::X;
        shape.add_limb(
            [-ROOT_DEPTH * Vec3::Y, foot],
            radii([2.1, 0.98]),
            BARK_COLUMNS,
        );
        shape.add_limb(
            [0.8 * foot, knee + 0.1 * Vec3::Y],
            radii([1.0, 0.82]),
            BARK_COLUMNS,
        );
        shape.add_limb(
            [knee, leader[0] + 0.1 * Vec3::Y],
            radii([0.84, 0.75]),
            BARK_COLUMNS,
        );
        shape.add_limb(leader, radii([0.75, 0.2]), BARK_COLUMNS);

        for lobe in 0..self.lobes {
            let up = 1.0 - 1.7 * lobe as f32 / self.lobes as f32;
            let level = Vec2::from_angle(GOLDEN_ANGLE * lobe as f32) * (1.0 - up * up).sqrt();
            let reach = self.radii * random.between(0.5, 1.2);
            let center = self.center + reach * vec3(level.x, up, level.y);

            // The higher a lobe, the further up the leader its limb leaves.
            let fork = fork.lerp(leader[1], (0.55 * up + 0.35).max(0.0));
            let elbow = fork.lerp(center, 0.5) + 0.3 * self.lobe_radius * random.on_sphere();
            shape.add_limb([fork, elbow], radii([0.4, 0.25]), BARK_COLUMNS);
            shape.add_limb([elbow, center], radii([0.25, 0.06]), BARK_COLUMNS);

            let color = random.between(0.85, 1.15) * vec3(random.between(0.9, 1.15), 1.0, 1.0);
            for _ in 0..self.sheets_a_lobe {
                shape.add_polygon(self.sheet(center, color, random));
            }
        }
        shape
    }

    fn sheet(&self, lobe: Vec3, color: Vec3, random: &mut Random) -> [Vertex; 4] {
        let outward = random.on_sphere();
        let middle = lobe + outward * self.lobe_radius * random.between(0.4, 0.9);
        let facing = (outward + 0.8 * random.on_sphere()).normalize();
        let (across, down) = facing.any_orthonormal_pair();

        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| {
            let offset = (2.0 * corner - 1.0) * self.sheet_radius;
            let position = middle + across * offset.x + down * offset.y;
            let in_crown = (position - self.center) / (self.radii + self.lobe_radius);
            let in_lobe = (position - lobe).normalize();

            Vertex {
                position,
                normal: (in_crown + 0.8 * in_lobe + 0.3 * Vec3::Y).normalize(),
                uv: on_foliage(corner),
                color,
                openness: (in_crown.length() * (0.8 + 0.3 * in_lobe.y)).clamp(0.15, 1.0),
            }
        })
    }
}
