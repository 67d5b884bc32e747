//! The endless ground: a quadtree of chunks round the camera, built off the main thread.
//!
//! Each frame `quadtree` chooses the chunks to show and those to build, `workshop` has them built by `chunk` on the
//! task pool, and `streaming` turns what arrives into entities.

mod chunk;
mod material;
mod quadtree;
mod sky;
mod streaming;
mod workshop;

use bevy::camera::visibility::VisibilitySystems;
use bevy::math::DVec2;
use bevy::prelude::*;
use hypso_terrain::{Terrain, Window};

pub(crate) use material::Overlays;
pub use streaming::Streaming;

/// Streams the [`Landscape`] round the [`TerrainCamera`], under a sky, lit by the first directional light.
///
/// Add it after Bevy's own plugins. It needs no renderer: with `MinimalPlugins` and `AssetPlugin` it only builds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TerrainPlugin {
    /// How much detail there is. Change the resource of this type to change it later.
    pub quality: Quality,
    /// Whether to draw the sky that the haze fades into.
    pub sky: bool,
}

impl Default for TerrainPlugin {
    fn default() -> Self {
        Self {
            quality: Quality::High,
            sky: true,
        }
    }
}

impl Plugin for TerrainPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((material::plugin, streaming::plugin))
            .insert_resource(self.quality)
            .init_resource::<WorldOrigin>()
            // After a game has moved its camera, and in time for new chunks to be drawn in the same frame.
            .configure_sets(
                PostUpdate,
                streaming::StreamingSystems
                    .before(TransformSystems::Propagate)
                    .before(VisibilitySystems::VisibilityPropagate),
            );
        if self.sky && material::has_renderer(app) {
            app.add_plugins(sky::plugin);
        }
    }
}

/// Marks the camera that the terrain is streamed round.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct TerrainCamera;

/// The place (east, south) that Bevy's origin stands for. Beyond some kilometres f32 transforms jitter: move this
/// along with the camera, and move your own entities back by as much.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct WorldOrigin(pub DVec2);

/// The terrain to show. Replace it to change the terrain: the old one stays on screen until the new one is built.
#[derive(Resource, Clone)]
pub struct Landscape(Terrain);

impl Landscape {
    /// Shows this terrain.
    pub fn new(terrain: Terrain) -> Self {
        Self(terrain)
    }

    /// The terrain, for other queries.
    pub fn terrain(&self) -> &Terrain {
        &self.0
    }

    /// The exact height of the ground at a place in the world, whether or not it has been streamed.
    pub fn height(&self, east: f64, south: f64) -> f32 {
        self.0.height(east, south)
    }

    /// The height of the ground, or of the water that covers it.
    pub fn surface_height(&self, east: f64, south: f64) -> f32 {
        let (mut sampler, place, mut ground) = (
            self.0.sampler(),
            Window::new([east, south], 1.0, [1, 1]),
            [0.0],
        );
        sampler.heights(&place, &mut ground);
        ground[0] + sampler.water_depths(&place, &ground)[0].max(0.0)
    }
}

/// How much detail is drawn.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quality {
    /// For a software renderer.
    Low,
    /// For built-in graphics.
    Medium,
    /// For a graphics card.
    High,
}

impl Quality {
    /// The cells along one side of a chunk's mesh.
    fn mesh_cells(self) -> usize {
        match self {
            Self::Low => 16,
            Self::Medium => 32,
            Self::High => 64,
        }
    }

    /// A chunk is split when the camera is within this many of its widths.
    fn split_distance(self) -> f64 {
        match self {
            Self::Low => 1.7,
            Self::Medium => 2.1,
            Self::High => 2.6,
        }
    }
}
