//! The RON schema of hypso terrains: reading, diagnostics, and edits that keep comments.
//!
//! ```
//! use hypso_config::{Config, Source};
//!
//! let text = "Terrain(seed: 7, layers: [Add(height: 300, of: Noise(wavelength: 9000))])";
//! let config = Config::parse(Source::from_text("hills.ron", text))?;
//! assert_eq!(config.terrain().seed, 7);
//! # Ok::<(), hypso_config::Diagnostic>(())
//! ```
//!
//! Each module uses only those listed before it.
//!
//! | module | job |
//! |---|---|
//! | `text` | a config's text and its file, places in it, and errors that show them |
//! | `meta` | the words in which the schema is declared: kinds, keys and types |
//! | [`tree`] | checked values that know their places in the text |
//! | [`schema`] | everything that a config may say, as structs that are read off the tree |
//! | `read` | parses a text and holds it against the schema, which gives the tree |
//! | `config` | a text with its tree, its typed [`schema::Terrain`], its params and its includes |
//! | `write` | edits, values as RON, and the reference page |
//! | `embed` | with the feature `serde`, a config within a game's own RON or JSON |
//!
//! An edit changes the text and reads it again, so the text is always the truth.

mod config;
#[cfg(feature = "serde")]
mod embed;
mod meta;
mod read;
pub mod schema;
mod text;
pub mod tree;
mod write;

pub use config::{Config, Step};
pub use text::{Diagnostic, MAX_MISTAKES, PendingFile, Source, Span, nearest_name, suggested_by};
pub use write::{Edit, reference};
