//! A config's text and its file, places in it, and errors that show them.

mod diagnostic;
mod encoding;
mod file;
mod links;
mod pending_file;
mod source;
mod span;
mod suggest;

pub use diagnostic::{Diagnostic, MAX_MISTAKES};
pub(crate) use file::{MAX_BYTES, MAX_MEGABYTES, read_up_to_limit};
pub use pending_file::PendingFile;
pub use source::Source;
pub use span::Span;
pub(crate) use span::{line_end, line_start};
pub(crate) use suggest::{known_params, suggest};
pub use suggest::{nearest_name, suggested_by};
