//! Writing files so that nothing is lost.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// A file being written beside its target. The target changes only at [`Self::commit`], and then
/// all at once; dropped before that, it leaves nothing behind.
#[derive(Debug)]
pub struct PendingFile {
    temporary: TempPath,
    target: PathBuf,
}

impl PendingFile {
    /// Starts a file that will replace `target`, or what `target` links to. Sync and close it
    /// before the commit.
    ///
    /// # Errors
    /// If the target is not an ordinary file, is read-only, or its folder cannot be written to.
    pub fn create(target: &Path) -> io::Result<(File, Self)> {
        let target = target.canonicalize().unwrap_or_else(|_| target.to_owned());
        let existing = target.metadata().ok();
        if let Some(existing) = &existing {
            refuse_irreplaceable(existing)?;
        }

        let (file, temporary) = create_temporary(folder_of(&target)?)?;
        if let Some(existing) = existing {
            // Some file systems have no permissions to keep.
            _ = file.set_permissions(existing.permissions());
        }
        Ok((file, Self { temporary, target }))
    }

    /// Gives the file its real name.
    ///
    /// # Errors
    /// If it cannot be renamed.
    pub fn commit(self) -> io::Result<()> {
        self.temporary
            .persist(&self.target)
            .map_err(|failure| failure.error)
    }

    /// As [`Self::commit`], but never in place of another file.
    ///
    /// # Errors
    /// If the name is taken, or the file cannot be renamed.
    pub fn commit_new(self) -> io::Result<()> {
        self.temporary
            .persist_noclobber(&self.target)
            .map_err(|failure| failure.error)
    }
}

fn refuse_irreplaceable(existing: &Metadata) -> io::Result<()> {
    if !existing.is_file() {
        return Err(io::Error::other("it exists and is not an ordinary file"));
    }
    if existing.permissions().readonly() {
        return Err(io::Error::new(
            ErrorKind::PermissionDenied,
            "it is read-only",
        ));
    }
    Ok(())
}

/// The folder that `file` is in, which must exist.
fn folder_of(file: &Path) -> io::Result<&Path> {
    let folder = match file.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    };

    if !folder.is_dir() {
        let message = format!("there is no folder {}", folder.display());
        return Err(io::Error::new(ErrorKind::NotFound, message));
    }
    Ok(folder)
}

fn create_temporary(folder: &Path) -> io::Result<(File, TempPath)> {
    // Opened by hand, since a temporary file's own permissions would shut out other users.
    let open = |path: &Path| File::create_new(path);

    let file = tempfile::Builder::new()
        .prefix(".hypso-")
        .suffix(".part")
        .make_in(folder, open)?;
    Ok(file.into_parts())
}
