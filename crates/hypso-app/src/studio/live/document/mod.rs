//! The open config: the file's text, the edits made to it here, and what happens when both change.

mod history;

use std::io;
use std::path::{Path, PathBuf};

use bevy::prelude::Resource;
use hypso_config::{Config, Diagnostic, Edit, Source};
use hypso_terrain::{Blueprint, Options};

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
    /// The path of the value being dragged or typed, whose further changes are the same step.
    gesture: Option<Vec<usize>>,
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

        if self.gesture.as_deref() != Some(path) {
            self.record_step();
        }
        self.gesture = matches!(edit, Edit::Set(_)).then(|| path.to_vec());
        self.set_config(edited);
        Ok(())
    }

    /// Sets some keys of one record, as one step. Each value is a key's index and its RON.
    pub(crate) fn set_keys(
        &mut self,
        record: &[usize],
        values: &[(usize, String)],
    ) -> Result<(), Diagnostic> {
        let Some(mut config) = self.editable_config().cloned() else {
            return Ok(());
        };
        for (key, ron) in values {
            let path = [record, &[*key]].concat();
            config = config.edit(&path, &Edit::Set(ron.clone()))?;
        }

        self.record_step();
        self.set_config(config);
        Ok(())
    }

    pub(crate) fn end_gesture(&mut self) {
        self.gesture = None;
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
            self.set_config(previous);
        }
    }

    pub(crate) fn redo(&mut self) {
        if self.can_edit()
            && let Some(present) = &self.config
            && let Some(next) = self.history.redo(present)
        {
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

/// Reading and writing the file.
impl Document {
    /// Looks at the file again.
    pub(crate) fn reload(&mut self) {
        let Some(path) = self.path() else {
            return;
        };
        let read = Source::read(path);

        self.conflict = None;
        if self.is_edited {
            self.reload_under_edits(read);
        } else if read != self.stored {
            self.stored = read;
            self.load_stored();
        }
    }

    /// Takes in what other files say: the includes as they are now, and for a text with a wrong
    /// value all the other mistakes that `check` would tell.
    pub(super) fn look_beyond_text(&mut self, options: &Options) {
        if let Some(config) = &mut self.config
            && !config.includes().is_empty()
        {
            *config = config.with_includes_reread();
        }

        if self.read_error.is_some()
            && let Ok(source) = &self.stored
            && let Err(all) = Blueprint::read_config(source.clone(), options)
        {
            self.read_error = Some(all);
        }
    }

    fn reload_under_edits(&mut self, read: Result<Source, Diagnostic>) {
        self.read_error = None;
        let file_exists = self.path().is_some_and(Path::exists);
        let edited_source = self.config().map(Config::source);

        match read {
            // What cannot be read cannot be copied, so it is not saved over.
            Err(error) if file_exists => self.read_error = Some(error),
            // With the file gone, the edits are all there is. Saving makes it again.
            Err(_) => self.stored = read,
            Ok(_) if read == self.stored => {}
            // The same edits were made to the file.
            Ok(source) if edited_source == Some(&source) => {
                self.stored = Ok(source);
                self.load_stored();
            }
            Ok(source) => self.conflict = Some(source),
        }
    }

    fn load_stored(&mut self) {
        self.is_edited = false;
        self.gesture = None;

        match self.stored.clone().and_then(Config::parse) {
            Ok(config) => {
                self.record_step();
                self.config = Some(config);
                self.read_error = None;
            }
            Err(error) => self.read_error = Some(error),
        }
    }

    /// Settles a conflict. The other version is first saved beside the file, and its path returned.
    pub(crate) fn resolve(&mut self, kept: Version) -> io::Result<PathBuf> {
        let (Some(on_disk), Some(edited), Some(path)) =
            (self.conflict.clone(), self.config(), self.path())
        else {
            return Err(io::Error::other("there is no conflict"));
        };
        let copy = match kept {
            Version::Edited => save_copy(&on_disk, path, "disk")?,
            Version::OnDisk => save_copy(edited.source(), path, "edited")?,
        };

        self.stored = Ok(on_disk);
        self.conflict = None;
        if kept == Version::OnDisk {
            self.load_stored();
        }
        Ok(copy)
    }

    /// Saves to the document's own file. It does nothing if that would overwrite a change that it
    /// has not seen: then there is a conflict.
    pub(crate) fn save(&mut self) -> io::Result<()> {
        self.reload();

        match self.path.clone() {
            Some(path) if self.is_edited && self.can_edit() => self.write(&path),
            _ => Ok(()),
        }
    }

    pub(crate) fn save_as(&mut self, path: &Path) -> io::Result<()> {
        if self.is_own_file(path) {
            return self.save();
        }

        self.write(path)?;
        self.history.move_to(path);
        Ok(())
    }

    fn is_own_file(&self, path: &Path) -> bool {
        let own = self.path().and_then(|own| own.canonicalize().ok());
        own.is_some() && own == path.canonicalize().ok()
    }

    fn write(&mut self, path: &Path) -> io::Result<()> {
        let Some(config) = self.config() else {
            return Ok(());
        };
        let source = config.source().clone().at(path);
        source.write(path)?.commit()?;

        self.path = Some(path.to_owned());
        self.name = file_name(path);
        self.config = Config::parse(source.clone()).ok();
        self.stored = Ok(source);
        self.is_edited = false;
        self.read_error = None;
        self.conflict = None;
        Ok(())
    }
}

fn file_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str());
    name.to_string_lossy().into_owned()
}

/// Writes `NAME.label.ron`, or `NAME.label-2.ron` and so on if that is taken.
fn save_copy(source: &Source, beside: &Path, label: &str) -> io::Result<PathBuf> {
    let mut path = beside.with_extension(format!("{label}.ron"));
    let mut number = 1;
    while path.exists() {
        number += 1;
        path = beside.with_extension(format!("{label}-{number}.ron"));
    }

    source.write(&path)?.commit_new()?;
    Ok(path)
}

#[cfg(test)]
mod tests;
