//! Which panels are open, and where each goes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::EguiContexts;
use bevy_egui::egui::{self, Key, Panel, ScrollArea, Ui};

use super::control_list::{name_area, name_group};
use super::export::ExportPanel;
use super::files::FileActions;
use super::map::MapPanel;
use super::state::ViewerState;
use super::view::ViewPanel;
use super::widgets::{self, SIDE_WIDTH};
use super::{editor, status};

/// In points. In a narrower window the side panel and the map start hidden.
const ROOMY_WIDTH: f32 = 900.0;

/// What the side panel shows.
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
pub(super) struct Layout {
    is_hidden: bool,
    tab: Option<Tab>,
    shows_map: bool,
}

pub(super) fn set_up(mut contexts: EguiContexts, mut layout: ResMut<Layout>) -> Result {
    let context = contexts.ctx_mut()?;
    widgets::set_style(context);

    if context.viewport_rect().width() >= ROOMY_WIDTH {
        layout.tab = Some(Tab::Layers);
        layout.shows_map = true;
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
    panels.view.note_captured_input(context, scene);
    panels.show_floating(context, scene, &mut state);
    panels.files.update(context, &mut state, &mut commands);
    panels.export.collect_result();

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
            ui.horizontal(|ui| self.show_bar(ui, state));
        });

        Panel::bottom("status").show(ui, |ui| {
            name_group(ui, "status");
            ui.horizontal(|ui| status::show_line(ui, state, &self.view.flight));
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

        ui.separator();
        self.files.show_buttons(ui, state);
    }

    fn show_tab(&mut self, ui: &mut Ui, tab: Tab, state: &mut ViewerState) {
        match tab {
            Tab::Layers => editor::show(ui, state, &["params", "layers", "fields"]),
            Tab::Colors => editor::show(ui, state, &["colors"]),
            Tab::World => editor::show(ui, state, &["seed", "sea_level", "region"]),
            Tab::View => self.view.show(ui, state),
            Tab::Export => self.export.show(ui, state),
        }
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

        // An error shows even while the panels are hidden.
        if let Some(error) = state.problem() {
            status::show_error(context, scene, error);
        } else if !is_hidden && let Some(warning) = state.status.warnings.first() {
            status::show_warning(context, scene, warning);
        }
    }
}
