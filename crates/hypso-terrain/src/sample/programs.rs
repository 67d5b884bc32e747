//! Every program of one config.

use std::sync::Arc;

use hypso_config::{Config, Diagnostic};

use super::erosion_job::ErosionJob;
use super::objects::ObjectPrograms;
use super::palette::Palette;
use super::rivers_job::RiversJob;
use super::survey_job::SurveyJob;
use crate::compile::compile;
use crate::graph::Id;
use crate::image::ElevationModel;
use crate::options::Options;
use crate::program::Program;

/// Seconds of one core for a million heights, beyond which a config is warned of. The presets take
/// under 1.
const SLOW: f64 = 20.0;

pub(super) struct Programs {
    pub config: Config,
    pub options: Options,
    pub height: Program,
    /// The masks of steep ground and of each material.
    pub covers: Program,
    /// In the order of [`crate::ErosionMap`].
    pub erosion_maps: [Program; 4],
    /// The depth of the water as a picture should show it.
    pub visible_depth: Program,
    /// The same without narrow rivers.
    pub broad_depth: Program,
    pub inspected: Option<Program>,
    pub objects: ObjectPrograms,
    pub erosion: Vec<ErosionJob>,
    pub rivers: Option<RiversJob>,
    pub surveys: Vec<SurveyJob>,
    pub palette: Palette,
    pub elevations: Vec<ElevationModel>,
    pub warnings: Vec<Diagnostic>,
}

impl Programs {
    pub(super) fn new(config: &Config, options: &Options) -> Result<Self, Diagnostic> {
        let compiled = compile(config, options)?;
        let graph = &Arc::new(compiled.graph);
        let program = |output: Id| Program::new(graph, &[output]);

        let height = program(compiled.height);
        let mut warnings = compiled.warnings;
        warnings.extend(warn_if_slow(config, &height));

        Ok(Self {
            config: config.clone(),
            options: options.clone(),
            height,
            covers: Program::new(graph, &compiled.covers),
            erosion_maps: compiled.erosion_maps.map(program),
            visible_depth: program(compiled.visible_depth),
            broad_depth: program(compiled.broad_depth),
            inspected: compiled.inspected.map(program),
            objects: ObjectPrograms::new(graph, compiled.height, compiled.scatters),
            erosion: compiled
                .erosions
                .into_iter()
                .map(|layer| ErosionJob::new(graph, layer))
                .collect(),
            rivers: compiled.rivers.map(|layer| RiversJob::new(graph, layer)),
            surveys: compiled
                .placed
                .into_iter()
                .map(|layer| SurveyJob::new(graph.clone(), layer, config.terrain().sea_level))
                .collect(),
            palette: Palette::new(&config.terrain().colors, compiled.has_paving),
            elevations: compiled.elevations,
            warnings,
        })
    }
}

fn warn_if_slow(config: &Config, height: &Program) -> Option<Diagnostic> {
    let seconds = height.seconds * 1e6;
    if seconds <= SLOW {
        return None;
    }

    let message = format!(
        "this config is slow: a million heights take some {:.0} seconds of one core",
        (seconds / 10.0).round() * 10.0
    );
    let help = "the slowest are `Gullies`, images, noise under `Warp` or `Rotate`, and a `Power` \
                other than 1.5, 2 or 3; each size of `Slope` repeats the layers before it";
    let warning = Diagnostic::about(config.source().name(), message).warning();
    Some(warning.with_help(help.to_owned()))
}
