//! The egui panels. They change the document, the preview and the view, and nothing else.

mod editor;
mod export;
mod files;
mod map;
mod status;
mod view;
mod widgets;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Key};
use bevy_egui::{EguiContexts, EguiPlugin, EguiPrimaryContextPass};
use hypso_config::{Diagnostic, Edit, Source};

pub(super) use export::Exporting;

use super::camera::Pose;
use super::document::Document;
use super::live::{Outcome, Preview};
use crate::Landscape;

const SIDE_WIDTH: f32 = 372.0;
/// In a narrower window the side panel and the map start hidden.
const ROOMY: f32 = 900.0;

pub(super) struct PanelsPlugin {
    pub presets: Vec<Source>,
}

impl Plugin for PanelsPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins(EguiPlugin::default())
            .insert_resource(files::Files::new(self.presets.clone()))
            .init_resource::<Layout>()
            .init_resource::<Exporting>()
            .init_resource::<map::Map>()
            .add_systems(Update, files::hear_window)
            .add_systems(EguiPrimaryContextPass, draw);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Layers,
    Colors,
    World,
    View,
    Export,
}

const TABS: [(Tab, &str); 5] = [
    (Tab::Layers, "Layers"),
    (Tab::Colors, "Colours"),
    (Tab::World, "World"),
    (Tab::View, "View"),
    (Tab::Export, "Export"),
];

#[derive(Resource, Default)]
struct Layout {
    started: bool,
    hidden: bool,
    tab: Option<Tab>,
    map: bool,
    /// The last thing that a panel had to say.
    notice: String,
}

/// What every panel works on.
#[derive(SystemParam)]
struct Studio<'w> {
    document: ResMut<'w, Document>,
    preview: ResMut<'w, Preview>,
    outcome: Res<'w, Outcome>,
    landscape: Option<Res<'w, Landscape>>,
    pose: Option<ResMut<'w, Pose>>,
    layout: ResMut<'w, Layout>,
}

impl Studio<'_> {
    /// Says why an edit was refused, or clears the notice.
    fn note(&mut self, result: Result<(), Diagnostic>) {
        self.layout.notice = result
            .err()
            .map(|error| error.message().to_owned())
            .unwrap_or_default();
    }

    fn edit(&mut self, path: &[usize], edit: &Edit) {
        let result = self.document.edit(path, edit);
        self.note(result);
        if !matches!(edit, Edit::Set(_)) {
            // Their paths may lead elsewhere now.
            (self.preview.solo, self.preview.inspect) = (None, None);
        }
    }
}

fn draw(
    mut contexts: EguiContexts,
    mut studio: Studio,
    mut view: view::View,
    (mut files, mut map, mut exporting): (
        ResMut<files::Files>,
        ResMut<map::Map>,
        ResMut<Exporting>,
    ),
    mut commands: Commands,
) -> Result {
    let context = contexts.ctx_mut()?.clone();
    if !std::mem::replace(&mut studio.layout.started, true) {
        widgets::set_style(&context);
        studio.layout.map = context.viewport_rect().width() >= ROOMY;
        studio.layout.tab = studio.layout.map.then_some(Tab::Layers);
    }
    let is_typing = context.egui_wants_keyboard_input();
    studio.layout.hidden ^= !is_typing && context.input(|input| input.key_pressed(Key::H));

    let whole = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(context.viewport_rect());
    let mut ui = egui::Ui::new(context.clone(), "studio".into(), whole);
    if !studio.layout.hidden {
        egui::Panel::top("bar").show(&mut ui, |ui| {
            ui.horizontal(|ui| bar(ui, &mut studio, &mut files))
        });
        egui::Panel::bottom("status").show(&mut ui, |ui| status::line(ui, &studio, &view));
        if let Some(tab) = studio.layout.tab {
            egui::Panel::left("side")
                .default_size(SIDE_WIDTH)
                .min_size(SIDE_WIDTH)
                .show(&mut ui, |ui| {
                    egui::ScrollArea::both()
                        .id_salt(tab as u8)
                        .auto_shrink(false)
                        .show(ui, |ui| match tab {
                            Tab::Layers => editor::show(ui, &mut studio, &["layers", "fields"]),
                            Tab::Colors => editor::show(ui, &mut studio, &["colors"]),
                            Tab::World => {
                                editor::show(ui, &mut studio, &["seed", "sea_level", "region"])
                            }
                            Tab::View => view.show(ui, &mut studio),
                            Tab::Export => exporting.show(ui, &studio),
                        });
                });
        }
    }
    let scene = ui.available_rect_before_wrap();
    view.note_captured(&context, scene);
    map.show(&context, scene, &mut studio);
    status::problems(&context, scene, &studio);
    files.dialogs(&context, &mut studio, &mut commands);
    exporting.poll();
    if !is_typing && !context.input(|input| input.pointer.any_down()) {
        studio.document.bypass_change_detection().end_gesture();
    }
    Ok(())
}

fn bar(ui: &mut egui::Ui, studio: &mut Studio, files: &mut files::Files) {
    for (tab, name) in TABS {
        let is_open = studio.layout.tab == Some(tab);
        if ui.selectable_label(is_open, name).clicked() {
            studio.layout.tab = (!is_open).then_some(tab);
        }
    }
    ui.toggle_value(&mut studio.layout.map, "Map");
    ui.separator();
    files.buttons(ui, studio);
}
