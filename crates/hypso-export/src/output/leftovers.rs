//! The unfinished files that a run leaves if it is killed.
//!
//! They are named and never removed, since they may be those of a run on another machine.

use std::fs::{DirEntry, Metadata};
use std::path::Path;
use std::time::Duration;

/// If one has been written to more lately than this, another export may be running.
const QUIET_TIME: Duration = Duration::from_secs(600);

/// A warning, if the folder has any.
pub(crate) fn leftovers_in(folder: &Path) -> Option<String> {
    let is_unfinished = |entry: &DirEntry| {
        let name = entry.file_name();
        let name = name.to_string_lossy();
        name.starts_with(".hypso-") && name.ends_with(".part")
    };
    let entries = folder.read_dir().ok()?.flatten().filter(is_unfinished);
    let files: Vec<_> = entries.flat_map(|entry| entry.metadata()).collect();

    let newest = files.iter().flat_map(Metadata::modified).max()?;
    let bytes: u64 = files.iter().map(Metadata::len).sum();

    (newest.elapsed().ok()? > QUIET_TIME).then(|| {
        format!(
            "a run that was killed left {:.1} MB in the hidden files {}; they can be deleted",
            bytes as f64 / 1e6,
            folder.join(".hypso-*.part").display(),
        )
    })
}
