//! Controls for every value of a config, made from the schema.

use bevy_egui::egui::collapsing_header::CollapsingState;
use bevy_egui::egui::{self, RichText, Ui};
use hypso_config::schema::{FIELDS, Kind, LAYERS, Param, Presence, Terrain, Type};
use hypso_config::tree::{Data, Value};
use hypso_config::{Edit, Source};

use super::Studio;
use super::widgets::{ACCENT, new_seed, picker, plain, row};
use crate::studio::live::Preview;

/// A kind with more keys than the first shows as many as the second, and folds the rest away.
const FOLD: [usize; 2] = [12, 7];

struct Editor<'a> {
    source: &'a Source,
    path: Vec<usize>,
    field_names: Vec<&'a str>,
    preview: Preview,
    edit: Option<(Vec<usize>, Edit)>,
}

/// Shows some keys of the terrain.
pub(super) fn show(ui: &mut Ui, studio: &mut Studio, keys: &[&str]) {
    let Some(config) = studio.document.config() else {
        return;
    };
    let field_names = config.terrain().fields.keys().map(String::as_str).collect();
    let mut editor = Editor {
        source: config.source(),
        path: Vec::new(),
        field_names,
        preview: studio.preview.clone(),
        edit: None,
    };
    ui.add_enabled_ui(studio.document.can_edit(), |ui| {
        for index in keys.iter().filter_map(|key| Terrain::KIND.index_of(key)) {
            ui.add_space(4.0);
            editor.within(ui, index, |editor, ui| {
                editor.key(
                    ui,
                    &Terrain::KIND.params[index],
                    config.tree().children()[index],
                )
            });
        }
    });
    let Editor {
        edit, mut preview, ..
    } = editor;
    if let Some(seed) = preview.seed.filter(|_| keys.contains(&"seed")) {
        ui.colored_label(
            ACCENT,
            format!("Showing --seed {seed}, until you change the seed here."),
        );
        preview.seed.take_if(|_| {
            edit.as_ref()
                .is_some_and(|(path, _)| Terrain::KIND.params[path[0]].name == "seed")
        });
    }
    *studio.preview = preview;
    if let Some((path, edit)) = edit {
        studio.edit(&path, &edit);
    }
}

/// Gives each noise in new RON a seed of its own, so that it is no copy of another.
fn seeded(ron: &str) -> String {
    ron.split("Noise()")
        .map(str::to_owned)
        .reduce(|before, after| format!("{before}Noise(seed: {}){after}", new_seed()))
        .unwrap_or_default()
}

fn choose_kind(ui: &mut Ui, label: &str, kinds: &'static [Kind]) -> Option<&'static Kind> {
    let name = picker(ui, label, kinds.iter().map(|kind| (kind.name, kind.help())))?;
    kinds.iter().find(|kind| kind.name == name)
}

impl Editor<'_> {
    fn within(&mut self, ui: &mut Ui, step: usize, show: impl FnOnce(&mut Self, &mut Ui)) {
        self.path.push(step);
        ui.push_id(step, |ui| show(self, ui));
        self.path.pop();
    }

    fn ask(&mut self, edit: Option<Edit>) {
        self.edit = edit
            .map(|edit| (self.path.clone(), edit))
            .or(self.edit.take());
    }

    fn set(&mut self, ron: Option<String>) {
        self.ask(ron.map(Edit::Set));
    }

    fn key(&mut self, ui: &mut Ui, param: &Param, value: &Value) {
        let is_section = self.path.len() == 1 && !value.children().is_empty()
            || matches!(param.ty, Type::NamedFields);
        if is_section {
            let title = param.name[..1].to_uppercase() + &param.name[1..].replace("olor", "olour");
            ui.label(RichText::new(title).heading())
                .on_hover_text(param.help());
            return self.body(ui, value, &param.ty, param.unit);
        }
        if param.name == "of" && matches!(value.data, Data::List(_)) {
            // The fields of a `Sum` and its like need no heading of their own.
            return self.body(ui, value, &param.ty, param.unit);
        }
        row(ui, param.name, param.help(), |ui| {
            let mut is_on = value.data != Data::None;
            if param.may_be_none() && ui.checkbox(&mut is_on, "").changed() {
                let is_default = param.presence == Presence::Optional;
                let off = if is_default {
                    Edit::Remove
                } else {
                    Edit::Set("None".into())
                };
                self.ask(Some(if is_on {
                    Edit::Set(seeded(param.initial))
                } else {
                    off
                }));
            }
            self.head(ui, value, &param.ty, param.unit, false);
        });
        self.indented_body(ui, value, &param.ty, param.unit);
    }

    /// The part of a value that fits on its row.
    fn head(&mut self, ui: &mut Ui, value: &Value, ty: &Type, unit: &str, compact: bool) {
        match (&value.data, ty) {
            (Data::Tuple(parts), &(Type::Pair(first, second) | Type::OneOrTwo(first @ second))) => {
                for (index, (part, ty)) in parts.iter().zip([first, second]).enumerate() {
                    self.within(ui, index, |editor, ui| {
                        editor.head(ui, part, ty, unit, true)
                    });
                }
                if let [only] = &parts[..] {
                    self.set(
                        ui.small_button("+")
                            .on_hover_text("Give two values")
                            .clicked()
                            .then(|| format!("({only}, {only})")),
                    );
                }
            }
            (Data::Record(kind, _), Type::Field) => {
                let chosen = choose_kind(ui, kind.name, FIELDS);
                self.set(chosen.map(|chosen| self.example(chosen, value)));
                let is_shown = self.preview.inspect.as_ref() == Some(&self.path);
                if ui
                    .selectable_label(is_shown, "show")
                    .on_hover_text("Paint it on the ground: orange for 1, blue for -1")
                    .clicked()
                {
                    self.preview.inspect = (!is_shown).then(|| self.path.clone());
                }
            }
            (data, _) => self.set(plain(ui, data, ty, unit, compact, &self.field_names)),
        }
    }

    /// A new field in place of `old`. One that takes a field is put round the old one, comments and all.
    fn example(&self, kind: &Kind, old: &Value) -> String {
        let wraps = kind.index_of("of").is_some();
        let example = kind.example().replace(
            "\"name\"",
            &format!("{:?}", self.field_names.first().unwrap_or(&"name")),
        );
        let old = if old.is_written() {
            self.source.excerpt(old.span()).to_owned()
        } else {
            old.to_string()
        };
        if wraps {
            example.replace("Noise()", &old)
        } else {
            seeded(&example)
        }
    }

    fn indented_body(&mut self, ui: &mut Ui, value: &Value, ty: &Type, unit: &str) {
        if matches!(value.data, Data::Record(..) | Data::List(_)) {
            ui.indent("body", |ui| self.body(ui, value, ty, unit));
        }
    }

    /// The part of a value that goes under its row.
    fn body(&mut self, ui: &mut Ui, value: &Value, ty: &Type, unit: &str) {
        match (&value.data, ty) {
            (Data::Record(kind, values), _) => self.keys(ui, kind, values),
            (Data::List(layers), Type::List(Type::Layer, _)) => {
                for (index, layer) in layers.iter().enumerate() {
                    self.within(ui, index, |editor, ui| {
                        editor.layer(ui, layer, index, layers.len())
                    });
                }
                self.ask(choose_kind(ui, "Add a layer", LAYERS).map(|kind| {
                    Edit::Push(match kind.name {
                        "Add" => seeded("Add(height: 200, of: Noise())"),
                        _ => kind.example(),
                    })
                }));
            }
            (Data::List(items), Type::List(item, least)) => {
                self.list(ui, items, item, *least, unit)
            }
            (Data::Named(fields), _) => {
                for (index, (name, field)) in fields.iter().enumerate() {
                    self.within(ui, index, |editor, ui| editor.named_field(ui, name, field));
                }
                let name = (1..)
                    .map(|number| format!("field{number}"))
                    .find(|name| !self.field_names.contains(&name.as_str()));
                let clicked = ui.button("Add a field").clicked();
                self.ask(
                    name.filter(|_| clicked)
                        .map(|name| Edit::Push(seeded(&format!("{name:?}: Noise()")))),
                );
            }
            _ => {}
        }
    }

    fn keys(&mut self, ui: &mut Ui, kind: &Kind, values: &[Value]) {
        let is_first = |index: usize| values.len() <= FOLD[0] || index < FOLD[1];
        let show = |editor: &mut Self, ui: &mut Ui, first: bool| {
            for (index, (param, value)) in kind.params.iter().zip(values).enumerate() {
                if is_first(index) == first && param.name != "enabled" {
                    editor.within(ui, index, |editor, ui| editor.key(ui, param, value));
                }
            }
        };
        show(self, ui, true);
        if !(0..values.len()).all(is_first) {
            let any_set =
                (0..values.len()).any(|index| !is_first(index) && values[index].is_written());
            egui::CollapsingHeader::new("more")
                .default_open(any_set)
                .show_unindented(ui, |ui| show(self, ui, false));
        }
    }

    fn list(&mut self, ui: &mut Ui, items: &[Value], ty: &Type, least: usize, unit: &str) {
        for (index, item) in items.iter().enumerate() {
            self.within(ui, index, |editor, ui| {
                ui.horizontal(|ui| {
                    editor.remove_button(ui, items.len() > least);
                    editor.head(ui, item, ty, unit, true);
                });
                editor.indented_body(ui, item, ty, unit);
            });
        }
        if ui.small_button("+").on_hover_text("Add one").clicked() {
            self.ask(Some(Edit::Push(
                match (ty, items.last().map(Value::children).as_deref()) {
                    // Beyond the last, so that a curve gets no second point in one place.
                    (
                        Type::Pair(..),
                        Some(
                            [
                                Value {
                                    data: Data::Number(last),
                                    ..
                                },
                                other,
                            ],
                        ),
                    ) => {
                        format!("({}, {other})", last + (last.abs() / 4.0).max(0.25))
                    }
                    (Type::Record(kind), _) => kind
                        .example()
                        .replace("snow", &format!("material{}", items.len() + 1)),
                    _ => seeded("Noise()"),
                },
            )));
        }
    }

    fn remove_button(&mut self, ui: &mut Ui, enabled: bool) {
        self.ask(
            ui.add_enabled(enabled, egui::Button::new("×").small())
                .on_hover_text("Remove")
                .clicked()
                .then_some(Edit::Remove),
        );
    }

    fn card(
        &mut self,
        ui: &mut Ui,
        open: bool,
        header: impl FnOnce(&mut Self, &mut Ui),
        body: impl FnOnce(&mut Self, &mut Ui),
    ) {
        egui::Frame::group(ui.style())
            .fill(egui::Color32::from_rgb(32, 36, 43))
            .inner_margin(4)
            .show(ui, |ui| {
                ui.set_min_width(ui.available_width());
                let state = CollapsingState::load_with_default_open(
                    ui.ctx(),
                    ui.make_persistent_id("card"),
                    open,
                );
                state
                    .show_header(ui, |ui| header(self, ui))
                    .body_unindented(|ui| body(self, ui));
            });
    }

    fn named_field(&mut self, ui: &mut Ui, name: &str, field: &Value) {
        let header = |editor: &mut Self, ui: &mut Ui| {
            ui.strong(name);
            editor.head(ui, field, &Type::Field, "", false);
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                editor.remove_button(ui, true)
            });
        };
        self.card(ui, false, header, |editor, ui| {
            editor.body(ui, field, &Type::Field, "")
        });
    }

    fn layer(&mut self, ui: &mut Ui, layer: &Value, index: usize, count: usize) {
        let Data::Record(kind, values) = &layer.data else {
            return;
        };
        let header = |editor: &mut Self, ui: &mut Ui| {
            let last = values.len() - 1;
            editor.within(ui, last, |editor, ui| {
                editor.head(ui, &values[last], &Type::Flag, "", true)
            });
            ui.strong(kind.name).on_hover_text(kind.help());
            if let (Data::Number(number), "m") = (&values[0].data, kind.params[0].unit) {
                ui.weak(format!("{number} m"));
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                editor.layer_buttons(ui, index, count)
            });
        };
        self.card(ui, index == 0, header, |editor, ui| {
            editor.keys(ui, kind, values)
        });
    }

    fn layer_buttons(&mut self, ui: &mut Ui, index: usize, count: usize) {
        self.remove_button(ui, true);
        for (arrow, help, upper) in [
            ("⏷", "Move down", (index + 1 < count).then_some(index)),
            ("⏶", "Move up", index.checked_sub(1)),
        ] {
            if ui
                .add_enabled(upper.is_some(), egui::Button::new(arrow).small())
                .on_hover_text(help)
                .clicked()
            {
                self.edit = upper.map(|upper| (vec![self.path[0], upper], Edit::SwapWithNext));
            }
        }
        let is_solo = self.preview.solo == Some(index);
        let help =
            "Show an Add alone, or any other layer with only those before it. It is not saved";
        if ui
            .selectable_label(is_solo, "solo")
            .on_hover_text(help)
            .clicked()
        {
            self.preview.solo = (!is_solo).then_some(index);
        }
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::Config;

    use super::*;

    #[test]
    fn a_field_that_is_wrapped_keeps_its_text() {
        let sum = "Sum([\n  0.5, // the base\n  Noise(octaves: 6),\n])";
        let config = Config::parse(Source::from_text(
            "",
            &format!("(layers: [], fields: {{\"a\": {sum}}})"),
        ))
        .unwrap();
        let path = [Terrain::KIND.index_of("fields").unwrap(), 0];
        let (field_names, preview, edit) = Default::default();
        let editor = Editor {
            source: config.source(),
            path: Vec::new(),
            field_names,
            preview,
            edit,
        };
        let abs = FIELDS.iter().find(|kind| kind.name == "Abs").unwrap();
        assert_eq!(
            editor.example(abs, config.tree().at(&path).unwrap()),
            format!("Abs({sum})")
        );
    }
}
