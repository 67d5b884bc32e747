//! A finished terrain. `blueprint` makes one, and `sampler` evaluates it.

use std::sync::Arc;

use hypso_config::{Config, Diagnostic};
use hypso_erosion::endless::Rivers;

use super::programs::Programs;
use crate::erode::ErodedArea;
use crate::image::ElevationModel;
use crate::placed::{Road, Thing};

/// An endless landscape. A clone is cheap, and it can be shared between threads.
///
/// A height depends on the config and the position, and on nothing else.
#[derive(Clone)]
pub struct Terrain {
    pub(super) programs: Arc<Programs>,
    pub(super) eroded: Arc<[Arc<ErodedArea>]>,
    pub(super) rivers: Option<Arc<Rivers>>,
    pub(super) placed: Arc<[Arc<Thing>]>,
}

impl Terrain {
    /// The config that it was made from.
    pub fn config(&self) -> &Config {
        &self.programs.config
    }

    /// A terrain whose heights are the values of one of the config's named `fields`, which reads
    /// this one as its finished ground. It shares this one's erosion, so it is quick to make. Only
    /// its heights have a meaning.
    ///
    /// # Errors
    /// If there is no such field. The message lists those that there are.
    pub fn field(&self, name: &str) -> Result<Self, Diagnostic> {
        let mut options = self.programs.options.clone();
        options.field = Some(name.to_owned());

        Ok(Self {
            programs: Arc::new(Programs::new(self.config(), &options)?),
            ..self.clone()
        })
    }

    /// What is allowed but probably not meant: [`crate::Blueprint::warnings`], and after those what
    /// shows only once roads and rivers are fitted to the ground.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        /// Finding each one's line goes over the whole text.
        const MOST: usize = 20;

        let things = self.placed.iter().zip(&self.programs.surveys);
        let misfits = things.filter_map(|(thing, job)| {
            let (misfit, span) = (thing.misfit()?, job.layer.span);
            let warning = Diagnostic::at(self.config().source_of(span), span, &misfit.message);
            Some(warning.with_help(misfit.help.to_owned()).warning())
        });
        let compiled = self.programs.warnings.iter().cloned();
        compiled.chain(misfits.take(MOST)).collect()
    }

    /// The elevation files that it reads, in the order of their first use.
    pub fn elevations(&self) -> &[ElevationModel] {
        &self.programs.elevations
    }

    /// The height of the sea, if there is one.
    pub fn sea_level(&self) -> Option<f32> {
        self.config().terrain().sea_level.map(|level| level as f32)
    }

    /// The colour of deep water, as sRGB.
    pub fn water_color(&self) -> [u8; 3] {
        self.config().terrain().colors.water
    }

    /// The kinds of ground: `ground` for the ramp, `steep` unless that is off, the config's
    /// own, and then `road` if there are roads.
    pub fn materials(&self) -> &[String] {
        &self.programs.palette.names
    }

    /// The `Road` layers that are on, in their order, as they were built.
    pub fn roads(&self) -> Vec<Road> {
        let all = self.placed.iter().zip(&self.programs.surveys);
        all.filter_map(|(thing, job)| thing.as_road(job.layer.name.clone()))
            .collect()
    }

    /// The colours, as sRGB, that ground at these heights has with these weights of the materials.
    ///
    /// # Panics
    /// If a material lacks a weight for a height.
    #[doc(hidden)]
    pub fn colors(&self, heights: &[f32], weights: &[Vec<f32>]) -> Vec<[u8; 3]> {
        self.programs.palette.colors(heights, weights)
    }

    /// Whether the height at a place can be had without waiting for `Rivers` to be worked out there.
    pub fn is_ready_at(&self, east: f64, south: f64) -> bool {
        self.rivers
            .as_ref()
            .is_none_or(|rivers| rivers.is_ready([[east, south]; 2], 0.0))
    }

    /// A rough forecast of what one height of a window takes on one core, besides the making of
    /// any river tiles.
    #[doc(hidden)]
    pub fn seconds_per_sample(&self) -> f64 {
        self.programs.height.seconds
    }

    /// Whether a `Rivers`, `Erode`, `River` or `Lake` layer is on, so that erosion's maps show
    /// something.
    pub fn is_eroded(&self) -> bool {
        let mut placed = self.programs.surveys.iter();
        self.rivers.is_some()
            || !self.eroded.is_empty()
            || placed.any(|job| job.layer.plan.is_water())
    }
}
