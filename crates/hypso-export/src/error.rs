//! Why an export did not happen.

use std::io;
use std::path::{Path, PathBuf};

/// Why an export did not happen. No file was changed, unless the text says so: the last step
/// renames them one by one.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request cannot be met as it stands. The text says what would be.
    #[error("{0}")]
    Refused(String),
    /// A file could not be written.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: PathBuf,
        /// What went wrong.
        cause: io::Error,
    },
    /// The caller stopped it.
    #[error("the export was cancelled, and no file was changed")]
    Cancelled,
}

/// A cancellation passes through the codecs as an I/O error of this kind.
pub(crate) const CANCELLED: io::ErrorKind = io::ErrorKind::ConnectionAborted;

impl Error {
    /// Why the writer of this file stopped.
    pub(crate) fn writing(path: &Path, cause: io::Error) -> Self {
        if cause.kind() == CANCELLED {
            return Self::Cancelled;
        }
        Self::Write {
            path: path.to_owned(),
            cause,
        }
    }
}

/// Returns [`Error::Refused`] with a formatted message.
macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::error::Error::Refused(format!($($message)*)))
    };
}
pub(crate) use refuse;

/// The item whose name is `typed`, in any letter case.
pub(crate) fn find_named<T: Copy>(
    noun: &str,
    typed: &str,
    items: &[T],
    name: fn(T) -> &'static str,
) -> Result<T, Error> {
    let is_typed = |item: &T| name(*item).eq_ignore_ascii_case(typed.trim());
    if let Some(item) = items.iter().copied().find(is_typed) {
        return Ok(item);
    }

    let names: Vec<_> = items.iter().copied().map(name).collect();
    let guess = match hypso_config::nearest_name(typed, names.clone()) {
        Some(nearest) => format!(" (did you mean `{nearest}`?)"),
        None => String::new(),
    };
    let choices = names.join(", ");
    refuse!("there is no {noun} called `{typed}`{guess}; choose from {choices}")
}
