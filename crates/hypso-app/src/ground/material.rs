//! The ground's material. The shading is in `ground.wgsl`.

use bevy::asset::embedded_asset;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::render_resource::{AsBindGroup, ShaderType};
use bevy::shader::{ShaderRef, load_shader_library};
use hypso_terrain::Terrain;

use super::Quality;
use super::chunk::TEXELS;
use super::quadtree::Key;

/// The ripples on water repeat after this many metres.
const RIPPLE_PERIOD: f64 = 4096.0;

pub(super) fn has_renderer(app: &App) -> bool {
    app.get_sub_app(RenderApp).is_some()
}

pub(super) fn plugin(app: &mut App) {
    if has_renderer(app) {
        load_shader_library!(app, "air.wgsl");
        embedded_asset!(app, "ground.wgsl");
        app.add_plugins(MaterialPlugin::<GroundMaterial>::default());
    } else {
        init_if_missing::<Mesh>(app);
        init_if_missing::<Image>(app);
        init_if_missing::<GroundMaterial>(app);
    }
    app.init_resource::<Overlays>()
        .add_systems(Update, apply_overlays.run_if(resource_changed::<Overlays>));
}

fn init_if_missing<A: Asset>(app: &mut App) {
    if !app.world().contains_resource::<Assets<A>>() {
        app.init_asset::<A>();
    }
}

/// What is drawn over the ground.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Overlays(pub [bool; 4]);

impl Overlays {
    /// In the order of their bits in the shader.
    pub(crate) const NAMES: [&str; 4] = ["Contours", "Slope", "Wireframe", "Chunk levels"];

    fn bits(self) -> u32 {
        (0..)
            .zip(self.0)
            .map(|(bit, on)| u32::from(on) << bit)
            .sum()
    }
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
pub(super) struct GroundMaterial {
    #[uniform(0)]
    chunk: ChunkUniform,
    #[texture(1)]
    #[sampler(2)]
    colors: Handle<Image>,
    #[texture(3)]
    shape: Handle<Image>,
}

#[derive(ShaderType, Clone)]
struct ChunkUniform {
    water: Vec3,
    width: f32,
    /// The corner's place within the ripples' period.
    phase: Vec2,
    /// The distance at which its parent takes over.
    range: f32,
    /// Far below everything if there is none.
    sea_level: f32,
    texels: f32,
    mesh_cells: f32,
    level: u32,
    overlays: u32,
}

impl GroundMaterial {
    pub(super) fn new(
        key: Key,
        [colors, shape]: [Handle<Image>; 2],
        terrain: &Terrain,
        quality: Quality,
        overlays: Overlays,
    ) -> Self {
        let [red, green, blue] = terrain.water_color();
        let chunk = ChunkUniform {
            water: Color::srgb_u8(red, green, blue).to_linear().to_vec3(),
            width: key.width() as f32,
            phase: key
                .corner()
                .map(|at| at.rem_euclid(RIPPLE_PERIOD))
                .as_vec2(),
            range: (2.0 * key.width() * quality.split_distance()) as f32,
            sea_level: terrain.sea_level().unwrap_or(-1e10),
            texels: TEXELS as f32,
            mesh_cells: quality.mesh_cells() as f32,
            level: key.level.into(),
            overlays: overlays.bits(),
        };
        Self {
            chunk,
            colors,
            shape,
        }
    }
}

impl Material for GroundMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://hypso_app/ground/ground.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    /// Bevy's prepass would not slide the vertices as this shader does.
    fn enable_prepass() -> bool {
        false
    }
}

fn apply_overlays(overlays: Res<Overlays>, mut materials: ResMut<Assets<GroundMaterial>>) {
    materials
        .iter_mut()
        .for_each(|(_, material)| material.chunk.overlays = overlays.bits());
}
