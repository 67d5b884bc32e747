//! Drawing the ground and the sky. `air.wgsl` has the light and the haze that the two share.

mod material;
mod overlays;
mod sky;

use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::shader::load_shader_library;

pub(super) use material::{ChunkUniform, GroundMaterial};
pub(crate) use overlays::{Overlay, Overlays};

pub(super) struct ShadingPlugin {
    pub sky: bool,
}

impl Plugin for ShadingPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Overlays>();

        let has_renderer = app.get_sub_app(RenderApp).is_some();
        if !has_renderer {
            // Nothing is drawn, but the chunks still need somewhere to go.
            init_if_missing::<Mesh>(app);
            init_if_missing::<Image>(app);
            init_if_missing::<GroundMaterial>(app);
            return;
        }

        load_shader_library!(app, "air.wgsl");
        app.add_plugins(material::plugin);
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
