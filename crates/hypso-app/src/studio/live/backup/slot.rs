//! One viewer's folder for its draft.
//!
//! The viewer holds a lock on a file in it. The system lets go of that however the viewer ends,
//! which tells a slot that is left over from one that is in use.

use std::cmp::Reverse;
use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use hypso_config::PendingFile;

use super::draft::Draft;

const LOCK_FILE: &str = "lock";
const DRAFT_FILE: &str = "edits.json";

pub(super) struct Slot {
    folder: PathBuf,
    lock: File,
}

impl Slot {
    pub(super) fn create(parent: &Path) -> io::Result<Self> {
        let folder = parent.join(format!("{:016x}", rand::random::<u64>()));
        fs::create_dir_all(&folder)?;
        Self::claim(&folder)
    }

    /// Fails if a running viewer has it.
    fn claim(folder: &Path) -> io::Result<Self> {
        let mut options = File::options();
        options.write(true).create(true).truncate(false);
        let lock = options.open(folder.join(LOCK_FILE))?;

        // Where the file system has no locks, an offer too many is better than no copy.
        if let Err(busy @ TryLockError::WouldBlock) = lock.try_lock() {
            return Err(busy.into());
        }
        Ok(Self {
            folder: folder.to_owned(),
            lock,
        })
    }

    pub(super) fn exists(&self) -> bool {
        self.folder.is_dir()
    }

    pub(super) fn write(&self, draft: &Draft) -> io::Result<()> {
        let (mut file, pending) = PendingFile::create(&self.folder.join(DRAFT_FILE))?;
        file.write_all(draft.to_json().to_string().as_bytes())?;
        file.sync_all()?;

        drop(file);
        pending.commit()
    }

    pub(super) fn remove(self) -> io::Result<()> {
        // The draft goes while the lock is held. Windows cannot remove the lock's file until after.
        _ = fs::remove_file(self.folder.join(DRAFT_FILE));
        drop(self.lock);

        match fs::remove_dir_all(&self.folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            result => result,
        }
    }
}

/// The draft in a slot that is left over.
#[derive(Clone)]
pub(crate) struct LostEdits {
    pub draft: Draft,
    pub written: SystemTime,
    folder: PathBuf,
}

impl LostEdits {
    /// The newest first. Slots with nothing to give back are removed.
    pub(super) fn find_all(parent: &Path) -> Vec<Self> {
        let entries = fs::read_dir(parent).into_iter().flatten().flatten();
        let slots = entries.filter_map(|entry| Slot::claim(&entry.path()).ok());

        let mut found: Vec<_> = slots.filter_map(Self::in_slot).collect();
        found.sort_by_key(|lost| Reverse(lost.written));
        found
    }

    fn in_slot(slot: Slot) -> Option<Self> {
        let file = slot.folder.join(DRAFT_FILE);
        let draft = Draft::read(&file);

        // One that cannot be read may be a newer release's, and is left alone.
        let is_missing = file.try_exists().is_ok_and(|exists| !exists);
        if is_missing || draft.as_ref().is_some_and(Draft::is_saved) {
            _ = slot.remove();
            return None;
        }

        Some(Self {
            draft: draft?,
            written: file.metadata().and_then(|file| file.modified()).ok()?,
            folder: slot.folder,
        })
    }

    pub(super) fn claim(&self) -> io::Result<Slot> {
        Slot::claim(&self.folder)
    }

    /// Unless another viewer has taken them since.
    pub(crate) fn discard(&self) {
        _ = self.claim().and_then(Slot::remove);
    }
}
