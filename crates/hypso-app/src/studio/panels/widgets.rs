//! The look of the panels, and a control for each kind of plain value.

use bevy_egui::egui::{self, Color32, Ui};
use hypso_config::schema::{Limits, Type};
use hypso_config::tree::Data;

pub(super) const ACCENT: Color32 = Color32::from_rgb(240, 170, 70);
const LABEL_WIDTH: f32 = 84.0;

pub(super) fn set_style(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        style.animation_time = 0.0;
        style.spacing.item_spacing = egui::vec2(6.0, 5.0);
        (style.spacing.slider_width, style.spacing.indent) = (120.0, 12.0);
        style.visuals.panel_fill = Color32::from_rgb(24, 27, 32);
        style.visuals.window_fill = style.visuals.panel_fill;
        style.visuals.selection.bg_fill = Color32::from_rgb(52, 96, 128);
        style.visuals.slider_trailing_fill = true;
        style.visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(195);
    });
}

/// A name in a column of its own, with its help on hover, and then the controls.
pub(super) fn row<T>(
    ui: &mut Ui,
    name: &str,
    help: &str,
    controls: impl FnOnce(&mut Ui) -> T,
) -> T {
    let row = ui.horizontal(|ui| {
        let (size, layout) = (
            egui::vec2(LABEL_WIDTH, 18.0),
            egui::Layout::left_to_right(egui::Align::Center),
        );
        ui.allocate_ui_with_layout(size, layout, |ui| {
            ui.set_min_width(LABEL_WIDTH);
            ui.label(name).on_hover_text(help);
        });
        controls(ui)
    });
    row.inner
}

fn suffix(unit: &str) -> String {
    if unit.is_empty() || unit == "°" {
        unit.into()
    } else {
        format!(" {unit}")
    }
}

/// The slider spans the usual values, and any allowed one can be typed.
fn slider(ui: &mut Ui, mut value: f64, limits: &Limits, unit: &str, whole: bool) -> Option<f64> {
    let (before, (low, high)) = (value, limits.usual);
    // Deep in a tree of fields there is less room, and the number matters more.
    ui.spacing_mut().slider_width =
        (ui.clip_rect().right() - ui.cursor().left() - 90.0).clamp(40.0, 120.0);
    let slider =
        egui::Slider::new(&mut value, low..=high).logarithmic(low > 0.0 && high / low >= 50.0);
    let slider = slider
        .clamping(egui::SliderClamping::Never)
        .suffix(suffix(unit))
        .update_while_editing(false);
    let changed = ui
        .add(if whole {
            slider.integer()
        } else {
            slider.custom_formatter(|value, _| value.to_string())
        })
        .changed();
    (changed && value != before && value.is_finite()).then(|| value.clamp(limits.min, limits.max))
}

/// For a number that shares its row with another.
fn dragger(ui: &mut Ui, mut value: f64, limits: &Limits, unit: &str) -> Option<f64> {
    let (before, speed) = (value, (limits.usual.1 - limits.usual.0) / 1000.0);
    let dragger = egui::DragValue::new(&mut value)
        .speed(speed)
        .suffix(suffix(unit))
        .update_while_editing(false);
    let changed = ui
        .add_sized(
            [76.0, 18.0],
            dragger.custom_formatter(|value, _| value.to_string()),
        )
        .changed();
    (changed && value != before && value.is_finite()).then(|| value.clamp(limits.min, limits.max))
}

/// Text that counts only once it has been entered.
pub(super) fn entry(ui: &mut Ui, text: &str, width: f32) -> Option<String> {
    let id = ui.next_auto_id().with("draft");
    let mut draft: String = ui
        .data_mut(|data| data.remove_temp(id))
        .unwrap_or_else(|| text.to_owned());
    let response = ui.add(egui::TextEdit::singleline(&mut draft).desired_width(width));
    if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, draft.clone()));
    }
    (response.lost_focus() && draft != text).then_some(draft)
}

pub(super) fn picker<'a>(
    ui: &mut Ui,
    current: &str,
    options: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Option<&'a str> {
    let menu = egui::ComboBox::from_id_salt(ui.next_auto_id())
        .selected_text(current)
        .height(420.0)
        .show_ui(ui, |ui| {
            let mut offer = |&(name, help): &(&str, &str)| {
                let response = ui.selectable_label(name == current, name);
                if help.is_empty() {
                    response
                } else {
                    response.on_hover_text(help)
                }
                .clicked()
            };
            options.into_iter().fold(None, |picked, option| {
                if offer(&option) {
                    Some(option.0)
                } else {
                    picked
                }
            })
        });
    menu.inner.flatten().filter(|&picked| picked != current)
}

/// Shows a value that holds no others. Returns it as RON if it was changed.
pub(super) fn plain(
    ui: &mut Ui,
    data: &Data,
    ty: &Type,
    unit: &str,
    compact: bool,
    field_names: &[&str],
) -> Option<String> {
    let changed = match (data, ty) {
        (&Data::Number(value), Type::Number(limits)) if compact => {
            dragger(ui, value, limits, unit).map(Data::Number)
        }
        (&Data::Number(value), Type::Number(limits)) => {
            slider(ui, value, limits, unit, false).map(Data::Number)
        }
        (&Data::Whole(value), Type::Whole(limits)) => {
            slider(ui, value as f64, limits, unit, true).map(|value| Data::Whole(value as u64))
        }
        (&Data::Whole(seed), _) => {
            let typed = entry(ui, &seed.to_string(), 112.0);
            return ui
                .button("New")
                .on_hover_text("Pick a seed at random")
                .clicked()
                .then(new_seed)
                .or(typed);
        }
        (&Data::Flag(mut on), _) => ui.checkbox(&mut on, "").changed().then_some(Data::Flag(on)),
        (&Data::Color(mut color), _) => ui
            .color_edit_button_srgb(&mut color)
            .changed()
            .then_some(Data::Color(color)),
        (Data::Choice(name), Type::Choice(names)) => {
            picker(ui, name, names.iter().map(|&name| (name, ""))).map(Data::Choice)
        }
        (Data::Text(name), Type::FieldName) => {
            picker(ui, name, field_names.iter().map(|&name| (name, "")))
                .map(|name| Data::Text(name.into()))
        }
        (Data::Text(text), _) => entry(ui, text, 180.0).map(Data::Text),
        _ => None,
    };
    changed.map(|data| data.to_string())
}

pub(super) fn new_seed() -> String {
    rand::random_range(100..1_000_000).to_string()
}
