//! Which way the rivers flow over a chunk, and where they foam.

use bevy::math::{DVec2, FloatExt};
use bevy::prelude::*;
use hypso_terrain::{RiverPoint, Sampler};

use super::looks::rise;
use super::samples::{TEXELS, river_window};
use crate::ground::quadtree::ChunkKey;

/// Chunks above this level are too far away for their water to be seen to move.
const HIGHEST_LEVEL: u8 = 5;
/// The current reaches this many times as far as the bank.
const BEYOND_BANKS: f32 = 1.4;

/// In metres a second, as in `water.wgsl`.
const FASTEST: f32 = 3.0;
/// In metres a second, on a level river.
const SLOWEST: f32 = 0.6;
/// What the square root of the slope adds to that.
const SPEED_OF_FALL: f32 = 7.0;
/// Metres a metre: a river starts to foam at the first slope, and is white at the second.
const FOAMING_SLOPES: [f32; 2] = [0.015, 0.3];

/// The pieces of river near a chunk, in its widths from its corner.
#[derive(Default)]
pub(super) struct Currents(Vec<Piece>);

struct Piece {
    ends: [Vec2; 2],
    half_width: f32,
    /// The velocity, as a share of the fastest, and the foam.
    flow: Vec3,
}

impl Currents {
    /// It waits for `Rivers`.
    pub(super) fn sample(sampler: &Sampler, key: ChunkKey) -> Self {
        if key.level > HIGHEST_LEVEL {
            return Self::default();
        }

        let around = river_window(key, key.width() / TEXELS as f64);
        let waters = sampler.waters(&around, &|_| true).unwrap_or_default();

        let pairs = (waters.reaches.iter()).flat_map(|reach| reach.points.windows(2));
        Self(pairs.filter_map(|pair| Piece::new(pair, key)).collect())
    }

    /// At the corners of so many cells along the chunk's side: the velocity east and south, the
    /// foam, and how much of a river it is.
    pub(super) fn texels(&self, cells: usize) -> Vec<[u8; 4]> {
        let side = cells + 1;
        let mut sums = vec![Vec4::ZERO; side * side];

        for piece in &self.0 {
            let [from, to] = piece.ends.map(|end| end * cells as f32);
            let reach = BEYOND_BANKS * piece.half_width * cells as f32 + 1.5;
            let first = (from.min(to) - reach).ceil().as_ivec2().max(IVec2::ZERO);
            let last = (from.max(to) + reach)
                .as_ivec2()
                .min(IVec2::splat(cells as i32));

            for row in first.y..=last.y {
                for column in first.x..=last.x {
                    let offset = ivec2(column, row).as_vec2() - from;
                    let along = offset.dot(to - from) / from.distance_squared(to);
                    let aside = offset.distance(along.clamp(0.0, 1.0) * (to - from));

                    let weight = (1.0 - (aside / reach).powi(2)).max(0.0);
                    sums[row as usize * side + column as usize] += weight * piece.flow.extend(1.0);
                }
            }
        }

        let texel = |sum: Vec4| {
            let flow = sum / sum.w.max(1.0);
            let shares = (0.5 * flow.xy() + 0.5).extend(flow.z).extend(flow.w);
            shares.to_array().map(|share| (255.0 * share + 0.5) as u8)
        };
        sums.into_iter().map(texel).collect()
    }
}

impl Piece {
    fn new(pair: &[RiverPoint], key: ChunkKey) -> Option<Self> {
        let places = [0, 1].map(|end| DVec2::from(pair[end].place) - key.corner());
        let run = (places[1] - places[0]).as_vec2();
        let direction = run.try_normalize()?;

        let slope = ((pair[0].surface - pair[1].surface) / run.length()).max(0.0);
        let speed = FASTEST.min(SLOWEST + SPEED_OF_FALL * slope.sqrt());
        let width = pair[0].width.lerp(pair[1].width, 0.5);

        Some(Self {
            ends: places.map(|place| (place / key.width()).as_vec2()),
            half_width: width / 2.0 / key.width() as f32,
            flow: (direction * speed / FASTEST).extend(rise(FOAMING_SLOPES, slope).sqrt()),
        })
    }
}
