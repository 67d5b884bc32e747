//! The textures of the built-in plants: a spray of foliage, with a strip of bark to its right.

use bevy::math::{FloatExt, Vec2, Vec3, vec2, vec3};

use crate::ground::art::picture::Picture;
use crate::ground::art::random::Random;

const SIDE: usize = 512;
/// The share of the texture's width that the foliage has.
pub(super) const FOLIAGE_WIDTH: f32 = 0.86;
/// The columns between which a limb's side reads the bark, well within its strip.
pub(super) const BARK_COLUMNS: [f32; 2] = [0.91, 0.97];
const BARK_STARTS: f32 = 0.88;

/// Colours are sRGB, out of 255.
const BARK: Vec3 = vec3(86.0, 78.0, 66.0);
const OLD_NEEDLES: Vec3 = vec3(44.0, 62.0, 42.0);
const NEW_NEEDLES: Vec3 = vec3(86.0, 106.0, 60.0);
const OLD_FROND: Vec3 = vec3(62.0, 90.0, 44.0);
const NEW_FROND: Vec3 = vec3(104.0, 126.0, 58.0);

/// A fir's branch from above, with its tip at the bottom.
pub(super) fn needles() -> Picture {
    const TWIG_PAIRS: usize = 17;

    let mut painter = Painter::with_bark(1);
    let stem = [vec2(0.5, 0.02), vec2(0.5, 0.96)];

    for pair in 0..TWIG_PAIRS {
        for side in [-1.0, 1.0] {
            let along = (pair as f32 + painter.random.between(0.0, 0.8)) / TWIG_PAIRS as f32;
            let reach = 0.45 * (4.0 * along + 0.2).min(1.0) * (1.05 - along).powf(0.65);
            let reach = reach * painter.random.between(0.75, 1.1);

            let root = stem[0].lerp(stem[1], 0.9 * along);
            let tip = root + reach * vec2(side, 0.55);
            for share in [0.3, 0.5, 0.7] {
                let fork = root.lerp(tip, share);
                painter.twig([fork, fork + 0.3 * reach * vec2(0.15 * side, 1.0)]);
            }
            painter.twig([root, tip]);
        }
    }
    painter.twig(stem);
    painter.finish()
}

/// A palm's frond from above, with its tip at the bottom.
pub(super) fn frond() -> Picture {
    const LEAFLET_PAIRS: usize = 38;

    let mut painter = Painter::with_bark(3);
    for pair in 0..LEAFLET_PAIRS {
        for side in [-1.0, 1.0] {
            let along = pair as f32 / LEAFLET_PAIRS as f32;
            let reach = 0.5 * (3.0 * along + 0.45).min(1.0) * (1.08 - along).powf(0.4);
            let reach = reach * painter.random.between(0.8, 1.0);

            let root = vec2(0.5, 0.1 + 0.8 * along);
            let tip = root + vec2(side * reach, painter.random.between(0.06, 0.1));
            let color = OLD_FROND.lerp(NEW_FROND, painter.random.between(0.0, 1.0));
            painter.stroke([root.lerp(tip, -0.1), tip], 0.011, color);
        }
    }
    painter.stroke([vec2(0.5, -0.5), vec2(0.5, 0.97)], 0.022, 1.15 * NEW_FROND);
    painter.finish()
}

/// Twigs that spread from the middle, with leaves between two colours.
pub(super) fn leaves(dark: Vec3, light: Vec3) -> Picture {
    const TWIGS: usize = 34;
    const LEAVES_A_TWIG: usize = 12;
    const LEAF_LENGTH: f32 = 0.058;

    let mut painter = Painter::with_bark(2);
    let middle = Vec2::splat(0.5);

    for twig in 0..TWIGS {
        // The first lie under the rest, in their shade.
        let brightness = 0.68_f32.lerp(1.2, twig as f32 / TWIGS as f32);
        let outward = painter.random.on_circle();
        let tip = middle + outward * painter.random.between(0.16, 0.45);
        let root = middle + 0.1 * painter.random.on_circle();
        painter.stroke([root, tip], 0.003, 0.7 * BARK);

        for _ in 0..LEAVES_A_TWIG {
            let stalk = root.lerp(tip, painter.random.between(0.05, 1.0).sqrt());
            let direction = (0.6 * outward + painter.random.on_circle()).normalize_or(outward);
            let length = LEAF_LENGTH * painter.random.between(0.7, 1.1);
            let color = brightness * dark.lerp(light, painter.random.between(0.0, 1.0));
            painter.stroke([stalk, stalk + direction * length], 0.3 * length, color);
        }
    }
    painter.finish()
}

/// Places run from 0 to 1 over the foliage's part of the picture.
struct Painter {
    picture: Picture,
    random: Random,
}

impl Painter {
    fn with_bark(seed: u64) -> Self {
        let mut picture = Picture::filled(SIDE, [0; 4]);
        let mut random = Random::new(seed);

        for column in (BARK_STARTS * SIDE as f32) as usize..SIDE {
            // It changes slowly down the column, which makes furrows.
            let mut furrow = 0.0;
            for row in 0..SIDE {
                furrow = 0.96 * furrow + 0.11 * random.signed();
                picture.texels[row * SIDE + column] = solid(BARK * (1.0 + furrow));
            }
        }
        Self { picture, random }
    }

    fn twig(&mut self, [root, tip]: [Vec2; 2]) {
        const NEEDLE_LENGTH: f32 = 0.024;
        const NEEDLE_SPACING: f32 = 0.0032;

        let along = (tip - root).normalize();
        let count = (root.distance(tip) / NEEDLE_SPACING) as usize;
        let brightness = self.random.between(0.7, 1.2);

        for needle in 0..count {
            let share = needle as f32 / count as f32;
            let foot = root.lerp(tip, share);
            let direction = Vec2::from_angle(1.1 * self.random.signed()).rotate(along);
            let newness = (share * share).lerp(self.random.between(-0.4, 1.3), 0.5);

            let color = brightness * OLD_NEEDLES.lerp(NEW_NEEDLES, newness);
            self.stroke([foot, foot + direction * NEEDLE_LENGTH], 0.0024, color);
        }
    }

    /// Pointed at both ends, and lighter on one side of its middle line.
    fn stroke(&mut self, [from, to]: [Vec2; 2], half_width: f32, color: Vec3) {
        let size = vec2(FOLIAGE_WIDTH, 1.0) * SIDE as f32;
        let texel = |place: Vec2| (place.clamp(Vec2::ZERO, Vec2::splat(0.999)) * size).as_uvec2();
        let first = texel(from.min(to) - half_width);
        let last = texel(from.max(to) + half_width);
        let (along, length) = (to - from).normalize_and_length();

        for row in first.y..=last.y {
            for column in first.x..=last.x {
                let offset = vec2(column as f32, row as f32) / size - from;
                let share = offset.dot(along) / length;
                let aside = offset.perp_dot(along);

                if aside.abs() < half_width * 4.0 * share * (1.0 - share) {
                    let lit = color * (1.0 + 0.07 * aside.signum());
                    self.picture.texels[row as usize * SIDE + column as usize] = solid(lit);
                }
            }
        }
    }

    fn finish(mut self) -> Picture {
        self.picture.color_holes();
        self.picture
    }
}

fn solid(color: Vec3) -> [u8; 4] {
    [color.x as u8, color.y as u8, color.z as u8, u8::MAX]
}
