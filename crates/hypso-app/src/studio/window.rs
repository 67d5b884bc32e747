//! The window's title and icon, and letting it rest.

use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowCreated, WindowEvent};
use bevy::winit::{UpdateMode, WINIT_WINDOWS, WinitSettings};

use super::document::Document;
use super::live::Outcome;
use super::panels::Exporting;
use crate::{Landscape, Streaming};

/// Frames drawn after the last change, for it to pass through the renderer.
const TRAILING_FRAMES: u32 = 4;

pub(super) struct WindowCarePlugin {
    /// A PNG.
    pub icon: Option<&'static [u8]>,
}

impl Plugin for WindowCarePlugin {
    fn build(&self, app: &mut App) {
        let icon = self.icon;
        let set_icon = move |mut created: MessageReader<WindowCreated>, _: NonSendMarker| {
            created
                .read()
                .for_each(|created| _ = icon.map(|png| set_icon(created.window, png)));
        };
        app.add_systems(Update, set_icon)
            .add_systems(Last, show_state);
    }
}

fn set_icon(window: Entity, png: &[u8]) -> Option<()> {
    let pixels = image::load_from_memory(png).ok()?.into_rgba8();
    let icon =
        winit::window::Icon::from_rgba(pixels.to_vec(), pixels.width(), pixels.height()).ok();
    WINIT_WINDOWS.with_borrow(|windows| {
        windows
            .get_window(window)
            .map(|window| window.set_window_icon(icon))
    })
}

type Work<'w> = (
    Res<'w, Outcome>,
    Res<'w, Streaming>,
    Option<Res<'w, Landscape>>,
    Res<'w, Exporting>,
);
type Inputs<'w> = (
    Res<'w, ButtonInput<KeyCode>>,
    Res<'w, ButtonInput<MouseButton>>,
);

/// The title says what the window is doing, and a window that is doing nothing is not redrawn.
fn show_state(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    (document, mut settings): (Res<Document>, ResMut<WinitSettings>),
    (outcome, streaming, landscape, exporting): Work<'_>,
    ((keys, buttons), mut events): (Inputs<'_>, MessageReader<WindowEvent>),
    mut since: Local<[u32; 2]>,
) {
    let building = outcome.progress.is_some()
        || landscape.map_or(outcome.problem(&document).is_none(), |landscape| {
            landscape.is_changed() || !streaming.is_settled()
        });
    let touched = events.read().count() > 0
        || keys.get_pressed().len() > 0
        || buttons.get_pressed().len() > 0;
    let active = [
        building,
        building || touched || document.is_changed() || exporting.is_running(),
    ];
    *since = [0, 1].map(|i| {
        if active[i] {
            0
        } else {
            since[i].saturating_add(1)
        }
    });

    let mode = if since[1] < TRAILING_FRAMES {
        UpdateMode::Continuous
    } else {
        UpdateMode::reactive_low_power(Duration::from_secs(2))
    };
    (settings.focused_mode, settings.unfocused_mode) = (mode, mode);
    let state = match outcome.problem(&document) {
        Some(_) => " (error)",
        None if since[0] < TRAILING_FRAMES => " (building)",
        None => "",
    };
    let title = format!(
        "{}{}{state} - hypso",
        document.name(),
        if document.is_edited() { "*" } else { "" }
    );
    if window.title != title {
        window.title = title;
    }
}
