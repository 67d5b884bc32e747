//! All that it takes to give unsaved edits back.

use std::fs;
use std::path::{Path, PathBuf};

use hypso_config::Source;
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draft {
    /// The file's or the preset's.
    pub name: String,
    /// Absolute. A preset has none.
    pub path: Option<PathBuf>,
    /// The text before the edits, which tells whether the file has changed since.
    pub original: String,
    pub edited: String,
}

impl Draft {
    pub(super) fn to_json(&self) -> Value {
        json!({
            "name": self.name,
            "path": self.path.as_deref().map(Path::to_string_lossy),
            "original": self.original,
            "edited": self.edited,
        })
    }

    pub(super) fn read(file: &Path) -> Option<Self> {
        let json: Value = serde_json::from_slice(&fs::read(file).ok()?).ok()?;
        let text = |key: &str| json[key].as_str().map(str::to_owned);

        Some(Self {
            name: text("name")?,
            path: text("path").map(PathBuf::from),
            original: text("original")?,
            edited: text("edited")?,
        })
    }

    /// Whether its file holds the edits after all.
    pub(super) fn is_saved(&self) -> bool {
        let on_disk = self.path.as_deref().map(Source::read);
        matches!(on_disk, Some(Ok(source)) if source.text() == self.edited)
    }
}
