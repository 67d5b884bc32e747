//! Opening, saving and quitting, and the questions that keep edits from being lost.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy::window::WindowCloseRequested;
use bevy_egui::egui::{self, Button, Key, Modifiers, Ui};
use egui_file_dialog::{DialogMode, FileDialog};
use hypso_config::Source;

use super::Studio;
use crate::studio::live::Preview;
use crate::studio::{Opening, Pose, document::Document};

/// What would put the present document away.
enum Leaving {
    Open(Opening),
    Quit,
}

#[derive(Resource)]
pub(super) struct Files {
    presets: Vec<Source>,
    dialog: Option<FileDialog>,
    /// Waits here until there are no unsaved edits.
    leaving: Option<Leaving>,
}

pub(super) fn hear_window(
    mut files: ResMut<Files>,
    mut closes: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
) {
    for drop in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = drop {
            files.leaving = Some(Leaving::Open(Opening::File(path_buf.clone())));
        }
    }
    if closes.read().count() > 0 {
        files.leaving = Some(Leaving::Quit);
    }
}

impl Files {
    pub(super) fn new(presets: Vec<Source>) -> Self {
        Self {
            presets,
            dialog: None,
            leaving: None,
        }
    }

    pub(super) fn buttons(&mut self, ui: &mut Ui, studio: &mut Studio) {
        ui.menu_button("File", |ui| {
            if ui.button("Open…").clicked() {
                self.browse(studio, FileDialog::pick_file);
            }
            if ui
                .add_enabled(studio.document.config().is_some(), Button::new("Save as…"))
                .clicked()
            {
                self.browse(studio, FileDialog::save_file);
            }
            ui.separator();
            ui.weak("Presets");
            for preset in &self.presets {
                let description = preset
                    .text()
                    .lines()
                    .next()
                    .unwrap_or("")
                    .trim_start_matches(['/', ' ']);
                if ui
                    .button(preset.name())
                    .on_hover_text(description)
                    .clicked()
                {
                    self.leaving = Some(Leaving::Open(Opening::Text(preset.clone())));
                }
            }
        });
        let ([can_undo, can_redo], document) =
            (studio.document.can_undo_and_redo(), &studio.document);
        if ui
            .add_enabled(
                document.is_edited() || document.path().is_none(),
                Button::new("Save"),
            )
            .clicked()
        {
            self.save(studio);
        }
        if ui.add_enabled(can_undo, Button::new("Undo")).clicked() {
            studio.document.undo();
        }
        if ui.add_enabled(can_redo, Button::new("Redo")).clicked() {
            studio.document.redo();
        }
        ui.separator();
        let place = studio
            .document
            .path()
            .map_or("A preset: Save gives it a file".into(), |path| {
                path.display().to_string()
            });
        ui.strong(format!(
            "{}{}",
            studio.document.name(),
            if studio.document.is_edited() {
                " (edited)"
            } else {
                ""
            }
        ))
        .on_hover_text(place);
    }

    fn browse(&mut self, studio: &Studio, start: fn(&mut FileDialog)) {
        let file = studio
            .document
            .path()
            .and_then(|path| std::path::absolute(path).ok());
        let folder = file
            .as_deref()
            .and_then(|file| file.parent())
            .map(PathBuf::from)
            .or(std::env::current_dir().ok());
        let name = if file.is_some() {
            studio.document.name().to_owned()
        } else {
            format!("my-{}.ron", studio.document.name())
        };
        let dialog = FileDialog::new()
            .initial_directory(folder.unwrap_or_default())
            .default_file_name(&name);
        start(
            self.dialog
                .insert(dialog.anchor(egui::Align2::CENTER_CENTER, [0.0, 0.0])),
        );
    }

    fn save(&mut self, studio: &mut Studio) {
        if studio.document.path().is_some() {
            self.write(studio, None)
        } else {
            self.browse(studio, FileDialog::save_file)
        }
    }

    fn write(&mut self, studio: &mut Studio, new_name: Option<PathBuf>) {
        studio.layout.notice = studio
            .document
            .save(new_name.as_deref())
            .err()
            .map(|error| format!("Not saved: {error}"))
            .unwrap_or_default();
        if studio.document.is_edited() {
            self.leaving = None;
        }
    }

    pub(super) fn dialogs(
        &mut self,
        context: &egui::Context,
        studio: &mut Studio,
        commands: &mut Commands,
    ) {
        if let Some(dialog) = &mut self.dialog {
            dialog.update(context);
            let is_open = matches!(dialog.state(), egui_file_dialog::DialogState::Open);
            match (dialog.take_picked(), dialog.mode()) {
                (Some(path), DialogMode::SaveFile) => self.write(studio, Some(path)),
                (Some(path), _) => self.leaving = Some(Leaving::Open(Opening::File(path))),
                (None, _) if !is_open => self.leaving = None,
                (None, _) => {}
            }
            self.dialog.take_if(|_| !is_open);
        } else if studio.document.has_conflict() {
            ask_about_conflict(context, studio);
        } else if self.leaving.is_some() && studio.document.is_edited() {
            self.ask_about_edits(context, studio, commands);
        } else {
            self.leave(studio, commands);
            self.shortcuts(context, studio);
        }
    }

    fn shortcuts(&mut self, context: &egui::Context, studio: &mut Studio) {
        let pressed = |modifiers, key| context.input_mut(|input| input.consume_key(modifiers, key));
        if pressed(Modifiers::COMMAND, Key::S) {
            self.save(studio);
        } else if pressed(Modifiers::COMMAND, Key::O) {
            self.browse(studio, FileDialog::pick_file);
        } else if pressed(Modifiers::COMMAND, Key::Q) {
            self.leaving = Some(Leaving::Quit);
        } else if context.egui_wants_keyboard_input() {
            // A text box has an undo of its own.
        } else if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
            || pressed(Modifiers::COMMAND, Key::Y)
        {
            studio.document.redo();
        } else if pressed(Modifiers::COMMAND, Key::Z) {
            studio.document.undo();
        }
    }

    fn ask_about_edits(
        &mut self,
        context: &egui::Context,
        studio: &mut Studio,
        commands: &mut Commands,
    ) {
        let question = format!("Save your edits to {}?", studio.document.name());
        match ask(
            context,
            &question,
            "They have not been saved.",
            &["Save", "Discard them", "Cancel"],
        ) {
            Some(0) => self.save(studio),
            Some(1) => self.leave(studio, commands),
            Some(_) => self.leaving = None,
            None => {}
        }
    }

    fn leave(&mut self, studio: &mut Studio, commands: &mut Commands) {
        match self.leaving.take() {
            Some(Leaving::Quit) => _ = commands.write_message(AppExit::Success),
            Some(Leaving::Open(opening)) => {
                (*studio.document, *studio.preview) = (Document::open(opening), Preview::default());
                studio.layout.notice.clear();
                // The camera finds a new view once the new landscape is there.
                commands.remove_resource::<crate::Landscape>();
                commands.remove_resource::<Pose>();
            }
            None => {}
        }
    }
}

fn ask_about_conflict(context: &egui::Context, studio: &mut Studio) {
    let question = format!(
        "{} changed on disk, and you have edits here.",
        studio.document.name()
    );
    let answers = ["Use the file", "Keep my edits"];
    if let Some(answer) = ask(
        context,
        &question,
        "The version that you do not choose is saved beside it.",
        &answers,
    ) {
        studio.layout.notice = match studio.document.resolve(answer == 1) {
            Ok(copy) => format!("The other version is in {}", copy.display()),
            Err(error) => format!("Cannot save the other version: {error}"),
        };
    }
}

fn ask(context: &egui::Context, question: &str, detail: &str, answers: &[&str]) -> Option<usize> {
    let modal = egui::Modal::new("question".into()).show(context, |ui| {
        ui.strong(question);
        ui.label(detail);
        ui.horizontal(|ui| {
            answers
                .iter()
                .map(|&answer| ui.button(answer).clicked())
                .collect::<Vec<_>>()
        })
        .inner
    });
    modal.inner.iter().position(|&clicked| clicked)
}
