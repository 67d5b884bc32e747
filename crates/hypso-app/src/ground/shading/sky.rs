//! The sky: one triangle over the whole picture, behind everything.

use bevy::asset::{AssetEventSystems, RenderAssetUsages};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::math::DVec2;
use bevy::mesh::{MeshVertexBufferLayoutRef, PrimitiveTopology};
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor};
use bevy::shader::ShaderRef;
use hypso_config::schema::Sky;

use super::patterns::PATTERNS;
use super::{Specialized, Style};
use crate::WorldOrigin;
use crate::ground::landscape::Landscape;
use crate::ground::quality::Quality;

/// In metres, as in `sky.wgsl`.
const CLOUD_PERIOD: f64 = 131_072.0;

pub(super) fn plugin(app: &mut App) {
    let has_changed = resource_exists_and_changed::<Landscape>.or_else(resource_changed::<Quality>);
    let follow = follow_config.run_if(has_changed);
    app.add_plugins(MaterialPlugin::<SkyMaterial>::default())
        .add_systems(Startup, spawn_sky)
        .add_systems(Update, follow)
        .add_systems(
            PostUpdate,
            follow_origin
                .run_if(resource_changed::<WorldOrigin>)
                .before(AssetEventSystems),
        );
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Style)]
struct SkyMaterial {
    /// The world's origin within the clouds' period, east and south in its first two parts. The other
    /// two are where the config's seed starts that period, as shares of it.
    #[uniform(0)]
    phase: Vec4,
    #[texture(20, dimension = "2d_array")]
    #[sampler(21)]
    patterns: Handle<Image>,
    style: Style,
}

impl From<&SkyMaterial> for Style {
    fn from(material: &SkyMaterial) -> Self {
        material.style
    }
}

impl Material for SkyMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://hypso_app/ground/shading/wgsl/sky.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    /// Nothing is cut out. This has it drawn after the ground, and so only where it shows.
    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Mask(0.5)
    }

    fn enable_prepass() -> bool {
        false
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        _: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Specialized {
        key.bind_group_data.define(descriptor);
        Ok(())
    }
}

fn spawn_sky(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<SkyMaterial>>,
) {
    // In clip space, where the picture runs from -1 to 1.
    let corners = vec![[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];
    let usage = RenderAssetUsages::default();
    let triangle = Mesh::new(PrimitiveTopology::TriangleList, usage)
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners);

    let material = SkyMaterial {
        phase: Vec4::ZERO,
        patterns: PATTERNS,
        style: Style::new(Sky::Fair, Quality::Low),
    };

    commands.spawn((
        Mesh3d(meshes.add(triangle)),
        MeshMaterial3d(materials.add(material)),
        NoFrustumCulling,
        NotShadowCaster,
    ));
}

fn follow_config(
    landscape: If<Res<Landscape>>,
    quality: Res<Quality>,
    mut materials: ResMut<Assets<SkyMaterial>>,
) {
    // Multiples of these never line up.
    let start = (f32::from(landscape.terrain().config().terrain().seed as u8)
        * vec2(0.7549, 0.5698))
    .fract();
    for (_, material) in materials.iter_mut() {
        material.style = Style::new(landscape.sky(), *quality);
        material.phase = vec4(material.phase.x, material.phase.y, start.x, start.y);
    }
}

fn follow_origin(origin: Res<WorldOrigin>, mut materials: ResMut<Assets<SkyMaterial>>) {
    let phase = origin.0.rem_euclid(DVec2::splat(CLOUD_PERIOD)).as_vec2();
    for (_, material) in materials.iter_mut() {
        material.phase = vec4(phase.x, phase.y, material.phase.z, material.phase.w);
    }
}
