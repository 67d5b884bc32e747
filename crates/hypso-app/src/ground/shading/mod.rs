//! The materials of the `ground`, its `turf`, its `objects` and the `sky`. Their shaders, and the
//! parts that those share, are in `wgsl`. They read the `patterns` and the `last_frame`, and
//! water the `skyline` too.

mod ground;
mod last_frame;
mod objects;
mod overlays;
mod patterns;
mod sky;
mod skyline;
mod turf;

use bevy::asset::embedded_asset;
use bevy::mesh::{MeshVertexAttribute, MeshVertexBufferLayoutRef};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::render_resource::{RenderPipelineDescriptor, SpecializedMeshPipelineError};
use bevy::shader::{ShaderSettings, load_shader_library};
use hypso_config::schema::Sky;
use hypso_terrain::Terrain;

use super::quality::Quality;
pub(super) use ground::GroundMaterial;
pub(super) use objects::ObjectMaterial;
#[cfg(feature = "studio")]
pub(crate) use overlays::Overlay;
pub(crate) use overlays::Overlays;
pub(super) use patterns::PaintingPatterns;
pub(super) use turf::{SprigMeshes, TurfMaterial};

pub(super) struct ShadingPlugin {
    pub sky: bool,
    pub lamps: bool,
}

impl Plugin for ShadingPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Overlays>()
            .init_resource::<SprigMeshes>();

        let has_renderer = app.get_sub_app(RenderApp).is_some();
        if !has_renderer {
            // Nothing is drawn, but the chunks still need somewhere to go.
            init_if_missing::<Mesh>(app);
            init_if_missing::<Image>(app);
            init_if_missing::<GroundMaterial>(app);
            init_if_missing::<ObjectMaterial>(app);
            init_if_missing::<TurfMaterial>(app);
            return;
        }

        add_shaders(app, self.lamps);
        app.add_plugins((
            patterns::plugin,
            ground::plugin,
            last_frame::plugin,
            skyline::plugin,
            turf::plugin,
            MaterialPlugin::<ObjectMaterial>::default(),
        ));
        if self.sky {
            app.add_plugins(sky::plugin);
        }
    }
}

fn init_if_missing<A: Asset>(app: &mut App) {
    if !app.world().contains_resource::<Assets<A>>() {
        app.init_asset::<A>();
    }
}

fn add_shaders(app: &mut App, lamps: bool) {
    let define_lamps = move |settings: &mut ShaderSettings| {
        settings
            .shader_defs
            .extend((!lamps).then(|| "NO_LAMPS".into()));
    };

    load_shader_library!(app, "wgsl/air.wgsl");
    load_shader_library!(app, "wgsl/chunk.wgsl");
    load_shader_library!(app, "wgsl/clouds.wgsl");
    load_shader_library!(app, "wgsl/contact.wgsl");
    load_shader_library!(app, "wgsl/covers.wgsl");
    load_shader_library!(app, "wgsl/detail.wgsl");
    load_shader_library!(app, "wgsl/growth.wgsl");
    load_shader_library!(app, "wgsl/last_frame.wgsl");
    load_shader_library!(app, "wgsl/lighting.wgsl", define_lamps);
    load_shader_library!(app, "wgsl/mirror.wgsl");
    load_shader_library!(app, "wgsl/overlays.wgsl");
    load_shader_library!(app, "wgsl/own_textures.wgsl");
    load_shader_library!(app, "wgsl/patterns.wgsl");
    load_shader_library!(app, "wgsl/planes.wgsl");
    load_shader_library!(app, "wgsl/prepass.wgsl");
    load_shader_library!(app, "wgsl/relief.wgsl");
    load_shader_library!(app, "wgsl/rock.wgsl");
    load_shader_library!(app, "wgsl/shore.wgsl");
    load_shader_library!(app, "wgsl/site.wgsl");
    load_shader_library!(app, "wgsl/sprigs.wgsl");
    load_shader_library!(app, "wgsl/sun_shadows.wgsl");
    load_shader_library!(app, "wgsl/sward.wgsl");
    load_shader_library!(app, "wgsl/threads.wgsl");
    load_shader_library!(app, "wgsl/water.wgsl");

    embedded_asset!(app, "wgsl/copy_frame.wgsl");
    embedded_asset!(app, "wgsl/ground.wgsl");
    embedded_asset!(app, "wgsl/objects.wgsl");
    embedded_asset!(app, "wgsl/sky.wgsl");
    embedded_asset!(app, "wgsl/turf.wgsl");
}

/// From sRGB.
fn linear([red, green, blue]: [u8; 3]) -> Vec3 {
    Color::srgb_u8(red, green, blue).to_linear().to_vec3()
}

type Specialized = Result<(), SpecializedMeshPipelineError>;

/// Gives the attributes the locations 0, 1 and so on. Bevy's own differ from pass to pass.
fn lay_out(
    descriptor: &mut RenderPipelineDescriptor,
    layout: &MeshVertexBufferLayoutRef,
    attributes: &[MeshVertexAttribute],
) -> Specialized {
    let located: Vec<_> = (attributes.iter().zip(0..))
        .map(|(attribute, location)| attribute.at_shader_location(location))
        .collect();
    descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
    Ok(())
}

/// What the shaders of all that is lit depend on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Style {
    sky: Sky,
    is_thorough: bool,
}

impl Style {
    pub(super) fn of(terrain: &Terrain, quality: Quality) -> Self {
        Self::new(terrain.config().terrain().colors.sky, quality)
    }

    fn new(sky: Sky, quality: Quality) -> Self {
        Self {
            sky,
            is_thorough: quality != Quality::Low,
        }
    }

    fn define(self, descriptor: &mut RenderPipelineDescriptor) {
        let switches = [
            ("THOROUGH", self.is_thorough),
            ("CLOUDS", self.sky == Sky::Fair),
            ("SPACE", self.sky == Sky::Space),
        ];
        define(descriptor, &switches);
    }
}

/// Defines those of the shader's switches that are on.
fn define(descriptor: &mut RenderPipelineDescriptor, switches: &[(&str, bool)]) {
    for &(name, _) in switches.iter().filter(|(_, is_on)| *is_on) {
        descriptor.vertex.shader_defs.push(name.into());
        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader_defs.push(name.into());
        }
    }
}
