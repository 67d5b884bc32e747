//! Which of a folder's files are tiles.

use std::path::{Path, PathBuf};

use crate::beside::Companion;
use crate::error::Result;
use crate::formats::Format;

/// The extensions of notes, configs and outlines, which nobody takes for tiles.
const NEVER_TILES: [&str; 12] = [
    "txt", "md", "pdf", "htm", "html", "ron", "geojson", "shp", "shx", "dbf", "cpg", "qml",
];
/// A message names so many files, and counts the rest.
const MAX_NAMED: usize = 10;

/// What a path stands for, in the order of the names' bytes.
#[derive(Default)]
pub(crate) struct Listing {
    /// The path itself, or the files of a folder whose names are those of elevation files.
    pub files: Vec<PathBuf>,
    /// The other files and folders that might hold tiles.
    unread: Vec<String>,
}

impl Listing {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let mut listing = Self::default();
        if !path.is_dir() {
            listing.files.push(path.to_owned());
            return Ok(listing);
        }

        for entry in path.read_dir()? {
            let entry = entry?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let file = entry.path();
            if name.starts_with('.') {
                continue;
            }

            if Format::by_extension(&file).is_some() && !file.is_dir() {
                listing.files.push(file);
            } else if might_be_tile(&file) {
                listing.unread.push(name);
            }
        }
        listing.files.sort();
        listing.unread.sort();
        Ok(listing)
    }

    /// Names what is not read, if anything.
    pub(crate) fn warning(&self) -> Option<String> {
        if self.unread.is_empty() {
            return None;
        }

        let (named, rest) = self.unread.split_at(self.unread.len().min(MAX_NAMED));
        let more = match rest.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        Some(format!(
            "passed over {}{more}; convert tiles in other formats with `gdal_translate`, \
             and list inner folders in `path`",
            named.join(", ")
        ))
    }
}

fn might_be_tile(file: &Path) -> bool {
    let own = file.extension().unwrap_or_default();
    let is_never = NEVER_TILES
        .iter()
        .any(|never| own.eq_ignore_ascii_case(never));
    !is_never && !Companion::is_named_like_one(file)
}
