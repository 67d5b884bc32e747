//! Loading a [`Source`] from a file, and saving it to one.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::diagnostic::Diagnostic;
use super::encoding;
use super::pending_file::PendingFile;
use super::source::Source;

/// The largest config that is read. It bounds the memory that a wrong file can take.
pub(crate) const MAX_MEGABYTES: usize = 4;
pub(crate) const MAX_BYTES: usize = MAX_MEGABYTES << 20;

impl Source {
    /// Reads a file in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// If it cannot be read, is too large, or is not text.
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(Diagnostic::about(&name, "this is a folder, not a config"));
        }

        let bytes = read_up_to_limit(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Diagnostic::about(&name, "there is no such file"),
            _ => Diagnostic::about(&name, format!("cannot read it: {error}")),
        })?;
        Ok(Self::from_bytes(&name, &bytes)?.at(path))
    }

    /// As [`Self::read`], from a file's contents.
    ///
    /// # Errors
    /// If they are too large, or not text.
    pub fn from_bytes(name: &str, bytes: &[u8]) -> Result<Self, Diagnostic> {
        if bytes.len() > MAX_BYTES {
            let message = format!("a config may be {MAX_MEGABYTES} MB at most");
            return Err(Diagnostic::about(name, message));
        }

        match encoding::decode(bytes) {
            Ok((text, encoding)) => Ok(Self::new(name, &text, encoding)),
            Err(error) => Err(Diagnostic::about(name, error.to_string())),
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
}

/// Stops one byte past the limit, which is enough to tell that a file is too large.
pub(crate) fn read_up_to_limit(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?
        .take(MAX_BYTES as u64 + 1)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
