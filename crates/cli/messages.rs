//! Errors, warnings and hints, which go to stderr.

use std::fmt;
use std::io::{Write, stderr};

/// Writes a line. Unlike `eprintln!`, it does not panic if stderr is closed.
pub fn print_to_stderr(message: impl fmt::Display) {
    _ = writeln!(stderr(), "{message}");
}

/// A failure whose messages have been printed, so that only the exit code is left to set.
#[derive(Debug)]
pub struct AlreadyReported;

impl fmt::Display for AlreadyReported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("see the errors above")
    }
}

impl std::error::Error for AlreadyReported {}
