//! What an export made.

use std::fmt;
use std::path::PathBuf;

/// What an export made. It prints as the files, one a line, and then what to type into the
/// engine.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Every file that was written.
    pub files: Vec<PathBuf>,
    /// What the user should know.
    pub warnings: Vec<String>,
    /// The entries of the engine's import dialog, as lines of text. Empty without an engine.
    pub instructions: String,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let files: Vec<_> = self
            .files
            .iter()
            .map(|file| file.display().to_string())
            .collect();
        write!(f, "{}", files.join("\n"))?;

        if !self.instructions.is_empty() {
            write!(f, "\n\n{}", self.instructions)?;
        }
        Ok(())
    }
}
