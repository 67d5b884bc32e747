//! What each engine's importer wants, as data.
//!
//! `table` has a row for each engine. A row is an [`Engine`], whose fields are its rules, and it
//! ends with the entries of its import `dialog`.

mod dialog;
mod engine;
mod table;

pub(crate) use dialog::Facts;
pub use engine::Engine;
pub(crate) use engine::{Splat, Tiling};
