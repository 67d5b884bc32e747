//! The files of one export, which get their real names together.

use std::fs::File;
use std::io::{self, BufWriter};
use std::path::PathBuf;

use hypso_config::PendingFile;

use crate::Error;

pub(crate) type Sink = BufWriter<File>;

pub(crate) struct Outputs {
    inputs: Vec<PathBuf>,
    pending: Vec<(PathBuf, PendingFile)>,
}

/// Why a writer stopped. A cancellation passes through the codecs as an error of this kind.
pub(crate) const CANCELLED: io::ErrorKind = io::ErrorKind::ConnectionAborted;

pub(crate) fn failure(path: &std::path::Path, cause: io::Error) -> Error {
    if cause.kind() == CANCELLED { Error::Cancelled } else { Error::Write { path: path.to_owned(), cause } }
}

/// Flushes to the disk, which is when some file systems report that they are full.
pub(crate) fn close(sink: Sink) -> io::Result<()> {
    sink.into_inner()?.sync_all()
}

impl Outputs {
    pub(crate) fn new(inputs: &[PathBuf]) -> Self {
        Self { inputs: inputs.iter().filter_map(|input| input.canonicalize().ok()).collect(), pending: Vec::new() }
    }

    pub(crate) fn create(&mut self, path: PathBuf) -> Result<Sink, Error> {
        if path.canonicalize().is_ok_and(|real| self.inputs.contains(&real)) {
            return Err(failure(&path, io::Error::other("the terrain is made from that file; choose another name")));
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
        write(&mut sink).and_then(|result| close(sink).map(|()| result)).map_err(|cause| failure(&path, cause))
    }

    pub(crate) fn commit(self) -> Result<Vec<PathBuf>, Error> {
        let commit = |(path, pending): (PathBuf, PendingFile)| match pending.commit() {
            Ok(()) => Ok(path),
            Err(cause) => Err(failure(&path, cause)),
        };
        self.pending.into_iter().map(commit).collect()
    }
}
