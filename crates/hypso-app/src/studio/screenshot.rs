//! Taking one picture with no window.

use std::sync::mpsc::Sender;

use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};

use crate::{Streaming, TerrainCamera};

/// Frames drawn before the picture: the shaders load and the pipelines are made in the first ones.
const WARM_UP: u32 = 3;

pub(super) struct ScreenshotPlugin {
    pub size: [u32; 2],
    pub picture: Sender<Image>,
}

#[derive(Resource)]
struct Shoot {
    target: Handle<Image>,
    picture: Sender<Image>,
}

impl Plugin for ScreenshotPlugin {
    fn build(&self, app: &mut App) {
        let target = Image::new_target_texture(
            self.size[0],
            self.size[1],
            TextureFormat::Rgba8UnormSrgb,
            None,
        );
        let target = app.world_mut().resource_mut::<Assets<Image>>().add(target);
        app.insert_resource(Shoot {
            target,
            picture: self.picture.clone(),
        })
        .add_systems(PostStartup, aim)
        .add_systems(Update, shoot);
    }
}

fn aim(
    mut commands: Commands,
    shoot: Res<Shoot>,
    camera: Single<(Entity, &mut Camera), With<TerrainCamera>>,
) {
    let (entity, mut camera) = camera.into_inner();
    // Drawing while the chunks are built would only take their processor.
    camera.is_active = false;
    commands
        .entity(entity)
        .insert(RenderTarget::Image(shoot.target.clone().into()));
}

fn shoot(
    mut commands: Commands,
    shoot: Res<Shoot>,
    streaming: Res<Streaming>,
    mut camera: Single<&mut Camera>,
    mut frames: Local<u32>,
) {
    if !streaming.is_settled() && *frames == 0 {
        return;
    }
    *frames += 1;
    camera.is_active = *frames <= WARM_UP + 1;
    if *frames == WARM_UP {
        commands
            .spawn(Screenshot::image(shoot.target.clone()))
            .observe(deliver);
    }
}

fn deliver(captured: On<ScreenshotCaptured>, shoot: Res<Shoot>, mut exit: MessageWriter<AppExit>) {
    _ = shoot.picture.send(captured.image.clone());
    exit.write(AppExit::Success);
}
