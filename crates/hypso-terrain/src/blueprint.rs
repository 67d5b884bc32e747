//! A compiled config whose erosion has yet to run.

use std::sync::Arc;

use hypso_config::{Config, Diagnostic, Span};
use hypso_noise::SimdLevel;

use crate::compile::{Compiled, compile};
use crate::{Cache, Terrain};

/// The cells across the erosion grid of a draft.
const DRAFT_CELLS: usize = 128;

/// How a config is compiled. None of these changes a height.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Uses no instructions above this level.
    pub simd_limit: Option<SimdLevel>,
    /// Where images and erosion are shared with other terrains.
    pub cache: Cache,
    /// The place in the text of a field that [`crate::Sampler::inspected`] is to give.
    pub inspect: Option<Span>,
}

/// A config that is known to be good. Making one is quick; building its terrain takes as long as its erosion.
#[derive(Clone)]
pub struct Blueprint {
    compiled: Arc<Compiled>,
    cache: Cache,
}

impl Blueprint {
    /// Compiles a config and reads its images.
    ///
    /// # Errors
    /// The first thing wrong with the config.
    pub fn new(config: &Config, options: &Options) -> Result<Self, Diagnostic> {
        Ok(Self {
            compiled: Arc::new(compile(config, options)?),
            cache: options.cache.clone(),
        })
    }

    /// What is allowed but probably not meant.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    /// Runs the erosion. `progress` is told the share that is done; if it answers `false`, there is no result.
    pub fn build(&self, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Terrain> {
        self.erode(usize::MAX, progress)
    }

    /// The terrain, if it has no erosion to run that the cache does not hold.
    pub fn ready(&self) -> Option<Terrain> {
        self.build(&|_| false)
    }

    /// As [`Self::build`], on a coarse grid: the same large valleys in a moment, but not the final heights.
    pub fn draft(&self, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Terrain> {
        self.erode(DRAFT_CELLS, progress)
    }

    fn erode(&self, most_cells: usize, progress: &(dyn Fn(f32) -> bool + Sync)) -> Option<Terrain> {
        let jobs = &self.compiled.erosion;
        let mut eroded = Vec::new();
        for (done, job) in jobs.iter().enumerate() {
            let cells = job.cells.min(most_cells);
            let area = match self
                .cache
                .get(job.key(job.cells, &eroded))
                .or_else(|| self.cache.get(job.key(cells, &eroded)))
            {
                Some(area) => area,
                None => {
                    let area = job.run(cells, &eroded, &|share| {
                        progress((done as f32 + share) / jobs.len() as f32)
                    })?;
                    self.cache.keep(area.fingerprint, area)
                }
            };
            eroded.push(area);
        }
        Some(Terrain {
            compiled: self.compiled.clone(),
            eroded: eroded.into(),
        })
    }
}
