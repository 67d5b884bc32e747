//! Blades of grass on the finest chunks. All share one mesh, which the shader stands on each.

use bevy::asset::RenderAssetUsages;
use bevy::camera::primitives::Aabb;
use bevy::camera::visibility::{NoAutoAabb, VisibilityRange};
use bevy::light::NotShadowCaster;
use bevy::mesh::{MeshVertexBufferLayoutRef, PrimitiveTopology};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, ShaderType};
use bevy::shader::ShaderRef;
use hypso_config::schema::Sky;

use super::overlays::Overlays;
use super::patterns::{PATTERNS, pattern_phase};
use super::{Specialized, define_sky, lay_out};
use crate::ground::art::Random;
use crate::ground::quadtree::{ChunkKey, FINEST_WIDTH, HeightRange};
use crate::ground::quality::Quality;

const SHADER: &str = "embedded://hypso_app/ground/shading/wgsl/turf.wgsl";

const BLADES_A_TUFT: usize = 3;
/// In metres.
const TUFT_RADIUS: f32 = 0.12;
const BLADE_HEIGHTS: [f32; 2] = [0.1, 0.3];
/// In metres: above any blade, in the tallest patch.
const TALLEST: f32 = 1.0;
/// In metres, over the square root of the blades on a square metre: fewer blades are wider.
const BLADE_WIDTH: f32 = 0.16;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<TurfMaterial>::default())
        .add_systems(Update, hide_under_overlays);
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Sky)]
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
    sky: Sky,
}

/// `Turf` in `turf.wgsl`.
#[derive(ShaderType, Clone)]
struct TurfUniform {
    pattern_phase: Vec2,
    width: f32,
    reach: f32,
    blade_width: f32,
}

impl TurfMaterial {
    /// `colors` are the chunk's, and `ground` has its heights and its grass.
    pub(in crate::ground) fn new(
        key: ChunkKey,
        quality: Quality,
        colors: Handle<Image>,
        ground: Handle<Image>,
        sky: Sky,
    ) -> Self {
        let turf = TurfUniform {
            pattern_phase: pattern_phase(key),
            width: FINEST_WIDTH as f32,
            reach: quality.grass_reach(),
            blade_width: BLADE_WIDTH / quality.blades_a_square_metre().sqrt(),
        };
        Self {
            turf,
            colors,
            ground,
            patterns: PATTERNS,
            sky,
        }
    }
}

impl From<&TurfMaterial> for Sky {
    fn from(material: &TurfMaterial) -> Self {
        material.sky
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
        define_sky(descriptor, key.bind_group_data);
        descriptor.primitive.cull_mode = None;

        let attributes = [
            Mesh::ATTRIBUTE_POSITION,
            Mesh::ATTRIBUTE_NORMAL,
            Mesh::ATTRIBUTE_UV_0,
        ];
        lay_out(descriptor, layout, &attributes)
    }
}

/// The mesh of blades, and the quality that it was made for.
#[derive(Resource, Default)]
pub(in crate::ground) struct Blades(Option<(Quality, Handle<Mesh>)>);

impl Blades {
    /// All but the material of a chunk's child that is its turf.
    pub(in crate::ground) fn bundle(
        &mut self,
        heights: HeightRange,
        quality: Quality,
        meshes: &mut Assets<Mesh>,
    ) -> impl Bundle + use<> {
        self.0.take_if(|(made_for, _)| *made_for != quality);
        let (_, mesh) = (self.0).get_or_insert_with(|| (quality, meshes.add(blades(quality))));

        let width = FINEST_WIDTH as f32;
        let size = vec3(width, heights.high - heights.low, width);
        let bounds = Aabb::from_min_max(Vec3::splat(-TALLEST), size + TALLEST);
        let range = VisibilityRange {
            use_aabb: true,
            ..VisibilityRange::abrupt(0.0, quality.grass_reach() + size.length() / 2.0)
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

/// `Vertex` in `turf.wgsl` says what the attributes hold.
fn blades(quality: Quality) -> Mesh {
    let width = FINEST_WIDTH as f32;
    let tufts = (quality.blades_a_square_metre() * width * width) as usize / BLADES_A_TUFT;
    let mut random = Random::new(1);

    let mut roots = Vec::new();
    let mut stalks = Vec::new();
    let mut corners = Vec::new();
    for _ in 0..tufts {
        let middle = random.place() * width;
        let tallest = random.between(BLADE_HEIGHTS[0], BLADE_HEIGHTS[1]);

        for _ in 0..BLADES_A_TUFT {
            let outward = random.on_circle() * random.between(0.1, 1.0);
            let root = (middle + TUFT_RADIUS * outward).rem_euclid(Vec2::splat(width));
            let height = tallest * random.between(0.6, 1.1);
            let dryness = random.between(0.0, 1.0).powi(8);

            roots.extend([vec3(root.x, random.between(0.0, 1.0), root.y); 3]);
            stalks.extend([height * vec3(0.6 * outward.x, 1.0, 0.6 * outward.y); 3]);
            corners.extend([-1.0, 1.0, 0.0].map(|side| vec2(side, dryness)));
        }
    }

    let usage = RenderAssetUsages::RENDER_WORLD;
    Mesh::new(PrimitiveTopology::TriangleList, usage)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, roots)
        .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, stalks)
        .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, corners)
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
