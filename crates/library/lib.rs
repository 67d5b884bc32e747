//! Endless terrain with real rivers, from a text file.
//!
//! ```
//! use hypso::{Grid, Quantity};
//!
//! let terrain = hypso::open("minimal")?; // A path, or a preset's name.
//! let grid = Grid::around([0.0, 0.0], 3000.0, [129, 129])?;
//! let heights = grid.sample(&terrain, Quantity::Height);
//! assert_eq!(heights[0], terrain.height(-1500.0, -1500.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Depend on it with `default-features = false`, which leaves out the command's viewer and so Bevy.
//! Places are metres east and south, and a grid's first row is its northern one.
//!
//! This crate gathers the others. It adds the presets, and a [`Grid`] that checks what it is given,
//! on which the bindings for other languages stand.

mod grid;
#[doc(hidden)]
pub mod presets;
mod quantity;

use std::path::Path;

pub use grid::{Grid, Refusal};
pub use hypso_config::{self as config, Config, Diagnostic, Source};
pub use hypso_terrain::{self as terrain, Model, Object, Sampler, Scatter, Terrain, Window};
pub use quantity::Quantity;
pub use {hypso_export as export, hypso_noise as noise};

/// The terrain of a config's file, or of a preset.
///
/// # Errors
/// All that is wrong with the config.
pub fn open(path_or_preset: impl AsRef<Path>) -> Result<Terrain, Diagnostic> {
    Terrain::new(&read(path_or_preset)?)
}

/// The config alone, to be given a seed or params before [`Terrain::new`].
///
/// # Errors
/// All that is wrong with its values.
pub fn read(path_or_preset: impl AsRef<Path>) -> Result<Config, Diagnostic> {
    let source = presets::file_or_preset(path_or_preset.as_ref())?;
    terrain::Blueprint::read_config(source, &terrain::Options::default())
}
