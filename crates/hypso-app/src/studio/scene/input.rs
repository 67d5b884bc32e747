//! Reading the keys and the mouse.

use bevy::ecs::system::SystemParam;
use bevy::input::mouse::{AccumulatedMouseScroll, MouseScrollUnit};
use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

use super::flight::{Flight, Steering};
use crate::ground::{Overlay, Overlays};

/// How fast a drag turns the camera.
const DEGREES_A_PIXEL: f64 = 0.16;
/// How fast the arrows do.
const DEGREES_A_SECOND: f64 = 70.0;
/// What Shift multiplies the speed by.
const SHIFT_SPEED: f64 = 5.0;
/// How far a touchpad scrolls for one notch of a wheel.
const PIXELS_A_NOTCH: f32 = 40.0;
/// In seconds: the longest step, so that the first frame after a rest does not leap.
const LONGEST_FRAME: f64 = 0.1;

const DRAG_BUTTONS: [MouseButton; 3] = [MouseButton::Left, MouseButton::Right, MouseButton::Middle];

/// The keys and their meanings, for the panels to list.
pub(crate) const KEYS: [(&str, &str); 9] = [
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

/// The input that the panels took in the last frame.
#[derive(Resource, Default)]
pub(crate) struct PanelCapture {
    pub pointer: bool,
    pub drag: bool,
    pub keys: bool,
}

pub(super) fn read_mouse(
    buttons: Res<ButtonInput<MouseButton>>,
    scroll: Res<AccumulatedMouseScroll>,
    mut moves: MessageReader<CursorMoved>,
    panels: Res<PanelCapture>,
    mut steering: ResMut<Steering>,
    mut is_dragging: Local<bool>,
) {
    *steering = Steering::default();

    // The panels learn of a press a frame late, so a drag counts from the frame after it starts.
    let moved: Vec2 = moves.read().filter_map(|event| event.delta).sum();
    if *is_dragging && !panels.drag {
        steering.turn = moved.as_dvec2() * DEGREES_A_PIXEL;
    }

    if !buttons.any_pressed(DRAG_BUTTONS) {
        *is_dragging = false;
    } else if buttons.any_just_pressed(DRAG_BUTTONS) {
        *is_dragging = !panels.pointer;
    }

    if !panels.pointer {
        let notches = match scroll.unit {
            MouseScrollUnit::Line => scroll.delta.y,
            MouseScrollUnit::Pixel => scroll.delta.y / PIXELS_A_NOTCH,
        };
        steering.notches = notches.into();
    }
}

#[derive(SystemParam)]
pub(super) struct Keyboard<'w> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    panels: Res<'w, PanelCapture>,
}

impl Keyboard<'_> {
    /// Whether the keys are meant for the panels, or for a shortcut.
    fn is_taken(&self) -> bool {
        use KeyCode::*;
        self.panels.keys || self.any_held(&[ControlLeft, ControlRight, SuperLeft, SuperRight])
    }

    fn any_held(&self, keys: &[KeyCode]) -> bool {
        // A tap can begin and end within one slow frame.
        let is_held = |&key| self.keys.pressed(key) || self.keys.just_pressed(key);
        keys.iter().any(is_held)
    }

    /// 1, 0 or -1.
    fn axis(&self, more: &[KeyCode], less: &[KeyCode]) -> f64 {
        f64::from(self.any_held(more)) - f64::from(self.any_held(less))
    }
}

pub(super) fn read_movement_keys(
    keyboard: Keyboard,
    time: Res<Time<Real>>,
    mut steering: ResMut<Steering>,
) {
    use KeyCode::*;
    if keyboard.is_taken() {
        return;
    }
    let seconds = time.delta_secs_f64().min(LONGEST_FRAME);

    let direction = DVec3::new(
        keyboard.axis(&[KeyD], &[KeyA]),
        keyboard.axis(&[KeyE, Space], &[KeyQ, KeyC]),
        keyboard.axis(&[KeyW], &[KeyS]),
    );
    steering.travel = direction.normalize_or_zero() * seconds;
    if keyboard.any_held(&[ShiftLeft, ShiftRight]) {
        steering.travel *= SHIFT_SPEED;
    }

    let turn = DVec2::new(
        keyboard.axis(&[ArrowRight], &[ArrowLeft]),
        keyboard.axis(&[ArrowDown], &[ArrowUp]),
    );
    steering.turn += turn * DEGREES_A_SECOND * seconds;
}

pub(super) fn read_switch_keys(
    keyboard: Keyboard,
    mut flight: ResMut<Flight>,
    mut overlays: ResMut<Overlays>,
) {
    use KeyCode::*;
    if keyboard.is_taken() {
        return;
    }

    if keyboard.keys.just_pressed(KeyO) {
        flight.is_orbiting = !flight.is_orbiting;
    }
    if keyboard.keys.just_pressed(KeyF) {
        flight.wants_framing = true;
    }
    for (key, overlay) in [Digit1, Digit2, Digit3, Digit4]
        .into_iter()
        .zip(Overlay::ALL)
    {
        if keyboard.keys.just_pressed(key) {
            overlays.toggle(overlay);
        }
    }
}
