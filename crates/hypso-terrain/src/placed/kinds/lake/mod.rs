//! Lakes at a level of the config's choice.
//!
//! `outline` finds the shore on a `chart`, and `posts` spreads the earthworks from it.

mod chart;
mod outline;
mod posts;

use crate::placed::ground::Ground;
use crate::placed::limits::{Limits, Rim, Shore, eased, flared, least, most, share};
use crate::placed::line::Line;
use crate::placed::patch::{Lanes, PATCH, Patch};
use crate::placed::plane::Place;
use posts::{MOST_SHORTENED, Posts};

/// The width over which the land's bumps die down toward the water, as a share of the radius.
const STRAND: f32 = 0.08;
/// The least width of a bank, as a share of the radius, and the most, in metres.
const NARROWEST_BANK: f32 = 0.2;
const WIDEST_BANK: f32 = 20_000.0;
/// A cut bank keeps at least this share of the height above the water that it would have if it were
/// only scaled down. So no dry hollow is dug behind the shore.
const LEAST_KEPT: f32 = 0.4;

pub(crate) struct LakePlan {
    pub center: Place,
    pub radius: f64,
    pub level: Option<f64>,
    pub depth: f64,
    pub bays: f64,
    /// As rise over run.
    pub bank: f64,
    pub seed: u64,
}

pub(in crate::placed) struct Basin {
    pub line: Line,
    /// Clockwise, and ending on its first place.
    pub outline: Vec<Place>,
    pub center: Place,
    pub radius: f32,
    pub level: f32,
    pub rim: Rim,
    pub id: u64,
    depth: f32,
    /// How far the bed takes to reach that depth.
    shelf: f32,
    bank: f32,
    posts: Posts,
}

impl LakePlan {
    pub(in crate::placed) fn survey(&self, ground: &mut dyn Ground, id: u64) -> Option<Basin> {
        let (course, level) = self.outline(ground)?;

        let (radius, bank) = (self.radius as f32, self.bank as f32);
        let rim_width = (0.1 * radius).clamp(2.0, 30.0);
        let rim = Rim {
            height: 0.2 + 0.04 * rim_width,
            width: rim_width,
        };

        let posts = Posts::survey(&course, self.center, level as f32, rim, ground)?;
        let widest = MOST_SHORTENED * (rim.width + bank_width(posts.widest_gap(), radius, bank));
        let reach = most(1.01 * widest, rim.width + strand_width(radius));
        Some(Basin {
            line: Line::new(&course, &vec![level; course.stations.len()], |_| reach),
            outline: course.stations,
            center: self.center,
            radius,
            level: level as f32,
            rim,
            id,
            depth: self.depth as f32,
            shelf: posts.origin_distance(),
            bank,
            posts,
        })
    }
}

/// How far a bank takes to meet ground that lay a `gap` above or below the water.
fn bank_width(gap: f32, radius: f32, bank: f32) -> f32 {
    // An eased bank is half as steep again in its middle as on the whole.
    let width = NARROWEST_BANK * radius + 1.5 * (gap.abs() + 1.0) / bank;
    least(width, WIDEST_BANK)
}

fn strand_width(radius: f32) -> f32 {
    2.0 + STRAND * radius
}

impl Basin {
    pub(in crate::placed) fn shore(&self, pieces: &[u32], patch: &Patch) -> Shore {
        let feet = self.line.feet(pieces, patch);

        let mut outside = feet.distances;
        for lane in patch.lanes() {
            if self.line.encloses(&feet, lane) {
                outside[lane] = -outside[lane];
            }
        }
        Shore {
            outside,
            surface: [self.level; PATCH],
            rim: self.rim,
        }
    }

    pub(in crate::placed) fn shape(
        &self,
        patch: &Patch,
        shore: &Shore,
        limits: &Limits,
        heights: &mut Lanes,
    ) {
        let [distances, gaps] = self.posts.seen_from(patch, &shore.outside);

        for lane in patch.lanes() {
            let (ground, outside) = (heights[lane], shore.outside[lane]);
            let wanted = if outside < 0.0 {
                self.bed(ground, distances[lane], gaps[lane])
            } else {
                let moved = self.moved_land(ground, distances[lane], gaps[lane]);
                self.with_rim(moved, outside)
            };

            // It fills no other lake, and cuts another rim only for its own water.
            let breach = flared(self.rim.width - outside, 1.0, self.rim.width);
            let floor = least(ground, limits.floor[lane] - breach);
            heights[lane] = least(most(wanted, floor), ground + limits.lake_room[lane]);
        }
    }

    /// Ground that is lower already stays, away from the shore.
    fn bed(&self, ground: f32, distance: f32, gap: f32) -> f32 {
        let t = share(distance / self.shelf);
        let bed = self.level - self.depth * (0.5 * t * (2.0 - t) + 0.5 * eased(t));
        let kept = eased(distance / bank_width(gap, self.radius, self.bank));
        bed + least(ground - bed, 0.0) * kept
    }

    /// The land is lifted or lowered to the water with its own shapes on it.
    fn moved_land(&self, ground: f32, distance: f32, gap: f32) -> f32 {
        let width = self.rim.width + bank_width(gap, self.radius, self.bank);
        let kept = eased(distance / width);

        let lowest = self.level + (ground - self.level) * kept * LEAST_KEPT;
        most(ground - gap * (1.0 - kept), least(lowest, ground))
    }

    fn with_rim(&self, ground: f32, outside: f32) -> f32 {
        let rim = self.level + self.rim.lip(outside);
        let level_for = if ground > rim { 0.0 } else { self.rim.width };
        let kept = eased((outside - level_for) / strand_width(self.radius));
        ground + (rim - ground) * (1.0 - kept)
    }
}
