//! The viewer: the ground, and all that a person needs to fly over it and change it.
//!
//! `watcher` notices saves, `document` holds the text and its history, and `baker` turns each version of it into a
//! terrain off the main thread. `live` wires those three together. The `panels` change only the document.

mod baker;
mod camera;
mod controls;
mod document;
mod lighting;
mod live;
mod panels;
mod screenshot;
mod viewer;
mod watcher;
mod window;

pub use camera::Pose;
pub use document::Opening;
pub use live::LiveConfigPlugin;
pub use viewer::{Viewer, ViewerError};
