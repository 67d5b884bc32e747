//! Reading the keys.

use std::collections::HashSet;

use bevy::ecs::system::SystemParam;
use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

use super::flight::{Flight, Mode, Steering};
use crate::ground::{Overlay, Overlays};

/// How fast the arrows turn the camera.
const DEGREES_A_SECOND: f64 = 70.0;
/// What Shift multiplies the speed by.
const SHIFT_SPEED: f64 = 5.0;
/// In seconds: the longest first step, which follows a rest and must not leap, and the longest later one.
const LONGEST_STEPS: [f64; 2] = [0.1, 1.0];

/// The keys and their meanings, for the panels to list.
pub(crate) const KEYS: [(&str, &str); 10] = [
    ("W A S D", "move"),
    ("E, Q", "up, down"),
    ("Shift", "faster"),
    ("drag, arrows", "look"),
    ("wheel", "speed, or distance in orbit"),
    ("O", "orbit or fly"),
    ("G", "walk or fly; Space jumps"),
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

pub(super) fn start_frame(time: Res<Time<Real>>, mut steering: ResMut<Steering>) {
    let is_under_way = steering.travel != DVec3::ZERO;
    let longest = LONGEST_STEPS[usize::from(is_under_way)];
    *steering = Steering {
        seconds: time.delta_secs_f64().min(longest),
        ..default()
    };
}

#[derive(SystemParam)]
pub(super) struct Keyboard<'w, 's> {
    keys: Res<'w, ButtonInput<KeyCode>>,
    panels: Res<'w, PanelCapture>,
    /// Those that went down while the keys were taken. The S of Ctrl+S may come up after the Ctrl.
    spent: Local<'s, HashSet<KeyCode>>,
}

impl Keyboard<'_, '_> {
    fn note_spent_keys(&mut self) {
        let keys = &self.keys;
        self.spent
            .retain(|&key| keys.pressed(key) && !keys.just_pressed(key));

        if self.is_taken() {
            self.spent.extend(self.keys.get_just_pressed());
        }
    }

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
        let is_active = |key: &KeyCode| self.any_held(&[*key]) && !self.spent.contains(key);
        f64::from(more.iter().any(is_active)) - f64::from(less.iter().any(is_active))
    }
}

pub(super) fn read_movement_keys(mut keyboard: Keyboard, mut steering: ResMut<Steering>) {
    use KeyCode::*;
    keyboard.note_spent_keys();
    if keyboard.is_taken() {
        return;
    }
    let seconds = steering.seconds;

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
        flight.toggle(Mode::Orbit);
    }
    if keyboard.keys.just_pressed(KeyG) {
        flight.toggle(Mode::Walk);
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

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    /// Its frames take 0.75 s.
    fn slow_app() -> App {
        let mut time = Time::<Real>::default();
        time.update_with_duration(Duration::ZERO);
        time.update_with_duration(Duration::from_millis(750));

        let mut app = App::new();
        app.insert_resource(time)
            .init_resource::<ButtonInput<KeyCode>>()
            .init_resource::<Steering>()
            .init_resource::<PanelCapture>()
            .add_systems(Update, (start_frame, read_movement_keys).chain());
        app
    }

    /// The travel forward in a frame in which these keys are held.
    fn step(app: &mut App, held: &[KeyCode]) -> f64 {
        let mut keys = app.world_mut().resource_mut::<ButtonInput<KeyCode>>();
        keys.clear();
        let before: Vec<_> = keys.get_pressed().copied().collect();
        for key in before.into_iter().filter(|key| !held.contains(key)) {
            keys.release(key);
        }
        held.iter().for_each(|&key| keys.press(key));

        app.update();
        app.world().resource::<Steering>().travel.z
    }

    #[test]
    fn a_held_key_keeps_its_pace_in_slow_frames_but_does_not_start_with_a_leap() {
        let mut app = slow_app();
        let steps = [(); 3].map(|()| step(&mut app, &[KeyCode::KeyW]));
        assert_eq!(steps, [0.1, 0.75, 0.75]);
    }

    #[test]
    fn the_key_of_a_shortcut_moves_nothing_until_it_is_pressed_again() {
        use KeyCode::{ControlLeft, KeyS};

        let mut app = slow_app();
        let frames: [&[KeyCode]; 5] = [&[ControlLeft, KeyS], &[KeyS], &[KeyS], &[], &[KeyS]];
        let steps = frames.map(|held| step(&mut app, held));
        assert_eq!(steps, [0.0, 0.0, 0.0, 0.0, -0.1]);
    }
}
