//! The open config: the file's text, the edits made to it here, and what happens when both change.

mod file;
mod gesture;
mod history;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

use bevy::prelude::Resource;
use hypso_config::{Config, Diagnostic, Edit, Source};

use gesture::Gesture;
use history::History;

/// What to open.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Opening {
    /// A file, which is watched for saves. It may be broken, or missing, for now.
    File(PathBuf),
    /// Text with no file, such as a preset.
    Text(Source),
}

/// One side of a conflict.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Version {
    OnDisk,
    Edited,
}

#[derive(Resource)]
pub(crate) struct Document {
    path: Option<PathBuf>,
    name: String,
    /// The file as it was last read or written, or the text that was opened.
    stored: Result<Source, Diagnostic>,
    /// The newest version that could be read, with any edits.
    config: Option<Config>,
    is_edited: bool,
    /// Why the stored text cannot be read. There is no editing until it is mended, since a save
    /// would overwrite it.
    read_error: Option<Diagnostic>,
    /// The file's new text, if it changed while there were edits here.
    conflict: Option<Source>,
    history: History,
    gesture: Option<Gesture>,
}

impl Document {
    pub(crate) fn open(opening: Opening) -> Self {
        let (path, name, stored) = match opening {
            Opening::File(path) => (Some(path.clone()), file_name(&path), Source::read(&path)),
            Opening::Text(source) => (None, source.name().to_owned(), Ok(source)),
        };

        let mut document = Self {
            path,
            name,
            stored,
            config: None,
            is_edited: false,
            read_error: None,
            conflict: None,
            history: History::default(),
            gesture: None,
        };
        document.load_stored();
        document
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn config(&self) -> Option<&Config> {
        self.config.as_ref()
    }

    pub(crate) fn read_error(&self) -> Option<&Diagnostic> {
        self.read_error.as_ref()
    }

    pub(crate) fn has_conflict(&self) -> bool {
        self.conflict.is_some()
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.is_edited
    }

    pub(crate) fn can_edit(&self) -> bool {
        self.read_error.is_none() && self.conflict.is_none()
    }
}

/// Editing.
impl Document {
    pub(crate) fn edit(&mut self, path: &[usize], edit: &Edit) -> Result<(), Diagnostic> {
        let Some(config) = self.editable_config() else {
            return Ok(());
        };
        let edited = config.edit(path, edit)?;

        if !matches!(&self.gesture, Some(Gesture::Value(held)) if held == path) {
            self.record_step();
        }
        self.gesture = matches!(edit, Edit::Set(_)).then(|| Gesture::Value(path.to_vec()));
        self.set_config(edited);
        Ok(())
    }

    /// Makes several edits in turn, as one step. If one is refused, none is made.
    pub(crate) fn edit_all(&mut self, edits: &[(Vec<usize>, Edit)]) -> Result<(), Diagnostic> {
        let Some(mut config) = self.editable_config().cloned() else {
            return Ok(());
        };
        for (path, edit) in edits {
            config = config.edit(path, edit)?;
        }

        self.end_gesture();
        self.record_step();
        self.set_config(config);
        Ok(())
    }

    pub(crate) fn can_undo(&self) -> bool {
        self.can_edit() && self.history.can_undo()
    }

    pub(crate) fn can_redo(&self) -> bool {
        self.can_edit() && self.history.can_redo()
    }

    pub(crate) fn undo(&mut self) {
        if self.can_edit()
            && let Some(present) = &self.config
            && let Some(previous) = self.history.undo(present)
        {
            self.end_gesture();
            self.set_config(previous);
        }
    }

    pub(crate) fn redo(&mut self) {
        if self.can_edit()
            && let Some(present) = &self.config
            && let Some(next) = self.history.redo(present)
        {
            self.end_gesture();
            self.set_config(next);
        }
    }

    fn editable_config(&self) -> Option<&Config> {
        self.config().filter(|_| self.can_edit())
    }

    fn record_step(&mut self) {
        if let Some(present) = &self.config {
            self.history.record(present.clone());
        }
    }

    fn set_config(&mut self, config: Config) {
        let stored_text = self.stored.as_ref().ok().map(Source::text);
        self.is_edited = stored_text != Some(config.source().text());
        self.config = Some(config);
    }
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}
