//! The material of a terrain's objects, as models and as cards.

use bevy::mesh::MeshVertexBufferLayoutRef;
use bevy::pbr::{MaterialPipeline, MaterialPipelineKey, MeshPipelineKey};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, RenderPipelineDescriptor, ShaderType};
use bevy::shader::ShaderRef;

use super::last_frame::LAST_FRAME;
use super::{Specialized, Style, define, lay_out};
use crate::ground::art::Model;
use crate::ground::objects::Reach;

const SHADER: &str = "embedded://hypso_app/ground/shading/wgsl/objects.wgsl";

#[derive(Asset, TypePath, AsBindGroup, Clone)]
#[bind_group_data(Style)]
pub(in crate::ground) struct ObjectMaterial {
    #[uniform(0)]
    object: ObjectUniform,
    #[texture(1, dimension = "2d_array")]
    #[sampler(2)]
    colors: Handle<Image>,
    #[texture(3, dimension = "2d_array")]
    normals: Handle<Image>,
    #[texture(8)]
    last_frame: Handle<Image>,
    style: Style,
}

/// `Object` in `objects.wgsl`.
#[derive(ShaderType, Clone)]
struct ObjectUniform {
    radius: f32,
    half_height: f32,
    middle: f32,
    model_reach: f32,
    card_reach: f32,
    coarse_from: f32,
    leafiness: f32,
    unruliness: f32,
}

impl ObjectMaterial {
    /// `colors` is the texture of one of the model's parts, or that of its views.
    pub(in crate::ground) fn new(
        model: &Model,
        reach: Reach,
        colors: &Handle<Image>,
        style: Style,
    ) -> Self {
        let object = ObjectUniform {
            radius: model.bounds.radius,
            half_height: model.bounds.half_height,
            middle: model.bounds.middle,
            model_reach: reach.models as f32,
            card_reach: reach.cards as f32,
            coarse_from: reach.coarse_from as f32,
            leafiness: model.is_plant.into(),
            unruliness: model.is_built_in.into(),
        };
        Self {
            object,
            last_frame: LAST_FRAME,
            colors: colors.clone(),
            normals: model.view_normals.clone(),
            style,
        }
    }
}

impl From<&ObjectMaterial> for Style {
    fn from(material: &ObjectMaterial) -> Self {
        material.style
    }
}

impl Material for ObjectMaterial {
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

    fn alpha_mode(&self) -> AlphaMode {
        AlphaMode::Mask(0.5)
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Specialized {
        let are_cards = !layout.0.contains(Mesh::ATTRIBUTE_NORMAL);
        // A prepass has only whole pixels, and the edges must match those.
        let prepasses = MeshPipelineKey::DEPTH_PREPASS
            | MeshPipelineKey::NORMAL_PREPASS
            | MeshPipelineKey::MOTION_VECTOR_PREPASS;
        let is_soft = descriptor.multisample.count > 1 && !key.mesh_key.intersects(prepasses);
        let is_for_sun = key
            .mesh_key
            .contains(MeshPipelineKey::UNCLIPPED_DEPTH_ORTHO);

        let switches = [
            ("CARDS", are_cards),
            ("SOFT_EDGES", is_soft),
            ("SHADOW_MAP", is_for_sun),
        ];
        define(descriptor, &switches);
        key.bind_group_data.define(descriptor);
        descriptor.multisample.alpha_to_coverage_enabled = is_soft;
        descriptor.primitive.cull_mode = None;

        let attributes = [
            Mesh::ATTRIBUTE_POSITION,
            Mesh::ATTRIBUTE_UV_0,
            Mesh::ATTRIBUTE_NORMAL,
            Mesh::ATTRIBUTE_COLOR,
            Mesh::ATTRIBUTE_UV_1,
        ];
        let count = if are_cards { 2 } else { attributes.len() };
        lay_out(descriptor, layout, &attributes[..count])
    }
}
