//! A config's text, and where it came from.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::encoding::{self, Encoding};
use super::span::{Span, line_end, line_start};

/// The text of a config. It remembers its encoding, so that it is saved as it was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: Arc<str>,
    encoding: Encoding,
}

impl Source {
    pub(super) fn new(name: &str, text: &str, encoding: Encoding) -> Self {
        Self {
            name: name.into(),
            path: None,
            text: text.into(),
            encoding,
        }
    }

    /// Text that has no file. Errors call it `name`, and its images are found from the working
    /// folder.
    pub fn from_text(name: &str, text: &str) -> Self {
        let (text, encoding) = encoding::strip_mark(text);
        Self::new(name, text, encoding)
    }

    /// The same text, belonging to the file at `path`.
    #[must_use]
    pub fn at(self, path: &Path) -> Self {
        Self {
            name: path.display().to_string(),
            path: Some(path.to_owned()),
            ..self
        }
    }

    /// The same file and encoding, with other text.
    #[must_use]
    pub fn with_text(&self, text: &str) -> Self {
        Self {
            text: text.into(),
            ..self.clone()
        }
    }

    /// What errors call it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its file, if it has one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The decoded text, without a byte-order mark.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The `//` comment that is its first line, where a preset says what it is. Empty if it starts
    /// otherwise.
    pub fn description(&self) -> &str {
        let first_line = &self.text[..line_end(&self.text, 0)];
        match first_line.strip_prefix("//") {
            Some(comment) => comment.trim_start_matches('/').trim(),
            None => "",
        }
    }

    /// Where a path written in the config leads. Either slash parts folders, so a config moves
    /// between systems.
    pub fn resolve(&self, written: &str) -> PathBuf {
        // A config's images lie beside the file itself, not beside a link to it.
        let link = self.path().filter(|path| path.is_symlink());
        let link_target = link.and_then(|link| link.canonicalize().ok());
        let file = link_target.as_deref().or(self.path());
        let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));

        if cfg!(windows) {
            folder.join(written)
        } else {
            folder.join(written.replace('\\', "/"))
        }
    }

    /// The text in its own encoding.
    ///
    /// # Errors
    /// If it has a character that the encoding lacks.
    pub fn to_bytes(&self) -> io::Result<Vec<u8>> {
        self.encoding.encode(&self.text)
    }

    /// The text of a span, comments and all. It is empty if the span is from another text and does
    /// not fit.
    pub fn excerpt(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// The line and the column, in characters, at which a span starts. Both count from 1.
    pub fn line_and_column(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(span.start())];
        let count = |end: u8| before.bytes().filter(|&byte| byte == end).count();
        let line_breaks = match count(b'\r') {
            0 => count(b'\n'),
            returns => returns + count(b'\n') - before.matches("\r\n").count(),
        };
        let earlier_on_line = &before[line_start(before, before.len())..];

        (line_breaks + 1, earlier_on_line.chars().count() + 1)
    }
}
