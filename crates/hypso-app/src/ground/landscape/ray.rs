//! Where a ray meets the ground.

use bevy::math::{DVec3, Vec3};
use hypso_terrain::Sampler;

use super::Landscape;

/// In metres: the step between samples near the ray's origin.
const LEAST_STEP: f64 = 0.25;
/// Further out a step is this share of the distance, which is about a pixel or two.
const STEP_SHARE: f64 = 0.002;
/// In metres. It ends a ray that has no end of its own.
const GREATEST_DISTANCE: f64 = 1e7;

/// Samples taken in one call, along the ray or within the step that hit.
const BATCH: usize = 64;
/// Each divides the step that hit by [`BATCH`].
const REFINEMENTS: usize = 3;
/// In metres: how far to each side of a hit its slope is measured.
const SLOPE_REACH: f64 = 0.25;

/// Where a ray meets the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GroundHit {
    /// In the world: east, up and south.
    pub position: DVec3,
    /// From the ray's origin, in metres.
    pub distance: f64,
    /// The ground's unit normal.
    pub normal: Vec3,
}

impl Landscape {
    /// Where a ray from a position in the world first meets the ground, within `max_distance`
    /// metres. It passes through water, and from under the ground it hits at once.
    ///
    /// It may pass through a crest that is thinner than 25 cm, or than 0.2% of its distance. It
    /// waits as [`Self::height`] does.
    pub fn cast_ray(&self, from: DVec3, direction: DVec3, max_distance: f64) -> Option<GroundHit> {
        Ray::new(self.0.sampler(), from, direction)?.cast(max_distance)
    }

    /// The same without waiting: as exact as the ground that has been streamed along the ray.
    pub fn cast_ray_so_far(
        &self,
        from: DVec3,
        direction: DVec3,
        max_distance: f64,
    ) -> Option<GroundHit> {
        Ray::new(self.sampler_so_far(), from, direction)?.cast(max_distance)
    }
}

struct Ray {
    sampler: Sampler,
    origin: DVec3,
    direction: DVec3,
}

impl Ray {
    fn new(sampler: Sampler, origin: DVec3, direction: DVec3) -> Option<Self> {
        let direction = direction.try_normalize()?;
        origin.is_finite().then_some(Self {
            sampler,
            origin,
            direction,
        })
    }

    fn cast(mut self, max_distance: f64) -> Option<GroundHit> {
        if max_distance.is_nan() || max_distance < 0.0 {
            return None;
        }
        let end = max_distance.min(GREATEST_DISTANCE);

        let mut start = 0.0;
        loop {
            let step = LEAST_STEP.max(STEP_SHARE * start);
            let stop = end.min(start + step * BATCH as f64);

            if let Some(crossing) = self.first_crossing([start, stop]) {
                return Some(self.hit_within(crossing));
            }
            if stop == end {
                return None;
            }
            start = stop;
        }
    }

    /// The first of a stretch's steps that ends in the ground.
    fn first_crossing(&mut self, [start, stop]: [f64; 2]) -> Option<[f64; 2]> {
        let distance = |step: usize| start + (stop - start) * step as f64 / BATCH as f64;
        let points: Vec<_> = (0..=BATCH).map(|step| self.at(distance(step))).collect();

        let places: Vec<_> = points.iter().map(|point| [point.x, point.z]).collect();
        let heights = self.sampler.heights_at(&places);

        let step = (0..=BATCH).find(|&step| points[step].y <= f64::from(heights[step]))?;
        Some([distance(step.saturating_sub(1)), distance(step)])
    }

    fn hit_within(&mut self, mut crossing: [f64; 2]) -> GroundHit {
        for _ in 0..REFINEMENTS {
            crossing = self.first_crossing(crossing).unwrap_or(crossing);
        }
        let distance = crossing[1];
        let position = self.at(distance);

        let around = [[-1.0, 0.0], [1.0, 0.0], [0.0, -1.0], [0.0, 1.0]].map(|[east, south]| {
            [
                position.x + east * SLOPE_REACH,
                position.z + south * SLOPE_REACH,
            ]
        });
        let heights = self.sampler.heights_at(&around);
        let run = 2.0 * SLOPE_REACH as f32;
        let normal = Vec3::new(heights[0] - heights[1], run, heights[2] - heights[3]);

        GroundHit {
            position,
            distance,
            normal: normal.normalize_or(Vec3::Y),
        }
    }

    fn at(&self, distance: f64) -> DVec3 {
        self.origin + self.direction * distance
    }
}
