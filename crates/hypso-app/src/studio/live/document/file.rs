//! Reading and writing the document's file.

use std::io;
use std::path::{self, Path, PathBuf};

use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::{Blueprint, Options};

use super::{Document, Opening, Version, file_name};
use crate::studio::live::Draft;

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
    pub(crate) fn look_beyond_text(&mut self, options: &Options) {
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

    /// The last good config, and the file's own if that has wrong values: what is told of it may
    /// change with the files that it names.
    pub(crate) fn configs_to_watch(&self) -> Vec<Config> {
        let broken = self.read_error.as_ref().and(self.stored.clone().ok());
        let broken = broken.and_then(|source| Config::parse_despite_mistakes(source).ok());
        self.config.clone().into_iter().chain(broken).collect()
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

    pub(super) fn load_stored(&mut self) {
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
        let config = config.moved_to(path)?;
        let source = config.source().clone();
        source.write(path)?.commit()?;

        self.path = Some(path.to_owned());
        self.name = file_name(path);
        self.config = Some(config);
        self.stored = Ok(source);
        self.is_edited = false;
        self.read_error = None;
        self.conflict = None;
        Ok(())
    }
}

/// Edits that outlive the viewer.
impl Document {
    /// What would be lost if the viewer ended now.
    pub(crate) fn draft(&self) -> Option<Draft> {
        let edited = self.config().filter(|_| self.is_edited)?;

        Some(Draft {
            name: self.name.clone(),
            path: self.path().and_then(|own| path::absolute(own).ok()),
            original: self.stored.as_ref().map_or("", Source::text).to_owned(),
            edited: edited.source().text().to_owned(),
        })
    }

    /// Whether a draft holds edits to this file or preset.
    pub(crate) fn is_of(&self, draft: &Draft) -> bool {
        match &draft.path {
            Some(path) => self.is_own_file(path),
            None => self.path.is_none() && self.name == draft.name,
        }
    }

    /// The draft's document, with its edits as one step. If the file has changed since they were
    /// made, there is a conflict.
    pub(crate) fn restore(draft: &Draft) -> Result<Self, Diagnostic> {
        let mut original = Source::from_text(&draft.name, &draft.original);
        let mut document = Self::open(match &draft.path {
            Some(path) => Opening::File(path.clone()),
            None => Opening::Text(original.clone()),
        });

        // The file knows its encoding.
        match (&document.stored, &draft.path) {
            (Ok(stored), _) => original = stored.with_text(&draft.original),
            (Err(_), Some(path)) => original = original.at(path),
            (Err(_), None) => {}
        }
        let edited = Config::parse(original.with_text(&draft.edited))?;

        document.stored = Ok(original);
        document.record_step();
        document.set_config(edited);
        document.reload();
        Ok(document)
    }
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
