//! Opening, saving and quitting, with the `questions` that keep work from being lost, and the
//! `recovery` of edits that were.

mod questions;
mod recovery;

use std::io;
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::egui::{self, Key, Modifiers, Ui};
use egui_file_dialog::{DialogMode, DialogState, FileDialog};

use super::export::ExportPanel;
use super::gallery::Gallery;
use super::state::ViewerState;
use super::widgets::button_if;
use crate::ground::Landscape;
use crate::studio::live::{Document, LostEdits, Opening, Preview};
use crate::studio::scene::Pose;
use questions::{UnsavedAnswer, ask_about_conflict, ask_about_edits, ask_about_export};
use recovery::Recovery;

/// Why the present document is to be closed.
enum CloseReason {
    Open(Opening),
    Restore(LostEdits),
    /// It becomes [`Self::QuitNow`] once no export is in the way.
    Quit,
    QuitNow,
}

#[derive(Resource, Default)]
pub(super) struct FileActions {
    dialog: Option<FileDialog>,
    /// Waits here until there are no unsaved edits.
    closing: Option<CloseReason>,
    recovery: Recovery,
}

pub(super) fn find_lost_edits(mut files: ResMut<FileActions>, mut state: ViewerState) {
    files.recovery = Recovery::new(state.backup.lost_edits());
    state.notice.0 = files.recovery.notice(&state.document);
}

/// Hears of a file that is dropped on the window, and of its close button.
pub(super) fn read_window_requests(
    mut files: ResMut<FileActions>,
    mut closes: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            files.closing = Some(CloseReason::Open(Opening::File(path_buf.clone())));
        }
    }
    if closes.read().count() > 0 {
        files.closing = Some(CloseReason::Quit);
    }
}

impl FileActions {
    pub(super) fn show_buttons(
        &mut self,
        ui: &mut Ui,
        state: &mut ViewerState,
        gallery: &mut Gallery,
    ) {
        ui.menu_button("File", |ui| self.show_menu(ui, &state.document, gallery));

        let can_save = state.document.is_edited() || state.document.path().is_none();
        if button_if(ui, can_save, "Save").clicked() {
            self.save(state);
        }
        if button_if(ui, state.document.can_undo(), "Undo").clicked() {
            state.document.undo();
        }
        if button_if(ui, state.document.can_redo(), "Redo").clicked() {
            state.document.redo();
        }

        ui.separator();
        show_name(ui, &state.document);
    }

    fn show_menu(&mut self, ui: &mut Ui, document: &Document, gallery: &mut Gallery) {
        if ui.button("Open…").clicked() {
            self.new_dialog(document).pick_file();
        }
        if button_if(ui, document.config().is_some(), "Save as…").clicked() {
            self.new_dialog(document).save_file();
        }

        if let Some(lost) = self.recovery.show_menu(ui) {
            self.closing = Some(CloseReason::Restore(lost));
        }

        ui.separator();
        ui.weak("Presets");
        if let Some(preset) = gallery.show_presets(ui) {
            self.closing = Some(CloseReason::Open(Opening::Text(preset)));
        }
    }

    pub(super) fn offer_lost_edits(
        &mut self,
        context: &egui::Context,
        scene: egui::Rect,
        document: &Document,
    ) {
        if let Some(lost) = self.recovery.show_offer(context, scene, document) {
            self.closing = Some(CloseReason::Restore(lost));
        }
    }

    /// Shows the dialog or the question that is due. With neither, the shortcuts work.
    pub(super) fn update(
        &mut self,
        context: &egui::Context,
        state: &mut ViewerState,
        export: &mut ExportPanel,
        commands: &mut Commands,
    ) {
        // An export that fails while the viewer waits to quit must be seen.
        if let Some(error) = export.collect_outcome() {
            state.notice.0 = Some(format!("Not exported: {error}"));
            self.closing.take_if(|it| matches!(it, CloseReason::Quit));
        }

        if let Some(dialog) = self.dialog.take() {
            self.show_dialog(dialog, context, state);
        } else if state.document.has_conflict() {
            ask_about_conflict(context, state);
        } else if let Some(CloseReason::Quit) = self.closing {
            let may_quit = match export.progress() {
                Some(share_done) => ask_about_export(context, share_done),
                None => Some(true),
            };
            if let Some(may_quit) = may_quit {
                self.closing = may_quit.then_some(CloseReason::QuitNow);
            }
        } else if self.closing.is_some() && state.document.is_edited() {
            match ask_about_edits(context, &state.document) {
                Some(UnsavedAnswer::Save) => self.save(state),
                Some(UnsavedAnswer::Discard) => self.finish_closing(state, commands),
                Some(UnsavedAnswer::Cancel) => self.closing = None,
                None => {}
            }
        } else {
            self.finish_closing(state, commands);
            self.read_shortcuts(context, state);
        }
    }

    fn read_shortcuts(&mut self, context: &egui::Context, state: &mut ViewerState) {
        const CTRL: Modifiers = Modifiers::COMMAND;
        let pressed = |modifiers, key| context.input_mut(|input| input.consume_key(modifiers, key));

        if pressed(CTRL, Key::S) {
            self.save(state);
        } else if pressed(CTRL, Key::O) {
            self.new_dialog(&state.document).pick_file();
        } else if pressed(CTRL, Key::Q) {
            self.closing = Some(CloseReason::Quit);
        } else if context.egui_wants_keyboard_input() {
            // A text box has an undo of its own.
        } else if pressed(CTRL | Modifiers::SHIFT, Key::Z) || pressed(CTRL, Key::Y) {
            state.document.redo();
        } else if pressed(CTRL, Key::Z) {
            state.document.undo();
        }
    }

    /// It starts at the document's own file, or else in the working folder.
    fn new_dialog(&mut self, document: &Document) -> &mut FileDialog {
        let file = document
            .path()
            .and_then(|path| std::path::absolute(path).ok());
        let folder = match file.as_deref().and_then(Path::parent) {
            Some(folder) => PathBuf::from(folder),
            None => std::env::current_dir().unwrap_or_default(),
        };
        let name = match file {
            Some(_) => document.name().to_owned(),
            None => format!("my-{}.ron", document.name()),
        };

        let dialog = FileDialog::new()
            .initial_directory(folder)
            .default_file_name(&name)
            .anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0]);
        self.dialog.insert(dialog)
    }

    /// Puts the dialog back if it is still open.
    fn show_dialog(
        &mut self,
        mut dialog: FileDialog,
        context: &egui::Context,
        state: &mut ViewerState,
    ) {
        dialog.update(context);
        if matches!(dialog.state(), DialogState::Open) {
            self.dialog = Some(dialog);
            return;
        }

        match dialog.take_picked() {
            Some(path) if matches!(dialog.mode(), DialogMode::SaveFile) => {
                let result = state.document.save_as(&path);
                self.report_save(result, state);
            }
            Some(path) => self.closing = Some(CloseReason::Open(Opening::File(path))),
            None => self.closing = None,
        }
    }

    fn save(&mut self, state: &mut ViewerState) {
        if state.document.path().is_some() {
            let result = state.document.save();
            self.report_save(result, state);
        } else {
            self.new_dialog(&state.document).save_file();
        }
    }

    /// A document whose edits are still unsaved stays open.
    fn report_save(&mut self, result: io::Result<()>, state: &mut ViewerState) {
        state.notice.0 = result.err().map(|error| format!("Not saved: {error}"));
        if state.document.is_edited() {
            self.closing = None;
        }
    }

    fn finish_closing(&mut self, state: &mut ViewerState, commands: &mut Commands) {
        match self.closing.take() {
            Some(CloseReason::Quit | CloseReason::QuitNow) => {
                state.backup.close();
                commands.write_message(AppExit::Success);
            }
            Some(CloseReason::Open(opening)) => {
                replace_document(state, Document::open(opening));
                leave_the_place(commands);
            }
            Some(CloseReason::Restore(lost)) => self.restore(&lost, state, commands),
            None => {}
        }
    }

    fn restore(&mut self, lost: &LostEdits, state: &mut ViewerState, commands: &mut Commands) {
        let document = match Document::restore(&lost.draft) {
            Ok(document) => document,
            Err(error) => {
                state.notice.0 = Some(format!("Not restored: {}", error.message()));
                return;
            }
        };

        if !state.document.is_of(&lost.draft) {
            leave_the_place(commands);
        }
        replace_document(state, document);
        state.backup.adopt(lost);
        self.recovery.withdraw(lost);
    }
}

fn replace_document(state: &mut ViewerState, document: Document) {
    *state.document = document;
    *state.preview = Preview::default();
    state.notice.0 = None;
}

/// The camera finds a new view once the new landscape is there.
fn leave_the_place(commands: &mut Commands) {
    commands.remove_resource::<Landscape>();
    commands.remove_resource::<Pose>();
}

fn show_name(ui: &mut Ui, document: &Document) {
    let edited = if document.is_edited() {
        " (edited)"
    } else {
        ""
    };
    let place = match document.path() {
        Some(path) => path.display().to_string(),
        None => "A preset: Save gives it a file".into(),
    };

    ui.strong(format!("{}{edited}", document.name()))
        .on_hover_text(place);
}
