//! A small copy of the last frame, with its depths, in which water finds what it mirrors and the
//! ground what stands on it.

use bevy::asset::{RenderAssetUsages, uuid_handle};
use bevy::core_pipeline::schedule::Core3d;
use bevy::core_pipeline::{Core3dSystems, FullscreenShader};
use bevy::prelude::*;
use bevy::render::extract_component::{ExtractComponent, ExtractComponentPlugin};
use bevy::render::render_asset::RenderAssets;
use bevy::render::render_resource::binding_types::{
    texture_2d, texture_2d_multisampled, uniform_buffer,
};
use bevy::render::render_resource::*;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::texture::GpuImage;
use bevy::render::view::{
    ViewDepthTexture, ViewTarget, ViewUniform, ViewUniformOffset, ViewUniforms,
};
use bevy::render::{RenderApp, RenderStartup};

use crate::ground::landscape::TerrainCamera;
use crate::ground::quality::Quality;

pub(super) const LAST_FRAME: Handle<Image> = uuid_handle!("b3d95e07-6a2c-4c18-a7f1-3e80c5d2964b");

const SHADER: &str = "embedded://hypso_app/ground/shading/wgsl/copy_frame.wgsl";
/// In texels, whatever the window's size: a new texture would need new materials.
const SIZE: Extent3d = Extent3d {
    width: 1024,
    height: 576,
    depth_or_array_layers: 1,
};
const FORMAT: TextureFormat = TextureFormat::Rgba16Float;

pub(super) fn plugin(app: &mut App) {
    app.add_plugins(ExtractComponentPlugin::<KeepsFrames>::default())
        .add_systems(Startup, start_empty)
        .add_systems(Update, mark_cameras);

    let copy = copy_frame
        .after(Core3dSystems::MainPass)
        .before(Core3dSystems::EarlyPostProcess);
    app.sub_app_mut(RenderApp)
        .add_systems(RenderStartup, queue_pipelines)
        .add_systems(Core3d, copy);
}

/// On the camera whose frames are copied.
#[derive(Component, Clone, ExtractComponent)]
struct KeepsFrames;

fn start_empty(mut images: ResMut<Assets<Image>>) -> Result {
    let usage = RenderAssetUsages::RENDER_WORLD;
    let mut image = Image::new_uninit(SIZE, TextureDimension::D2, FORMAT, usage);
    image.texture_descriptor.usage |= TextureUsages::RENDER_ATTACHMENT;
    Ok(images.insert(&LAST_FRAME, image)?)
}

fn mark_cameras(
    mut commands: Commands,
    mut cameras: Query<(Entity, &mut Camera3d, Has<TerrainCamera>, Has<KeepsFrames>)>,
    quality: Res<Quality>,
) {
    for (entity, mut camera, is_terrains, is_marked) in &mut cameras {
        let wants_mark = is_terrains && *quality != Quality::Low;
        if wants_mark && !is_marked {
            let usages = TextureUsages::from(camera.depth_texture_usages);
            camera.depth_texture_usages = (usages | TextureUsages::TEXTURE_BINDING).into();
            commands.entity(entity).insert(KeepsFrames);
        } else if is_marked && !wants_mark {
            commands.entity(entity).remove::<KeepsFrames>();
        }
    }
}

/// For depths of one sample a pixel, and of several.
#[derive(Resource)]
struct Pipelines([(BindGroupLayoutDescriptor, CachedRenderPipelineId); 2]);

fn queue_pipelines(
    mut commands: Commands,
    server: Res<AssetServer>,
    fullscreen: Res<FullscreenShader>,
    cache: Res<PipelineCache>,
) {
    let unfiltered = TextureSampleType::Float { filterable: false };
    let queue = |is_multisampled: bool| {
        let depths = match is_multisampled {
            true => texture_2d_multisampled(unfiltered),
            false => texture_2d(unfiltered),
        };
        let view = uniform_buffer::<ViewUniform>(true);
        let entries = (view, texture_2d(unfiltered), depths);
        let entries = BindGroupLayoutEntries::sequential(ShaderStages::FRAGMENT, entries);
        let layout = BindGroupLayoutDescriptor::new("last frame", &entries);

        let id = cache.queue_render_pipeline(RenderPipelineDescriptor {
            label: Some("last frame".into()),
            layout: vec![layout.clone()],
            vertex: fullscreen.to_vertex_state(),
            fragment: Some(FragmentState {
                shader: server.load(SHADER),
                shader_defs: Vec::from_iter(is_multisampled.then(|| "MULTISAMPLED".into())),
                targets: vec![Some(FORMAT.into())],
                ..default()
            }),
            ..default()
        });
        (layout, id)
    };
    commands.insert_resource(Pipelines([false, true].map(queue)));
}

fn copy_frame(
    view: ViewQuery<(&ViewTarget, &ViewDepthTexture, &ViewUniformOffset), With<KeepsFrames>>,
    pipelines: Res<Pipelines>,
    cache: Res<PipelineCache>,
    uniforms: Res<ViewUniforms>,
    images: Res<RenderAssets<GpuImage>>,
    mut context: RenderContext,
) {
    let (target, depths, offset) = view.into_inner();
    let (layout, id) = &pipelines.0[usize::from(depths.texture.sample_count() > 1)];
    let (Some(pipeline), Some(uniforms), Some(copy)) = (
        cache.get_render_pipeline(*id),
        uniforms.uniforms.binding(),
        images.get(&LAST_FRAME),
    ) else {
        return;
    };
    // A game may have set the camera's usages anew.
    if !(depths.texture.usage()).contains(TextureUsages::TEXTURE_BINDING) {
        return;
    }

    let bindings = context.render_device().create_bind_group(
        "last frame",
        &cache.get_bind_group_layout(layout),
        &BindGroupEntries::sequential((uniforms, target.main_texture_view(), depths.view())),
    );
    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("last frame"),
        color_attachments: &[Some(RenderPassColorAttachment {
            view: &copy.texture_view,
            depth_slice: None,
            resolve_target: None,
            ops: Operations::default(),
        })],
        ..default()
    });
    pass.set_render_pipeline(pipeline);
    pass.set_bind_group(0, &bindings, &[offset.offset]);
    pass.draw(0..3, 0..1);
}
