//! Flying and orbiting with the keys and the mouse.

use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

use super::camera::{CameraSystems, Pose};
use crate::Landscape;
use crate::ground::Overlays;

const DEGREES_A_PIXEL: f64 = 0.16;
const DEGREES_A_SECOND: f64 = 70.0;
/// The longest step, so that the first frame after a rest does not leap.
const LONGEST_FRAME: f64 = 0.1;

/// The keys, for the panels to list.
pub(super) const KEYS: [(&str, &str); 9] = [
    ("W A S D", "move"),
    ("E, Q", "up, down"),
    ("Shift", "faster"),
    ("drag, arrows", "look"),
    ("wheel", "speed, or distance in orbit"),
    ("O", "orbit or fly"),
    ("F", "frame the region"),
    ("1 to 4", "overlays"),
    ("H", "hide the panels"),
];

pub(super) fn plugin(app: &mut App) {
    let ready = resource_exists::<Pose>.and_then(resource_exists::<Landscape>);
    app.init_resource::<Flight>()
        .init_resource::<Intent>()
        .init_resource::<Captured>();
    app.add_systems(
        Update,
        (read_mouse, read_keys, steer.run_if(ready))
            .chain()
            .before(CameraSystems),
    );
}

#[derive(Resource)]
pub(super) struct Flight {
    pub orbit: bool,
    /// Multiplies the speed that the height gives.
    pub speed: f64,
    /// Set to frame the region.
    pub frame: bool,
    /// How far ahead the point is that the camera orbits.
    distance: Option<f64>,
}

impl Default for Flight {
    fn default() -> Self {
        Self {
            orbit: false,
            speed: 1.0,
            frame: false,
            distance: None,
        }
    }
}

/// The input that the panels took in the last frame.
#[derive(Resource, Default)]
pub(super) struct Captured {
    pub pointer: bool,
    pub drag: bool,
    pub keys: bool,
}

/// What the person asks for in this frame.
#[derive(Resource, Default)]
struct Intent {
    /// Right, up and ahead, in seconds of flight.
    travel: DVec3,
    /// Right and down, in degrees.
    turn: DVec2,
    wheel: f64,
}

fn read_mouse(
    (buttons, scroll): (Res<ButtonInput<MouseButton>>, Res<AccumulatedMouseScroll>),
    mut moves: MessageReader<CursorMoved>,
    panels: Res<Captured>,
    mut intent: ResMut<Intent>,
    mut dragging: Local<bool>,
) {
    const LOOK: [MouseButton; 3] = [MouseButton::Left, MouseButton::Right, MouseButton::Middle];
    let moved: Vec2 = moves.read().filter_map(|event| event.delta).sum();
    let on_panels = panels.pointer;
    // The panels learn of a press a frame late, so a drag counts from the frame after it starts.
    let turn = if *dragging && !panels.drag {
        moved.as_dvec2() * DEGREES_A_PIXEL
    } else {
        DVec2::ZERO
    };
    *dragging = buttons.any_pressed(LOOK)
        && if buttons.any_just_pressed(LOOK) {
            !on_panels
        } else {
            *dragging
        };
    let lines = scroll.delta.y
        / if scroll.unit == MouseScrollUnit::Line {
            1.0
        } else {
            40.0
        };
    *intent = Intent {
        travel: DVec3::ZERO,
        turn,
        wheel: if on_panels { 0.0 } else { lines.into() },
    };
}

fn read_keys(
    keys: Res<ButtonInput<KeyCode>>,
    (panels, time): (Res<Captured>, Res<Time<Real>>),
    mut intent: ResMut<Intent>,
    mut flight: ResMut<Flight>,
    mut overlays: ResMut<Overlays>,
) {
    use KeyCode::*;
    // A tap can begin and end within one slow frame.
    let held = |codes: &[KeyCode]| {
        f64::from(
            codes
                .iter()
                .any(|&key| keys.pressed(key) || keys.just_pressed(key)),
        )
    };
    if panels.keys || held(&[ControlLeft, ControlRight, SuperLeft, SuperRight]) > 0.0 {
        return;
    }
    let axis = |more: &[KeyCode], less: &[KeyCode]| held(more) - held(less);
    let seconds = time.delta_secs_f64().min(LONGEST_FRAME);
    let travel = DVec3::new(
        axis(&[KeyD], &[KeyA]),
        axis(&[KeyE, Space], &[KeyQ, KeyC]),
        axis(&[KeyW], &[KeyS]),
    );
    intent.travel =
        travel.normalize_or_zero() * seconds * (1.0 + 4.0 * held(&[ShiftLeft, ShiftRight]));
    intent.turn += DVec2::new(
        axis(&[ArrowRight], &[ArrowLeft]),
        axis(&[ArrowDown], &[ArrowUp]),
    ) * DEGREES_A_SECOND
        * seconds;
    flight.orbit ^= keys.just_pressed(KeyO);
    flight.frame |= keys.just_pressed(KeyF);
    for (overlay, _) in [Digit1, Digit2, Digit3, Digit4]
        .into_iter()
        .enumerate()
        .filter(|(_, key)| keys.just_pressed(*key))
    {
        overlays.0[overlay] ^= true;
    }
}

fn steer(
    intent: Res<Intent>,
    mut flight: ResMut<Flight>,
    mut pose: ResMut<Pose>,
    landscape: Res<Landscape>,
) {
    let mut next = *pose;
    let framed = std::mem::take(&mut flight.frame);
    if framed {
        next = Pose::framing(landscape.terrain(), pose.heading);
    }
    let turned = Pose::new(
        next.position.into(),
        next.heading + intent.turn.x,
        next.pitch - intent.turn.y,
    );
    let right = turned.rotation() * DVec3::X;
    let step = |ahead: DVec3| {
        right * intent.travel.x + DVec3::Y * intent.travel.y + ahead * intent.travel.z
    };
    if flight.orbit {
        let distance = flight
            .distance
            .filter(|_| !framed)
            .unwrap_or_else(|| distance_to_ground(&next, &landscape));
        let target = next.position
            + next.forward() * distance
            + step(DVec3::Y.cross(right)) * 0.6 * distance;
        let closer = (distance * 0.87f64.powf(intent.wheel)).clamp(5.0, 2e6);
        if intent.turn != DVec2::ZERO || intent.travel != DVec3::ZERO || intent.wheel != 0.0 {
            next = turned.around(target, closer);
        }
        flight.distance = Some(closer);
    } else {
        flight.speed = (flight.speed * 1.25f64.powf(intent.wheel)).clamp(0.02, 100.0);
        let speed = (8.0 + 0.9 * altitude(next.position, &landscape).max(0.0)) * flight.speed;
        next = Pose {
            position: next.position + step(turned.forward()) * speed,
            ..turned
        };
        flight.distance = None;
    }
    pose.set_if_neq(next);
}

fn altitude(position: DVec3, landscape: &Landscape) -> f64 {
    position.y - f64::from(landscape.surface_height(position.x, position.z))
}

/// Along the line of sight, or a fair distance if that meets no ground.
fn distance_to_ground(pose: &Pose, landscape: &Landscape) -> f64 {
    let fair = 4.0 * altitude(pose.position, landscape) + 200.0;
    let steps = std::iter::successors(Some(5.0), |distance| Some(distance * 1.08));
    let mut within_sight = steps.take_while(|&distance| distance < 10.0 * fair);
    within_sight
        .find(|&distance| altitude(pose.position + pose.forward() * distance, landscape) < 0.0)
        .unwrap_or(fair)
}
