//! The camera and the sun.
//!
//! `input` reads the keys and `mouse` the mouse, `flight` or `walk` moves the `pose` by them, and
//! `camera` puts Bevy's camera there. The `lens` says what is seen where.

mod camera;
mod flight;
mod input;
mod lens;
mod lighting;
mod mouse;
mod pose;
mod walk;

use bevy::prelude::*;

pub(super) use flight::{Flight, Mode, SPEED_FACTORS};
pub(super) use input::{KEYS, PanelCapture};
pub(super) use lens::Lens;
pub(super) use lighting::Sun;
pub use pose::Pose;

use crate::ground::Landscape;

/// A camera and a sun, which is all that a screenshot needs.
pub(super) fn plugin(app: &mut App) {
    app.add_plugins((camera::plugin, lighting::plugin));
}

/// Flying, orbiting and walking with the keys and the mouse.
pub(super) fn controls_plugin(app: &mut App) {
    let can_steer = resource_exists::<Pose>.and_then(resource_exists::<Landscape>);
    let systems = (
        input::start_frame,
        mouse::read_drag,
        mouse::read_wheel,
        input::read_movement_keys,
        input::read_switch_keys,
        flight::steer.run_if(can_steer),
    );

    app.init_resource::<Flight>()
        .init_resource::<flight::Steering>()
        .init_resource::<PanelCapture>()
        .add_systems(Update, systems.chain().before(camera::CameraSystems));
}
