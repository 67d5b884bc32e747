//! Taking one picture with no window, and saving it.

use std::io::{self, BufWriter};
use std::path::Path;
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use bevy::app::ScheduleRunnerPlugin;
use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use hypso_config::{Config, PendingFile};
use image::{ImageFormat, RgbImage};

use super::error::ViewerError;
use crate::ground::{GroundFailure, Streaming, TerrainCamera};

/// Frames drawn before the picture: the shaders load and the pipelines are made in the first ones.
const WARM_UP_FRAMES: u32 = 3;
/// Long enough to leave the cores to the chunks.
const FRAME_TIME: Duration = Duration::from_millis(30);

/// Runs an app that has a scene until its ground is finished.
pub(super) fn take(mut app: App, [width, height]: [u32; 2]) -> Result<RgbImage, ViewerError> {
    let target = Image::new_target_texture(width, height, TextureFormat::Rgba8UnormSrgb, None);
    let target = app.world_mut().resource_mut::<Assets<Image>>().add(target);
    let (sender, receiver) = channel();

    app.add_plugins(ScheduleRunnerPlugin::run_loop(FRAME_TIME))
        .insert_resource(Capture { target, sender })
        .add_systems(PostStartup, redirect_camera)
        .add_systems(Update, (capture_when_settled, give_up_on_failure))
        .run();

    let picture = receiver.try_recv().map_err(|_| ViewerError::Renderer)??;
    let picture = picture
        .try_into_dynamic()
        .map_err(|_| ViewerError::Renderer)?;
    Ok(picture.into_rgb8())
}

#[derive(Resource)]
struct Capture {
    /// What the camera draws on.
    target: Handle<Image>,
    sender: Sender<Result<Image, ViewerError>>,
}

fn redirect_camera(
    mut commands: Commands,
    capture: Res<Capture>,
    camera: Single<(Entity, &mut Camera), With<TerrainCamera>>,
) {
    let (entity, mut camera) = camera.into_inner();
    let target = RenderTarget::Image(capture.target.clone().into());
    commands.entity(entity).insert(target);

    // Drawing while the chunks are built would only take their processor.
    camera.is_active = false;
}

fn capture_when_settled(
    mut commands: Commands,
    capture: Res<Capture>,
    streaming: Res<Streaming>,
    mut camera: Single<&mut Camera>,
    mut frames_drawn: Local<u32>,
) {
    if !streaming.is_settled() && *frames_drawn == 0 {
        return;
    }

    *frames_drawn += 1;
    camera.is_active = *frames_drawn <= WARM_UP_FRAMES + 1;
    if *frames_drawn == WARM_UP_FRAMES {
        let screenshot = Screenshot::image(capture.target.clone());
        commands.spawn(screenshot).observe(send_and_exit);
    }
}

/// Ground that could not be built would be waited for without end.
fn give_up_on_failure(
    failure: Res<GroundFailure>,
    capture: Res<Capture>,
    mut exit: MessageWriter<AppExit>,
) {
    if let Some(failure) = &failure.0 {
        _ = capture
            .sender
            .send(Err(ViewerError::Bug(failure.to_string())));
        exit.write(AppExit::error());
    }
}

fn send_and_exit(
    captured: On<ScreenshotCaptured>,
    capture: Res<Capture>,
    mut exit: MessageWriter<AppExit>,
) {
    _ = capture.sender.send(Ok(captured.image.clone()));
    exit.write(AppExit::Success);
}

/// A place where the picture can be saved.
pub(super) struct PictureFile<'a> {
    path: &'a Path,
    format: ImageFormat,
}

impl<'a> PictureFile<'a> {
    /// The file is tried now and made later, so that a mistake costs no wait and an interruption
    /// leaves nothing.
    pub(super) fn check(path: &'a Path, config: &Config) -> io::Result<Self> {
        if is_read_by(config, path) {
            let message = "the terrain is made from that file; choose another name";
            return Err(io::Error::other(message));
        }
        let Ok(format @ (ImageFormat::Png | ImageFormat::Jpeg)) = ImageFormat::from_path(path)
        else {
            return Err(io::Error::other("a screenshot is a .png or a .jpg"));
        };

        PendingFile::create(path)?;
        Ok(Self { path, format })
    }

    pub(super) fn save(&self, picture: &RgbImage) -> io::Result<()> {
        let (file, pending) = PendingFile::create(self.path)?;

        let mut sink = BufWriter::new(file);
        picture
            .write_to(&mut sink, self.format)
            .map_err(io::Error::other)?;
        sink.into_inner()?.sync_all()?;

        pending.commit()
    }
}

fn is_read_by(config: &Config, path: &Path) -> bool {
    let Ok(path) = path.canonicalize() else {
        return false;
    };
    let is_same = |image: &Path| image.canonicalize().is_ok_and(|image| image == path);
    [config.images(), config.art_files()]
        .concat()
        .iter()
        .any(|image| is_same(image))
}
