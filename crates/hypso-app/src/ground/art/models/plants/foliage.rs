//! The foliage of the built-in plants. Each picture is one spray, with its tip at the bottom.

use bevy::math::{FloatExt, Vec2, Vec3, vec2, vec3};

use crate::ground::art::picture::{Picture, solid};
use crate::ground::art::random::Random;

/// That of the bark, which is another layer of the same texture.
const SIDE: usize = 512;
/// Nothing is painted this near the border, where it would wrap round.
const MARGIN: f32 = 0.012;

/// Colours are sRGB, out of 255.
const TWIG: Vec3 = vec3(66.0, 62.0, 48.0);
const OLD_NEEDLES: Vec3 = vec3(46.0, 68.0, 46.0);
const NEW_NEEDLES: Vec3 = vec3(88.0, 114.0, 64.0);
const OLD_FROND: Vec3 = vec3(46.0, 72.0, 44.0);
const NEW_FROND: Vec3 = vec3(86.0, 112.0, 62.0);

/// A fir's branch from above.
pub(super) fn needles() -> Picture {
    const TWIG_PAIRS: usize = 15;

    let mut painter = Painter::new(1);
    let stem = [vec2(0.5, 0.02), vec2(0.5, 0.96)];

    for pair in 0..TWIG_PAIRS {
        for side in [-1.0, 1.0] {
            let along = (pair as f32 + painter.random.between(0.0, 0.8)) / TWIG_PAIRS as f32;
            let reach = 0.45 * (4.0 * along + 0.2).min(1.0) * (1.05 - along).powf(0.65);
            let reach = reach * painter.random.between(0.6, 1.1);

            let root = stem[0].lerp(stem[1], 0.9 * along);
            let tip = root + reach * vec2(side, painter.random.between(0.4, 0.8));
            for share in [0.2, 0.35, 0.5, 0.65, 0.8] {
                let fork = root.lerp(tip, share);
                let shoot = Vec2::from_angle(painter.random.signed()).rotate(tip - root);
                painter.twig([fork, fork + (0.42 - 0.25 * share) * shoot]);
            }
            painter.twig([root, tip]);
        }
    }
    painter.twig(stem);
    painter.finish()
}

/// A palm's frond from above.
pub(super) fn frond() -> Picture {
    const LEAFLET_PAIRS: usize = 52;

    let mut painter = Painter::new(3);
    for pair in 0..LEAFLET_PAIRS {
        for side in [-1.0, 1.0] {
            let along = pair as f32 / LEAFLET_PAIRS as f32;
            let reach = 0.5 * (3.0 * along + 0.45).min(1.0) * (1.08 - along).powf(0.4);
            let reach = reach * painter.random.between(0.55, 1.0);

            let root = vec2(0.5, 0.1 + 0.8 * along);
            let tip = root + vec2(side * reach, painter.random.between(0.05, 0.11));
            let color = OLD_FROND.lerp(NEW_FROND, painter.random.between(0.0, 1.0));
            let color = color * painter.random.between(0.58, 1.15);
            painter.stroke([root.lerp(tip, -0.1), tip], 0.0046, color);
        }
    }
    painter.stroke([vec2(0.5, -0.5), vec2(0.5, 0.97)], 0.022, 1.15 * NEW_FROND);
    painter.finish()
}

/// Leaves on twigs that fan out from one stem.
pub(super) struct Spray {
    /// The darkest and the lightest.
    colors: [Vec3; 2],
    /// A leaf's length in widths of the picture, and half its width as a share of that.
    leaf: [f32; 2],
    twigs: usize,
    leaves_a_twig: usize,
}

impl Spray {
    pub(super) const OAK: Self = Self::new([[58, 86, 40], [102, 128, 56]], [0.04, 0.3], 28, 21);
    pub(super) const BIRCH: Self =
        Self::new([[78, 108, 46], [124, 146, 64]], [0.033, 0.36], 24, 20);
    pub(super) const WILLOW: Self =
        Self::new([[64, 86, 46], [106, 124, 68]], [0.058, 0.13], 24, 28);
    pub(super) const JUNGLE: Self = Self::new([[50, 80, 42], [102, 128, 60]], [0.06, 0.24], 24, 16);
    pub(super) const PINE: Self = Self::new([[50, 76, 50], [90, 114, 66]], [0.06, 0.036], 20, 52);
    pub(super) const BUSH: Self = Self::new([[58, 86, 44], [102, 126, 62]], [0.06, 0.3], 21, 13);
    pub(super) const SAGE: Self = Self::new([[86, 96, 70], [130, 138, 104]], [0.06, 0.17], 20, 15);

    const fn new(colors: [[u8; 3]; 2], leaf: [f32; 2], twigs: usize, leaves: usize) -> Self {
        const fn widen([red, green, blue]: [u8; 3]) -> Vec3 {
            vec3(red as f32, green as f32, blue as f32)
        }
        Self {
            colors: [widen(colors[0]), widen(colors[1])],
            leaf,
            twigs,
            leaves_a_twig: leaves,
        }
    }

    pub(super) fn paint(&self) -> Picture {
        let mut painter = Painter::new(2);
        let stem = [vec2(0.5, 0.14), vec2(0.5, 0.7)];
        painter.stroke(stem, 0.005, TWIG);

        for twig in 0..self.twigs {
            // The first lie under the rest, in their shade.
            let brightness = 0.6_f32.lerp(1.2, twig as f32 / self.twigs as f32);
            let reach = (0.49 - self.leaf[0]) * painter.random.between(0.15, 1.0).sqrt();
            let tip = 0.5 + reach * Vec2::from_angle(super::GOLDEN_ANGLE * twig as f32);
            let root = stem[0].lerp(stem[1], (1.3 * tip.y - 0.4).clamp(0.0, 1.0));
            painter.stroke([root, tip], 0.0028, TWIG);
            self.add_leaves(&mut painter, [root, tip], brightness);
        }
        painter.finish()
    }

    fn add_leaves(&self, painter: &mut Painter, [root, tip]: [Vec2; 2], brightness: f32) {
        let along = (tip - root).normalize_or(Vec2::Y);
        for _ in 0..self.leaves_a_twig {
            let stalk = root.lerp(tip, painter.random.between(0.0, 1.0).powf(0.33));
            let direction = Vec2::from_angle(1.4 * painter.random.signed()).rotate(along);
            let length = self.leaf[0] * painter.random.between(0.7, 1.1);
            let color = self.colors[0].lerp(self.colors[1], painter.random.between(0.0, 1.0));

            // Each is turned its own way to the light. Alike, they would run together into dabs.
            let turned = painter.random.between(0.66, 1.2);
            let half_width = self.leaf[1] * length * painter.random.between(0.6, 1.1);

            let ends = [stalk, stalk + direction * length];
            painter.stroke(ends, half_width, brightness * turned * color);
        }
    }
}

/// Places run from 0 to 1 over the picture.
struct Painter {
    picture: Picture,
    random: Random,
}

impl Painter {
    fn new(seed: u64) -> Self {
        Self {
            picture: Picture::filled(SIDE, [0; 4]),
            random: Random::new(seed),
        }
    }

    fn twig(&mut self, [root, tip]: [Vec2; 2]) {
        const NEEDLE_LENGTH: f32 = 0.014;
        const NEEDLE_SPACING: f32 = 0.0024;

        let along = (tip - root).normalize();
        let count = (root.distance(tip) / NEEDLE_SPACING) as usize;
        let brightness = self.random.between(0.5, 1.2);

        for needle in 0..count {
            let share = needle as f32 / count as f32;
            let foot = root.lerp(tip, share);
            let direction = Vec2::from_angle(1.1 * self.random.signed()).rotate(along);
            let newness = (share * share).lerp(self.random.between(-0.4, 1.3), 0.35);

            let color = brightness * OLD_NEEDLES.lerp(NEW_NEEDLES, newness);
            let color = color * self.random.between(0.75, 1.2);
            self.stroke([foot, foot + direction * NEEDLE_LENGTH], 0.002, color);
        }
    }

    /// Pointed at both ends, and lighter on one side of its middle line.
    fn stroke(&mut self, [from, to]: [Vec2; 2], half_width: f32, color: Vec3) {
        let size = SIDE as f32;
        let texel = |place: Vec2| {
            (place.clamp(Vec2::splat(MARGIN), Vec2::splat(1.0 - MARGIN)) * size).as_uvec2()
        };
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
