//! What a survey may ask of the terrain so far.

use super::plane::Place;
use crate::math::Window;

/// The ground at one place, in metres.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spot {
    pub height: f32,
    /// Of fresh water or the sea. It is 0 or less on dry land.
    pub depth: f32,
    /// How far earthworks may move the ground without harm to a stream or a lake.
    pub room: f32,
    /// The distance to a road or a site, which is 0 or less on one. It is right as far as the thing
    /// that is surveyed is wide.
    pub from_built: f32,
}

impl Spot {
    pub(super) fn is_wet(&self) -> bool {
        self.depth > 0.0
    }

    /// On a road or a site, and not in its gap for a bridge.
    pub(super) fn is_built_on(&self) -> bool {
        self.from_built <= 0.0 && self.room > 0.0
    }

    /// The height of the water, or else of the ground.
    pub(super) fn top(&self) -> f64 {
        f64::from(self.height) + f64::from(self.depth.max(0.0))
    }
}

/// The terrain before a placed thing. An answer of `None` means that the work is cancelled.
pub(crate) trait Ground {
    /// Without features smaller than `detail` metres.
    fn heights(&mut self, places: &[Place], detail: f64) -> Option<Vec<f32>>;

    /// Along a line of places about `spacing` apart. No stream passes between two of them.
    fn along(&mut self, places: &[Place], spacing: f64) -> Option<Vec<Spot>>;

    /// Over a window, without features that are much smaller than its spacing.
    fn over(&mut self, window: &Window) -> Option<Vec<Spot>>;
}
