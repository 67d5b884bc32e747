//! Putting the viewer together, and saying what is missing when it cannot start.

use std::io::{self, BufWriter, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::time::Duration;

use bevy::app::{PluginGroupBuilder, ScheduleRunnerPlugin, TaskPoolThreadAssignmentPolicy};
use bevy::ecs::schedule::SingleThreadedExecutor;
use bevy::log::{Level, LogPlugin};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::window::ExitCondition;
use bevy::winit::WinitPlugin;
use hypso_config::{Config, Diagnostic, PendingFile, Source};
use hypso_terrain::{Blueprint, Options};
use image::ImageFormat;

use super::screenshot::ScreenshotPlugin;
use super::{LiveConfigPlugin, Opening, Pose, camera, controls, lighting, panels, window};
use crate::{Landscape, Quality, TerrainPlugin};

const HEADLESS: &str = "`hypso export`, `sample` and `check` work without one";

/// The whole studio, or one picture from it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Viewer {
    opening: Opening,
    /// Used in place of the config's own seed.
    pub seed: Option<u64>,
    /// How configs are compiled.
    pub options: Options,
    /// Where to start. Left out, it looks across the config's region.
    pub camera: Option<Pose>,
    /// The size of the window or the picture.
    pub window: [u32; 2],
    /// Left out, it suits the graphics adapter.
    pub quality: Option<Quality>,
    /// Saves a picture of the finished terrain here, in place of opening a window.
    pub screenshot: Option<PathBuf>,
    /// What the panel offers to start from.
    pub presets: Vec<Source>,
    /// The window's icon, as a PNG.
    pub icon: Option<&'static [u8]>,
}

/// Why the viewer stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ViewerError {
    /// The config of a screenshot has a mistake.
    #[error(transparent)]
    Config(#[from] Diagnostic),
    /// There is no window to be had.
    #[error(
        "cannot open a window: {0}\nThe viewer needs a display. `hypso view CONFIG --screenshot FILE` does not, and {HEADLESS}."
    )]
    NoDisplay(String),
    /// There is nothing to draw with.
    #[error(
        "found no graphics adapter: the viewer needs Vulkan, Metal or DirectX 12\nInstall your card's driver, or on Linux \
         Mesa's software one (mesa-vulkan-drivers). {HEADLESS}."
    )]
    NoAdapter,
    /// The screenshot could not be saved.
    #[error("cannot write {}: {}", .0.display(), .1)]
    Write(PathBuf, io::Error),
    /// The renderer gave up.
    #[error("the graphics adapter failed; try a smaller --window or a lower --quality")]
    Renderer,
}

impl Viewer {
    /// A window of 1280 by 720 on this config.
    pub fn new(opening: Opening) -> Self {
        let (seed, options, camera, quality, screenshot, presets, icon) = Default::default();
        Self {
            opening,
            seed,
            options,
            camera,
            window: [1280, 720],
            quality,
            screenshot,
            presets,
            icon,
        }
    }

    /// Runs until the window is closed or the picture is saved. Call it once, from the main thread.
    ///
    /// # Errors
    /// If the machine cannot show it. In a window, mistakes in the config are shown and not returned.
    pub fn run(self) -> Result<(), ViewerError> {
        match &self.screenshot {
            Some(path) => self.take_picture(path),
            None => self.open_window(),
        }
    }

    fn open_window(&self) -> Result<(), ViewerError> {
        let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
        if cfg!(all(unix, not(target_os = "macos")))
            && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
                .into_iter()
                .any(is_set)
        {
            return Err(ViewerError::NoDisplay(
                "neither DISPLAY nor WAYLAND_DISPLAY is set".into(),
            ));
        }
        let quality = self.choose_quality()?;
        let primary_window = Some(Window {
            title: "hypso".into(),
            resolution: self.window.into(),
            ..default()
        });
        // The panels close it, once they have asked about unsaved edits.
        let plugins = bevy_plugins().set(WindowPlugin {
            primary_window,
            close_when_requested: false,
            ..default()
        });
        let mut app = App::new();
        catch_panic(|| _ = app.add_plugins(plugins)).map_err(ViewerError::NoDisplay)?;
        let mut live = LiveConfigPlugin::new(self.opening.clone());
        (live.seed, live.options) = (self.seed, self.options.clone());
        self.add_scene(&mut app, quality);
        app.add_plugins((
            live,
            controls::plugin,
            window::WindowCarePlugin { icon: self.icon },
        ));
        app.add_plugins(panels::PanelsPlugin {
            presets: self.presets.clone(),
        });
        // The systems are small. Handing them to other threads only makes a frame queue behind the chunks.
        for (_, schedule) in app.world_mut().resource_mut::<Schedules>().iter_mut() {
            schedule.set_executor(SingleThreadedExecutor::new());
        }
        if app.run().is_success() {
            Ok(())
        } else {
            Err(ViewerError::Renderer)
        }
    }

    fn take_picture(&self, path: &Path) -> Result<(), ViewerError> {
        let config = Config::parse(match &self.opening {
            Opening::File(file) => Source::read(file)?,
            Opening::Text(source) => source.clone(),
        })?;
        let config = self
            .seed
            .map(|seed| config.with_seed(seed))
            .unwrap_or(config);
        let blueprint = Blueprint::new(&config, &self.options)?;
        blueprint
            .warnings()
            .iter()
            .for_each(|warning| _ = writeln!(io::stderr(), "{warning}"));
        let cannot_write = |cause| ViewerError::Write(path.into(), cause);
        let format = picture_format(path, &config).map_err(cannot_write)?;
        // Tried now and made later, so that a mistake costs no wait and an interruption leaves nothing.
        PendingFile::create(path).map_err(cannot_write)?;
        let quality = self.choose_quality()?;

        let mut app = App::new();
        let no_window = WindowPlugin {
            primary_window: None,
            exit_condition: ExitCondition::DontExit,
            ..default()
        };
        let (picture, taken) = std::sync::mpsc::channel();
        app.add_plugins(bevy_plugins().set(no_window).disable::<WinitPlugin>())
            .add_plugins((
                ScheduleRunnerPlugin::run_loop(Duration::from_millis(30)),
                ScreenshotPlugin {
                    size: self.window,
                    picture,
                },
            ))
            .insert_resource(Landscape::new(
                blueprint.build(&|_| true).expect("it is never cancelled"),
            ));
        self.add_scene(&mut app, quality);
        app.run();
        let picture = taken
            .try_recv()
            .ok()
            .and_then(|image| image.try_into_dynamic().ok())
            .ok_or(ViewerError::Renderer)?;
        let save = || {
            let (file, pending) = PendingFile::create(path)?;
            let mut sink = BufWriter::new(file);
            picture
                .into_rgb8()
                .write_to(&mut sink, format)
                .map_err(io::Error::other)?;
            sink.into_inner()?.sync_all()?;
            pending.commit()
        };
        save().map_err(cannot_write)
    }

    fn add_scene(&self, app: &mut App, quality: Quality) {
        app.add_plugins((
            TerrainPlugin { quality, sky: true },
            camera::plugin,
            lighting::plugin,
        ));
        self.camera
            .into_iter()
            .for_each(|pose| _ = app.insert_resource(pose));
    }

    /// Also finds out that there is no adapter, on which Bevy would panic.
    fn choose_quality(&self) -> Result<Quality, ViewerError> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let wishes = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            ..default()
        };
        let adapter = bevy::tasks::block_on(instance.request_adapter(&wishes))
            .map_err(|_| ViewerError::NoAdapter)?;
        Ok(self
            .quality
            .unwrap_or(match adapter.get_info().device_type {
                wgpu::DeviceType::Cpu => Quality::Low,
                wgpu::DeviceType::DiscreteGpu => Quality::High,
                _ => Quality::Medium,
            }))
    }
}

fn picture_format(path: &Path, config: &Config) -> io::Result<ImageFormat> {
    let real = path.canonicalize().ok();
    if real.is_some()
        && config
            .images()
            .iter()
            .any(|image| image.canonicalize().ok() == real)
    {
        return Err(io::Error::other(
            "the terrain is made from that file; choose another name",
        ));
    }
    let format = ImageFormat::from_path(path)
        .ok()
        .filter(|format| matches!(format, ImageFormat::Png | ImageFormat::Jpeg));
    format.ok_or_else(|| io::Error::other("a screenshot is a .png or a .jpg"))
}

fn bevy_plugins() -> PluginGroupBuilder {
    // Chunks are most of the work, and get every core.
    let async_compute = TaskPoolThreadAssignmentPolicy {
        min_threads: bevy::tasks::available_parallelism(),
        max_threads: usize::MAX,
        ..TaskPoolOptions::default().async_compute
    };
    DefaultPlugins
        .set(TaskPoolPlugin {
            task_pool_options: TaskPoolOptions {
                async_compute,
                ..default()
            },
        })
        .set(LogPlugin {
            level: Level::ERROR,
            filter: "wgpu_hal=off".into(),
            ..default()
        })
        .set(RenderPlugin {
            synchronous_pipeline_compilation: true,
            ..default()
        })
}

/// winit and the libraries that it loads report a display that they cannot reach by panicking.
fn catch_panic(work: impl FnOnce()) -> Result<(), String> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(hook);
    result.map_err(|payload| match payload.downcast_ref::<String>() {
        Some(message) if message.contains(".so") => format!("a library is missing ({message})"),
        _ => "the display does not answer".into(),
    })
}
