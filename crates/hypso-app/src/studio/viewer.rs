//! Putting the viewer together.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use bevy::prelude::*;
use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::{Blueprint, Options};

use super::error::ViewerError;
use super::live::{LiveConfigPlugin, Opening, report_art_faults};
use super::panels::PanelsPlugin;
use super::scene::{self, Pose};
use super::screenshot::{self, PictureFile};
use super::window::WindowStatePlugin;
use super::{platform, threads};
use crate::ground::{Landscape, Quality, TerrainPlugin};

/// Bevy's exit code after Ctrl-C.
const INTERRUPTED: u8 = 130;

/// The whole studio, or one picture from it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Viewer {
    opening: Opening,
    /// Used in place of the config's own seed.
    pub seed: Option<u64>,
    /// Used in place of the values of the config's `params`.
    pub params: Vec<(String, f64)>,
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

impl Viewer {
    /// A window of 1280 by 720 on this config.
    pub fn new(opening: Opening) -> Self {
        Self {
            opening,
            seed: None,
            params: Vec::new(),
            options: Options::default(),
            camera: None,
            window: [1280, 720],
            quality: None,
            screenshot: None,
            presets: Vec::new(),
            icon: None,
        }
    }

    /// Runs until the window is closed or the picture is saved. Call it once, from the main thread.
    ///
    /// # Errors
    /// If the machine cannot show it. In a window, mistakes in the config are shown and not
    /// returned.
    pub fn run(self) -> Result<(), ViewerError> {
        match &self.screenshot {
            Some(path) => self.take_picture(path),
            None => self.open_window(),
        }
    }

    fn open_window(&self) -> Result<(), ViewerError> {
        // The file can be mended while the window is open, and the command line cannot.
        if let Ok(config) = self.read_source().and_then(Config::parse) {
            config.with_params(&self.params)?;
        }

        platform::require_display()?;
        let quality = self.choose_quality()?;

        let mut live = LiveConfigPlugin::new(self.opening.clone());
        live.seed = self.seed;
        live.params = self.params.clone();
        live.options = self.options.clone();
        let panels = PanelsPlugin {
            presets: self.presets.clone(),
            options: self.options.clone(),
        };
        let window = WindowStatePlugin { icon: self.icon };

        let mut app = platform::app_with_window(self.window)?;
        self.add_scene(&mut app, quality);
        app.add_plugins((live, scene::controls_plugin, window, panels));
        threads::run_systems_on_main_thread(&mut app);

        match app.run() {
            AppExit::Success => Ok(()),
            AppExit::Error(code) if code.get() == INTERRUPTED => Err(ViewerError::Interrupted),
            AppExit::Error(_) => Err(ViewerError::Renderer),
        }
    }

    fn take_picture(&self, path: &Path) -> Result<(), ViewerError> {
        let config = self.read_config()?;
        let blueprint = Blueprint::new(&config, &self.options)?;

        let cannot_write = |cause| ViewerError::Write(path.into(), cause);
        let file = PictureFile::check(path, &config).map_err(cannot_write)?;
        let quality = self.choose_quality()?;

        let terrain = blueprint.build(&|_| true).expect("it is never cancelled");
        for warning in terrain.warnings() {
            _ = writeln!(io::stderr(), "{warning}");
        }

        let mut app = platform::app_without_window();
        app.insert_resource(Landscape::new(terrain));
        self.add_scene(&mut app, quality);

        let picture = screenshot::take(app, self.window)?;
        file.save(&picture).map_err(cannot_write)
    }

    fn read_source(&self) -> Result<Source, Diagnostic> {
        match &self.opening {
            Opening::File(file) => Source::read(file),
            Opening::Text(source) => Ok(source.clone()),
        }
    }

    fn read_config(&self) -> Result<Config, ViewerError> {
        let config = Blueprint::read_config(self.read_source()?, &self.options)?;
        let config = config.with_params(&self.params)?;

        Ok(match self.seed {
            Some(seed) => config.with_seed(seed),
            None => config,
        })
    }

    /// It asks the adapter even if a quality is given, to find out that there is one.
    fn choose_quality(&self) -> Result<Quality, ViewerError> {
        let suited = platform::adapter_quality()?;
        Ok(self.quality.unwrap_or(suited))
    }

    fn add_scene(&self, app: &mut App, quality: Quality) {
        let terrain = TerrainPlugin {
            quality,
            sky: true,
            lamps: false,
        };
        app.add_plugins((terrain, scene::plugin));
        app.add_systems(Last, report_art_faults);
        if let Some(pose) = self.camera {
            app.insert_resource(pose);
        }
    }
}
