//! Writing files so that nothing is lost.

use std::fs::{File, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::Duration;

use tempfile::{PathPersistError, TempPath};

use super::links;

/// Windows' "access is denied" and "the file is in use". A virus scanner or an indexer causes them
/// for a moment, by opening each new file.
const HELD_ON_WINDOWS: [i32; 2] = [5, 32];
/// The pauses between tries at a rename, which come to 1.3 s.
const PAUSE_MILLISECONDS: [u64; 8] = [5, 10, 20, 40, 80, 160, 320, 640];

/// A file being written beside its target. The target changes only at [`Self::commit`], and then
/// all at once; dropped before that, it leaves nothing behind.
#[derive(Debug)]
pub struct PendingFile {
    temporary: TempPath,
    target: PathBuf,
}

impl PendingFile {
    /// Starts a file that will replace `target`, or what `target` links to, even if that is not
    /// there yet. Sync and close it before the commit.
    ///
    /// # Errors
    /// If the target is not an ordinary file, is read-only, or its folder cannot be written to.
    pub fn create(target: &Path) -> io::Result<(File, Self)> {
        let target = links::destination(target)?;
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

    /// The file that a commit will make or replace, with every link followed.
    #[doc(hidden)]
    pub fn target(&self) -> &Path {
        &self.target
    }

    /// Gives the file its real name.
    ///
    /// # Errors
    /// If it cannot be renamed.
    pub fn commit(self) -> io::Result<()> {
        rename(self.temporary, |file| file.persist(&self.target), is_held)
    }

    /// As [`Self::commit`], but never in place of another file.
    ///
    /// # Errors
    /// If the name is taken, or the file cannot be renamed.
    pub fn commit_new(self) -> io::Result<()> {
        let once = |file: TempPath| file.persist_noclobber(&self.target);
        rename(self.temporary, once, is_held)
    }
}

/// Tries `once` again for as long as its failure `may_pass`, up to a limit.
fn rename(
    mut file: TempPath,
    mut once: impl FnMut(TempPath) -> Result<(), PathPersistError>,
    may_pass: fn(&io::Error) -> bool,
) -> io::Result<()> {
    for pause in PAUSE_MILLISECONDS {
        match once(file) {
            Ok(()) => return Ok(()),
            Err(failure) if may_pass(&failure.error) => file = failure.path,
            Err(failure) => return Err(failure.error),
        }
        sleep(Duration::from_millis(pause));
    }
    once(file).map_err(|failure| failure.error)
}

fn is_held(error: &io::Error) -> bool {
    let code = error.raw_os_error();
    cfg!(windows) && code.is_some_and(|code| HELD_ON_WINDOWS.contains(&code))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rename_is_tried_again_only_while_its_failure_may_pass() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("a");

        for (may_pass, expected_tries) in [(false, 1), (true, 3)] {
            let mut tries = 0;
            let fails_twice = |path: TempPath| {
                tries += 1;
                if tries > 2 {
                    return path.persist(&target);
                }
                let error = io::Error::other(may_pass.to_string());
                Err(PathPersistError { error, path })
            };

            let (_, file) = create_temporary(folder.path()).unwrap();
            let outcome = rename(file, fails_twice, |error| error.to_string() == "true");

            assert_eq!((outcome.is_ok(), tries), (may_pass, expected_tries));
            assert_eq!(target.exists(), may_pass);
            assert_eq!(folder.path().read_dir().unwrap().count(), may_pass.into());
        }
    }

    #[test]
    #[cfg(unix)]
    fn a_link_is_written_through_or_refused() {
        use std::os::unix::fs::symlink;

        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        for (link, target) in [
            ("a", "b"),
            ("b", "real"),
            ("lost", "no/x"),
            ("loop", "loop"),
        ] {
            symlink(target, path(link)).unwrap();
        }

        let (_, pending) = PendingFile::create(&path("a")).unwrap();
        pending.commit().unwrap();
        assert!(path("a").is_symlink() && path("b").is_symlink() && path("real").is_file());

        let refusal = |name| PendingFile::create(&path(name)).unwrap_err().to_string();
        assert!(refusal("lost").contains("no folder"));
        assert!(refusal("loop").contains("circle"));
    }
}
