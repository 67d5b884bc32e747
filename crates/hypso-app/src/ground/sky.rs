//! The sky: one triangle over the whole picture, behind everything.

use bevy::asset::{RenderAssetUsages, embedded_asset};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::light::NotShadowCaster;
use bevy::mesh::PrimitiveTopology;
use bevy::prelude::*;
use bevy::render::render_resource::AsBindGroup;
use bevy::shader::ShaderRef;

pub(super) fn plugin(app: &mut App) {
    embedded_asset!(app, "sky.wgsl");
    app.add_plugins(MaterialPlugin::<SkyMaterial>::default())
        .add_systems(Startup, spawn);
}

#[derive(Asset, TypePath, AsBindGroup, Clone)]
struct SkyMaterial {}

impl Material for SkyMaterial {
    fn vertex_shader() -> ShaderRef {
        "embedded://hypso_app/ground/sky.wgsl".into()
    }

    fn fragment_shader() -> ShaderRef {
        Self::vertex_shader()
    }

    fn enable_prepass() -> bool {
        false
    }
}

fn spawn(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<SkyMaterial>>,
) {
    let corners = vec![[-1.0, -1.0, 0.0], [3.0, -1.0, 0.0], [-1.0, 3.0, 0.0]];
    let mesh = Mesh::new(
        PrimitiveTopology::TriangleList,
        RenderAssetUsages::default(),
    );
    let mesh = meshes.add(mesh.with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, corners));
    commands.spawn((
        Mesh3d(mesh),
        MeshMaterial3d(materials.add(SkyMaterial {})),
        NoFrustumCulling,
        NotShadowCaster,
    ));
}
