//! Streaming hypso terrain for Bevy, and the viewer built on it.
//!
//! For a game, add [`TerrainPlugin`], insert a [`Landscape`], and put [`TerrainCamera`] on the
//! camera:
//!
//! ```no_run
#![doc = include_str!("../examples/game.rs")]
//! ```
//!
//! `Viewer` is the whole studio: the same terrain with a camera, live reload and the panels. It
//! needs the feature `studio`, which is on by default.
//!
//! Within, `ground` streams and draws the terrain, and `studio` is the viewer that is built on it.

mod failure;
mod ground;
#[cfg(feature = "studio")]
mod studio;

pub use ground::{
    GroundHit, HeightField, Landscape, LandscapeAsset, Quality, Streaming, TerrainAsset,
    TerrainCamera, TerrainPlugin, TerrainSun, WorldOrigin,
};
#[cfg(feature = "studio")]
pub use studio::{LiveConfigPlugin, Opening, Pose, Viewer, ViewerError};
