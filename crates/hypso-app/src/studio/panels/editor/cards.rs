//! Layers, named fields, materials and objects, each on a card that folds away.

use bevy_egui::egui::collapsing_header::CollapsingState;
use bevy_egui::egui::{self, Align, Color32, Label, Response, RichText, Sense, Ui};
use hypso_config::Edit;
use hypso_config::schema::{Kind, LAYERS, Type};
use hypso_config::tree::{Data, Value};

use super::plain::Slot;
use super::templates;
use super::tree::{TreeEditor, pick_kind};
use crate::studio::panels::control_list::{name_control, name_group};
use crate::studio::panels::widgets::{from_the_right, small_button, toggle};

const CARD_FILL: Color32 = Color32::from_rgb(32, 36, 43);
/// A name with more characters is cut short, to leave room for the buttons.
const LONGEST_NAME: usize = 20;

const FIELD: Slot = Slot {
    ty: &Type::Field,
    unit: "",
    is_compact: false,
};
const FLAG: Slot = Slot {
    ty: &Type::Flag,
    ..FIELD
};

impl TreeEditor<'_> {
    pub(super) fn show_layers(&mut self, ui: &mut Ui, layers: &[Value]) {
        for index in 0..layers.len() {
            self.within(ui, index, |editor, ui| editor.show_layer(ui, layers, index));
        }

        if let Some(kind) = pick_kind(ui, "Add a layer", LAYERS) {
            self.edit(Edit::Push(templates::new_layer(kind, self.place_for_new())));
            self.to_reveal = Some([&self.path[..], &[layers.len()]].concat());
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
        let starts_open = index == 0 && self.path.len() == 2;
        self.show_card(ui, starts_open, header, body);
    }

    fn show_layer_title(&mut self, ui: &mut Ui, kind: &Kind, values: &[Value]) {
        // `enabled` is every layer's last key.
        let enabled = values.len() - 1;
        self.within(ui, enabled, |editor, ui| {
            name_group(ui, "enabled");
            editor.show_head(ui, &values[enabled], FLAG);
        });

        let name = name_of(kind, values);
        let help = format!("{}\nRight click to copy or group it.", kind.help());
        let title = show_name(ui, name.unwrap_or(kind.name), &help);
        title.context_menu(|ui| self.show_layer_menu(ui));

        let summary = match &values[0].data {
            Data::List(layers) if kind.name == "Group" => format!("of {}", layers.len()),
            _ if name.is_some() => String::new(),
            Data::Number(metres) if kind.params[0].unit == "m" => format!("{metres} m"),
            Data::Text(file) => file.rsplit('/').take(1).collect(),
            _ => String::new(),
        };
        let kind = if name.is_some() { kind.name } else { "" };
        ui.weak(format!("{kind} {summary}").trim());
    }

    /// Of a material, say.
    pub(super) fn show_item_header(
        &mut self,
        ui: &mut Ui,
        kind: &Kind,
        item: &Value,
        index: usize,
    ) {
        let numbered = format!("{} {}", kind.name, index + 1);
        let name = match &item.data {
            Data::Record(_, values) => name_of(kind, values),
            _ => None,
        };

        show_name(ui, name.unwrap_or(&numbered), kind.help());
        from_the_right(ui, |ui| self.show_remove_button(ui, true));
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
        self.edits = vec![(path, Edit::SwapWithNext)];
    }

    pub(super) fn show_named_fields(&mut self, ui: &mut Ui, fields: &[(String, Value)]) {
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
            show_name(ui, name, "A named field");
            editor.show_head(ui, field, FIELD);
            from_the_right(ui, |ui| editor.show_remove_button(ui, true));
        };
        let body = |editor: &mut Self, ui: &mut Ui| editor.show_body(ui, field, FIELD);
        self.show_card(ui, false, header, body);
    }

    pub(super) fn show_card(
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
            let mut fold = CollapsingState::load_with_default_open(ui.ctx(), id, starts_open);
            if self.revealed.starts_with(&self.path) {
                fold.set_open(true);
                ui.scroll_to_cursor(Some(Align::Center));
            }

            let (arrow, ..) = fold
                .show_header(ui, |ui| header(self, ui))
                .body_unindented(|ui| body(self, ui));
            arrow.widget_info(|| egui::WidgetInfo::new(egui::WidgetType::Button));
            name_control(&arrow, "fold");
        });
    }
}

/// Its `name`, if it has one.
fn name_of<'a>(kind: &Kind, values: &'a [Value]) -> Option<&'a str> {
    match &values[kind.index_of("name")?].data {
        Data::Text(name) => Some(name),
        _ => None,
    }
}

fn show_name(ui: &mut Ui, name: &str, help: &str) -> Response {
    let mut shown: String = name.chars().take(LONGEST_NAME).collect();
    if shown.len() < name.len() {
        shown.push('…');
    }

    let label = ui.add(Label::new(RichText::new(shown).strong()).sense(Sense::click()));
    name_control(&label, "title");
    label.on_hover_text(help)
}
