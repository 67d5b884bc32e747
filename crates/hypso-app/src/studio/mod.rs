//! The viewer: the ground, and all that a person needs to fly over it and change it.
//!
//! `viewer` puts it together. `live` keeps the landscape in step with the config, `scene` has the
//! camera and the sun, and the `panels` change those two. It ends in a `window` or a `screenshot`.

mod error;
mod live;
mod panels;
mod platform;
mod progress;
mod scene;
mod screenshot;
mod threads;
mod viewer;
mod window;

pub use error::ViewerError;
pub use live::{LiveConfigPlugin, Opening};
pub use scene::Pose;
pub use viewer::Viewer;
