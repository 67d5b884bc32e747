//! The open config: the file's text, the edits made to it here, and what happens when both change.

use std::io;
use std::path::{Path, PathBuf};

use bevy::prelude::Resource;
use hypso_config::{Config, Diagnostic, Edit, PendingFile, Source};

const MOST_UNDOS: usize = 500;

/// What to open.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Opening {
    /// A file, which is watched for saves. It may be broken, or missing, for now.
    File(PathBuf),
    /// Text with no file, such as a preset.
    Text(Source),
}

#[derive(Resource)]
pub(crate) struct Document {
    path: Option<PathBuf>,
    name: String,
    /// The file as it was last read or written, or the text that was opened.
    stored: Result<Source, Diagnostic>,
    /// The newest version that could be read, with any edits.
    config: Option<Config>,
    /// Why the stored text cannot be read. There is no editing until it is mended, since a save would overwrite it.
    broken: Option<Diagnostic>,
    /// The file's new text, if it changed while there were edits here.
    conflict: Option<Source>,
    undo: Vec<Config>,
    redo: Vec<Config>,
    /// The value being dragged or typed, whose further changes are part of the same step.
    gesture: Option<Vec<usize>>,
    edited: bool,
}

impl Document {
    pub(crate) fn open(opening: Opening) -> Self {
        let (path, name, stored) = match opening {
            Opening::File(path) => (Some(path.clone()), file_name(&path), Source::read(&path)),
            Opening::Text(source) => (None, source.name().to_owned(), Ok(source)),
        };
        let (undo, redo) = Default::default();
        let mut document = Self {
            path,
            name,
            stored,
            config: None,
            broken: None,
            conflict: None,
            undo,
            redo,
            gesture: None,
            edited: false,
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

    pub(crate) fn broken(&self) -> Option<&Diagnostic> {
        self.broken.as_ref()
    }

    pub(crate) fn has_conflict(&self) -> bool {
        self.conflict.is_some()
    }

    pub(crate) fn is_edited(&self) -> bool {
        self.edited
    }

    pub(crate) fn can_edit(&self) -> bool {
        self.broken.is_none() && self.conflict.is_none()
    }

    fn load_stored(&mut self) {
        (self.edited, self.gesture) = (false, None);
        match self.stored.clone().and_then(Config::parse) {
            Ok(config) => {
                self.remember();
                (self.config, self.broken) = (Some(config), None);
            }
            Err(error) => self.broken = Some(error),
        }
    }

    /// Looks at the file again.
    pub(crate) fn reload(&mut self) {
        let Some(read) = self.path.as_deref().map(Source::read) else {
            return;
        };
        self.conflict = None;
        self.broken.take_if(|_| self.edited);
        match read {
            // What cannot be read cannot be copied, so it is not saved over.
            Err(error) if self.edited && self.path().is_some_and(Path::exists) => {
                self.broken = Some(error)
            }
            _ if read == self.stored => {}
            Ok(source)
                if self.edited
                    && self
                        .config()
                        .is_some_and(|config| *config.source() != source) =>
            {
                self.conflict = Some(source)
            }
            // With the file gone, the edits are all there is. Saving makes it again.
            Err(_) if self.edited => self.stored = read,
            _ => {
                self.stored = read;
                self.load_stored();
            }
        }
    }

    /// Settles a conflict. The side that loses is first saved beside the file, and its path returned.
    pub(crate) fn resolve(&mut self, keep_edits: bool) -> io::Result<PathBuf> {
        let (Some(theirs), Some(ours), Some(path)) =
            (self.conflict.clone(), self.config(), self.path())
        else {
            return Err(io::Error::other("there is no conflict"));
        };
        let copy = if keep_edits {
            save_copy(&theirs, path, "disk")
        } else {
            save_copy(ours.source(), path, "edited")
        }?;
        (self.stored, self.conflict) = (Ok(theirs), None);
        if !keep_edits {
            self.load_stored();
        }
        Ok(copy)
    }

    fn remember(&mut self) {
        self.undo.extend(self.config.clone());
        self.undo
            .drain(..self.undo.len().saturating_sub(MOST_UNDOS));
        self.redo.clear();
    }

    fn replace(&mut self, config: Config) -> Option<Config> {
        self.edited = self
            .stored
            .as_ref()
            .map_or(true, |stored| stored.text() != config.source().text());
        self.config.replace(config)
    }

    pub(crate) fn edit(&mut self, path: &[usize], edit: &Edit) -> Result<(), Diagnostic> {
        let Some(config) = self.config().filter(|_| self.can_edit()) else {
            return Ok(());
        };
        let edited = config.edit(path, edit)?;
        if self.gesture.as_deref() != Some(path) {
            self.remember();
        }
        self.gesture = matches!(edit, Edit::Set(_)).then(|| path.to_vec());
        self.replace(edited);
        Ok(())
    }

    /// Sets some keys of one record, as one step.
    pub(crate) fn set_keys(
        &mut self,
        record: &[usize],
        values: &[(usize, String)],
    ) -> Result<(), Diagnostic> {
        let Some(config) = self.config().filter(|_| self.can_edit()) else {
            return Ok(());
        };
        let set = |config: Config, (key, value): &(usize, String)| {
            config.edit(&[record, &[*key]].concat(), &Edit::Set(value.clone()))
        };
        let edited = values.iter().try_fold(config.clone(), set)?;
        self.remember();
        self.replace(edited);
        Ok(())
    }

    pub(crate) fn end_gesture(&mut self) {
        self.gesture = None;
    }

    pub(crate) fn can_undo_and_redo(&self) -> [bool; 2] {
        [&self.undo, &self.redo].map(|steps| self.can_edit() && !steps.is_empty())
    }

    pub(crate) fn undo(&mut self) {
        if self.can_undo_and_redo()[0] {
            let left = self.undo.pop().and_then(|config| self.replace(config));
            self.redo.extend(left);
        }
    }

    pub(crate) fn redo(&mut self) {
        if self.can_undo_and_redo()[1] {
            let left = self.redo.pop().and_then(|config| self.replace(config));
            self.undo.extend(left);
        }
    }

    /// Saves to the document's own file, or under a new name. It does nothing if that would overwrite a change that it
    /// has not seen: then there is a conflict.
    pub(crate) fn save(&mut self, new_name: Option<&Path>) -> io::Result<()> {
        let own = self.path().and_then(|path| path.canonicalize().ok());
        let new_name = new_name.filter(|name| own.is_none() || name.canonicalize().ok() != own);
        if new_name.is_none() {
            self.reload();
            if !self.edited || !self.can_edit() {
                return Ok(());
            }
        }
        let (Some(config), Some(path)) = (self.config(), new_name.or(self.path())) else {
            return Ok(());
        };
        let (source, path) = (config.source().clone().at(path), path.to_owned());
        source.write(&path)?.commit()?;
        self.config = Config::parse(source.clone()).ok();
        if new_name.is_some() {
            // The steps belong to the old name, which their images' paths start from.
            let moved = |step: &Config| Config::parse(step.source().clone().at(&path)).ok();
            (self.undo, self.redo) = (
                self.undo.iter().filter_map(moved).collect(),
                self.redo.iter().filter_map(moved).collect(),
            );
        }
        (self.name, self.path, self.stored) = (file_name(&path), Some(path), Ok(source));
        (self.edited, self.broken, self.conflict) = (false, None, None);
        Ok(())
    }
}

fn file_name(path: &Path) -> String {
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into_owned()
}

/// Writes `NAME.label.ron`, or `NAME.label-2.ron` and so on if that is taken.
fn save_copy(source: &Source, beside: &Path, label: &str) -> io::Result<PathBuf> {
    let name = |number: u32| {
        if number == 1 {
            format!("{label}.ron")
        } else {
            format!("{label}-{number}.ron")
        }
    };
    let path = (1..)
        .map(|number| beside.with_extension(name(number)))
        .find(|path| !path.exists())
        .unwrap_or_default();
    source
        .write(&path)
        .and_then(PendingFile::commit_new)
        .map(|()| path)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    const SEED: &[usize] = &[1];

    fn text(seed: u32) -> String {
        format!("// mine\r\n(seed: {seed}, layers: [])\r\n")
    }

    fn open_and_set_seed(seed: u32) -> (tempfile::TempDir, PathBuf, Document) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("world.ron");
        fs::write(&path, text(1)).unwrap();
        let mut document = Document::open(Opening::File(path.clone()));
        document.edit(SEED, &Edit::Set(seed.to_string())).unwrap();
        (folder, path, document)
    }

    fn seed(document: &Document) -> u64 {
        document.config().unwrap().terrain().seed
    }

    #[test]
    fn a_drag_is_one_step_and_undoing_it_leaves_nothing_to_save() {
        let (_folder, path, mut document) = open_and_set_seed(2);
        document.edit(SEED, &Edit::Set("3".into())).unwrap();
        document.undo();
        assert_eq!((seed(&document), document.is_edited()), (1, false));
        document.redo();
        document.save(None).unwrap();
        assert_eq!(
            (fs::read_to_string(path).unwrap(), document.is_edited()),
            (text(3), false)
        );
    }

    #[test]
    fn a_save_never_overwrites_an_unseen_change_and_either_answer_keeps_both_sides() {
        for keep_edits in [true, false] {
            let (_folder, path, mut document) = open_and_set_seed(2);
            fs::write(&path, text(9)).unwrap();
            document.save(None).unwrap();
            assert!(document.has_conflict());
            assert_eq!(fs::read_to_string(&path).unwrap(), text(9));

            let copy = document.resolve(keep_edits).unwrap();
            document.save(None).unwrap();
            let (winner, loser) = if keep_edits { (2, 9) } else { (9, 2) };
            assert_eq!(
                [path, copy].map(|file| fs::read_to_string(file).unwrap()),
                [text(winner), text(loser)]
            );
        }
    }

    #[test]
    fn a_broken_file_is_neither_edited_nor_overwritten() {
        let (_folder, path, mut document) = open_and_set_seed(1);
        fs::write(&path, "(seed: ").unwrap();
        document.reload();
        document.edit(SEED, &Edit::Set("5".into())).unwrap();
        document.save(None).unwrap();
        document.save(Some(&path)).unwrap();
        assert_eq!((seed(&document), document.broken().is_some()), (1, true));
        assert_eq!(fs::read_to_string(path).unwrap(), "(seed: ");
    }

    #[test]
    fn edits_wait_while_the_file_cannot_be_read() {
        let (_folder, path, mut document) = open_and_set_seed(2);
        let too_large = " ".repeat(5 << 20);
        fs::write(&path, &too_large).unwrap();
        document.save(None).unwrap();
        assert!(document.broken().is_some() && fs::read_to_string(&path).unwrap() == too_large);
        fs::write(&path, text(1)).unwrap();
        document.save(None).unwrap();
        assert_eq!(fs::read_to_string(path).unwrap(), text(2));
    }

    #[test]
    fn edits_outlive_their_file() {
        let (_folder, path, mut document) = open_and_set_seed(2);
        fs::remove_file(&path).unwrap();
        document.save(None).unwrap();
        assert_eq!(fs::read_to_string(path).unwrap(), text(2));
    }
}
