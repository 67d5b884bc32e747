//! Fitting a road, a river, a lake or a site to the ground before it.

use std::sync::Arc;

use super::erosion_job::Progress;
use crate::cache::{Fingerprint, fingerprint};
use crate::compile::PlacedLayer;
use crate::graph::Graph;
use crate::math::Window;
use crate::op::Context;
use crate::placed::{Ground, Spot, Thing};
use crate::program::{Program, Runner};

/// The places that are sampled between two chances to cancel.
const BATCH: usize = 2048;

/// A placed layer, ready to be surveyed.
pub(super) struct SurveyJob {
    pub layer: PlacedLayer,
    /// Its programs are made only while it runs, as each holds all the layers before it.
    graph: Arc<Graph>,
    sea_level: Option<f32>,
}

impl SurveyJob {
    pub(super) fn new(graph: Arc<Graph>, layer: PlacedLayer, sea_level: Option<f64>) -> Self {
        Self {
            graph,
            sea_level: sea_level.map(|level| level as f32),
            layer,
        }
    }

    /// Stands for the result, after the `earlier` layers' results.
    pub(super) fn key(&self, earlier: Context<'_>) -> Fingerprint {
        let eroded = earlier.eroded.last().map(|area| area.fingerprint);
        fingerprint((self.layer.fingerprint, eroded))
    }

    pub(super) fn run(&self, earlier: Context<'_>, progress: Progress<'_>) -> Option<Thing> {
        let mut ground = GroundSoFar {
            job: self,
            height: Program::new(&self.graph, &self.layer.inputs[..1]),
            all: Program::new(&self.graph, &self.layer.inputs),
            earlier,
            progress,
            runner: Runner::default(),
        };
        self.layer.plan.survey(&mut ground, self.layer.id)
    }

    /// From the values of the layer's inputs.
    fn spots(&self, inputs: &[Vec<f32>]) -> Vec<Spot> {
        let spot = |index: usize| {
            let [height, depth, room, from_built] = [0, 1, 2, 3].map(|input| inputs[input][index]);
            Spot {
                height,
                depth: self.sea_level.map_or(depth, |sea| depth.max(sea - height)),
                room,
                from_built,
            }
        };
        (0..inputs[0].len()).map(spot).collect()
    }
}

struct GroundSoFar<'a> {
    job: &'a SurveyJob,
    height: Program,
    /// Gives the layer's inputs.
    all: Program,
    earlier: Context<'a>,
    progress: Progress<'a>,
    runner: Runner,
}

impl<'a> GroundSoFar<'a> {
    /// `None` if the work is cancelled.
    fn context(&self, detail: f64, spacing: f64) -> Option<Context<'a>> {
        (self.progress)(0.0).then_some(Context {
            detail,
            spacing,
            ..self.earlier
        })
    }
}

impl Ground for GroundSoFar<'_> {
    fn heights(&mut self, places: &[[f64; 2]], detail: f64) -> Option<Vec<f32>> {
        let mut heights = Vec::new();
        for batch in places.chunks(BATCH) {
            let context = self.context(detail, 0.0)?;
            heights.extend(self.runner.at_places(&self.height, batch, context));
        }
        Some(heights)
    }

    fn along(&mut self, places: &[[f64; 2]], spacing: f64) -> Option<Vec<Spot>> {
        let mut spots = Vec::new();
        for batch in places.chunks(BATCH) {
            let context = self.context(0.0, spacing)?;
            let inputs = self.runner.all_at_places(&self.all, batch, context);
            spots.extend(self.job.spots(&inputs));
        }
        Some(spots)
    }

    fn over(&mut self, window: &Window) -> Option<Vec<Spot>> {
        let context = self.context(window.spacing() / 2.0, window.spacing())?;
        let inputs = self.runner.collect(&self.all, window, context);
        Some(self.job.spots(&inputs))
    }
}
