//! Where the camera is, and the places that it starts from.

use bevy::math::{DQuat, DVec2, DVec3};
use bevy::prelude::Resource;
use hypso_terrain::{Terrain, Window};

/// In degrees: steep enough to show a region's plan, and flat enough to show its relief.
const FRAMING_PITCH: f64 = -42.0;
/// In widths of the region, from its middle: at that pitch it just fits the picture.
const FRAMING_DISTANCE: f64 = 1.35;

/// In degrees: off north, so that the default sun in the west lights the ground from the side.
const SCENIC_HEADING: f64 = 25.0;
/// In degrees: it leaves a strip of sky.
const SCENIC_PITCH: f64 = -15.0;
/// In widths of the region, from its middle: just outside it.
const SCENIC_DISTANCE: f64 = 0.75;
/// In widths of the region, over its summit.
const SCENIC_RISE: f64 = 0.1;

/// Where the viewer's camera is and which way it looks.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
pub struct Pose {
    pub(crate) position: DVec3,
    pub(crate) heading: f64,
    pub(crate) pitch: f64,
}

impl Pose {
    /// East, up and south in metres. Heading 0 looks north and 90 east; pitch -90 looks down.
    pub fn new(position: [f64; 3], heading: f64, pitch: f64) -> Self {
        Self {
            position: position.into(),
            heading: heading.rem_euclid(360.0),
            pitch: pitch.clamp(-90.0, 90.0),
        }
    }

    /// At the origin.
    pub(super) fn facing(heading: f64, pitch: f64) -> Self {
        Self::new([0.0; 3], heading, pitch)
    }

    /// Has the whole region in the picture.
    pub(super) fn framing(terrain: &Terrain, heading: f64) -> Self {
        let region = RegionExtent::of(terrain);
        Self::facing(heading, FRAMING_PITCH).around(region.middle, FRAMING_DISTANCE * region.size)
    }

    /// The config's own view, or else across the region from just over its summits.
    pub(super) fn scenic(terrain: &Terrain) -> Self {
        if let Some(view) = &terrain.config().terrain().view {
            let [east, south] = view.from;
            return Self::new([east, view.height, south], view.heading, view.pitch);
        }

        let region = RegionExtent::of(terrain);
        let distance = SCENIC_DISTANCE * region.size;
        let mut pose = Self::facing(SCENIC_HEADING, 0.0).around(region.middle, distance);
        pose.position.y = region.summit + SCENIC_RISE * region.size;
        pose.pitch = SCENIC_PITCH;
        pose
    }

    pub(super) fn rotation(&self) -> DQuat {
        let heading = DQuat::from_rotation_y(-self.heading.to_radians());
        let pitch = DQuat::from_rotation_x(self.pitch.to_radians());
        heading * pitch
    }

    pub(crate) fn forward(&self) -> DVec3 {
        self.rotation() * DVec3::NEG_Z
    }

    pub(super) fn right(&self) -> DVec3 {
        self.rotation() * DVec3::X
    }

    /// Turned right and down, by degrees.
    pub(super) fn turned(self, turn: DVec2) -> Self {
        Self::new(
            self.position.into(),
            self.heading + turn.x,
            self.pitch - turn.y,
        )
    }

    /// Moved so that it looks at `target` from `distance` away.
    pub(super) fn around(self, target: DVec3, distance: f64) -> Self {
        Self {
            position: target - self.forward() * distance,
            ..self
        }
    }
}

/// Where the config's region lies, with the sea as its floor.
struct RegionExtent {
    /// At its mean height.
    middle: DVec3,
    size: f64,
    summit: f64,
}

impl RegionExtent {
    /// Along a side: enough to place a camera by.
    const SAMPLES: usize = 33;

    fn of(terrain: &Terrain) -> Self {
        let region = &terrain.config().terrain().region;
        let center = DVec2::from(region.center);
        let corner = center - region.size / 2.0;
        let spacing = region.size / (Self::SAMPLES - 1) as f64;
        let window = Window::new(corner.into(), spacing, [Self::SAMPLES; 2]);

        let mut heights = [0.0; Self::SAMPLES * Self::SAMPLES];
        let mut sampler = terrain.sampler();
        sampler.never_wait();
        sampler.heights(&window, &mut heights);
        let floor = terrain.sea_level().unwrap_or(f32::MIN);
        let heights = heights.map(|height| f64::from(height.max(floor)));

        let mean = heights.iter().sum::<f64>() / heights.len() as f64;
        Self {
            middle: DVec3::new(center.x, mean, center.y),
            size: region.size,
            summit: heights.into_iter().fold(mean, f64::max),
        }
    }
}
