//! Elevation files from a caller's reader, laid out on the disk for as long as they are read.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use hypso_config::Config;
use hypso_elevation::possible_side_files;
use tempfile::TempDir;

use crate::cache::{Fingerprint, fingerprint};

/// The formats are read by seeking about in files and looking beside them, so they need a folder.
pub(crate) struct Copies {
    /// Each file's copy.
    pub paths: Vec<PathBuf>,
    /// Changes when the contents of any do.
    pub version: Fingerprint,
    originals: Vec<PathBuf>,
    folder: TempDir,
}

impl Copies {
    /// `None` if the config's files are on the disk already. An error completes "cannot read".
    pub(crate) fn of(originals: &[PathBuf], config: &Config) -> Result<Option<Self>, String> {
        if config.reads_from_disk() {
            return Ok(None);
        }

        let mut copies =
            Self::empty().map_err(|error| format!("files into a temporary folder: {error}"))?;
        for original in originals {
            copies
                .add(original, config)
                .map_err(|error| match error.kind() {
                    ErrorKind::NotFound => format!("{}: there is no such file", original.display()),
                    _ => format!("{}: {error}", original.display()),
                })?;
        }
        Ok(Some(copies))
    }

    /// A message about the copies, with the names of the originals.
    pub(crate) fn renamed(&self, mut message: String) -> String {
        let folder = |file: &Path| file.with_file_name("").display().to_string();

        for (copy, original) in self.paths.iter().zip(&self.originals) {
            message = message.replace(&folder(copy), &folder(original));
        }
        message
    }

    fn empty() -> io::Result<Self> {
        Ok(Self {
            paths: Vec::new(),
            version: 0,
            originals: Vec::new(),
            folder: tempfile::tempdir()?,
        })
    }

    /// Copies a file, and those of its side files that the reader has.
    fn add(&mut self, original: &Path, config: &Config) -> io::Result<()> {
        // Files from two folders may have one name.
        let folder = self.folder.path().join(self.paths.len().to_string());
        fs::create_dir(&folder)?;

        let mut write = |file: &Path, bytes: &[u8]| {
            let copy = folder.join(file.file_name().unwrap_or_default());
            self.version = fingerprint((self.version, file, bytes));
            fs::write(&copy, bytes).map(|()| copy)
        };

        let bytes = config.supplied(original).transpose()?.unwrap_or_default();
        let copy = write(original, &bytes)?;
        for side_file in possible_side_files(original) {
            if let Some(Ok(bytes)) = config.supplied(&side_file) {
                write(&side_file, &bytes)?;
            }
        }

        self.paths.push(copy);
        self.originals.push(original.to_owned());
        Ok(())
    }
}
