//! Lists of points, fields, files and strokes.

use bevy_egui::egui::{self, Ui};
use hypso_config::Edit;
use hypso_config::schema::{Stroke, Type};
use hypso_config::tree::Value;

use super::plain::Slot;
use super::templates;
use super::tree::TreeEditor;
use crate::studio::panels::control_list::name_group;
use crate::studio::panels::widgets::small_button;
use crate::studio::panels::writing::{Found, place_as_ron, round_place};

/// A list with more items than this starts folded.
const MOST_UNFOLDED_ITEMS: usize = 8;

impl TreeEditor<'_> {
    /// `slot` is that of each item.
    pub(super) fn show_list(&mut self, ui: &mut Ui, items: &[Value], slot: Slot, fewest: usize) {
        let are_strokes = matches!(slot.ty, Type::Record(kind) if **kind == Stroke::KIND);
        if items.len() <= MOST_UNFOLDED_ITEMS && !are_strokes {
            self.show_items(ui, items, slot, fewest);
            return;
        }

        egui::CollapsingHeader::new(format!("{} in all", items.len()))
            .id_salt("items")
            .show_unindented(ui, |ui| self.show_items(ui, items, slot, fewest));
    }

    fn show_items(&mut self, ui: &mut Ui, items: &[Value], slot: Slot, fewest: usize) {
        for (index, item) in items.iter().enumerate() {
            self.within(ui, index, |editor, ui| {
                name_group(ui, format_args!("item {}", index + 1));

                if let Type::Record(kind) = slot.ty {
                    let header = |editor: &mut Self, ui: &mut Ui| {
                        editor.show_item_header(ui, kind, item, index)
                    };
                    let body = |editor: &mut Self, ui: &mut Ui| editor.show_body(ui, item, slot);
                    editor.show_card(ui, index == 0, header, body);
                } else {
                    ui.horizontal(|ui| {
                        editor.show_remove_button(ui, items.len() > fewest);
                        editor.show_head(ui, item, slot);
                    });
                    editor.show_indented_body(ui, item, slot);
                }
            });
        }

        if small_button(ui, true, "+", "Add one") {
            let item = self.next_corner(fewest);
            let item = item.unwrap_or_else(|| templates::new_item(slot.ty, items));
            self.edit(Edit::Push(item));
        }
    }

    /// If the list is of places: a line goes straight on, and an outline keeps its shape.
    fn next_corner(&self, fewest: usize) -> Option<String> {
        self.holders().next().filter(Found::has_places)?;
        let corners = Found::at(self.config, &self.path)?.children();
        let places: Vec<_> = corners.iter().filter_map(Found::place).collect();

        let next = match places[..] {
            [first, .., last] if fewest >= 3 => first.midpoint(last),
            [.., before, last] => 2.0 * last - before,
            _ => return None,
        };
        Some(place_as_ron(round_place(next, 0.0)))
    }

    /// A value that may become a list, such as an elevation's one file.
    pub(super) fn show_only_item(&mut self, ui: &mut Ui, item: &Value, slot: Slot) {
        self.show_head(ui, item, slot);

        if small_button(ui, true, "+", "Add another") {
            let another = templates::new_item(slot.ty, std::slice::from_ref(item));
            self.edit(Edit::Set(format!("[{item}, {another}]")));
        }
    }

    pub(super) fn show_remove_button(&mut self, ui: &mut Ui, is_enabled: bool) {
        if small_button(ui, is_enabled, "×", "Remove") {
            self.edit(Edit::Remove);
        }
    }
}
