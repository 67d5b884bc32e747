//! The `view` command, which hands its arguments to the viewer.

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::Result;
use hypso::presets::{self, PRESETS, Preset};
use hypso_app::{Opening, Pose, Quality, Viewer, ViewerError};
use hypso_terrain::Options;

use crate::args;

pub fn view(args: args::View, options: Options) -> Result<()> {
    let config = args.config.unwrap_or_else(|| PRESETS[0].name.into());

    let mut viewer = Viewer::new(opening(config)?);
    viewer.seed = args.seed;
    viewer.params = args.params.set;
    viewer.options = options;
    viewer.screenshot = args.screenshot.clone();
    viewer.window = args.window.unwrap_or(viewer.window);
    viewer.camera = args.camera.map(pose);
    viewer.quality = args.quality.map(quality);
    viewer.presets = PRESETS.iter().map(Preset::source).collect();
    viewer.icon = Some(include_bytes!("../../assets/icon.png"));

    viewer.run().map_err(|error| match error {
        // Unwrapped, so that it is printed as by every other command.
        ViewerError::Config(diagnostic) => anyhow::Error::from(diagnostic),
        other => other.into(),
    })?;

    if let Some(file) = args.screenshot {
        writeln!(stdout(), "{}", file.display())?;
    }
    Ok(())
}

/// Only a file that exists is watched: any other path is more likely a slip than one to wait for.
fn opening(config: PathBuf) -> Result<Opening> {
    if config.is_file() {
        Ok(Opening::File(config))
    } else {
        Ok(Opening::Text(presets::file_or_preset(&config)?))
    }
}

fn pose([x, y, z, heading, pitch]: [f64; 5]) -> Pose {
    Pose::new([x, y, z], heading, pitch)
}

fn quality(quality: args::Quality) -> Quality {
    match quality {
        args::Quality::Low => Quality::Low,
        args::Quality::Medium => Quality::Medium,
        args::Quality::High => Quality::High,
    }
}
