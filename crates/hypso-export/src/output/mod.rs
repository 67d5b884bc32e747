//! The `files` of one export, which get their real names together. They are written through
//! links, and never over somebody else's `side_files`. A kill has `leftovers`.

mod files;
mod leftovers;
pub(crate) mod side_files;

pub use files::exit_leaving_nothing;
pub(crate) use files::{Outputs, Sink, close};
pub(crate) use leftovers::leftovers_in;
