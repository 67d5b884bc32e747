//! The files of one export, which get their real names together.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::PathBuf;

use hypso_config::{Config, PendingFile};

use crate::Error;

pub(crate) type Sink = BufWriter<File>;

pub(crate) struct Outputs {
    inputs: Vec<PathBuf>,
    pending: Vec<(PathBuf, PendingFile)>,
}

/// Why a writer stopped. A cancellation passes through the codecs as an error of this kind.
pub(crate) const CANCELLED: io::ErrorKind = io::ErrorKind::ConnectionAborted;

pub(crate) fn failure(path: &std::path::Path, cause: io::Error) -> Error {
    if cause.kind() == CANCELLED {
        Error::Cancelled
    } else {
        Error::Write {
            path: path.to_owned(),
            cause,
        }
    }
}

/// Flushes to the disk, which is when some file systems report that they are full.
pub(crate) fn close(sink: Sink) -> io::Result<()> {
    sink.into_inner()?.sync_all()
}

impl Outputs {
    /// It refuses to write over the config or its images.
    pub(crate) fn new(config: &Config) -> Self {
        let images = config.images();
        let inputs = images
            .iter()
            .map(PathBuf::as_path)
            .chain(config.source().path());
        Self {
            inputs: inputs
                .filter_map(|input| input.canonicalize().ok())
                .collect(),
            pending: Vec::new(),
        }
    }

    pub(crate) fn create(&mut self, path: PathBuf) -> Result<Sink, Error> {
        if path
            .canonicalize()
            .is_ok_and(|real| self.inputs.contains(&real))
        {
            return Err(failure(
                &path,
                io::Error::other("the terrain is made from that file; choose another name"),
            ));
        }
        let (file, pending) = PendingFile::create(&path).map_err(|cause| failure(&path, cause))?;
        self.pending.push((path, pending));
        Ok(BufWriter::with_capacity(1 << 16, file))
    }

    /// Writes one whole file.
    pub(crate) fn write<T>(
        &mut self,
        path: PathBuf,
        write: impl FnOnce(&mut Sink) -> io::Result<T>,
    ) -> Result<T, Error> {
        let mut sink = self.create(path.clone())?;
        write(&mut sink)
            .and_then(|result| close(sink).map(|()| result))
            .map_err(|cause| failure(&path, cause))
    }

    pub(crate) fn commit(self) -> Result<Vec<PathBuf>, Error> {
        let mut done: Vec<PathBuf> = Vec::new();
        for (path, pending) in self.pending {
            match (pending.commit(), done.first()) {
                (Ok(()), _) => done.push(path),
                (Err(cause), None) => return Err(failure(&path, cause)),
                (Err(cause), Some(first)) => {
                    let (first, count) = (first.display(), done.len());
                    let mixed = format!(
                        "{cause}; the {count} before it, from {first} on, are new and the rest are not, so export again"
                    );
                    return Err(failure(&path, io::Error::new(cause.kind(), mixed)));
                }
            }
        }
        Ok(done)
    }
}

#[cfg(test)]
mod tests {
    use hypso_config::Source;

    use super::*;

    #[test]
    fn a_failed_rename_says_which_files_are_new() {
        let folder = tempfile::tempdir().unwrap();
        let mut outputs =
            Outputs::new(&Config::parse(Source::from_text("", "(layers: [])")).unwrap());
        for name in ["a", "b", "c"] {
            outputs.write(folder.path().join(name), |_| Ok(())).unwrap();
        }
        std::fs::create_dir(folder.path().join("b")).unwrap();
        assert!(
            outputs
                .commit()
                .unwrap_err()
                .to_string()
                .contains("the 1 before it")
        );
        assert_eq!(folder.path().read_dir().unwrap().count(), 2);
    }
}
