//! The camera and the sun.
//!
//! `input` reads the keys and the mouse, `flight` moves the `pose` by them, and `camera` puts
//! Bevy's camera there.

mod camera;
mod flight;
mod input;
mod lighting;
mod pose;

use bevy::prelude::*;

pub(super) use flight::{Flight, SPEED_FACTORS};
pub(super) use input::{KEYS, PanelCapture};
pub(super) use lighting::Sun;
pub use pose::Pose;

use crate::ground::Landscape;

/// A camera and a sun, which is all that a screenshot needs.
pub(super) fn plugin(app: &mut App) {
    app.add_plugins((camera::plugin, lighting::plugin));
}

/// Flying and orbiting with the keys and the mouse.
pub(super) fn controls_plugin(app: &mut App) {
    let can_steer = resource_exists::<Pose>.and_then(resource_exists::<Landscape>);
    let systems = (
        input::read_mouse,
        input::read_movement_keys,
        input::read_switch_keys,
        flight::steer.run_if(can_steer),
    );

    app.init_resource::<Flight>()
        .init_resource::<flight::Steering>()
        .init_resource::<PanelCapture>()
        .add_systems(Update, systems.chain().before(camera::CameraSystems));
}
