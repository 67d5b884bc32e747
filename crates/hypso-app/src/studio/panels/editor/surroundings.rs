//! What the editor knows of the scene, so that new values suit it.

use bevy::math::{DVec2, Vec3Swizzles};

use crate::ground::Landscape;
use crate::studio::panels::writing::round_place;
use crate::studio::scene::Pose;

/// In metres: ground that is further off is lost in the haze.
const FARTHEST_FOCUS: f64 = 30_000.0;
/// A place that was not pointed at is written as if seen from here, in metres: to the nearest 10.
const COARSE_DISTANCE: f64 = 10_000.0;

pub(super) struct Surroundings<'a> {
    pub landscape: Option<&'a Landscape>,
    pub pose: Option<Pose>,
}

impl Surroundings<'_> {
    /// The ground that the camera looks at, or else that below it.
    pub(super) fn focus(&self) -> Option<DVec2> {
        let Pose { position, .. } = self.pose?;
        let forward = self.pose?.forward();
        let hit = self
            .landscape?
            .cast_ray_so_far(position, forward, FARTHEST_FOCUS);

        let focus = hit.map_or(position, |hit| hit.position);
        Some(round_place(focus.xz(), COARSE_DISTANCE))
    }

    /// Of the ground or the water, to a tenth of a metre.
    pub(super) fn height_at(&self, place: DVec2) -> f64 {
        let height = |landscape: &Landscape| landscape.surface_height_so_far(place.x, place.y);
        let height = f64::from(self.landscape.map_or(0.0, height));
        // Adding zero turns -0 into 0.
        (height * 10.0).round() / 10.0 + 0.0
    }
}
