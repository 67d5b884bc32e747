//! The look of the panels, and the controls that several of them use.

use bevy_egui::egui::{self, Align, Button, Color32, Label, Response, Sense, Ui};

use super::control_list::{name_control, name_group};

pub(super) const ACCENT: Color32 = Color32::from_rgb(240, 170, 70);
const PANEL_FILL: Color32 = Color32::from_rgb(24, 27, 32);
const SELECTION_FILL: Color32 = Color32::from_rgb(52, 96, 128);
const TEXT: Color32 = Color32::from_gray(195);

// Sizes are in points.
pub(super) const SIDE_WIDTH: f32 = 372.0;
pub(super) const SLIDER_WIDTH: f32 = 120.0;
pub(super) const ROW_HEIGHT: f32 = 18.0;
/// Between the scene's edge and what floats over it.
pub(super) const FLOATING_GAP: f32 = 8.0;
const LABEL_WIDTH: f32 = 84.0;
const TALLEST_MENU: f32 = 420.0;

pub(super) fn set_style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        // An animation would keep the window from resting.
        style.animation_time = 0.0;

        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        style.spacing.slider_width = SLIDER_WIDTH;
        style.spacing.indent = 12.0;

        style.visuals.panel_fill = PANEL_FILL;
        style.visuals.window_fill = PANEL_FILL;
        style.visuals.selection.bg_fill = SELECTION_FILL;
        style.visuals.slider_trailing_fill = true;
        style.visuals.widgets.noninteractive.fg_stroke.color = TEXT;
    });
}

/// The background of what floats over the scene.
pub(super) fn floating_frame(ui: &Ui) -> egui::Frame {
    egui::Frame::new()
        .fill(ui.visuals().panel_fill)
        .inner_margin(5)
        .corner_radius(4)
}

/// A name in a column of its own, with its help on hover, and then the controls. Returns the name.
pub(super) fn row(ui: &mut Ui, name: &str, help: &str, controls: impl FnOnce(&mut Ui)) -> Response {
    let contents = |ui: &mut Ui| {
        name_group(ui, name);

        let size = egui::vec2(LABEL_WIDTH, ROW_HEIGHT);
        let layout = egui::Layout::left_to_right(Align::Center);
        let label = ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.add(Label::new(name).sense(Sense::click()))
        });

        controls(ui);
        label.inner.on_hover_text(help)
    };
    ui.horizontal(contents).inner
}

pub(super) fn button_if(ui: &mut Ui, is_enabled: bool, label: &str) -> Response {
    ui.add_enabled(is_enabled, Button::new(label))
}

/// Whether it was clicked.
pub(super) fn small_button(ui: &mut Ui, is_enabled: bool, symbol: &str, help: &str) -> bool {
    let button = ui.add_enabled(is_enabled, Button::new(symbol).small());
    button.on_hover_text(help).clicked()
}

/// Whether it was clicked.
pub(super) fn toggle(ui: &mut Ui, is_on: bool, label: &str, help: &str) -> bool {
    let button = ui.selectable_label(is_on, label);
    button.on_hover_text(help).clicked()
}

pub(super) fn from_the_right(ui: &mut Ui, controls: impl FnOnce(&mut Ui)) {
    ui.with_layout(egui::Layout::right_to_left(Align::Center), controls);
}

/// A menu of names. Returns the one picked, if it is another than `current`.
pub(super) fn picker<'a>(
    ui: &mut Ui,
    current: &str,
    names: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    picker_with_help(ui, current, names.into_iter().map(|name| (name, "")))
}

/// Each option is a name and its help.
pub(super) fn picker_with_help<'a>(
    ui: &mut Ui,
    current: &str,
    options: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Option<&'a str> {
    let menu = egui::ComboBox::from_id_salt(ui.next_auto_id())
        .selected_text(current)
        .height(TALLEST_MENU);

    let mut picked = None;
    menu.show_ui(ui, |ui| {
        for (name, help) in options {
            let mut option = ui.selectable_label(name == current, name);
            if !help.is_empty() {
                option = option.on_hover_text(help);
            }
            if option.clicked() && name != current {
                picked = Some(name);
            }
        }
    });
    picked
}

/// A question that blocks the other panels. Each answer is a label and what to return for it.
pub(super) fn ask<T: Copy>(
    context: &egui::Context,
    question: &str,
    detail: &str,
    answers: &[(&str, T)],
) -> Option<T> {
    let mut chosen = None;
    // With one id, each would first be laid out at the size of the last, and then jump.
    let id = egui::Id::new(("question", detail));
    egui::Modal::new(id).show(context, |ui| {
        name_group(ui, "question");
        ui.strong(question);
        let tallest = context.viewport_rect().height() / 2.0;
        egui::ScrollArea::vertical()
            .max_height(tallest)
            .min_scrolled_height(tallest)
            .show(ui, |ui| name_control(&ui.label(detail), "detail"));

        ui.horizontal(|ui| {
            for &(label, answer) in answers {
                if ui.button(label).clicked() {
                    chosen = Some(answer);
                }
            }
        });
    });
    chosen
}
