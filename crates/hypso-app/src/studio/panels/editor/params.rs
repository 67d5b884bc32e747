//! Numbers with names: the config's own, their uses, and those that an `Include` can set.

use bevy_egui::egui::{RichText, Ui};
use hypso_config::Edit;
use hypso_config::schema::Type;
use hypso_config::tree::{Data, Value};

use super::plain::{self, Slot};
use super::tree::TreeEditor;
use crate::studio::panels::widgets::{ACCENT, row};
use crate::studio::panels::writing::top;

impl TreeEditor<'_> {
    pub(super) fn show_own_params(&mut self, ui: &mut Ui, params: &[(String, Value)]) {
        for (index, (name, value)) in params.iter().enumerate() {
            let (ty, unit) = self.config.param_type(name);
            let help = format!("`Param({name:?})` stands for it, and `--set {name}=..` changes it");

            let mut value = value.clone();
            let mut overrides = self.preview.params.iter();
            if let Some((_, set)) = overrides.rfind(|(set, _)| is_same_name(set, name)) {
                value.data = Data::Number(*set);
            }

            self.within(ui, index, |editor, ui| {
                let label = row(ui, name, &help, |ui| {
                    editor.show_number(ui, &value, ty, unit)
                });
                label.context_menu(|ui| {
                    if ui.button("Remove it").clicked() {
                        editor.edit(Edit::Remove);
                    }
                });
            });
        }
    }

    /// Its control changes the param, and so all its other uses too.
    pub(super) fn show_use_of_param(&mut self, ui: &mut Ui, name: &str, value: &Value, slot: Slot) {
        let slot = Slot {
            is_compact: true,
            ..slot
        };
        let changed = plain::show(ui, &value.data, slot, &[]);
        ui.label(RichText::new(name).color(ACCENT))
            .on_hover_text("It is this param, so its other uses change with it");

        let Some(ron) = changed else {
            return;
        };
        let params = self.config.params();
        if let Some(index) = params.iter().position(|(own, _)| is_same_name(own, name)) {
            let path = [top("params"), vec![index]].concat();
            self.edits = vec![(path, Edit::Set(ron))];
        }
    }

    /// Each that the included config has, ticked if it is among those that are `set`.
    pub(super) fn show_params_of_include(&mut self, ui: &mut Ui, set: &[(String, Value)]) {
        let Some(include) = self.holders().next().map(|it| it.value.span()) else {
            return;
        };
        let mut offered = self.config.params_of_include(include);

        // One that it lacks is a mistake, which unticking mends.
        for (name, _) in set {
            if !offered.iter().any(|(own, ..)| is_same_name(own, name)) {
                let (ty, unit) = self.config.param_type("");
                offered.push((name.clone(), 0.0, ty, unit));
            }
        }

        for (name, own_value, ty, unit) in offered {
            let index = set.iter().position(|(it, _)| is_same_name(it, &name));
            let help = "A param of the included config. Tick it to set it here";

            row(ui, &name, help, |ui| match index {
                Some(index) => self.within(ui, index, |editor, ui| {
                    if plain::checkbox(ui, true).is_some() {
                        editor.edit(Edit::Remove);
                    }
                    editor.show_number(ui, &set[index].1, ty, unit);
                }),
                None => {
                    if plain::checkbox(ui, false).is_some() {
                        self.edit(Edit::Push(format!("{name:?}: {own_value}")));
                    }
                    ui.weak(format!("{own_value} {unit}"));
                }
            });
        }
    }

    /// A param is kept as a plain number, whatever the keys take that use it.
    fn show_number(&mut self, ui: &mut Ui, value: &Value, ty: Type, unit: &str) {
        let mut value = value.clone();
        if let (Data::Number(number), Type::Whole(_) | Type::Seed) = (&value.data, ty) {
            value.data = Data::Whole(*number as u64);
        }

        let slot = Slot {
            ty: &ty,
            unit,
            is_compact: false,
        };
        self.show_head(ui, &value, slot);
    }
}

fn is_same_name(a: &str, b: &str) -> bool {
    a.to_lowercase() == b.to_lowercase()
}
