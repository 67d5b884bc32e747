//! The ground's material.

use bevy::math::DVec2;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, ShaderType};
use bevy::shader::ShaderRef;
use hypso_terrain::Terrain;

use super::last_frame::LAST_FRAME;
use super::overlays::Overlays;
use super::patterns::{PATTERNS, pattern_phase};
use super::skyline::{SKYLINE, skyline_phase};
use super::{Specialized, Style, define, lay_out, linear};
use crate::ground::chunk::{TEXTURE_SLOTS, Textures};
use crate::ground::quadtree::ChunkKey;
use crate::ground::quality::Quality;

const SHADER: &str = "embedded://hypso_app/ground/shading/wgsl/ground.wgsl";
/// A sea level far below everything, in metres.
const NO_SEA: f32 = -1e10;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<GroundMaterial>::default())
        .add_systems(Update, apply_overlays.run_if(resource_changed::<Overlays>));
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Switches)]
pub(in crate::ground) struct GroundMaterial {
    #[uniform(0)]
    chunk: ChunkUniform,
    #[texture(1)]
    #[sampler(2)]
    pub colors: Handle<Image>,
    #[texture(3)]
    shape: Handle<Image>,
    #[texture(4, dimension = "2d_array")]
    covers: Handle<Image>,
    #[texture(5, dimension = "2d_array")]
    own_colors: Option<Handle<Image>>,
    #[texture(6, dimension = "2d_array")]
    own_normals: Option<Handle<Image>>,
    #[texture(7)]
    skyline: Handle<Image>,
    #[texture(8)]
    last_frame: Handle<Image>,
    #[texture(9)]
    threads: Option<Handle<Image>>,
    #[texture(20, dimension = "2d_array")]
    #[sampler(21)]
    patterns: Handle<Image>,
    switches: Switches,
}

/// A chunk pays only for what it has: a software renderer runs both sides of every branch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::ground) struct Switches {
    has_water: bool,
    is_textured: bool,
    style: Style,
}

impl From<&GroundMaterial> for Switches {
    fn from(material: &GroundMaterial) -> Self {
        material.switches
    }
}

impl GroundMaterial {
    pub(in crate::ground) fn new(
        key: ChunkKey,
        textures: Textures,
        terrain: &Terrain,
        quality: Quality,
        overlays: Overlays,
        images: &mut Assets<Image>,
    ) -> Self {
        Self {
            chunk: ChunkUniform::new(key, &textures, terrain, quality, overlays),
            colors: images.add(textures.colors),
            shape: images.add(textures.shape),
            covers: images.add(textures.covers),
            threads: textures.threads.map(|threads| images.add(threads)),
            own_colors: textures.of_materials.colors.clone(),
            own_normals: textures.of_materials.normals.clone(),
            skyline: SKYLINE,
            last_frame: LAST_FRAME,
            patterns: PATTERNS,
            switches: Switches {
                has_water: textures.has_water,
                is_textured: !textures.textured.is_empty(),
                style: Style::of(terrain, quality),
            },
        }
    }
}

impl Material for GroundMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn prepass_fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Specialized {
        let on = key.bind_group_data;
        let switches = [("WATER", on.has_water), ("TEXTURED", on.is_textured)];
        define(descriptor, &switches);
        on.style.define(descriptor);

        let attributes = [
            Mesh::ATTRIBUTE_POSITION,
            Mesh::ATTRIBUTE_NORMAL,
            Mesh::ATTRIBUTE_UV_0,
        ];
        lay_out(descriptor, layout, &attributes)
    }
}

/// `Chunk` in `chunk.wgsl`.
#[derive(ShaderType, Clone)]
struct ChunkUniform {
    water_color: Vec3,
    width: f32,
    steep_color: Vec3,
    /// The distance at which its parent takes over.
    parent_distance: f32,
    pattern_phase: Vec2,
    skyline_phase: Vec2,
    sea_level: f32,
    texels: f32,
    mesh_cells: f32,
    level: u32,
    overlays: u32,
    is_inspected: u32,
    has_threads: u32,
    widens_streams: u32,
    slots: [Vec4; TEXTURE_SLOTS],
}

impl ChunkUniform {
    fn new(
        key: ChunkKey,
        textures: &Textures,
        terrain: &Terrain,
        quality: Quality,
        overlays: Overlays,
    ) -> Self {
        let steep = terrain.config().terrain().colors.steep.as_ref();
        let parent_width = 2.0 * key.width();

        let mut slots = [Vec4::Z; TEXTURE_SLOTS];
        for (slot, textured) in slots.iter_mut().zip(&textures.textured) {
            let phase = key.corner().rem_euclid(DVec2::splat(textured.width));
            *slot = (phase.extend(textured.width).extend(textured.layer as f64)).as_vec4();
        }

        Self {
            water_color: linear(terrain.water_color()),
            width: key.width() as f32,
            steep_color: steep.map_or(Vec3::ZERO, |steep| linear(steep.color)),
            parent_distance: (parent_width * quality.split_distance()) as f32,
            pattern_phase: pattern_phase(key),
            skyline_phase: skyline_phase(key),
            sea_level: terrain.sea_level().unwrap_or(NO_SEA),
            texels: textures.texels as f32,
            mesh_cells: quality.mesh_cells() as f32,
            level: key.level.into(),
            overlays: overlays.bits,
            is_inspected: textures.is_inspected.into(),
            has_threads: textures.threads.is_some().into(),
            widens_streams: textures.widens_streams.into(),
            slots,
        }
    }
}

fn apply_overlays(overlays: Res<Overlays>, mut materials: ResMut<Assets<GroundMaterial>>) {
    for (_, material) in materials.iter_mut() {
        material.chunk.overlays = overlays.bits;
    }
}
