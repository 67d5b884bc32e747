//! The endless ground: a quadtree of chunks round the camera, built off the main thread.
//!
//! Each frame `selection` chooses the squares of the `quadtree` to show and those to build,
//! `build_queue` has a `chunk` built for each on the task pool, and `streaming` hands what arrives
//! to the `chunk_spawner`. The `objects` stream beside them. `shading` draws both with the
//! terrain's `art`, and `daylight` lights them.

mod art;
mod build_queue;
mod chunk;
mod chunk_spawner;
mod daylight;
mod landscape;
mod objects;
mod quadtree;
mod quality;
mod selection;
mod shading;
mod streaming;

use bevy::prelude::*;

pub use daylight::TerrainSun;
pub use landscape::{
    GroundHit, HeightField, Landscape, LandscapeAsset, TerrainAsset, TerrainCamera, WorldOrigin,
};
pub use quality::Quality;
#[cfg(feature = "studio")]
pub(crate) use shading::{Overlay, Overlays};
pub use streaming::Streaming;
#[cfg(feature = "studio")]
pub(crate) use streaming::{ArtFaults, GroundFailure, ModelFiles, StreamingSystems};

/// Streams the [`Landscape`] round the [`TerrainCamera`], under a sky, lit as Bevy's
/// own meshes are. The sky follows the brightest directional light: see [`TerrainSun`].
///
/// Add it after Bevy's own plugins. It needs no renderer: with `MinimalPlugins` and `AssetPlugin`
/// it only builds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TerrainPlugin {
    /// How much detail there is. Change the resource of this type to change it later.
    pub quality: Quality,
    /// Whether to draw the sky that the haze fades into.
    pub sky: bool,
    /// Whether there may be lights besides the sun and the moon.
    pub(crate) lamps: bool,
}

impl Default for TerrainPlugin {
    fn default() -> Self {
        Self {
            quality: Quality::High,
            sky: true,
            lamps: true,
        }
    }
}

impl TerrainPlugin {
    /// Sets how much detail there is at the start.
    #[must_use]
    pub fn with_quality(self, quality: Quality) -> Self {
        Self { quality, ..self }
    }

    /// Sets whether the sky is drawn. Leave it out to draw your own.
    #[must_use]
    pub fn with_sky(self, sky: bool) -> Self {
        Self { sky, ..self }
    }
}

impl Plugin for TerrainPlugin {
    fn build(&self, app: &mut App) {
        let Self { sky, lamps, .. } = *self;
        app.add_plugins((shading::ShadingPlugin { sky, lamps }, streaming::plugin))
            .add_plugins((landscape::plugin, daylight::plugin))
            .insert_resource(self.quality)
            .init_resource::<WorldOrigin>();
    }
}
