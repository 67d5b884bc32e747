//! An image's bytes, on the disk or from the caller.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::cache::{Fingerprint, fingerprint};

pub(super) trait Stream: BufRead + Seek {}

impl<T: BufRead + Seek> Stream for T {}

#[derive(Clone)]
pub(crate) struct ImageFile {
    pub path: PathBuf,
    pub length: u64,
    /// Changes when its contents do.
    pub version: Fingerprint,
    /// `None` if it is on the disk.
    pub supplied: Option<Arc<[u8]>>,
}

impl ImageFile {
    pub(crate) fn on_disk(path: &Path) -> io::Result<Self> {
        let file = path.metadata()?;
        if !file.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }

        Ok(Self {
            path: path.to_owned(),
            length: file.len(),
            version: fingerprint((path, file.len(), file.modified().ok())),
            supplied: None,
        })
    }

    pub(crate) fn supplied(path: &Path, bytes: Vec<u8>) -> Self {
        Self {
            path: path.to_owned(),
            length: bytes.len() as u64,
            version: fingerprint((path, &bytes)),
            supplied: Some(bytes.into()),
        }
    }

    pub(super) fn open(&self) -> io::Result<Box<dyn Stream + Send + '_>> {
        Ok(match &self.supplied {
            Some(bytes) => Box::new(Cursor::new(&bytes[..])),
            None => Box::new(BufReader::new(File::open(&self.path)?)),
        })
    }
}
