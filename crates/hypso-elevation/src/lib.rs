//! Elevation files read as their makers meant them: metres, north up, on ground of a known size.
//!
//! ```no_run
//! use hypso_elevation::{Elevation, Settings};
//!
//! let alps = Elevation::read(&["alps.tif".into()], &Settings::default())?;
//! println!("{}", alps.report);
//! # Ok::<(), hypso_elevation::Error>(())
//! ```
//!
//! Each module imports only those above it in this list:
//!
//! - `error`, `memory`, `text`, `samples` and `settings` are the materials.
//! - `geo` knows coordinate systems, and where samples lie in them.
//! - `file` is what every format yields: a header, and bands that are decoded on demand.
//! - `beside` reads the small files that add to a header.
//! - `formats` opens each kind of file.
//! - `steps` turn stored values into one surface in metres.
//! - `report` says what was read, and `elevation` runs the steps.
//! - `stated` tells what would be lost by taking a file as a plain picture.

mod beside;
mod elevation;
mod error;
mod file;
mod folder;
mod formats;
mod geo;
mod memory;
mod report;
mod samples;
mod settings;
mod stated;
mod steps;
mod text;

pub use elevation::{Elevation, files_behind, possible_side_files};
pub use error::Error;
#[doc(hidden)]
pub use formats::is_whole_jpeg;
pub use geo::{GeoKeys, Georeference};
pub use report::Report;
pub use samples::{ByteOrder, SampleType};
pub use settings::{Encoding, Settings};
pub use stated::stated_beyond_pixels;
