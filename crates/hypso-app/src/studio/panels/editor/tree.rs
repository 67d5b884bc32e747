//! Walking a config's values, and showing each.
//!
//! A value has a head, which fits on its row, and a body, which goes under it.

use std::ops::Range;

use bevy::math::DVec2;
use bevy_egui::egui::{self, RichText, Ui};
use hypso_config::schema::{FIELDS, Kind, Layer, Param, Presence, Terrain, Type};
use hypso_config::tree::{Data, Value};
use hypso_config::{Config, Edit};

use super::plain::{self, Slot};
use super::surroundings::Surroundings;
use super::templates;
use crate::studio::live::Preview;
use crate::studio::panels::widgets::{picker, picker_with_help, row, small_button, toggle};
use crate::studio::panels::writing::{Found, MOVERS};

/// A kind with more keys than this folds most of them away.
const MOST_UNFOLDED_KEYS: usize = 12;
/// The keys that such a kind still shows. The schema puts the important ones first.
const KEYS_BEFORE_FOLD: usize = 7;

pub(super) struct TreeEditor<'a> {
    pub config: &'a Config,
    pub surroundings: Surroundings<'a>,
    pub field_names: Vec<&'a str>,
    pub preview: &'a mut Preview,
    /// Of a value whose cards are to be unfolded. It is empty if there is none.
    pub revealed: Vec<usize>,
    /// The same for the next frame.
    pub to_reveal: Option<Vec<usize>>,
    /// Of the value that is being shown.
    pub path: Vec<usize>,
    /// With their paths. They wait until the walk is over, and are one step.
    pub edits: Vec<(Vec<usize>, Edit)>,
}

impl<'a> TreeEditor<'a> {
    pub(super) fn new(
        config: &'a Config,
        preview: &'a mut Preview,
        surroundings: Surroundings<'a>,
    ) -> Self {
        Self {
            config,
            surroundings,
            field_names: config.terrain().fields.keys().map(String::as_str).collect(),
            preview,
            revealed: Vec::new(),
            to_reveal: None,
            path: Vec::new(),
            edits: Vec::new(),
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
        let is_section = matches!(
            value.data,
            Data::Record(..) | Data::List(_) | Data::Named(_)
        );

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

    /// Shows a child of the present value.
    pub(super) fn within(
        &mut self,
        ui: &mut Ui,
        child: usize,
        show: impl FnOnce(&mut Self, &mut Ui),
    ) {
        self.path.push(child);
        ui.push_id(child, |ui| show(self, ui));
        self.path.pop();
    }

    /// Edits the present value.
    pub(super) fn edit(&mut self, edit: Edit) {
        self.edits = vec![(self.path.clone(), edit)];
    }

    /// The values that hold the present one, from the nearest outward.
    pub(super) fn holders(&self) -> impl Iterator<Item = Found<'a>> {
        let lengths = (0..self.path.len()).rev();
        lengths.filter_map(|length| Found::at(self.config, &self.path[..length]))
    }

    /// Where a shape that is added here goes: into view, unless it is to be moved or copied.
    pub(super) fn place_for_new(&self) -> DVec2 {
        let is_moved = self.holders().any(|it| MOVERS.contains(&it.kind()));
        let focus = self.surroundings.focus().filter(|_| !is_moved);
        focus.unwrap_or_default()
    }
}

/// Keys and their values.
impl<'a> TreeEditor<'a> {
    pub(super) fn show_record(&mut self, ui: &mut Ui, kind: &Kind, values: &[Value]) {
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
        if matches!(param.name, "of" | "layers") && matches!(value.data, Data::List(_)) {
            // The fields of a `Sum` and the layers of a `Group` need no heading of their own.
            self.show_body(ui, value, slot);
            return;
        }

        let label = row(ui, param.name, param.help(), |ui| {
            if param.may_be_none() {
                self.show_on_off(ui, param, value);
            }
            self.show_head(ui, value, slot);
        });
        label.context_menu(|ui| self.show_key_menu(ui, param, value));
        self.show_indented_body(ui, value, slot);
    }

    fn show_on_off(&mut self, ui: &mut Ui, param: &Param, value: &Value) {
        match plain::checkbox(ui, value.data != Data::None) {
            Some(true) => self.edit(Edit::Set(self.first_value(param))),
            Some(false) if param.presence == Presence::Optional => self.edit(Edit::Remove),
            Some(false) => self.edit(Edit::Set("None".into())),
            None => {}
        }
    }

    /// What a key starts as when it is turned on: where it can, a value that changes little.
    fn first_value(&self, param: &Param) -> String {
        let record = self.holders().next();
        let place = record.as_ref().and_then(Found::place);

        let suited = match param.name {
            "height" | "level" => place.map(|it| self.surroundings.height_at(it).to_string()),
            "points" => place.map(|it| templates::moved_points(param.initial, it)),
            "mask" => Some(templates::centered(param.initial, self.place_for_new())),
            "name" if self.is_in("Placed") => self.work_names().first().map(|it| format!("{it:?}")),
            "name" => record.map(|it| format!("{:?}", it.kind().to_lowercase())),
            _ => None,
        };
        suited.unwrap_or_else(|| templates::seeded(param.initial))
    }

    /// Whether the present value is a key of this kind.
    fn is_in(&self, kind: &str) -> bool {
        self.holders().next().is_some_and(|it| it.kind() == kind)
    }

    /// Those that a `Placed` can take.
    fn work_names(&self) -> Vec<&'a str> {
        let works = self.config.active_layers().filter(|it| is_work(it));
        let mut names: Vec<_> = works.filter_map(Layer::name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    pub(super) fn show_head(&mut self, ui: &mut Ui, value: &Value, slot: Slot) {
        if let Some(name) = value.param() {
            return self.show_use_of_param(ui, name, value, slot);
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
            (Data::List(_), _) => {}
            (_, Type::OneOrList(item)) => self.show_only_item(ui, value, compact_slot(item, "")),
            (Data::Record(kind, _), Type::Field) => self.show_field_head(ui, kind, value),
            (Data::Text(name), _) if self.is_in("Placed") => {
                if let Some(picked) = picker(ui, name, self.work_names()) {
                    self.edit(Edit::Set(format!("{picked:?}")));
                }
            }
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
                let place = Found::at(self.config, &self.path).and_then(|it| it.place());
                let height = self.surroundings.height_at(place.unwrap_or_default());
                self.edit(Edit::Set(format!("({east}, {south}, {height})")));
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
            let example = templates::example_at(chosen, self.place_for_new());
            let ron = templates::replacing_field(chosen, example, field, source, &self.field_names);
            self.edit(Edit::Set(ron));
        }

        let is_inspected = self.preview.inspect.as_ref() == Some(&self.path);
        let help = "Paint it on the ground: orange for 1, blue for -1";
        if toggle(ui, is_inspected, "show", help) {
            self.preview.inspect = (!is_inspected).then(|| self.path.clone());
        }
    }

    pub(super) fn show_indented_body(&mut self, ui: &mut Ui, value: &Value, slot: Slot) {
        if matches!(
            value.data,
            Data::Record(..) | Data::List(_) | Data::Named(_)
        ) {
            ui.indent("body", |ui| self.show_body(ui, value, slot));
        }
    }

    pub(super) fn show_body(&mut self, ui: &mut Ui, value: &Value, slot: Slot) {
        match (&value.data, slot.ty) {
            (Data::Record(kind, values), _) => self.show_record(ui, kind, values),
            (Data::List(layers), Type::List(Type::Layer, _)) => self.show_layers(ui, layers),
            (Data::List(items), &Type::List(item_type, fewest)) => {
                self.show_list(ui, items, compact_slot(item_type, slot.unit), fewest);
            }
            (Data::List(items), Type::OneOrList(item_type)) => {
                self.show_list(ui, items, compact_slot(item_type, slot.unit), 1);
            }
            (Data::Named(params), Type::NamedNumbers) if self.is_in("Include") => {
                self.show_params_of_include(ui, params);
            }
            (Data::Named(params), Type::NamedNumbers) => self.show_own_params(ui, params),
            (Data::Named(fields), _) => self.show_named_fields(ui, fields),
            _ => {}
        }
    }
}

fn is_work(layer: &Layer) -> bool {
    use Layer::{Flatten, Lake, River, Road};
    matches!(layer, Road(_) | River(_) | Lake(_) | Flatten(_))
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

pub(super) fn pick_kind(ui: &mut Ui, label: &str, kinds: &'static [Kind]) -> Option<&'static Kind> {
    let options = kinds.iter().map(|kind| (kind.name, kind.help()));
    let name = picker_with_help(ui, label, options)?;
    kinds.iter().find(|kind| kind.name == name)
}
