//! A shore as it is seen from further off.
//!
//! The distance to the nearest shore has a crease behind every headland. A sum over posts all round
//! the shore has none, and also spreads what was measured at each post over the land.

use std::f32::consts::FRAC_PI_2;

use crate::placed::ground::Ground;
use crate::placed::limits::{Rim, eased, least, most};
use crate::placed::line::Course;
use crate::placed::patch::{Lanes, PATCH, Patch};
use crate::placed::plane::{Place, between, heading, moved, offset, rightward};

const POSTS: usize = 128;
/// The smooth distance takes over within this many times the posts' spacing.
const HANDOVER: f32 = 2.5;
/// The true distance is at most this many times the smooth one.
pub(super) const MOST_SHORTENED: f32 = 2.0;

pub(super) struct Posts {
    origin: Place,
    /// Along the shore, in metres.
    spacing: f32,
    /// From the origin, in spacings.
    places: Vec<[f32; 2]>,
    /// How far the ground lay above the water, or above the rim behind the post if that is less.
    gaps: Vec<f32>,
}

impl Posts {
    pub(super) fn survey(
        shore: &Course,
        origin: Place,
        level: f32,
        rim: Rim,
        ground: &mut dyn Ground,
    ) -> Option<Self> {
        let Course {
            stations,
            distances,
            ..
        } = shore;
        let spacing = distances[distances.len() - 1] / POSTS as f64;

        let place = |post: usize, inland: f64| {
            let along = post as f64 * spacing;
            let next = distances.partition_point(|&distance| distance <= along);
            let share = (along - distances[next - 1]) / (distances[next] - distances[next - 1]);
            let (from, to) = (stations[next - 1], stations[next]);
            moved(
                between(from, to, share),
                rightward(heading(from, to)),
                -inland,
            )
        };
        let ring = |inland| -> Vec<_> { (0..POSTS).map(|post| place(post, inland)).collect() };

        let places = ring(0.0);
        let heights = ground.heights(&places, spacing)?;
        let behind = ground.heights(&ring(1.5 * f64::from(rim.width)), spacing)?;
        let gap = |post: usize| least(heights[post], behind[post] - rim.height) - level;

        let local = |&place: &Place| offset(origin, place).map(|x| (x / spacing) as f32);
        Some(Self {
            origin,
            spacing: spacing as f32,
            places: places.iter().map(local).collect(),
            gaps: (0..POSTS).map(gap).collect(),
        })
    }

    pub(super) fn widest_gap(&self) -> f32 {
        self.gaps.iter().map(|gap| gap.abs()).fold(0.0, most)
    }

    /// For each sample, a smooth distance to the shore and the gap there. `outside` has the true
    /// distances, of either sign.
    pub(super) fn seen_from(&self, patch: &Patch, outside: &Lanes) -> [Lanes; 2] {
        let local = patch.seen_from(self.origin);
        let [east, south] = local.map(|axis| axis.map(|x| x / self.spacing));

        let mut weights = [f32::MIN_POSITIVE; PATCH];
        let mut gaps = [0.0; PATCH];
        for (&[x, z], &gap) in self.places.iter().zip(&self.gaps) {
            for lane in patch.lanes() {
                let (dx, dz) = (east[lane] - x, south[lane] - z);
                let square = dx * dx + dz * dz + 1.0;
                let weight = 1.0 / (square * square);
                weights[lane] += weight;
                gaps[lane] += weight * gap;
            }
        }

        let mut distances = [0.0; PATCH];
        for lane in patch.lanes() {
            gaps[lane] /= weights[lane];

            // Beside a straight shore, this is the true distance.
            let softened = libm::cbrtf(FRAC_PI_2 / weights[lane]);
            let smooth = self.spacing * most(softened * softened - 1.0, 0.0).sqrt();

            let exact = outside[lane].abs();
            let share = eased(exact / (HANDOVER * self.spacing));
            distances[lane] = exact + (most(smooth, exact / MOST_SHORTENED) - exact) * share;
        }
        [distances, gaps]
    }

    /// The smooth distance of the origin, or a little less.
    pub(super) fn origin_distance(&self) -> f32 {
        let weight = |&[x, z]: &[f32; 2]| {
            let square = x * x + z * z + 1.0;
            1.0 / (square * square)
        };
        let softened = libm::cbrtf(FRAC_PI_2 / self.places.iter().map(weight).sum::<f32>());
        self.spacing * most(softened - 1.0, 1.0)
    }
}
