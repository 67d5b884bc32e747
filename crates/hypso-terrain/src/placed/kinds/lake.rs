//! Lakes at a level of the config's choice.

use std::f64::consts::TAU;

use hypso_noise::derive_seed;

use crate::placed::ground::Ground;
use crate::placed::limits::{Limits, Rim, Shore, eased, flared, least, most, share};
use crate::placed::line::{Course, Line};
use crate::placed::patch::{Lanes, PATCH, Patch};
use crate::placed::plane::{Place, moved};

/// The shore is looked for along so many rays from the middle, at so many places on each.
const RAYS: usize = 160;
const TRIALS: usize = 17;
/// How far noise moves the shore, and how far the land may draw it, as shares of the radius where
/// `bays` is 1.
const NOISE: f64 = 0.3;
const PLAY: f64 = 0.4;
/// The most bays that noise makes round a lake.
const FINEST_BAYS: u64 = 28;
/// Ground within this share of the radius of the level is as good as a shore.
const NEARLY_LEVEL: f64 = 0.006;
const SMOOTHINGS: usize = 3;
/// The bed takes this share of the radius to reach its depth.
const SHELF: f32 = 0.6;
/// The least width of a bank, as a share of the radius, and the most, in metres.
const NARROWEST_BANK: f64 = 0.15;
const WIDEST_BANK: f64 = 20_000.0;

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
    /// How far banks take to meet the ground: where it is higher than the rim, and where lower.
    cut_width: f32,
    fill_width: f32,
}

/// A seed's `number`th draw, from 0 to 1.
pub(super) fn draw(seed: u64, number: u64) -> f64 {
    (derive_seed(seed, number) >> 32) as f64 / f64::from(u32::MAX)
}

impl LakePlan {
    pub(in crate::placed) fn survey(&self, ground: &mut dyn Ground, id: u64) -> Option<Basin> {
        let radii: Vec<_> = (0..RAYS).flat_map(|ray| self.trials(ray)).collect();
        let on_ray = |(index, &radius)| self.on_ray(index / TRIALS, radius);
        let places: Vec<_> = radii.iter().enumerate().map(on_ray).collect();

        let detail = self.radius / 32.0;
        let heights = ground.heights(&places, detail)?;
        let level = self.level.unwrap_or_else(|| lower_ground(&heights));

        let course = self.shore(&radii, &heights, level)?;
        let (mut highest, mut lowest) = (0.0_f64, 0.0_f64);
        for height in ground.heights(&course.stations, detail)? {
            highest = highest.max(f64::from(height) - level);
            lowest = lowest.max(level - f64::from(height));
        }

        let rim_width = (0.1 * self.radius).clamp(2.0, 30.0);
        let rim = Rim {
            height: (0.2 + 0.04 * rim_width) as f32,
            width: rim_width as f32,
        };
        // An eased bank is half as steep again in its middle as on the whole.
        let width = |gap: f64| {
            let width = NARROWEST_BANK * self.radius + 1.5 * (gap + 1.0) / self.bank;
            width.min(WIDEST_BANK) as f32
        };
        let (cut_width, fill_width) = (width(highest), width(lowest));

        let reach = most(cut_width, rim.width + fill_width);
        Some(Basin {
            line: Line::new(&course, &vec![level; course.stations.len()], |_| reach),
            outline: course.stations,
            center: self.center,
            radius: self.radius as f32,
            level: level as f32,
            rim,
            id,
            depth: self.depth as f32,
            cut_width,
            fill_width,
        })
    }

    fn on_ray(&self, ray: usize, radius: f64) -> Place {
        let (sin, cos) = libm::sincos(TAU * ray as f64 / RAYS as f64);
        moved(self.center, [cos, sin], radius)
    }

    /// The distances along a ray at which the shore may lie.
    fn trials(&self, ray: usize) -> [f64; TRIALS] {
        let (mut noise, mut total) = (0.0, 0.0);
        for bays in 2..=FINEST_BAYS {
            let size = (0.3 + draw(self.seed, 2 * bays)) / bays as f64;
            let turns = (bays * ray as u64) as f64 / RAYS as f64 + draw(self.seed, 2 * bays + 1);
            noise += size * libm::sin(TAU * turns);
            total += size * size;
        }

        // Within -1..1.
        let noise = noise / (noise * noise + total).sqrt();
        std::array::from_fn(|trial| {
            self.radius * (1.0 + self.bays * (NOISE * noise + PLAY * across(trial)))
        })
    }

    /// On each ray it lies where the ground is nearest to the level, which moves least earth.
    fn shore(&self, radii: &[f64], heights: &[f32], level: f64) -> Option<Course> {
        let on_one_ray = |(radii, heights): (&[f64], &[f32])| {
            let (mut sum, mut total) = (0.0, 0.0);
            for trial in 0..TRIALS {
                let gap = (f64::from(heights[trial]) - level).abs() / self.radius + NEARLY_LEVEL;
                let weight = (1.1 - across(trial) * across(trial)) / (gap * gap * gap);
                sum += weight * radii[trial];
                total += weight;
            }
            sum / total
        };
        let rays = radii.chunks(TRIALS).zip(heights.chunks(TRIALS));
        let mut shore: Vec<_> = rays.map(on_one_ray).collect();

        for _ in 0..SMOOTHINGS {
            let at = |ray: usize| shore[ray % RAYS];
            let smoothed = |ray: usize| 0.5 * at(ray) + 0.25 * (at(ray + 1) + at(ray + RAYS - 1));
            shore = (0..RAYS).map(smoothed).collect();
        }

        let corners = (0..=RAYS).map(|ray| self.on_ray(ray % RAYS, shore[ray % RAYS]));
        Course::through(&corners.collect::<Vec<_>>(), self.radius)
    }
}

/// From -1 for the first trial to 1 for the last.
fn across(trial: usize) -> f64 {
    2.0 * trial as f64 / (TRIALS - 1) as f64 - 1.0
}

/// The height that a quarter of the trials lie under.
fn lower_ground(heights: &[f32]) -> f64 {
    let mut sorted = heights.to_vec();
    sorted.sort_by(f32::total_cmp);
    sorted[sorted.len() / 4].into()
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

    /// Its banks are the land's own shapes, scaled down toward the shore.
    pub(in crate::placed) fn shape(
        &self,
        patch: &Patch,
        shore: &Shore,
        limits: &Limits,
        heights: &mut Lanes,
    ) {
        for lane in patch.lanes() {
            let (ground, outside) = (heights[lane], shore.outside[lane]);

            let (own, kept) = if outside < 0.0 {
                let t = share(-outside / (SHELF * self.radius));
                let bed = self.level - self.depth * (0.5 * t * (2.0 - t) + 0.5 * eased(t));
                let is_deeper = ground < bed;
                (
                    bed,
                    f32::from(is_deeper) * eased(-outside / self.fill_width),
                )
            } else {
                let rim = self.level + self.rim.lip(outside);
                let way_out = if ground > rim {
                    outside / self.cut_width
                } else {
                    (outside - self.rim.width) / self.fill_width
                };
                (rim, eased(way_out))
            };
            let wanted = ground + (own - ground) * (1.0 - kept);

            // It fills no other lake, and cuts another rim only for its own water.
            let breach = flared(self.rim.width - outside, 1.0, self.rim.width);
            let floor = least(ground, limits.floor[lane] - breach);
            heights[lane] = least(most(wanted, floor), ground + limits.lake_room[lane]);
        }
    }
}
