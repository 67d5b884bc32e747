//! Walking on the ground, and jumping.

use bevy::math::DVec3;

use super::camera::CLEARANCE;
use super::flight::Steering;
use super::pose::Pose;
use crate::ground::Landscape;

/// In metres a second, on level ground: a brisk walk.
const PACE: f64 = 2.0;
/// A climb this steep, as rise over run, halves the pace.
const HALVING_GRADE: f64 = 0.7;
/// In metres a second, upward: it clears most of a metre.
const JUMP_SPEED: f64 = 4.2;
/// In metres a second, each second.
const GRAVITY: f64 = 9.81;
/// In degrees: a walk starts with a look at the horizon, and a little ground.
const FIRST_PITCH: f64 = -4.0;
/// In metres. From lower down, a walk starts right below the camera.
const LOWEST_FLIGHT: f64 = 30.0;
/// In altitudes. So it does if the camera looks at ground that is further off.
const FARTHEST_LANDING: f64 = 10.0;

#[derive(Default)]
pub(super) struct Walker {
    /// In metres a second, upward, during a jump.
    rise: Option<f64>,
}

impl Walker {
    /// Where a walk starts: from the air, on the ground that the camera looks at.
    pub(super) fn landing(start: Pose, landscape: &Landscape) -> Pose {
        let eye = start.position;
        let altitude = eye.y - f64::from(landscape.surface_height_so_far(eye.x, eye.z));
        let hit = landscape.cast_ray_so_far(eye, start.forward(), FARTHEST_LANDING * altitude);
        let hit = hit.filter(|_| altitude > LOWEST_FLIGHT);

        Pose {
            position: hit.map_or(eye, |hit| hit.position),
            pitch: FIRST_PITCH,
            ..start
        }
    }

    pub(super) fn step(
        &mut self,
        start: Pose,
        steering: &Steering,
        speed_factor: f64,
        landscape: &Landscape,
    ) -> Pose {
        let eye_level =
            |at: DVec3| f64::from(landscape.surface_height_so_far(at.x, at.z)) + CLEARANCE;

        let mut next = start.turned(steering.turn);
        let ahead = DVec3::Y.cross(next.right());
        let travel = next.right() * steering.travel.x + ahead * steering.travel.z;

        let climb =
            eye_level(start.position + travel.normalize_or_zero()) - eye_level(start.position);
        let pace = PACE * speed_factor / (1.0 + climb.max(0.0) / HALVING_GRADE);
        next.position += travel * pace;

        let floor = eye_level(next.position);
        next.position.y = self.height_after(start.position.y, floor, steering);
        next
    }

    fn height_after(&mut self, height: f64, floor: f64, steering: &Steering) -> f64 {
        let take_off = (steering.travel.y > 0.0).then_some(JUMP_SPEED);
        let Some(rise) = self.rise.or(take_off) else {
            return floor;
        };

        let next_rise = rise - GRAVITY * steering.seconds;
        let height = height + (rise + next_rise) / 2.0 * steering.seconds;
        self.rise = (height > floor).then_some(next_rise);
        height.max(floor)
    }
}
