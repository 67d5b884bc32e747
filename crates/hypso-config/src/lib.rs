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
//! Data flows one way. `source` decodes the bytes, `syntax` parses the text, and `check` holds the result against the
//! `schema`, which gives a `tree` of values that know their places in the text. The typed [`schema::Terrain`] is read
//! off that tree. An edit changes the text and reads it again, so the text is always the truth.

mod check;
mod config;
mod diagnostic;
mod edit;
mod files;
mod literal;
mod meta;
mod reference;
pub mod schema;
mod source;
mod syntax;
mod tidy;
pub mod tree;

pub use config::Config;
pub use diagnostic::{Diagnostic, nearest_name};
pub use edit::Edit;
pub use files::PendingFile;
pub use reference::reference;
pub use source::{Source, Span};
