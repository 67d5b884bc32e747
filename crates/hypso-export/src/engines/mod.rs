//! What each engine's importer wants, as data.
//!
//! `table` has a row for each engine. A row is an [`Engine`], whose fields are its rules, and it
//! ends with the entries of its import `dialog`. Rules that take more than a line to work out are
//! in `components`, `roblox` and `terrain3d`. Some have one of the `importers`.

mod components;
mod dialog;
mod engine;
mod importers;
mod roblox;
mod table;
mod terrain3d;

pub(crate) use dialog::Facts;
pub use engine::Engine;
pub(crate) use engine::{Spacings, Splat, Tiling};
pub(crate) use importers::Importer;
