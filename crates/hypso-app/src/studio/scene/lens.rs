//! Between positions in the world and points in the picture.

use bevy::math::{DVec2, DVec3};

use super::camera::FIELD_OF_VIEW;
use super::pose::Pose;

/// In metres ahead of the camera. What is nearer is not in the picture.
const NEAREST: f64 = 0.3;

/// Points count right and down from the picture's corner, in the unit of its size.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Lens {
    pose: Pose,
    middle: DVec2,
    /// How far from the middle a thing is drawn that is 45° off the line of sight.
    focal_length: f64,
}

impl Lens {
    pub(crate) fn new(pose: Pose, size: DVec2) -> Self {
        let half_angle = f64::from(FIELD_OF_VIEW).to_radians() / 2.0;
        Self {
            pose,
            middle: size / 2.0,
            focal_length: size.y / 2.0 / half_angle.tan(),
        }
    }

    pub(crate) fn eye(&self) -> DVec3 {
        self.pose.position
    }

    /// The level direction to the right.
    pub(crate) fn right(&self) -> DVec3 {
        self.pose.right()
    }

    /// The unit direction from the eye to what is seen at a point.
    pub(crate) fn direction_at(&self, point: DVec2) -> DVec3 {
        let offset = (point - self.middle) / self.focal_length;
        self.pose.rotation() * DVec3::new(offset.x, -offset.y, -1.0).normalize()
    }

    /// `None` behind the camera.
    pub(crate) fn point_of(&self, position: DVec3) -> Option<DVec2> {
        let seen = self.pose.rotation().inverse() * (position - self.eye());
        let depth = -seen.z;

        let offset = DVec2::new(seen.x, -seen.y) / depth;
        (depth > NEAREST).then(|| self.middle + offset * self.focal_length)
    }
}
