//! Moving the camera: flying freely, in orbit round a point on the ground, or on foot.

use std::ops::RangeInclusive;

use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

use super::pose::Pose;
use super::walk::Walker;
use crate::ground::Landscape;

/// In metres a second, on the ground: a run.
const GROUND_SPEED: f64 = 8.0;
/// What each metre of altitude adds to that, so that the ground goes by as fast from any height.
const SPEED_PER_ALTITUDE: f64 = 0.9;
/// What one notch of the wheel multiplies the speed by.
const SPEED_PER_NOTCH: f64 = 1.25;
/// How far the wheel and the panel can change the speed.
pub(crate) const SPEED_FACTORS: RangeInclusive<f64> = 0.02..=100.0;

/// How fast the orbit's middle moves, in radii a second.
const ORBIT_PAN_SPEED: f64 = 0.6;
/// What one notch of the wheel multiplies the orbit's radius by.
const RADIUS_PER_NOTCH: f64 = 0.87;
/// In metres: a few steps.
const LEAST_RADIUS: f64 = 5.0;
/// In metres: as high as the camera goes.
const GREATEST_RADIUS: f64 = 2e6;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    Fly,
    Orbit,
    Walk,
}

/// How the camera moves.
#[derive(Resource)]
pub(crate) struct Flight {
    pub mode: Mode,
    /// Multiplies the speed that the altitude gives.
    pub speed_factor: f64,
    /// Set it to frame the region once.
    pub wants_framing: bool,
    /// How far ahead the point is that the camera orbits, once it has been found.
    orbit_radius: Option<f64>,
    /// Once a walk has begun.
    walker: Option<Walker>,
}

impl Default for Flight {
    fn default() -> Self {
        Self {
            mode: Mode::Fly,
            speed_factor: 1.0,
            wants_framing: false,
            orbit_radius: None,
            walker: None,
        }
    }
}

/// What the person asks for in this frame.
#[derive(Resource, Default)]
pub(super) struct Steering {
    /// How long the frame counts as.
    pub seconds: f64,
    /// Right, up and ahead, in seconds of flight.
    pub travel: DVec3,
    /// Right and down, in degrees.
    pub turn: DVec2,
    /// Of the wheel, away from the person.
    pub notches: f64,
}

impl Steering {
    fn is_idle(&self) -> bool {
        self.travel == DVec3::ZERO && self.turn == DVec2::ZERO && self.notches == 0.0
    }

    /// The travel in the world's axes.
    fn travel_along(&self, right: DVec3, ahead: DVec3) -> DVec3 {
        right * self.travel.x + DVec3::Y * self.travel.y + ahead * self.travel.z
    }
}

pub(super) fn steer(
    steering: Res<Steering>,
    mut flight: ResMut<Flight>,
    mut pose: ResMut<Pose>,
    landscape: Res<Landscape>,
) {
    let mut start = *pose;
    if flight.wants_framing {
        start = Pose::framing(landscape.terrain(), pose.heading);
        flight.wants_framing = false;
        flight.orbit_radius = None;
        if flight.mode == Mode::Walk {
            flight.mode = Mode::Fly;
        }
    }

    if flight.mode != Mode::Orbit {
        flight.orbit_radius = None;
        flight.change_speed(steering.notches);
    }
    if flight.mode != Mode::Walk {
        flight.walker = None;
    }

    let next = match flight.mode {
        Mode::Fly => flight.fly(start, &steering, &landscape),
        Mode::Orbit => flight.orbit(start, &steering, &landscape),
        Mode::Walk => flight.walk(start, &steering, &landscape),
    };
    pose.set_if_neq(next);
}

impl Flight {
    /// Changes to a mode, or from it back to flying.
    pub(super) fn toggle(&mut self, mode: Mode) {
        self.mode = if self.mode == mode { Mode::Fly } else { mode };
    }

    fn change_speed(&mut self, notches: f64) {
        let factor = self.speed_factor * SPEED_PER_NOTCH.powf(notches);
        self.speed_factor = factor.clamp(*SPEED_FACTORS.start(), *SPEED_FACTORS.end());
    }

    fn walk(&mut self, mut start: Pose, steering: &Steering, landscape: &Landscape) -> Pose {
        if self.walker.is_none() {
            start = Walker::landing(start, landscape);
        }

        let walker = self.walker.get_or_insert_default();
        walker.step(start, steering, self.speed_factor, landscape)
    }

    fn fly(&self, start: Pose, steering: &Steering, landscape: &Landscape) -> Pose {
        let altitude = altitude(start.position, landscape).max(0.0);
        let speed = (GROUND_SPEED + SPEED_PER_ALTITUDE * altitude) * self.speed_factor;

        let mut next = start.turned(steering.turn);
        next.position += steering.travel_along(next.right(), next.forward()) * speed;
        next
    }

    fn orbit(&mut self, start: Pose, steering: &Steering, landscape: &Landscape) -> Pose {
        let radius = self
            .orbit_radius
            .unwrap_or_else(|| distance_to_ground(&start, landscape));
        let zoomed = radius * RADIUS_PER_NOTCH.powf(steering.notches);
        let next_radius = zoomed.clamp(LEAST_RADIUS, GREATEST_RADIUS);
        self.orbit_radius = Some(next_radius);

        // Rounding would otherwise move a camera that is left alone.
        if steering.is_idle() {
            return start;
        }

        let turned = start.turned(steering.turn);
        let level_ahead = DVec3::Y.cross(turned.right());
        let pan = steering.travel_along(turned.right(), level_ahead) * ORBIT_PAN_SPEED * radius;
        let target = start.position + start.forward() * radius + pan;
        turned.around(target, next_radius)
    }
}

fn altitude(position: DVec3, landscape: &Landscape) -> f64 {
    position.y - f64::from(landscape.surface_height_so_far(position.x, position.z))
}

/// Along the line of sight, or a fair distance if that meets no ground.
fn distance_to_ground(pose: &Pose, landscape: &Landscape) -> f64 {
    /// Each step goes this many times as far as the last, so the answer is within 8%.
    const GROWTH: f64 = 1.08;

    // About where the ground would be if the camera looked 15° down, and never close by.
    let fair_distance = 4.0 * altitude(pose.position, landscape) + 200.0;
    let farthest = 10.0 * fair_distance;

    let mut distance = LEAST_RADIUS;
    while distance < farthest {
        if altitude(pose.position + pose.forward() * distance, landscape) < 0.0 {
            return distance;
        }
        distance *= GROWTH;
    }
    fair_distance
}
