//! The material of what stands on the finer chunks.

use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{NoAutoAabb, VisibilityRange};
use bevy::light::NotShadowCaster;
use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, ShaderType};
use bevy::shader::ShaderRef;

use super::overlays::Overlays;
use super::patterns::{PATTERNS, pattern_phase};
use super::{Specialized, Style, define, lay_out};
use crate::ground::art::Sprig;
use crate::ground::quadtree::{ChunkKey, HeightRange};
use crate::ground::quality::Quality;

const SHADER: &str = "embedded://hypso_app/ground/shading/wgsl/turf.wgsl";

/// In metres: above any reed, in the tallest patch.
const TALLEST: f32 = 2.2;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<TurfMaterial>::default())
        .add_systems(Update, hide_under_overlays);
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Switches)]
pub(in crate::ground) struct TurfMaterial {
    #[uniform(0)]
    turf: TurfUniform,
    #[texture(1)]
    #[sampler(2)]
    colors: Handle<Image>,
    #[texture(3)]
    ground: Handle<Image>,
    #[texture(20, dimension = "2d_array")]
    #[sampler(21)]
    patterns: Handle<Image>,
    switches: Switches,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::ground) struct Switches {
    sprig: Sprig,
    style: Style,
}

/// `Turf` in `site.wgsl`.
#[derive(ShaderType, Clone)]
struct TurfUniform {
    pattern_phase: Vec2,
    index: UVec2,
    width: f32,
    reach: f32,
    grass_reach: f32,
    level: u32,
    last_level: u32,
    clumps: u32,
}

impl TurfMaterial {
    /// `colors` are the chunk's, and `ground` is its turf's.
    pub(in crate::ground) fn new(
        key: ChunkKey,
        sprig: Sprig,
        quality: Quality,
        [colors, ground]: [Handle<Image>; 2],
        style: Style,
    ) -> Self {
        let turf = TurfUniform {
            pattern_phase: pattern_phase(key),
            index: key.index.map(|index| (index << key.level) as u32).into(),
            width: key.width() as f32,
            reach: sprig.reach(quality),
            grass_reach: quality.grass_reach(),
            level: key.level.into(),
            // A chunk may be from before a change of quality.
            last_level: quality.last_sward_level().max(key.level).into(),
            clumps: quality.sward_clumps() as u32,
        };
        Self {
            turf,
            colors,
            ground,
            patterns: PATTERNS,
            switches: Switches { sprig, style },
        }
    }
}

impl From<&TurfMaterial> for Switches {
    fn from(material: &TurfMaterial) -> Self {
        material.switches
    }
}

impl Material for TurfMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }

    /// The ground just behind a blade serves for it.
    fn enable_prepass() -> bool {
        false
    }

    fn enable_shadows() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Specialized {
        let Switches { sprig, style } = key.bind_group_data;
        let switches = [
            ("GRASS", sprig == Sprig::Grass),
            ("FLOWERS", sprig == Sprig::Flowers),
            ("FERNS", sprig == Sprig::Ferns),
            ("REEDS", sprig == Sprig::Reeds),
            ("STONES", sprig == Sprig::Stones),
            ("TUSSOCKS", sprig == Sprig::Tussocks),
            ("SWARD", sprig == Sprig::Sward),
            (
                "CUT_OUT",
                matches!(sprig, Sprig::Flowers | Sprig::Ferns | Sprig::Stones),
            ),
        ];
        define(descriptor, &switches);
        style.define(descriptor);
        if sprig != Sprig::Stones {
            descriptor.primitive.cull_mode = None;
        }

        let attributes = [
            Mesh::ATTRIBUTE_POSITION,
            Mesh::ATTRIBUTE_NORMAL,
            Mesh::ATTRIBUTE_COLOR,
        ];
        lay_out(descriptor, layout, &attributes)
    }
}

/// Those that have been needed so far.
#[derive(Resource, Default)]
pub(in crate::ground) struct SprigMeshes {
    quality: Option<Quality>,
    meshes: HashMap<Sprig, Handle<Mesh>>,
}

impl SprigMeshes {
    /// All but the material of a chunk's child that is one kind of its turf.
    pub(in crate::ground) fn bundle(
        &mut self,
        sprig: Sprig,
        key: ChunkKey,
        heights: HeightRange,
        quality: Quality,
        meshes: &mut Assets<Mesh>,
    ) -> impl Bundle + use<> {
        if self.quality.replace(quality) != Some(quality) {
            self.meshes.clear();
        }
        let mesh = (self.meshes.entry(sprig)).or_insert_with(|| meshes.add(sprig.mesh(quality)));

        let width = key.width() as f32;
        let size = vec3(width, heights.high - heights.low, width);
        let bounds = Aabb::from_min_max(Vec3::splat(-TALLEST), size + TALLEST);
        let reach = match sprig {
            Sprig::Sward => sprig.reach(quality) * f32::from(1_u8 << quality.last_sward_level()),
            _ => sprig.reach(quality),
        };
        let range = VisibilityRange {
            use_aabb: true,
            ..VisibilityRange::abrupt(0.0, reach + size.length() / 2.0)
        };

        let base = Transform::from_xyz(0.0, heights.low, 0.0);
        (
            Mesh3d(mesh.clone()),
            base,
            bounds,
            NoAutoAabb,
            range,
            NotShadowCaster,
        )
    }
}

fn hide_under_overlays(
    overlays: Res<Overlays>,
    mut turfs: Query<&mut Visibility, With<MeshMaterial3d<TurfMaterial>>>,
) {
    for mut visibility in &mut turfs {
        visibility.set_if_neq(match overlays.bits {
            0 => Visibility::Inherited,
            _ => Visibility::Hidden,
        });
    }
}
