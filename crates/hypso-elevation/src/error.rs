//! Why a file cannot be read.

use std::path::Path;
use std::{fmt, io};

pub(crate) type Result<T> = std::result::Result<T, Error>;

pub(crate) const CUT_SHORT: &str = "it is cut short, or its header claims more than it holds";

/// Why files cannot be read. It names the cause, and the key that mends it if one does.
#[derive(Debug)]
pub struct Error(String);

impl Error {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self(cause.to_string())
    }

    /// For what a decoder makes of bad data.
    pub(crate) fn damaged(cause: impl fmt::Display) -> Self {
        Self(format!("it is damaged or cut short: {cause}"))
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self(format!("{}: {self}", path.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::new(CUT_SHORT),
            io::ErrorKind::NotFound => Self::new("there is no such file"),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => Self::damaged(error),
            _ => Self::new(error),
        }
    }
}

/// Returns an [`Error`] with a formatted cause.
macro_rules! refuse {
    ($($cause:tt)*) => {
        return Err($crate::error::Error::new(format_args!($($cause)*)))
    };
}
pub(crate) use refuse;
