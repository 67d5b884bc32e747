//! A compiled config whose erosion has yet to run.

use std::sync::Arc;

use hypso_config::{Config, Diagnostic, Source};

use super::erosion_job::Progress;
use super::programs::Programs;
use super::terrain::Terrain;
use crate::cache::Cache;
use crate::image::ElevationModel;
use crate::op::Context;
use crate::options::Options;

/// The cells across the erosion grid of a draft.
const DRAFT_CELLS: usize = 128;

/// A config that is known to be good. Making one is quick; building its terrain takes as long as
/// its `Erode` layers. `Rivers` work later, wherever the terrain is sampled.
#[derive(Clone)]
pub struct Blueprint {
    programs: Arc<Programs>,
    cache: Cache,
}

impl Blueprint {
    /// Compiles a config and reads its images.
    ///
    /// # Errors
    /// All that is wrong with the config.
    pub fn new(config: &Config, options: &Options) -> Result<Self, Diagnostic> {
        Ok(Self {
            programs: Arc::new(Programs::new(config, options)?),
            cache: options.cache.clone(),
        })
    }

    /// Reads a text as [`Config::parse`] does. If that fails, the error also has the mistakes that
    /// compiling would find, such as unknown fields and missing images.
    ///
    /// # Errors
    /// All that is wrong with the config, if a value is.
    pub fn read_config(source: Source, options: &Options) -> Result<Config, Diagnostic> {
        let config = Config::parse_despite_mistakes(source)?;
        if config.is_mistaken() {
            Self::new(&config, options)?;
        }
        Ok(config)
    }

    /// What is allowed but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.programs.warnings
    }

    /// The elevation files that it reads, in the order of their first use.
    pub fn elevations(&self) -> &[ElevationModel] {
        &self.programs.elevations
    }

    /// Runs the erosion. `progress` is told the share that is done; if it answers `false`, there is
    /// no result.
    pub fn build(&self, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Terrain> {
        self.erode(usize::MAX, progress)
    }

    /// The terrain, if it has no erosion to run that the cache does not hold.
    pub fn ready(&self) -> Option<Terrain> {
        self.build(&|_| false)
    }

    /// As [`Self::build`], on a coarse grid: the same large valleys in a moment, but not the final
    /// heights.
    pub fn draft(&self, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Terrain> {
        self.erode(DRAFT_CELLS, progress)
    }

    fn erode(&self, most_cells: usize, progress: Progress<'_>) -> Option<Terrain> {
        let jobs = &self.programs.erosion;
        let mut eroded = Vec::new();

        let rivers_after = |eroded: &[_]| {
            let job = self.programs.rivers.as_ref()?;
            Some(job.start(eroded.get(..job.layer.erosions_before)?, &self.cache))
        };
        let mut rivers = rivers_after(&eroded);

        for (done, job) in jobs.iter().enumerate() {
            let cells = job.layer.cells.min(most_cells);
            let cached = |cells| self.cache.get(job.key(cells, &eroded));

            // A draft takes the finished result if there is one.
            let area = match cached(job.layer.cells).or_else(|| cached(cells)) {
                Some(area) => area,
                None => {
                    let progress = |share| progress((done as f32 + share) / jobs.len() as f32);
                    let earlier = Context {
                        eroded: &eroded,
                        rivers: rivers.as_deref(),
                        ..Context::default()
                    };
                    let area = job.run(cells, earlier, &progress)?;
                    self.cache.keep(area.fingerprint, area)
                }
            };
            eroded.push(area);
            rivers = rivers.or_else(|| rivers_after(&eroded));
        }

        Some(Terrain {
            programs: self.programs.clone(),
            rivers,
            eroded: eroded.into(),
        })
    }
}

impl Terrain {
    /// Compiles a config and runs its erosion. [`Blueprint`] does the same with more control.
    ///
    /// # Errors
    /// All that is wrong with the config.
    pub fn new(config: &Config) -> Result<Self, Diagnostic> {
        let blueprint = Blueprint::new(config, &Options::default())?;
        Ok(blueprint.build(&|_| true).expect("it is never cancelled"))
    }
}
