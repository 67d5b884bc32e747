//! What a game tells the ground: the terrain, the camera, and where Bevy's origin lies.

mod asset;
mod height_field;
mod ray;

use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;
use hypso_config::schema::Sky;
use hypso_terrain::{Sampler, Terrain, Window};

pub(super) use asset::plugin;
pub use asset::{LandscapeAsset, TerrainAsset};
pub use height_field::HeightField;
pub use ray::GroundHit;

/// Marks the camera that the terrain is streamed round.
#[derive(Component, Clone, Copy, Debug, Default)]
#[require(Transform)]
pub struct TerrainCamera;

/// The place (east, south) that Bevy's origin stands for. Beyond some kilometres f32 transforms
/// jitter: move this along with the camera, and move your own entities back by as much.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub struct WorldOrigin(pub DVec2);

impl WorldOrigin {
    /// The translation that stands for a position in the world.
    pub fn to_local(self, position: DVec3) -> Vec3 {
        (position - self.position()).as_vec3()
    }

    /// The position in the world that a translation stands for.
    pub fn to_world(self, translation: Vec3) -> DVec3 {
        translation.as_dvec3() + self.position()
    }

    fn position(self) -> DVec3 {
        DVec3::new(self.0.x, 0.0, self.0.y)
    }
}

/// Keeps an entity at a position in the world, wherever the [`WorldOrigin`] is.
#[derive(Component, Clone, Copy)]
pub(super) struct Anchor(pub DVec3);

impl Anchor {
    /// With the transform that puts it there now.
    pub(super) fn at(self, origin: WorldOrigin) -> (Self, Transform) {
        (self, Transform::from_translation(origin.to_local(self.0)))
    }
}

pub(super) fn follow_origin(origin: Res<WorldOrigin>, mut all: Query<(&Anchor, &mut Transform)>) {
    for (&Anchor(position), mut transform) in &mut all {
        transform.translation = origin.to_local(position);
    }
}

/// The terrain to show. Replace it to change the terrain: the old one stays on screen until the
/// new one is built.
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
    /// Where `Rivers` have yet to be worked out, it waits for that.
    pub fn height(&self, east: f64, south: f64) -> f32 {
        self.0.height(east, south)
    }

    /// The height of the ground, or of the water that covers it. It waits as [`Self::height`] does.
    pub fn surface_height(&self, east: f64, south: f64) -> f32 {
        surface_height(self.0.sampler(), east, south)
    }

    /// The same without waiting: as exact as the ground that has been streamed there.
    pub fn surface_height_so_far(&self, east: f64, south: f64) -> f32 {
        surface_height(self.sampler_so_far(), east, south)
    }

    pub(super) fn sky(&self) -> Sky {
        self.0.config().terrain().colors.sky
    }

    fn sampler_so_far(&self) -> Sampler {
        let mut sampler = self.0.sampler();
        sampler.never_wait();
        sampler
    }
}

fn surface_height(mut sampler: Sampler, east: f64, south: f64) -> f32 {
    let place = Window::new([east, south], 1.0, [1, 1]);

    let mut ground = [0.0];
    sampler.heights(&place, &mut ground);
    let water_depth = sampler.water_depths(&place, &ground)[0];

    ground[0] + water_depth.max(0.0)
}
