//! The files of one export, which get their real names together.

use std::collections::{BTreeMap, HashSet};
use std::fs::File;
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hypso_config::{Config, PendingFile};

use super::side_files;
use crate::error::Error;

/// Meshes are written a few bytes at a time, which this gathers into few system calls.
const BUFFER_BYTES: usize = 1 << 16;

pub(crate) type Sink = BufWriter<File>;

/// Files under hidden names, each with its real one, by the number of their export.
type Unfinished = BTreeMap<u64, Vec<(PathBuf, PendingFile)>>;

/// Those of the whole process, so that any thread can remove them.
fn unfinished() -> MutexGuard<'static, Unfinished> {
    static FILES: Mutex<Unfinished> = Mutex::new(BTreeMap::new());
    FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Ends the process at once, from any thread, and first removes the unfinished files of every
/// export. One that is already giving its files their names finishes that.
#[doc(hidden)]
pub fn exit_leaving_nothing(code: i32) -> ! {
    // The lock is held to the end, so that no file is started after this.
    let mut unfinished = unfinished();
    unfinished.clear();
    std::process::exit(code)
}

/// Flushes to the disk, which is when some file systems report that they are full.
pub(crate) fn close(sink: Sink) -> io::Result<()> {
    sink.into_inner()?.sync_all()
}

/// Files under hidden names. Dropped before [`Self::commit`], it leaves nothing behind.
pub(crate) struct Outputs {
    /// The config and its images, which must not be written over.
    inputs: Vec<PathBuf>,
    /// Where its files go, with links followed.
    destinations: HashSet<PathBuf>,
    /// Its key in [`unfinished`].
    number: u64,
}

impl Outputs {
    pub(crate) fn new(config: &Config) -> Self {
        static EXPORTS: AtomicU64 = AtomicU64::new(0);

        let named = [config.images(), config.includes(), config.art_files()].concat();
        let inputs = named
            .iter()
            .map(PathBuf::as_path)
            .chain(config.source().path())
            .filter_map(|input| input.canonicalize().ok())
            .collect();
        Self {
            inputs,
            destinations: HashSet::new(),
            number: EXPORTS.fetch_add(1, Ordering::Relaxed),
        }
    }

    /// Fails if there is a file of this name that must be kept.
    pub(crate) fn check(&self, path: &Path) -> Result<(), Error> {
        let is_input = path
            .canonicalize()
            .is_ok_and(|real| self.inputs.contains(&real));
        if is_input {
            let cause = io::Error::other("the terrain is made from that file; choose another name");
            return Err(Error::writing(path, cause));
        }

        side_files::refuse_foreign(path).map_err(|cause| Error::writing(path, cause))
    }

    /// Starts a file, which the caller must [`close`].
    pub(crate) fn create(&mut self, path: &Path) -> Result<Sink, Error> {
        let failed = |cause| Error::writing(path, cause);
        self.check(path)?;

        let mut unfinished = unfinished();
        let (file, pending) = PendingFile::create(path).map_err(failed)?;
        if !self.destinations.insert(pending.target().to_owned()) {
            let cause = io::Error::other("a link makes it the same file as another of this export");
            return Err(failed(cause));
        }

        let own = unfinished.entry(self.number).or_default();
        own.push((path.to_owned(), pending));
        Ok(BufWriter::with_capacity(BUFFER_BYTES, file))
    }

    /// Writes one whole file.
    pub(crate) fn write<T>(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut Sink) -> io::Result<T>,
    ) -> Result<T, Error> {
        let failed = |cause| Error::writing(path, cause);
        let mut sink = self.create(path)?;
        let result = write(&mut sink).map_err(failed)?;
        close(sink).map_err(failed)?;
        Ok(result)
    }

    /// Gives each file its real name, and returns the names.
    pub(crate) fn commit(self) -> Result<Vec<PathBuf>, Error> {
        // The lock is held to the end, so that an exit cannot come between two renames.
        let mut unfinished = unfinished();

        let mut renamed = Vec::new();
        for (path, pending) in unfinished.remove(&self.number).unwrap_or_default() {
            if let Err(cause) = pending.commit() {
                return Err(Error::writing(&path, say_which_are_new(cause, &renamed)));
            }
            renamed.push(path);
        }
        Ok(renamed)
    }
}

impl Drop for Outputs {
    fn drop(&mut self) {
        unfinished().remove(&self.number);
    }
}

fn say_which_are_new(cause: io::Error, renamed: &[PathBuf]) -> io::Error {
    let Some(first) = renamed.first() else {
        return cause;
    };
    let message = format!(
        "{cause}; the {} before it, from {} on, are new and the rest are not, so export again",
        renamed.len(),
        first.display()
    );
    io::Error::new(cause.kind(), message)
}

#[cfg(test)]
mod tests {
    use hypso_config::Source;

    use super::*;

    #[test]
    fn a_failed_rename_says_which_files_are_new() {
        let folder = tempfile::tempdir().unwrap();
        let config = Config::parse(Source::from_text("", "(layers: [])")).unwrap();
        let mut outputs = Outputs::new(&config);
        for name in ["a", "b", "c"] {
            outputs
                .write(&folder.path().join(name), |_| Ok(()))
                .unwrap();
        }

        std::fs::create_dir(folder.path().join("b")).unwrap();
        let message = outputs.commit().unwrap_err().to_string();

        assert!(message.contains("the 1 before it"), "{message}");
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}
