//! Streaming hypso terrain for Bevy, and the viewer built on it.
//!
//! For a game, add [`TerrainPlugin`], insert a [`Landscape`], and put [`TerrainCamera`] on the
//! camera:
//!
//! ```no_run
#![doc = include_str!("../examples/game.rs")]
//! ```
//!
//! [`Viewer`] is the whole studio: the same terrain with a camera, live reload and the panels.
//!
//! Within, `ground` streams and draws the terrain, and `studio` is the viewer that is built on it.

mod ground;
mod studio;

pub use ground::{
    GroundHit, HeightField, Landscape, Quality, Streaming, TerrainCamera, TerrainPlugin,
    WorldOrigin,
};
pub use studio::{LiveConfigPlugin, Opening, Pose, Viewer, ViewerError};
