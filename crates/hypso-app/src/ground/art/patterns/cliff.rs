//! Jointed rock: buttresses that break into beds, and those into blocks. Each breaks in its own
//! way, so its joints end at its border. Lengths are in widths of the tile.

use bevy::math::{IVec2, Vec2, ivec2, vec2};

use super::SIDE;
use super::canvas::Canvas;
use super::noise::{Map, fractal, speckle, texels};
use crate::ground::art::random::Random;

/// From the largest blocks down: how many lie along and down the tile, how far they stand out, and
/// how dark their joints are.
const JOINTINGS: [(IVec2, f32, f32); 4] = [
    (ivec2(6, 3), 1.0, 0.8),
    (ivec2(8, 15), 1.0, 0.45),
    (ivec2(29, 20), 0.55, 0.25),
    (ivec2(50, 90), 0.35, 0.1),
];
/// How far the joints waver, and how wide they are.
const WAVER: f32 = 0.0016;
const JOINT_WIDTH: f32 = 0.0016;
/// Metres a metre. Left as steep as it is, a block's edge would outweigh its faces.
pub(super) const STEEPEST: f32 = 1.6;

pub(super) fn cliff() -> Canvas {
    let random = &mut Random::new(14);
    let waver = [0, 1].map(|_| fractal(random, [10, 10], 5, 0.62) * WAVER);
    let jointings = JOINTINGS.map(|(counts, ..)| Jointing::new(counts, random));
    let mut canvas = Canvas {
        heights: fractal(random, [24, 24], 4, 0.6) * 0.000_35,
        // Water has run down it.
        shades: fractal(random, [40, 4], 4, 0.7) * 0.06 + speckle(random) * 0.08,
        hues: fractal(random, [3, 6], 5, 0.7) * 0.7,
    };

    for (at, texel) in texels().enumerate() {
        let mut place = texel.as_vec2() / SIDE as f32 + vec2(waver[0].0[at], waver[1].0[at]);
        let mut brittleness = 1.0_f32;

        for (jointing, (counts, relief, darkness)) in jointings.iter().zip(JOINTINGS) {
            let (block, offset, from_joint) = jointing.block_at(place);
            let size = 1.0 / counts.max_element() as f32;
            let joint = block.wear * (-from_joint * size / JOINT_WIDTH).exp();
            let strength = relief * brittleness;

            canvas.heights.0[at] += size * strength * block.height(offset, from_joint);
            canvas.shades.0[at] += 0.08 * strength * block.shade - 0.5 * darkness * joint;
            canvas.hues.0[at] += strength * block.hue;
            place += block.shift;
            brittleness = block.brittleness;
        }
    }

    canvas.shades = canvas.shades + openness(&canvas.heights) * 0.6;
    canvas
}

/// Negative in the clefts.
fn openness(heights: &Map) -> Map {
    const AROUND: [IVec2; 4] = [ivec2(0, -2), ivec2(2, -1), ivec2(-2, -1), ivec2(0, 2)];

    Map::from_fn(|texel| {
        let fall = |step: IVec2| {
            let fall = heights.at(texel) - heights.at(texel + step);
            (fall * SIDE as f32 / step.as_vec2().length()).clamp(-1.5, 0.15)
        };
        let ring = |radius: i32| AROUND.map(|step| fall(radius * step)).iter().sum::<f32>();
        0.07 * (ring(1) + ring(3) + ring(9))
    })
}

/// Lengths are in its cell's.
struct Block {
    middle: Vec2,
    /// How far its sides lean, and how small it is beside its neighbours.
    skew: f32,
    smallness: f32,
    /// How far it stands out, and the slopes of its two faces.
    top: f32,
    faces: [Vec2; 2],
    /// Of its edges, from 0 to 1.
    wear: f32,
    shade: f32,
    hue: f32,
    /// Where the smaller blocks within it start, and how strongly they show.
    shift: Vec2,
    brittleness: f32,
}

impl Block {
    fn new(random: &mut Random) -> Self {
        Self {
            middle: random.place(),
            skew: random.between(-0.06, 0.24),
            smallness: random.between(0.8, 1.2),
            top: 0.3 * random.signed(),
            faces: [-1.0, 1.0].map(|side| {
                vec2(
                    side * random.between(0.1, 0.65),
                    random.between(-0.35, 0.65),
                )
            }),
            wear: random.between(0.0, 1.0).powi(3),
            shade: random.signed(),
            hue: random.signed(),
            shift: random.place(),
            brittleness: 0.25 + 1.3 * random.between(0.0, 1.0).powf(1.5),
        }
    }

    /// By a measure whose circles are leaning squares.
    fn distance(&self, offset: Vec2) -> f32 {
        let sides = (offset + vec2(self.skew * offset.y, -0.3 * offset.x)).abs();
        (0.85 * sides.max_element() + 0.15 * sides.element_sum()) * self.smallness
    }

    fn height(&self, offset: Vec2, from_joint: f32) -> f32 {
        let face = self.faces[0].dot(offset).min(self.faces[1].dot(offset));
        let ledge = 0.8 * (offset.y + 0.6);
        self.top + face.min(ledge) - 0.16 * self.wear * (-from_joint / 0.07).exp()
    }
}

/// A block for each cell of a lattice that wraps round.
struct Jointing {
    counts: IVec2,
    blocks: Vec<Block>,
}

impl Jointing {
    fn new(counts: IVec2, random: &mut Random) -> Self {
        let blocks = (0..counts.element_product()).map(|_| Block::new(random));
        Self {
            counts,
            blocks: blocks.collect(),
        }
    }

    /// With the offset from its middle and the distance from its border, in cells.
    fn block_at(&self, place: Vec2) -> (&Block, Vec2, f32) {
        let place = place * self.counts.as_vec2();
        let mut nearest = (&self.blocks[0], Vec2::ZERO);
        let mut distances = [f32::MAX; 2];

        for step in 0..9 {
            let cell = place.floor().as_ivec2() + ivec2(step % 3, step / 3) - 1;
            let wrapped = cell.rem_euclid(self.counts);
            let block = &self.blocks[(wrapped.y * self.counts.x + wrapped.x) as usize];
            let offset = place - cell.as_vec2() - block.middle;
            let distance = block.distance(offset);

            distances[1] = distances[1].min(distance.max(distances[0]));
            if distance < distances[0] {
                (nearest, distances[0]) = ((block, offset), distance);
            }
        }
        (nearest.0, nearest.1, distances[1] - distances[0])
    }
}
