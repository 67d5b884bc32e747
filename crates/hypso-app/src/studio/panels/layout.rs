//! Which panels are open, and where each goes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key, Panel, ScrollArea, Ui};

use super::control_list::{name_area, name_group};
use super::export::ExportPanel;
use super::files::FileActions;
use super::gallery::Gallery;
use super::map::{self, MapPanel};
use super::readout::Readout;
use super::state::ViewerState;
use super::tools::Tools;
use super::view::ViewPanel;
use super::widgets::{self, SIDE_WIDTH};
use super::{editor, status};

/// In points. In a narrower window the side panel, the map and the tools start hidden.
const ROOMY_WIDTH: f32 = 900.0;

/// What the side panel shows.
#[derive(Clone, Copy, PartialEq)]
enum Tab {
    Layers,
    Colors,
    Objects,
    World,
    View,
    Export,
}

const TABS: [(Tab, &str); 6] = [
    (Tab::Layers, "Layers"),
    (Tab::Colors, "Colours"),
    (Tab::Objects, "Objects"),
    (Tab::World, "World"),
    (Tab::View, "View"),
    (Tab::Export, "Export"),
];

#[derive(Resource, Default)]
pub(super) struct Layout {
    is_hidden: bool,
    tab: Option<Tab>,
    shows_map: bool,
    shows_tools: bool,
}

pub(super) fn set_up(mut contexts: EguiContexts, mut layout: ResMut<Layout>) -> Result {
    let context = contexts.ctx_mut()?;
    widgets::set_style(context);

    if context.viewport_rect().width() >= ROOMY_WIDTH {
        layout.tab = Some(Tab::Layers);
        layout.shows_map = true;
        layout.shows_tools = true;
    }
    Ok(())
}

#[derive(SystemParam)]
pub(super) struct Panels<'w> {
    layout: ResMut<'w, Layout>,
    files: ResMut<'w, FileActions>,
    view: ViewPanel<'w>,
    export: ResMut<'w, ExportPanel>,
    map: ResMut<'w, MapPanel>,
    gallery: ResMut<'w, Gallery>,
    tools: ResMut<'w, Tools>,
    readout: ResMut<'w, Readout>,
}

pub(super) fn draw(
    mut contexts: EguiContexts,
    mut state: ViewerState,
    mut panels: Panels,
    mut commands: Commands,
) -> Result {
    let context = contexts.ctx_mut()?;
    let is_typing = context.egui_wants_keyboard_input();
    if !is_typing && context.input(|input| input.key_pressed(Key::H)) {
        panels.layout.is_hidden = !panels.layout.is_hidden;
    }

    let mut ui = whole_window(context);
    if !panels.layout.is_hidden {
        panels.show_docked(&mut ui, &mut state);
    }

    let scene = ui.available_rect_before_wrap();
    name_area(context, "scene", scene);
    panels.readout.update(context, scene, &state);
    panels.use_tools(context, scene, &mut state);
    panels
        .view
        .note_captured_input(context, scene, &panels.tools);
    panels.show_floating(context, scene, &mut state);
    let Panels { files, export, .. } = &mut panels;
    files.update(context, &mut state, export, &mut commands);
    if state.document.is_changed() {
        state.backup.follow(&state.document);
    }

    let is_dragging = context.input(|input| input.pointer.any_down());
    if !is_typing && !is_dragging {
        state.document.bypass_change_detection().end_gesture();
    }
    Ok(())
}

fn whole_window(context: &egui::Context) -> Ui {
    let builder = egui::UiBuilder::new()
        .layer_id(egui::LayerId::background())
        .max_rect(context.viewport_rect());
    Ui::new(context.clone(), "studio".into(), builder)
}

impl Panels<'_> {
    fn show_docked(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        Panel::top("bar").show(ui, |ui| {
            name_group(ui, "bar");
            ui.horizontal_wrapped(|ui| self.show_bar(ui, state));
        });

        Panel::bottom("status").show(ui, |ui| {
            name_group(ui, "status");
            let hint = self.tools.hint();
            let hint = hint.unwrap_or(status::key_hints(self.view.flight.mode));
            ui.horizontal(|ui| status::show_line(ui, state, &self.readout, hint));
        });

        if let Some(tab) = self.layout.tab {
            let side = Panel::left("side")
                .default_size(SIDE_WIDTH)
                .min_size(SIDE_WIDTH);
            side.show(ui, |ui| {
                name_group(ui, "side");
                let scrolled = ScrollArea::both().id_salt(tab as u8).auto_shrink(false);
                scrolled.show(ui, |ui| self.show_tab(ui, tab, state));
            });
        }
    }

    fn show_bar(&mut self, ui: &mut Ui, state: &mut ViewerState) {
        for (tab, name) in TABS {
            let is_open = self.layout.tab == Some(tab);
            if ui.selectable_label(is_open, name).clicked() {
                self.layout.tab = if is_open { None } else { Some(tab) };
            }
        }
        ui.toggle_value(&mut self.layout.shows_map, "Map");
        ui.toggle_value(&mut self.layout.shows_tools, "Tools");

        ui.separator();
        self.files.show_buttons(ui, state, &mut self.gallery);
    }

    fn show_tab(&mut self, ui: &mut Ui, tab: Tab, state: &mut ViewerState) {
        match tab {
            Tab::Layers => editor::show(ui, state, &["params", "layers", "fields"]),
            Tab::Colors => editor::show(ui, state, &["colors"]),
            Tab::Objects => editor::show(ui, state, &["objects"]),
            Tab::World => {
                editor::show(ui, state, &["seed", "sea_level", "region"]);
                self.gallery.show_seeds(ui, state);
            }
            Tab::View => self.view.show(ui, state),
            Tab::Export => self.export.show(ui, state),
        }
    }

    fn use_tools(&mut self, context: &egui::Context, scene: egui::Rect, state: &mut ViewerState) {
        let is_shown = self.layout.shows_tools && !self.layout.is_hidden;
        let config = state
            .document
            .config()
            .filter(|_| state.document.can_edit());
        let Some(config) = config.filter(|_| is_shown) else {
            self.tools.choose(None);
            return;
        };

        let mut room = scene;
        if self.layout.shows_map {
            room.max.x -= map::ROOM_TAKEN;
        }
        self.tools.show_toolbar(context, room, config);
        self.tools.update(context, scene, state);
    }

    fn show_floating(
        &mut self,
        context: &egui::Context,
        scene: egui::Rect,
        state: &mut ViewerState,
    ) {
        let is_hidden = self.layout.is_hidden;

        self.map.note_landscape(state);
        if self.layout.shows_map && !is_hidden {
            self.map.show(context, scene, state);
        }

        self.files.offer_lost_edits(context, scene, &state.document);

        // An error shows even while the panels are hidden.
        if let Some(error) = state.problem() {
            status::show_error(context, scene, error);
        } else if !is_hidden {
            status::show_warnings(context, scene, &state.status.all_warnings());
        }
    }
}
