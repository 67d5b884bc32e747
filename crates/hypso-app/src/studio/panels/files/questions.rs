//! The questions that keep work from being lost.

use bevy_egui::egui;

use crate::studio::live::{Document, Version};
use crate::studio::panels::state::ViewerState;
use crate::studio::panels::widgets::ask;

/// What to do with the unsaved edits of a document that is being closed.
#[derive(Clone, Copy)]
pub(super) enum UnsavedAnswer {
    Save,
    Discard,
    Cancel,
}

/// Whether to stop it.
pub(super) fn ask_about_export(context: &egui::Context, share_done: f32) -> Option<bool> {
    let question = format!("An export is running: {:.0}% done.", 100.0 * share_done);
    let detail = "The viewer quits when it has finished. If you stop it, no file is changed.";
    let answers = [("Stop it and quit", true), ("Cancel", false)];
    ask(context, &question, detail, &answers)
}

pub(super) fn ask_about_edits(
    context: &egui::Context,
    document: &Document,
) -> Option<UnsavedAnswer> {
    let question = format!("Save your edits to {}?", document.name());
    let answers = [
        ("Save", UnsavedAnswer::Save),
        ("Discard them", UnsavedAnswer::Discard),
        ("Cancel", UnsavedAnswer::Cancel),
    ];
    ask(context, &question, "They have not been saved.", &answers)
}

pub(super) fn ask_about_conflict(context: &egui::Context, state: &mut ViewerState) {
    let name = state.document.name();
    let question = format!("{name} changed on disk, and you have edits here.");
    let detail = "The version that you do not choose is saved beside it.";
    let answers = [
        ("Use the file", Version::OnDisk),
        ("Keep my edits", Version::Edited),
    ];
    let Some(kept) = ask(context, &question, detail, &answers) else {
        return;
    };

    state.notice.0 = Some(match state.document.resolve(kept) {
        Ok(copy) => format!("The other version is in {}", copy.display()),
        Err(error) => format!("Cannot save the other version: {error}"),
    });
}
