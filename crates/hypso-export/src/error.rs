//! Why an export did not happen.

use std::io;
use std::path::PathBuf;

/// Why an export did not happen. No file was changed, unless the text says so: the last step renames them one by one.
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

macro_rules! refuse {
    ($($message:tt)*) => {
        return Err($crate::Error::Refused(format!($($message)*)))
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
    if let Some(&item) = items
        .iter()
        .find(|&&item| name(item).eq_ignore_ascii_case(typed.trim()))
    {
        return Ok(item);
    }
    let names: Vec<_> = items.iter().copied().map(name).collect();
    let guess = hypso_config::nearest_name(typed, names.clone())
        .map(|name| format!(" (did you mean `{name}`?)"));
    refuse!(
        "there is no {noun} called `{typed}`{}; choose from {}",
        guess.unwrap_or_default(),
        names.join(", ")
    )
}
