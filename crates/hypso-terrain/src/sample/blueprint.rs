//! A compiled config whose erosion has yet to run.

use std::sync::Arc;

use hypso_config::{Config, Diagnostic, Source};
use hypso_erosion::endless::Rivers;

use super::erosion_job::{ErosionJob, Progress};
use super::programs::Programs;
use super::survey_job::SurveyJob;
use super::terrain::Terrain;
use crate::cache::Cache;
use crate::erode::ErodedArea;
use crate::image::ElevationModel;
use crate::op::Context;
use crate::options::Options;
use crate::placed::Thing;

/// The cells across the erosion grid of a draft.
const DRAFT_CELLS: usize = 128;

/// A config that is known to be good. Making one is quick; building its terrain takes as long as
/// its `Erode` layers and the routes of its roads. `Rivers` work later,
/// wherever the terrain is sampled.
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

    /// Runs the erosion, and fits placed things to the ground. `progress` is told the share that is
    /// done; if it answers `false`, there is no result.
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

    /// Each `Erode` and each placed layer works on the results of those before it.
    fn erode(&self, most_cells: usize, progress: Progress<'_>) -> Option<Terrain> {
        let Programs {
            erosion, surveys, ..
        } = &*self.programs;
        let jobs = erosion.len() + surveys.len();
        let mut made = Made::default();

        for done in 0..jobs {
            self.start_rivers(&mut made);
            let progress = |share| progress((done as f32 + share) / jobs as f32);
            let is_due = |job: &&SurveyJob| job.layer.erosions_before == made.eroded.len();

            match surveys.get(made.placed.len()).filter(is_due) {
                Some(job) => {
                    let thing = self.surveyed(job, made.context(), &progress)?;
                    made.placed.push(thing);
                }
                None => {
                    let job = &erosion[made.eroded.len()];
                    let area = self.eroded(job, most_cells, made.context(), &progress)?;
                    made.eroded.push(area);
                }
            }
        }

        self.start_rivers(&mut made);
        Some(Terrain {
            programs: self.programs.clone(),
            rivers: made.rivers,
            eroded: made.eroded.into(),
            placed: made.placed.into(),
        })
    }

    /// If all that comes before them is made.
    fn start_rivers(&self, made: &mut Made) {
        if made.rivers.is_none()
            && let Some(job) = &self.programs.rivers
            && let Some(eroded) = made.eroded.get(..job.layer.erosions_before)
            && let Some(placed) = made.placed.get(..job.layer.placed_before)
        {
            made.rivers = Some(job.start(eroded, placed, &self.cache));
        }
    }

    fn surveyed(
        &self,
        job: &SurveyJob,
        earlier: Context<'_>,
        progress: Progress<'_>,
    ) -> Option<Arc<Thing>> {
        let key = job.key(earlier);
        let survey = || Some(self.cache.keep(key, job.run(earlier, progress)?));
        self.cache.get(key).or_else(survey)
    }

    fn eroded(
        &self,
        job: &ErosionJob,
        most_cells: usize,
        earlier: Context<'_>,
        progress: Progress<'_>,
    ) -> Option<Arc<ErodedArea>> {
        let cells = job.layer.cells.min(most_cells);
        let cached = |cells| self.cache.get(job.key(cells, earlier.eroded));

        // A draft takes the finished result if there is one.
        cached(job.layer.cells)
            .or_else(|| cached(cells))
            .or_else(|| {
                let area = job.run(cells, earlier, progress)?;
                Some(self.cache.keep(area.fingerprint, area))
            })
    }
}

/// The results of the slow layers so far.
#[derive(Default)]
struct Made {
    eroded: Vec<Arc<ErodedArea>>,
    rivers: Option<Arc<Rivers>>,
    placed: Vec<Arc<Thing>>,
}

impl Made {
    fn context(&self) -> Context<'_> {
        Context {
            eroded: &self.eroded,
            rivers: self.rivers.as_deref(),
            placed: &self.placed,
            ..Context::default()
        }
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
