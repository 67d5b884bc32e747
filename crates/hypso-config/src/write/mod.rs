//! From values back to text: an `edit` and the `splice` of text that makes it, values on `display`
//! as RON, and the `reference` page. `relocate` rewrites the paths of a config that is moved.

mod display;
mod edit;
mod reference;
mod relocate;
mod splice;

#[cfg(feature = "serde")]
pub(crate) use display::must_be_written;
pub use edit::Edit;
pub use reference::reference;
