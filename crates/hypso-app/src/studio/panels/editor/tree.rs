//! Walking a config's values, and showing each.
//!
//! A value has a head, which fits on its row, and a body, which goes under it. Layers and named
//! fields are cards that fold away.

use std::ops::Range;

use bevy_egui::egui::collapsing_header::CollapsingState;
use bevy_egui::egui::{self, Color32, RichText, Ui};
use hypso_config::schema::{FIELDS, Kind, LAYERS, Param, Presence, Terrain, Type};
use hypso_config::tree::{Data, Value};
use hypso_config::{Config, Edit};

use super::plain::{self, Slot};
use super::templates;
use crate::studio::live::Preview;
use crate::studio::panels::control_list::name_group;
use crate::studio::panels::widgets::{from_the_right, picker_with_help, row, small_button, toggle};

/// A kind with more keys than this folds most of them away.
const MOST_UNFOLDED_KEYS: usize = 12;
/// The keys that such a kind still shows. The schema puts the important ones first.
const KEYS_BEFORE_FOLD: usize = 7;
const CARD_FILL: Color32 = Color32::from_rgb(32, 36, 43);

const FIELD: Slot = Slot {
    ty: &Type::Field,
    unit: "",
    is_compact: false,
};
const FLAG: Slot = Slot {
    ty: &Type::Flag,
    ..FIELD
};

/// An edit that waits until the walk is over.
pub(super) struct PendingEdit {
    pub path: Vec<usize>,
    pub edit: Edit,
}

pub(super) struct TreeEditor<'a> {
    config: &'a Config,
    field_names: Vec<&'a str>,
    preview: &'a mut Preview,
    /// Of the value that is being shown.
    path: Vec<usize>,
    pending: Option<PendingEdit>,
}

impl<'a> TreeEditor<'a> {
    pub(super) fn new(config: &'a Config, preview: &'a mut Preview) -> Self {
        Self {
            config,
            field_names: config.terrain().fields.keys().map(String::as_str).collect(),
            preview,
            path: Vec::new(),
            pending: None,
        }
    }

    pub(super) fn show_terrain_key(&mut self, ui: &mut Ui, key: &str) {
        let Some(index) = Terrain::KIND.index_of(key) else {
            return;
        };
        let param = &Terrain::KIND.params[index];
        let value = self.config.tree().children()[index];
        if matches!(param.ty, Type::NamedNumbers) && value.children().is_empty() {
            return;
        }
        let is_section = !value.children().is_empty() || matches!(param.ty, Type::NamedFields);

        self.within(ui, index, |editor, ui| {
            if is_section {
                let title = RichText::new(section_title(key)).heading();
                ui.label(title).on_hover_text(param.help());
                editor.show_body(ui, value, slot_of(param));
            } else {
                editor.show_key(ui, param, value);
            }
        });
    }

    /// The edit that was made, if any.
    pub(super) fn finish(self) -> Option<PendingEdit> {
        self.pending
    }

    /// Shows a child of the present value.
    fn within(&mut self, ui: &mut Ui, child: usize, show: impl FnOnce(&mut Self, &mut Ui)) {
        self.path.push(child);
        ui.push_id(child, |ui| show(self, ui));
        self.path.pop();
    }

    /// Edits the present value.
    fn edit(&mut self, edit: Edit) {
        let path = self.path.clone();
        self.pending = Some(PendingEdit { path, edit });
    }
}

/// Keys and their values.
impl TreeEditor<'_> {
    fn show_record(&mut self, ui: &mut Ui, kind: &Kind, values: &[Value]) {
        let show_keys = |editor: &mut Self, ui: &mut Ui, indices: Range<usize>| {
            for index in indices {
                let param = &kind.params[index];
                // That one is in the card's header.
                if param.name != "enabled" {
                    editor.within(ui, index, |editor, ui| {
                        editor.show_key(ui, param, &values[index])
                    });
                }
            }
        };

        if values.len() <= MOST_UNFOLDED_KEYS {
            show_keys(self, ui, 0..values.len());
            return;
        }

        show_keys(self, ui, 0..KEYS_BEFORE_FOLD);
        let folded = KEYS_BEFORE_FOLD..values.len();
        egui::CollapsingHeader::new("more")
            .default_open(values[folded.clone()].iter().any(Value::is_written))
            .show_unindented(ui, |ui| show_keys(self, ui, folded));
    }

    fn show_key(&mut self, ui: &mut Ui, param: &Param, value: &Value) {
        let slot = slot_of(param);
        if param.name == "of" && matches!(value.data, Data::List(_)) {
            // The fields of a `Sum` and its like need no heading of their own.
            self.show_body(ui, value, slot);
            return;
        }

        row(ui, param.name, param.help(), |ui| {
            if param.may_be_none() {
                self.show_on_off(ui, param, value);
            }
            self.show_head(ui, value, slot);
        });
        self.show_indented_body(ui, value, slot);
    }

    fn show_on_off(&mut self, ui: &mut Ui, param: &Param, value: &Value) {
        match plain::checkbox(ui, value.data != Data::None) {
            Some(true) => self.edit(Edit::Set(templates::seeded(param.initial))),
            Some(false) if param.presence == Presence::Optional => self.edit(Edit::Remove),
            Some(false) => self.edit(Edit::Set("None".into())),
            None => {}
        }
    }

    fn show_head(&mut self, ui: &mut Ui, value: &Value, slot: Slot) {
        if let Some(name) = value.param() {
            let help = "One of the params. Its control is at the top";
            ui.weak(format!("{name} = {}", value.data))
                .on_hover_text(help);
            return;
        }

        match (&value.data, slot.ty) {
            (Data::Tuple(parts), &Type::Pair(first, second)) => {
                self.show_tuple(ui, parts, [first, second], slot.unit);
            }
            (Data::Tuple(parts), &Type::OneOrTwo(both)) => {
                self.show_tuple(ui, parts, [both, both], slot.unit);
            }
            (Data::Tuple(parts), &Type::Waypoint(along, up)) => {
                self.show_waypoint(ui, parts, [along, along, up], slot.unit);
            }
            (Data::Record(kind, _), Type::Field) => self.show_field_head(ui, kind, value),
            (data, _) => {
                if let Some(ron) = plain::show(ui, data, slot, &self.field_names) {
                    self.edit(Edit::Set(ron));
                }
            }
        }
    }

    fn show_tuple(&mut self, ui: &mut Ui, parts: &[Value], types: [&Type; 2], unit: &str) {
        self.show_parts(ui, parts, &types, unit);

        if let [only] = parts
            && small_button(ui, true, "+", "Give two values")
        {
            self.edit(Edit::Set(format!("({only}, {only})")));
        }
    }

    fn show_waypoint(&mut self, ui: &mut Ui, parts: &[Value], types: [&Type; 3], unit: &str) {
        self.show_parts(ui, parts, &types, unit);

        let (east, south) = (&parts[0], &parts[1]);
        if parts.len() == 2 {
            if small_button(ui, true, "+", "Fix its height") {
                self.edit(Edit::Set(format!("({east}, {south}, 0)")));
            }
        } else if small_button(ui, true, "-", "Let it follow the ground") {
            self.edit(Edit::Set(format!("({east}, {south})")));
        }
    }

    fn show_parts(&mut self, ui: &mut Ui, parts: &[Value], types: &[&Type], unit: &str) {
        for (index, (part, ty)) in parts.iter().zip(types).enumerate() {
            let slot = compact_slot(ty, unit);
            self.within(ui, index, |editor, ui| editor.show_head(ui, part, slot));
        }
    }

    fn show_field_head(&mut self, ui: &mut Ui, kind: &Kind, field: &Value) {
        if let Some(chosen) = pick_kind(ui, kind.name, FIELDS) {
            let source = self.config.source();
            let ron = templates::replacing_field(chosen, field, source, &self.field_names);
            self.edit(Edit::Set(ron));
        }

        let is_inspected = self.preview.inspect.as_ref() == Some(&self.path);
        let help = "Paint it on the ground: orange for 1, blue for -1";
        if toggle(ui, is_inspected, "show", help) {
            self.preview.inspect = (!is_inspected).then(|| self.path.clone());
        }
    }

    fn show_indented_body(&mut self, ui: &mut Ui, value: &Value, slot: Slot) {
        if matches!(
            value.data,
            Data::Record(..) | Data::List(_) | Data::Named(_)
        ) {
            ui.indent("body", |ui| self.show_body(ui, value, slot));
        }
    }

    fn show_body(&mut self, ui: &mut Ui, value: &Value, slot: Slot) {
        match (&value.data, slot.ty) {
            (Data::Record(kind, values), _) => self.show_record(ui, kind, values),
            (Data::List(layers), Type::List(Type::Layer, _)) => self.show_layers(ui, layers),
            (Data::List(items), &Type::List(item_type, fewest)) => {
                self.show_list(ui, items, compact_slot(item_type, slot.unit), fewest);
            }
            (Data::Named(params), Type::NamedNumbers) => self.show_params(ui, params),
            (Data::Named(fields), _) => self.show_named_fields(ui, fields),
            _ => {}
        }
    }

    fn show_list(&mut self, ui: &mut Ui, items: &[Value], slot: Slot, fewest: usize) {
        for (index, item) in items.iter().enumerate() {
            self.within(ui, index, |editor, ui| {
                ui.horizontal(|ui| {
                    editor.show_remove_button(ui, items.len() > fewest);
                    editor.show_head(ui, item, slot);
                });
                editor.show_indented_body(ui, item, slot);
            });
        }

        if small_button(ui, true, "+", "Add one") {
            self.edit(Edit::Push(templates::new_item(slot.ty, items)));
        }
    }

    /// The terrain's own, or those that an `Include` sets.
    fn show_params(&mut self, ui: &mut Ui, params: &[(String, Value)]) {
        let are_own = self.path.len() == 1;

        for (index, (name, value)) in params.iter().enumerate() {
            let (ty, unit) = self.config.param_type(if are_own { name } else { "" });
            let slot = Slot {
                ty: &ty,
                unit,
                is_compact: !are_own,
            };

            let mut value = value.clone();
            if let (Data::Number(number), Type::Whole(_) | Type::Seed) = (&value.data, ty) {
                value.data = Data::Whole(*number as u64);
            }
            self.within(ui, index, |editor, ui| {
                row(ui, name, "A param", |ui| editor.show_head(ui, &value, slot));
            });
        }
    }

    fn show_remove_button(&mut self, ui: &mut Ui, is_enabled: bool) {
        if small_button(ui, is_enabled, "×", "Remove") {
            self.edit(Edit::Remove);
        }
    }
}

/// Cards.
impl TreeEditor<'_> {
    fn show_layers(&mut self, ui: &mut Ui, layers: &[Value]) {
        for index in 0..layers.len() {
            self.within(ui, index, |editor, ui| editor.show_layer(ui, layers, index));
        }

        if let Some(kind) = pick_kind(ui, "Add a layer", LAYERS) {
            self.edit(Edit::Push(templates::new_layer(kind)));
        }
    }

    fn show_layer(&mut self, ui: &mut Ui, layers: &[Value], index: usize) {
        let Data::Record(kind, values) = &layers[index].data else {
            return;
        };
        name_group(ui, format_args!("layer {}", index + 1));

        let header = |editor: &mut Self, ui: &mut Ui| {
            editor.show_layer_title(ui, kind, values);
            from_the_right(ui, |ui| editor.show_layer_buttons(ui, index, layers.len()));
        };
        let body = |editor: &mut Self, ui: &mut Ui| editor.show_record(ui, kind, values);
        let starts_open = index == 0;
        self.show_card(ui, starts_open, header, body);
    }

    fn show_layer_title(&mut self, ui: &mut Ui, kind: &Kind, values: &[Value]) {
        // `enabled` is every layer's last key.
        let enabled = values.len() - 1;
        self.within(ui, enabled, |editor, ui| {
            name_group(ui, "enabled");
            editor.show_head(ui, &values[enabled], FLAG);
        });

        ui.strong(kind.name).on_hover_text(kind.help());
        if let Some(Data::Text(name)) = kind.index_of("name").map(|key| &values[key].data) {
            ui.label(name);
        }
        if kind.params[0].unit == "m"
            && let Data::Number(metres) = values[0].data
        {
            ui.weak(format!("{metres} m"));
        }
    }

    fn show_layer_buttons(&mut self, ui: &mut Ui, index: usize, layer_count: usize) {
        self.show_remove_button(ui, true);
        if small_button(ui, index + 1 < layer_count, "⏷", "Move down") {
            self.swap_with_next(index);
        }
        if small_button(ui, index > 0, "⏶", "Move up") {
            self.swap_with_next(index - 1);
        }

        // A layer in a group is shown with its group.
        if self.path.len() > 2 {
            return;
        }

        let is_solo = self.preview.solo == Some(index);
        let help =
            "Show an Add alone, or any other layer with only those before it. It is not saved";
        if toggle(ui, is_solo, "solo", help) {
            self.preview.solo = (!is_solo).then_some(index);
        }
    }

    /// `index` is of an item in the same list as the present value.
    fn swap_with_next(&mut self, index: usize) {
        let mut path = self.path.clone();
        path.pop();
        path.push(index);

        let edit = Edit::SwapWithNext;
        self.pending = Some(PendingEdit { path, edit });
    }

    fn show_named_fields(&mut self, ui: &mut Ui, fields: &[(String, Value)]) {
        for (index, (name, field)) in fields.iter().enumerate() {
            self.within(ui, index, |editor, ui| {
                editor.show_named_field(ui, name, field)
            });
        }

        if ui.button("Add a field").clicked() {
            self.edit(Edit::Push(templates::new_named_field(&self.field_names)));
        }
    }

    fn show_named_field(&mut self, ui: &mut Ui, name: &str, field: &Value) {
        name_group(ui, format_args!("field {name}"));

        let header = |editor: &mut Self, ui: &mut Ui| {
            ui.strong(name);
            editor.show_head(ui, field, FIELD);
            from_the_right(ui, |ui| editor.show_remove_button(ui, true));
        };
        let body = |editor: &mut Self, ui: &mut Ui| editor.show_body(ui, field, FIELD);
        self.show_card(ui, false, header, body);
    }

    fn show_card(
        &mut self,
        ui: &mut Ui,
        starts_open: bool,
        header: impl FnOnce(&mut Self, &mut Ui),
        body: impl FnOnce(&mut Self, &mut Ui),
    ) {
        let frame = egui::Frame::group(ui.style())
            .fill(CARD_FILL)
            .inner_margin(4);
        frame.show(ui, |ui| {
            ui.set_min_width(ui.available_width());

            let id = ui.make_persistent_id("card");
            CollapsingState::load_with_default_open(ui.ctx(), id, starts_open)
                .show_header(ui, |ui| header(self, ui))
                .body_unindented(|ui| body(self, ui));
        });
    }
}

fn slot_of(param: &Param) -> Slot<'_> {
    Slot {
        ty: &param.ty,
        unit: param.unit,
        is_compact: false,
    }
}

fn compact_slot<'a>(ty: &'a Type, unit: &'a str) -> Slot<'a> {
    Slot {
        ty,
        unit,
        is_compact: true,
    }
}

/// `colors` gives `Colours`.
fn section_title(key: &str) -> String {
    let key = key.replace("color", "colour");
    key[..1].to_uppercase() + &key[1..]
}

fn pick_kind(ui: &mut Ui, label: &str, kinds: &'static [Kind]) -> Option<&'static Kind> {
    let options = kinds.iter().map(|kind| (kind.name, kind.help()));
    let name = picker_with_help(ui, label, options)?;
    kinds.iter().find(|kind| kind.name == name)
}
