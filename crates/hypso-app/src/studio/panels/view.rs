//! The View tab: how the terrain is shown and flown over.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Slider, Ui};
use hypso_config::Edit;
use hypso_config::schema::{self, Terrain};

use super::Studio;
use super::widgets::row;
use crate::ground::Overlays;
use crate::studio::controls::{Captured, Flight, KEYS};
use crate::studio::lighting::Sun;
use crate::{Pose, Quality, Streaming};

#[derive(SystemParam)]
pub(super) struct View<'w> {
    pub flight: ResMut<'w, Flight>,
    pub streaming: Res<'w, Streaming>,
    sun: ResMut<'w, Sun>,
    overlays: ResMut<'w, Overlays>,
    quality: ResMut<'w, Quality>,
    captured: ResMut<'w, Captured>,
}

impl View<'_> {
    /// Tells the camera's controls what the panels have taken. `scene` is what the docked ones leave free.
    pub(super) fn note_captured(&mut self, context: &egui::Context, scene: egui::Rect) {
        let over_floating = |at| {
            context
                .layer_id_at(at)
                .is_some_and(|layer| layer.order != egui::Order::Background)
        };
        let pointer = context
            .pointer_latest_pos()
            .is_some_and(|at| !scene.contains(at) || over_floating(at));
        let keys = context.egui_wants_keyboard_input()
            || context.memory(|memory| memory.top_modal_layer().is_some());
        *self.captured = Captured {
            pointer,
            drag: context.egui_is_using_pointer(),
            keys,
        };
    }

    pub(super) fn show(&mut self, ui: &mut Ui, studio: &mut Studio) {
        // Copies, so that nothing is marked as changed by being shown.
        let (mut sun, mut overlays, mut quality) = (*self.sun, *self.overlays, *self.quality);
        ui.heading("Camera");
        row(
            ui,
            "mode",
            "Fly freely, or circle the point that you look at",
            |ui| {
                ui.selectable_value(&mut self.flight.orbit, false, "Fly");
                ui.selectable_value(&mut self.flight.orbit, true, "Orbit");
                self.flight.frame |= ui.button("Frame the region").clicked();
            },
        );
        let speed = Slider::new(&mut self.flight.speed, 0.02..=100.0)
            .logarithmic(true)
            .suffix("×");
        row(
            ui,
            "speed",
            "Speed grows with height; this multiplies it",
            |ui| ui.add(speed),
        );
        ui.heading("Sun");
        row(ui, "heading", "0 is north and 90 east", |ui| {
            ui.add(Slider::new(&mut sun.heading, 0.0..=360.0).suffix("°"))
        });
        row(ui, "elevation", "Above the horizon", |ui| {
            ui.add(Slider::new(&mut sun.elevation, 1.0..=90.0).suffix("°"))
        });
        let keep = ui
            .button("Start here")
            .on_hover_text("Write the camera and the sun into the config's `view`");
        if let (true, Some(&pose)) = (keep.clicked(), studio.pose.as_deref()) {
            start_here(studio, pose, sun);
        }
        ui.heading("Overlays");
        let help = [
            "Every 20 m, and bold every 100 m",
            "Green is level, yellow 30°, red 45° and purple 60°",
            "",
            "",
        ];
        for ((on, name), help) in overlays.0.iter_mut().zip(Overlays::NAMES).zip(help) {
            ui.horizontal(|ui| (ui.checkbox(on, name), ui.weak(help)));
        }
        ui.heading("Quality");
        ui.horizontal(|ui| {
            for choice in [Quality::Low, Quality::Medium, Quality::High] {
                ui.selectable_value(&mut quality, choice, format!("{choice:?}"));
            }
            ui.weak(format!(
                "{} chunks, {}k triangles",
                self.streaming.shown,
                self.streaming.triangles / 1000
            ));
        });
        ui.heading("Keys");
        egui::Grid::new("keys").show(ui, |ui| {
            for (key, meaning) in KEYS
                .into_iter()
                .chain([("Ctrl+S, Z, Y, O", "save, undo, redo, open")])
            {
                ui.strong(key);
                ui.label(meaning);
                ui.end_row();
            }
        });
        self.sun.set_if_neq(sun);
        self.overlays.set_if_neq(overlays);
        self.quality.set_if_neq(quality);
    }
}

fn start_here(studio: &mut Studio, pose: Pose, sun: Sun) {
    let whole = |number: f64| (number.round() + 0.0).to_string();
    let keys = [
        (
            "from",
            format!("({}, {})", whole(pose.position.x), whole(pose.position.z)),
        ),
        ("height", whole(pose.position.y)),
        ("heading", whole(pose.heading)),
        ("pitch", whole(pose.pitch)),
        ("sun_heading", whole(sun.heading)),
        ("sun_elevation", whole(sun.elevation)),
    ];
    let view = [Terrain::KIND.index_of("view").unwrap_or_default()];
    if studio
        .document
        .config()
        .is_some_and(|config| config.terrain().view.is_some())
    {
        // Key by key, so that its comments stay.
        let values =
            keys.map(|(key, value)| (schema::View::KIND.index_of(key).unwrap_or_default(), value));
        let result = studio.document.set_keys(&view, &values);
        studio.note(result);
    } else {
        studio.edit(
            &view,
            &Edit::Set(format!(
                "View({})",
                keys.map(|(key, value)| format!("{key}: {value}"))
                    .join(", ")
            )),
        );
    }
}
