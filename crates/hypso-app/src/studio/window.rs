//! The window's title says what the viewer is doing, and a window that is doing nothing is
//! redrawn less often.

use std::time::Duration;

use bevy::ecs::system::NonSendMarker;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowCreated, WindowEvent};
use bevy::winit::{UpdateMode, WINIT_WINDOWS, WinitSettings};
use bevy_egui::EguiPostUpdateSet;
use winit::window::Icon;

use super::live::{BuildStatus, Document};
use super::panels::ExportPanel;
use super::scene::Pose;
use crate::ground::{GroundFailure, Landscape, Quality, Streaming, StreamingSystems};

/// Frames drawn after the last change, for it to pass through the renderer.
const TRAILING_FRAMES: u32 = 4;
/// How often a resting window is drawn all the same. Input and saves wake it at once.
const RESTING_FRAME_TIME: Duration = Duration::from_secs(2);
/// The same for one that has the focus, so that water flows and grass sways.
const WATCHED_FRAME_TIME: Duration = Duration::from_millis(33);

pub(super) struct WindowStatePlugin {
    /// A PNG.
    pub icon: Option<&'static [u8]>,
}

impl Plugin for WindowStatePlugin {
    fn build(&self, app: &mut App) {
        // After the streaming and the panels, to see what this frame did. But never in `Last`,
        // where Bevy hands the title to the window: if it changes after that, and an event such
        // as a move of the mouse comes before the next frame, Bevy takes it as handed over.
        let systems = (note_building, note_use, show_title, rest_when_idle)
            .chain()
            .after(StreamingSystems)
            .after(EguiPostUpdateSet::EndPass);
        app.init_resource::<Activity>()
            .add_systems(PostUpdate, systems);

        if let Some(icon) = self.icon.and_then(decode_icon) {
            app.insert_resource(WindowIcon(icon))
                .add_systems(Update, show_icon);
        }
    }
}

#[derive(Resource, Default)]
struct Activity {
    /// The terrain or its chunks are on their way.
    building: Recent,
    /// There is input, an edit, a jump or an export.
    in_use: Recent,
}

/// Something that counts as going on until it has passed through the renderer.
#[derive(Default)]
struct Recent {
    frames_since: u32,
}

impl Recent {
    fn note_frame(&mut self, is_happening: bool) {
        self.frames_since = if is_happening {
            0
        } else {
            self.frames_since.saturating_add(1)
        };
    }

    fn is_going_on(&self) -> bool {
        self.frames_since < TRAILING_FRAMES
    }
}

fn note_building(
    mut activity: ResMut<Activity>,
    document: Res<Document>,
    status: Res<BuildStatus>,
    landscape: Option<Res<Landscape>>,
    streaming: Res<Streaming>,
    failure: Res<GroundFailure>,
) {
    let awaits_terrain = status.progress.is_some();
    let awaits_ground = match landscape {
        _ if failure.0.is_some() => false,
        Some(landscape) => landscape.is_changed() || !streaming.is_settled(),
        None => status.problem(&document).is_none(),
    };

    activity
        .building
        .note_frame(awaits_terrain || awaits_ground);
}

fn note_use(
    mut activity: ResMut<Activity>,
    mut events: MessageReader<WindowEvent>,
    keys: Res<ButtonInput<KeyCode>>,
    buttons: Res<ButtonInput<MouseButton>>,
    document: Res<Document>,
    export: Res<ExportPanel>,
    pose: Option<Res<Pose>>,
) {
    let has_events = events.read().count() > 0;
    let is_held = keys.get_pressed().len() > 0 || buttons.get_pressed().len() > 0;
    let is_changing = document.is_changed() || pose.is_some_and(|pose| pose.is_changed());
    let is_in_use = has_events || is_held || is_changing || export.is_running();

    activity.in_use.note_frame(is_in_use);
}

fn show_title(
    mut window: Single<&mut Window, With<PrimaryWindow>>,
    activity: Res<Activity>,
    document: Res<Document>,
    status: Res<BuildStatus>,
) {
    let edited = if document.is_edited() { "*" } else { "" };
    let state = if status.problem(&document).is_some() {
        " (error)"
    } else if activity.building.is_going_on() {
        " (building)"
    } else {
        ""
    };

    let title = format!("{}{edited}{state} - hypso", document.name());
    if window.title != title {
        window.title = title;
    }
}

fn rest_when_idle(
    mut settings: ResMut<WinitSettings>,
    activity: Res<Activity>,
    quality: Res<Quality>,
) {
    let is_active = activity.building.is_going_on() || activity.in_use.is_going_on();
    let mode = |frame_time| match is_active {
        true => UpdateMode::Continuous,
        false => UpdateMode::reactive_low_power(frame_time),
    };

    settings.unfocused_mode = mode(RESTING_FRAME_TIME);
    // A software renderer would never leave the cores alone.
    settings.focused_mode = match *quality {
        Quality::Low => mode(RESTING_FRAME_TIME),
        _ => mode(WATCHED_FRAME_TIME),
    };
}

#[derive(Resource)]
struct WindowIcon(Icon);

fn decode_icon(png: &[u8]) -> Option<Icon> {
    let pixels = image::load_from_memory(png).ok()?.into_rgba8();
    let (width, height) = pixels.dimensions();
    Icon::from_rgba(pixels.into_raw(), width, height).ok()
}

fn show_icon(
    mut creations: MessageReader<WindowCreated>,
    icon: Res<WindowIcon>,
    _main_thread: NonSendMarker,
) {
    for created in creations.read() {
        WINIT_WINDOWS.with_borrow(|windows| {
            if let Some(window) = windows.get_window(created.window) {
                window.set_window_icon(Some(icon.0.clone()));
            }
        });
    }
}
