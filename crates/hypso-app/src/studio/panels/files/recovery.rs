//! Offering back the edits of a viewer that was killed.
//!
//! Those to the open document are offered over the scene, and all are in the File menu.

use bevy_egui::egui::{self, Rect, Ui};

use crate::studio::live::{Document, LostEdits};
use crate::studio::panels::control_list::name_group;
use crate::studio::panels::widgets::{ACCENT, floating_frame};

const MINUTE: u64 = 60;
const HOUR: u64 = 60 * MINUTE;
const DAY: u64 = 24 * HOUR;

#[derive(Default)]
pub(super) struct Recovery {
    /// The newest first.
    lost: Vec<LostEdits>,
    /// Whether the offer was put off.
    is_postponed: bool,
}

impl Recovery {
    pub(super) fn new(lost: Vec<LostEdits>) -> Self {
        Self {
            lost,
            is_postponed: false,
        }
    }

    /// What to say at the start, if there are edits that no offer will show.
    pub(super) fn notice(&self, document: &Document) -> Option<String> {
        let other = self.lost.iter().find(|it| !document.is_of(&it.draft))?;
        let name = &other.draft.name;
        Some(format!("Unsaved edits to {name} are in the File menu"))
    }

    /// Call it once they have been restored.
    pub(super) fn withdraw(&mut self, restored: &LostEdits) {
        self.lost.retain(|lost| lost.draft != restored.draft);
        self.is_postponed = true;
    }

    /// Returns the edits to restore.
    pub(super) fn show_offer(
        &mut self,
        context: &egui::Context,
        scene: Rect,
        document: &Document,
    ) -> Option<LostEdits> {
        let index = self.lost.iter().position(|it| document.is_of(&it.draft));
        let index = index.filter(|_| !self.is_postponed)?;

        let area = egui::Area::new("recovery".into())
            .pivot(egui::Align2::CENTER_CENTER)
            .fixed_pos(scene.center());
        let contents = |ui: &mut Ui| {
            name_group(ui, "recovery");
            let question = format!("Your edits to {} were not saved.", document.name());
            ui.colored_label(ACCENT, question);

            let answers = ui.horizontal(|ui| {
                let chosen = self.show_answers(ui, index);
                self.is_postponed |= ui.button("Later").clicked();
                chosen
            });
            answers.inner
        };

        let shown = area.show(context, |ui| floating_frame(ui).show(ui, contents).inner);
        shown.inner
    }

    /// Returns the edits to restore.
    pub(super) fn show_menu(&mut self, ui: &mut Ui) -> Option<LostEdits> {
        if self.lost.is_empty() {
            return None;
        }
        ui.separator();
        ui.weak("Edits that were not saved");

        let mut chosen = None;
        let mut index = 0;
        while let Some(LostEdits { draft, .. }) = self.lost.get(index) {
            let name = draft.name.clone();
            let place = draft.path.as_ref().map(|path| path.display().to_string());

            ui.horizontal(|ui| {
                name_group(ui, &name);
                ui.label(&name)
                    .on_hover_text(place.unwrap_or("A preset".into()));
                chosen = self.show_answers(ui, index).or(chosen.take());
            });
            index += 1;
        }
        chosen
    }

    fn show_answers(&mut self, ui: &mut Ui, index: usize) -> Option<LostEdits> {
        let seconds = self.lost[index].written.elapsed().unwrap_or_default();
        ui.weak(how_long_ago(seconds.as_secs()));

        let restored = ui.button("Restore").clicked();
        if ui.button("Discard").clicked() {
            self.lost.remove(index).discard();
            return None;
        }
        restored.then(|| self.lost[index].clone())
    }
}

fn how_long_ago(seconds: u64) -> String {
    let units = [(DAY, "days"), (HOUR, "hours"), (MINUTE, "minutes")];

    match units.into_iter().find(|(length, _)| seconds >= 2 * length) {
        Some((length, name)) => format!("{} {name} ago", seconds / length),
        None => "A moment ago".into(),
    }
}
