//! A config's text, where it came from, and how it was encoded.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::{Diagnostic, PendingFile};

/// The largest config that is read.
const MAX_BYTES: usize = 4 << 20;

/// A stretch of a config's text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Span {
    pub(crate) fn new(start: usize, end: usize) -> Self {
        Self { start, end }
    }

    pub(crate) fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
    Windows1252,
}

/// The text of a config. It remembers its encoding, so that it is saved as it was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: Arc<str>,
    encoding: Encoding,
    byte_order_mark: bool,
}

impl Source {
    /// Text that has no file. Errors call it `name`, and its images are found from the working folder.
    pub fn from_text(name: &str, text: &str) -> Self {
        let bare = text.strip_prefix('\u{feff}');
        let (text, byte_order_mark) = (bare.unwrap_or(text).into(), bare.is_some());
        Self {
            name: name.into(),
            path: None,
            text,
            encoding: Encoding::Utf8,
            byte_order_mark,
        }
    }

    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// If it cannot be read, is too large, or is not text.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Diagnostic::about(&name, "this is a folder, not a config"));
        }
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| {
                let missing = error.kind() == io::ErrorKind::NotFound;
                Diagnostic::about(
                    &name,
                    if missing {
                        "there is no such file".into()
                    } else {
                        format!("cannot read it: {error}")
                    },
                )
            })?;
        Ok(Self::from_bytes(&name, &bytes)?.at(path))
    }

    /// As [`Self::read`], from a file's contents.
    ///
    /// # Errors
    /// If they are too large, or not text.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if bytes.len() > MAX_BYTES {
            return Err(Diagnostic::about(
                name,
                format!("a config may be {} MB at most", MAX_BYTES >> 20),
            ));
        }
        let (encoding, mark) = match bytes {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
                return Err(Diagnostic::about(
                    name,
                    "this file is in UTF-32; save it as UTF-8",
                ));
            }
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Utf8, 3),
            [0xff, 0xfe, ..] => (Encoding::Utf16Le, 2),
            [0xfe, 0xff, ..] => (Encoding::Utf16Be, 2),
            [1..=255, 0, ..] => (Encoding::Utf16Le, 0),
            [0, 1..=255, ..] => (Encoding::Utf16Be, 0),
            _ => (Encoding::Utf8, 0),
        };
        let encoding = if encoding == Encoding::Utf8 && str::from_utf8(bytes).is_err() {
            Encoding::Windows1252
        } else {
            encoding
        };
        let decoder = match encoding {
            Encoding::Utf8 => encoding_rs::UTF_8,
            Encoding::Utf16Le => UTF_16LE,
            Encoding::Utf16Be => UTF_16BE,
            Encoding::Windows1252 => WINDOWS_1252,
        };
        match decoder.decode_without_bom_handling_and_without_replacement(&bytes[mark..]) {
            Some(text) if !text.trim_end_matches('\0').contains('\0') => Ok(Self {
                name: name.into(),
                path: None,
                text: text.into(),
                encoding,
                byte_order_mark: mark > 0,
            }),
            _ => Err(Diagnostic::about(name, "this is not a text file")),
        }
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

    /// Where a path written in the config leads. Either slash parts folders, so a config moves between systems.
    pub fn resolve(&self, written: &str) -> PathBuf {
        let is_link = |path: &&Path| path.is_symlink();
        let target = self
            .path()
            .filter(is_link)
            .and_then(|link| link.canonicalize().ok());
        let folder = target
            .as_deref()
            .or(self.path())
            .and_then(Path::parent)
            .unwrap_or(Path::new(""));
        folder.join(if cfg!(windows) {
            written.into()
        } else {
            written.replace('\\', "/")
        })
    }

    /// The text in its own encoding.
    ///
    /// # Errors
    /// If it has a character that the encoding lacks.
    pub fn to_bytes(&self) -> io::Result<Vec<u8>> {
        let mark = if self.byte_order_mark { "\u{feff}" } else { "" };
        let units = mark.encode_utf16().chain(self.text.encode_utf16());
        match self.encoding {
            Encoding::Utf8 => Ok([mark, &self.text].concat().into_bytes()),
            Encoding::Utf16Le => Ok(units.flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Ok(units.flat_map(u16::to_be_bytes).collect()),
            Encoding::Windows1252 => match WINDOWS_1252.encode(&self.text) {
                (bytes, _, false) => Ok([mark.as_bytes(), &bytes].concat()),
                _ => Err(io::Error::other(
                    "the text has a character that the file's encoding, Windows-1252, lacks",
                )),
            },
        }
    }

    /// Writes the text beside `path`, to be committed.
    ///
    /// # Errors
    /// If it cannot be encoded or written.
    pub fn write(&self, path: &Path) -> io::Result<PendingFile> {
        let (mut file, pending) = PendingFile::create(path)?;
        file.write_all(&self.to_bytes()?)?;
        file.sync_all()?;
        Ok(pending)
    }

    /// The text of a span, comments and all. It is empty if the span is from another text and does not fit.
    pub fn excerpt(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// The line and the column, in characters, at which a span starts. Both count from 1.
    pub fn line_and_column(&self, span: Span) -> (usize, usize) {
        let before = &self.text[..self.text.floor_char_boundary(span.start)];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        (
            breaks + 1,
            before[line_start(before, before.len())..].chars().count() + 1,
        )
    }
}

/// Where the line that holds `offset` starts.
pub(crate) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
}

/// Where the line that holds `offset` ends, before its line break.
pub(crate) fn line_end(text: &str, offset: usize) -> usize {
    text[offset..]
        .find(['\n', '\r'])
        .map_or(text.len(), |at| offset + at)
}
