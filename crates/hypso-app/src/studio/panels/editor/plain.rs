//! A control for each kind of value that holds no others.

use bevy_egui::egui::{DragValue, Slider, SliderClamping, TextEdit, Ui};
use hypso_config::schema::{Limits, Type};
use hypso_config::tree::Data;

use super::templates::random_seed;
use crate::studio::panels::widgets::{ROW_HEIGHT, SLIDER_WIDTH, picker};

// Sizes are in points.
const NARROWEST_SLIDER: f32 = 40.0;
/// What a slider leaves free for its number.
const SLIDER_NUMBER_WIDTH: f32 = 90.0;
const NUMBER_WIDTH: f32 = 76.0;
const SEED_WIDTH: f32 = 112.0;
const TEXT_WIDTH: f32 = 180.0;
/// How far a number is dragged to cross its usual values.
const DRAG_LENGTH: f64 = 1000.0;

/// A slider is logarithmic if its highest value is this many times its lowest.
const LOGARITHMIC_RATIO: f64 = 50.0;

/// What the schema says of the place that a value is in.
#[derive(Clone, Copy)]
pub(super) struct Slot<'a> {
    pub ty: &'a Type,
    pub unit: &'a str,
    /// Whether the value shares its row, and so has no room for a slider.
    pub is_compact: bool,
}

/// Returns the value as RON if it was changed.
pub(super) fn show(ui: &mut Ui, data: &Data, slot: Slot, field_names: &[&str]) -> Option<String> {
    let changed = match (data, slot.ty) {
        (&Data::Number(value), Type::Number(limits)) if slot.is_compact => {
            Data::Number(drag_number(ui, value, limits, slot.unit)?)
        }
        (&Data::Number(value), Type::Number(limits)) => {
            Data::Number(slider(ui, value, limits, slot)?)
        }
        (&Data::Whole(value), Type::Whole(limits)) => {
            Data::Whole(slider(ui, value as f64, limits, slot)? as u64)
        }
        (&Data::Whole(seed), _) => return seed_entry(ui, seed),
        (&Data::Flag(is_on), _) => Data::Flag(checkbox(ui, is_on)?),
        (&Data::Color(color), _) => Data::Color(color_button(ui, color)?),
        (Data::Choice(name), Type::Choice(names)) => {
            Data::Choice(picker(ui, name, names.iter().copied())?)
        }
        (Data::Text(name), Type::FieldName) => {
            Data::Text(picker(ui, name, field_names.iter().copied())?.into())
        }
        (Data::Text(text), _) => Data::Text(text_entry(ui, text, TEXT_WIDTH)?),
        _ => return None,
    };
    Some(changed.to_string())
}

/// The slider spans the usual values, and any allowed one can be typed.
fn slider(ui: &mut Ui, old: f64, limits: &Limits, slot: Slot) -> Option<f64> {
    // Deep in a tree of fields there is less room, and the number matters more.
    let room = ui.clip_rect().right() - ui.cursor().left() - SLIDER_NUMBER_WIDTH;
    ui.spacing_mut().slider_width = room.clamp(NARROWEST_SLIDER, SLIDER_WIDTH);

    let (low, high) = limits.usual;
    let mut value = old;
    let slider = Slider::new(&mut value, low..=high)
        .logarithmic(low > 0.0 && high / low >= LOGARITHMIC_RATIO)
        .clamping(SliderClamping::Never)
        .suffix(suffix(slot.unit))
        .update_while_editing(false);
    let slider = match slot.ty {
        Type::Whole(_) => slider.integer(),
        _ => slider.custom_formatter(|value, _| value.to_string()),
    };

    if !ui.add(slider).changed() {
        return None;
    }
    accept(value, old, limits)
}

fn drag_number(ui: &mut Ui, old: f64, limits: &Limits, unit: &str) -> Option<f64> {
    let (low, high) = limits.usual;
    let mut value = old;
    let number = DragValue::new(&mut value)
        .speed((high - low) / DRAG_LENGTH)
        .suffix(suffix(unit))
        .update_while_editing(false)
        .custom_formatter(|value, _| value.to_string());

    if !ui.add_sized([NUMBER_WIDTH, ROW_HEIGHT], number).changed() {
        return None;
    }
    accept(value, old, limits)
}

/// The nearest allowed value, if a new number was given.
fn accept(value: f64, old: f64, limits: &Limits) -> Option<f64> {
    let is_new = value != old && value.is_finite();
    is_new.then(|| value.clamp(limits.min, limits.max))
}

fn suffix(unit: &str) -> String {
    match unit {
        "" | "°" => unit.into(),
        _ => format!(" {unit}"),
    }
}

pub(super) fn checkbox(ui: &mut Ui, mut is_on: bool) -> Option<bool> {
    ui.checkbox(&mut is_on, "").changed().then_some(is_on)
}

fn color_button(ui: &mut Ui, mut color: [u8; 3]) -> Option<[u8; 3]> {
    let button = ui.color_edit_button_srgb(&mut color);
    button.changed().then_some(color)
}

/// Text, because a slider's f64 cannot hold every seed.
fn seed_entry(ui: &mut Ui, seed: u64) -> Option<String> {
    let typed = text_entry(ui, &seed.to_string(), SEED_WIDTH);
    let new = ui.button("New").on_hover_text("Pick a seed at random");

    if new.clicked() {
        Some(random_seed())
    } else {
        typed
    }
}

/// Text that counts only once it has been entered.
fn text_entry(ui: &mut Ui, text: &str, width: f32) -> Option<String> {
    let draft_id = ui.next_auto_id().with("draft");
    let kept_draft = ui.data_mut(|data| data.remove_temp::<String>(draft_id));
    let mut draft = kept_draft.unwrap_or_else(|| text.to_owned());

    let entry = ui.add(TextEdit::singleline(&mut draft).desired_width(width));
    if entry.has_focus() {
        ui.data_mut(|data| data.insert_temp(draft_id, draft.clone()));
    }
    (entry.lost_focus() && draft != text).then_some(draft)
}
