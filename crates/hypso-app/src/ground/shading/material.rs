//! The ground's material. The shading is in `ground.wgsl`.

use bevy::asset::embedded_asset;
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, ShaderType};
use bevy::shader::ShaderRef;
use hypso_terrain::Terrain;

use super::overlays::Overlays;
use crate::ground::chunk::TEXELS;
use crate::ground::quadtree::ChunkKey;
use crate::ground::quality::Quality;

/// The ripples on water repeat after this many metres, as in `ground.wgsl`.
const RIPPLE_PERIOD: f64 = 4096.0;
/// A sea level far below everything, in metres.
const NO_SEA: f32 = -1e10;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "ground.wgsl");
    app.add_plugins(MaterialPlugin::<GroundMaterial>::default())
        .add_systems(Update, apply_overlays.run_if(resource_changed::<Overlays>));
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(in crate::ground) struct GroundMaterial {
    #[uniform(0)]
    pub chunk: ChunkUniform,
    #[texture(1)]
    #[sampler(2)]
    pub colors: Handle<Image>,
    #[texture(3)]
    pub shape: Handle<Image>,
}

impl Material for GroundMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://hypso_app/ground/shading/ground.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    /// Bevy's prepass would not slide the vertices as this shader does.
    fn enable_prepass() -> bool {
        false
    }
}

/// `Chunk` in `ground.wgsl`.
#[derive(ShaderType, Clone)]
pub(in crate::ground) struct ChunkUniform {
    water_color: Vec3,
    width: f32,
    /// The corner's place within the ripples' period.
    ripple_phase: Vec2,
    /// The distance at which its parent takes over.
    parent_distance: f32,
    sea_level: f32,
    texels: f32,
    mesh_cells: f32,
    level: u32,
    overlays: u32,
}

impl ChunkUniform {
    pub(in crate::ground) fn new(
        key: ChunkKey,
        terrain: &Terrain,
        quality: Quality,
        overlays: Overlays,
    ) -> Self {
        let [red, green, blue] = terrain.water_color();
        let ripple_phase = key.corner().map(|at| at.rem_euclid(RIPPLE_PERIOD));
        let parent_width = 2.0 * key.width();

        Self {
            water_color: Color::srgb_u8(red, green, blue).to_linear().to_vec3(),
            width: key.width() as f32,
            ripple_phase: ripple_phase.as_vec2(),
            parent_distance: (parent_width * quality.split_distance()) as f32,
            sea_level: terrain.sea_level().unwrap_or(NO_SEA),
            texels: TEXELS as f32,
            mesh_cells: quality.mesh_cells() as f32,
            level: key.level.into(),
            overlays: overlays.bits,
        }
    }
}

fn apply_overlays(overlays: Res<Overlays>, mut materials: ResMut<Assets<GroundMaterial>>) {
    for (_, material) in materials.iter_mut() {
        material.chunk.overlays = overlays.bits;
    }
}
