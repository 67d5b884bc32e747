//! The View tab: how the terrain is shown and flown over.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Slider, Ui};
use hypso_config::{Edit, schema};

use super::pacing::WaitingInput;
use super::state::ViewerState;
use super::tools::Tools;
use super::widgets::row;
use crate::ground::{Overlay, Overlays, Quality, Streaming};
use crate::studio::scene::{Flight, KEYS, Mode, PanelCapture, Pose, SPEED_FACTORS, Sun};

const FILE_KEYS: (&str, &str) = ("Ctrl+S, Z, Y, O", "save, undo, redo, open");

#[derive(SystemParam)]
pub(super) struct ViewPanel<'w> {
    pub flight: ResMut<'w, Flight>,
    streaming: Res<'w, Streaming>,
    sun: ResMut<'w, Sun>,
    overlays: ResMut<'w, Overlays>,
    quality: ResMut<'w, Quality>,
    capture: ResMut<'w, PanelCapture>,
    waiting_input: Res<'w, WaitingInput>,
}

impl ViewPanel<'_> {
    /// Tells the camera's controls what the panels have taken. `scene` is what the docked ones
    /// leave free.
    pub(super) fn note_captured_input(
        &mut self,
        context: &egui::Context,
        scene: egui::Rect,
        tools: &Tools,
    ) {
        let is_on_a_panel = |pointer| {
            let layer = context.layer_id_at(pointer);
            let is_floating = layer.is_some_and(|layer| layer.order != egui::Order::Background);
            is_floating || !scene.contains(pointer)
        };
        let is_asking = context.memory(|memory| memory.top_modal_layer().is_some());
        // The camera has seen that press already, and it may yet turn out to be a tool's.
        let is_undecided = self.waiting_input.has_a_press();

        *self.capture = PanelCapture {
            pointer: context.pointer_latest_pos().is_some_and(is_on_a_panel),
            drag: context.egui_is_using_pointer() || tools.is_at_work() || is_undecided,
            keys: context.egui_wants_keyboard_input() || is_asking,
        };
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        ui.heading("Camera");
        self.show_camera(ui);

        ui.heading("Sun");
        self.show_sun(ui);
        let help = "Write the camera and the sun into the config's `view`";
        if ui.button("Start here").on_hover_text(help).clicked()
            && let Some(&pose) = state.pose.as_deref()
        {
            write_view(state, pose, *self.sun);
        }

        ui.heading("Overlays");
        self.show_overlays(ui);

        ui.heading("Quality");
        ui.horizontal(|ui| self.show_quality(ui));

        ui.heading("Keys");
        show_keys(ui);
    }

    fn show_camera(&mut self, ui: &mut Ui) {
        let flight = &mut *self.flight;

        let help = "Fly freely, circle the point that you look at, or walk on the ground";
        row(ui, "mode", help, |ui| {
            ui.selectable_value(&mut flight.mode, Mode::Fly, "Fly");
            ui.selectable_value(&mut flight.mode, Mode::Orbit, "Orbit");
            ui.selectable_value(&mut flight.mode, Mode::Walk, "Walk");
            if ui.button("Frame the region").clicked() {
                flight.wants_framing = true;
            }
        });

        let help = "Speed grows with height; this multiplies it";
        row(ui, "speed", help, |ui| {
            let slider = Slider::new(&mut flight.speed_factor, SPEED_FACTORS);
            ui.add(slider.logarithmic(true).suffix("×"));
        });
    }

    fn show_sun(&mut self, ui: &mut Ui) {
        // A copy, so that it is not marked as changed by being shown.
        let mut sun = *self.sun;

        row(ui, "heading", "0 is north and 90 east", |ui| {
            ui.add(Slider::new(&mut sun.heading, 0.0..=360.0).suffix("°"));
        });
        row(ui, "elevation", "Above the horizon", |ui| {
            ui.add(Slider::new(&mut sun.elevation, -20.0..=90.0).suffix("°"));
        });

        self.sun.set_if_neq(sun);
    }

    fn show_overlays(&mut self, ui: &mut Ui) {
        for overlay in Overlay::ALL {
            ui.horizontal(|ui| {
                let mut is_on = self.overlays.is_on(overlay);
                if ui.checkbox(&mut is_on, overlay.name()).changed() {
                    self.overlays.toggle(overlay);
                }
                ui.weak(overlay.legend());
            });
        }
    }

    fn show_quality(&mut self, ui: &mut Ui) {
        // A copy, since a change has every chunk built again.
        let mut quality = *self.quality;
        for choice in [Quality::Low, Quality::Medium, Quality::High] {
            ui.selectable_value(&mut quality, choice, format!("{choice:?}"));
        }
        self.quality.set_if_neq(quality);

        let chunks = self.streaming.shown;
        let thousands = self.streaming.triangles / 1000;
        ui.weak(format!("{chunks} chunks, {thousands}k triangles"));
    }
}

fn show_keys(ui: &mut Ui) {
    egui::Grid::new("keys").show(ui, |ui| {
        for (key, meaning) in KEYS.into_iter().chain([FILE_KEYS]) {
            ui.strong(key);
            ui.label(meaning);
            ui.end_row();
        }
    });
}

/// Writes the camera and the sun into the config's `view`.
fn write_view(state: &mut ViewerState, pose: Pose, sun: Sun) {
    // Adding zero turns -0 into 0.
    let whole = |number: f64| (number.round() + 0.0).to_string();
    let [east, height, south] = pose.position.to_array().map(whole);
    let values = [
        ("from", format!("({east}, {south})")),
        ("height", height),
        ("heading", whole(pose.heading)),
        ("pitch", whole(pose.pitch)),
        ("sun_heading", whole(sun.heading)),
        ("sun_elevation", whole(sun.elevation)),
    ];

    let path = [schema::Terrain::KIND.index_of("view").unwrap_or_default()];
    let config = state.document.config();
    if config.is_some_and(|config| config.terrain().view.is_some()) {
        // Key by key, so that its comments stay.
        let index_of = |key| schema::View::KIND.index_of(key).unwrap_or_default();
        let edits = values.map(|(key, value)| (vec![path[0], index_of(key)], Edit::Set(value)));
        let result = state.document.edit_all(&edits);
        state.report_edit(result);
    } else {
        let entries = values.map(|(key, value)| format!("{key}: {value}"));
        state.edit(&path, &Edit::Set(format!("View({})", entries.join(", "))));
    }
}
