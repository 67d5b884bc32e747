//! A plant whose foliage is lobes on the ends of its limbs: any broadleaf, a pine or a shrub.

use bevy::math::{FloatExt, Vec2, Vec3, Vec3Swizzles, vec3};

use super::GOLDEN_ANGLE;
use super::skeleton::Skeleton;
use crate::ground::art::models::FORMS;
use crate::ground::art::models::shape::{Shape, Vertex};
use crate::ground::art::random::Random;

/// Factors on each form's height, on its radius, and on the height at which its crown starts.
const BUILDS: [Vec3; FORMS] = [
    vec3(1.0, 1.0, 1.0),
    vec3(1.14, 0.8, 1.25),
    vec3(0.84, 1.06, 0.85),
    vec3(1.05, 0.92, 0.8),
];
/// Where the crown stands out or falls in, each by up to this share of its radius.
const BULGES: usize = 9;
const BULGE: f32 = 0.34;

/// How a species grows.
pub(super) struct Habit {
    height: f32,
    radius: f32,
    /// The height of its lowest lobes.
    skirt: f32,
    /// Where it is widest, from 0 at the skirt to 1 at the top.
    waist: f32,
    trunk_radius: f32,
    /// How far the trunk wanders, as a share of its height.
    crookedness: f32,
    lobes: usize,
    /// Half a lobe's width and height.
    lobe: [f32; 2],
    sheets_a_lobe: usize,
    sheet_radius: f32,
    /// 0 where sheets face outward, 1 where they hang like curtains, and -1 where they lie level.
    hang: f32,
}

impl Habit {
    pub(super) const OAK: Self = Self {
        height: 13.0,
        radius: 5.3,
        skirt: 3.3,
        waist: 0.33,
        trunk_radius: 0.38,
        crookedness: 0.035,
        lobes: 44,
        lobe: [1.4, 0.95],
        sheets_a_lobe: 12,
        sheet_radius: 0.95,
        hang: 0.0,
    };
    pub(super) const BIRCH: Self = Self {
        height: 15.0,
        radius: 3.1,
        skirt: 3.8,
        waist: 0.35,
        trunk_radius: 0.19,
        crookedness: 0.018,
        lobes: 38,
        lobe: [0.9, 1.15],
        sheets_a_lobe: 8,
        sheet_radius: 0.8,
        hang: 0.45,
    };
    pub(super) const WILLOW: Self = Self {
        height: 11.0,
        radius: 4.9,
        skirt: 2.8,
        waist: 0.3,
        trunk_radius: 0.42,
        crookedness: 0.06,
        lobes: 40,
        lobe: [1.25, 1.3],
        sheets_a_lobe: 10,
        sheet_radius: 0.95,
        hang: 0.55,
    };
    pub(super) const JUNGLE: Self = Self {
        height: 15.0,
        radius: 5.8,
        skirt: 4.2,
        waist: 0.66,
        trunk_radius: 0.3,
        crookedness: 0.025,
        lobes: 42,
        lobe: [1.75, 0.85],
        sheets_a_lobe: 11,
        sheet_radius: 1.05,
        hang: -0.15,
    };
    pub(super) const PINE: Self = Self {
        height: 19.0,
        radius: 3.5,
        skirt: 6.5,
        waist: 0.25,
        trunk_radius: 0.27,
        crookedness: 0.012,
        lobes: 46,
        lobe: [1.35, 0.6],
        sheets_a_lobe: 11,
        sheet_radius: 0.85,
        hang: -0.2,
    };
    pub(super) const BUSH: Self = Self {
        height: 1.35,
        radius: 0.85,
        skirt: 0.2,
        waist: 0.2,
        trunk_radius: 0.04,
        crookedness: 0.08,
        lobes: 18,
        lobe: [0.28, 0.26],
        sheets_a_lobe: 8,
        sheet_radius: 0.3,
        hang: 0.0,
    };
    pub(super) const SAGE: Self = Self {
        height: 1.1,
        skirt: 0.25,
        waist: 0.3,
        lobes: 17,
        lobe: [0.24, 0.2],
        sheet_radius: 0.26,
        hang: 0.25,
        ..Self::BUSH
    };

    pub(super) fn grow(&self, shape: &mut Shape, form: usize, random: &mut Random) {
        let build = BUILDS[form];
        let heights = [self.skirt * build.z, self.height * build.x - self.lobe[1]];
        let lean = 0.16 * self.radius * random.on_circle();
        let mut lobes = self.lobes(heights, self.radius * build.y, lean, random);

        let top = vec3(lean.x, heights[0].lerp(heights[1], 0.8), lean.y);
        let mut skeleton = Skeleton::new(top, 0.7 * heights[0], self.crookedness, random);
        lobes.sort_by(|a, b| a.xz().length().total_cmp(&b.xz().length()));
        for &lobe in &lobes {
            skeleton.reach(lobe, random);
        }
        skeleton.add_to(shape, self.trunk_radius);

        // From the top down, so that what is drawn first hides most when seen from the air.
        lobes.sort_by(|a, b| b.y.total_cmp(&a.y));
        for lobe in lobes {
            let size = random.between(0.7, 1.25);
            let color = random.between(0.86, 1.14) * vec3(random.between(0.88, 1.16), 1.0, 1.0);
            for _ in 0..self.sheets_a_lobe {
                shape.add_polygon(self.sheet(lobe, size, color, random));
            }
        }
    }

    /// Their middles, most of them near the outside of an uneven egg.
    fn lobes(
        &self,
        [low, high]: [f32; 2],
        radius: f32,
        lean: Vec2,
        random: &mut Random,
    ) -> Vec<Vec3> {
        let bulges = [(); BULGES].map(|()| (random.on_sphere(), BULGE * random.signed()));
        let waist = low.lerp(high, self.waist);
        // So many of them lie below the waist.
        let under = 0.75 * self.waist.min(0.5);

        let lobe = |lobe: usize| {
            let share = (lobe as f32 + 0.5) / self.lobes as f32;
            let (up, span) = match share < under {
                true => (0.9 * (share / under - 1.0), waist - low),
                false => ((share - under) / (1.0 - under), high - waist),
            };
            let turn = GOLDEN_ANGLE * lobe as f32 + 0.5 * random.signed();
            let level = Vec2::from_angle(turn) * (1.0 - up * up).sqrt();
            let outward = vec3(level.x, up, level.y);

            let bulge = |&(toward, by): &(Vec3, f32)| by * outward.dot(toward).max(0.0).powi(5);
            let reach = 1.0 + bulges.iter().map(bulge).sum::<f32>().clamp(-BULGE, BULGE);
            let depth = 1.0 - 0.5 * random.between(0.0, 1.0).powi(3);
            let offset =
                outward * depth * vec3(radius * reach, span * reach.sqrt(), radius * reach);
            vec3(lean.x, waist, lean.y) + offset.with_y(offset.y.max(low - waist))
        };
        (0..self.lobes).map(lobe).collect()
    }

    fn sheet(&self, lobe: Vec3, size: f32, color: Vec3, random: &mut Random) -> [Vertex; 4] {
        let radii = size * vec3(self.lobe[0], self.lobe[1], self.lobe[0]);
        let outward = random.on_sphere();
        let middle = lobe + outward * radii * random.between(0.35, 0.85);

        let facing = (outward + 0.7 * random.on_sphere()) * vec3(1.0, 1.0 - self.hang, 1.0);
        let facing = facing.normalize_or(Vec3::Y);
        // A spray points away from the trunk, and down by its weight.
        let pointing = random.on_sphere() + lobe.with_y(0.0).normalize_or_zero()
            - 6.0 * self.hang.max(0.0) * Vec3::Y;
        let across = facing.cross(pointing).normalize_or(Vec3::X);
        let down = across.cross(facing) * (1.0 + 0.5 * self.hang.max(0.0));
        let radius = self.sheet_radius * random.between(0.8, 1.2);

        [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y].map(|corner| {
            let offset = (2.0 * corner - 1.0) * radius;
            let position = middle + across * offset.x + down * offset.y;
            Vertex {
                position,
                normal: ((position - lobe) / radii + 0.5 * Vec3::Y).normalize_or(Vec3::Y),
                uv: corner,
                color,
                ..Vertex::PLAIN
            }
        })
    }
}
