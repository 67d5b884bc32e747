//! Following symbolic links, also to a file that is not there yet.

use std::io;
use std::path::{Path, PathBuf};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Where the bytes go that are written to `path`.
pub(super) fn destination(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();

    for _ in 0..MAX_LINKS {
        let Ok(target) = path.read_link() else {
            return Ok(in_real_folder(&path).unwrap_or(path));
        };
        // A relative target counts from the link's own folder.
        path.pop();
        path.push(target);
    }
    Err(io::Error::other(
        "it is a link that leads round in a circle",
    ))
}

/// One spelling for all the ways to name a file. `None` if its folder is missing.
fn in_real_folder(path: &Path) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    let folder = path.parent()?.canonicalize().ok()?;
    Some(folder.join(path.file_name()?))
}
