//! Running an `Erode` layer on its own grid.

use std::sync::Arc;

use hypso_erosion::Map;
use rayon::prelude::*;

use crate::cache::{Fingerprint, fingerprint};
use crate::compile::ErodeLayer;
use crate::erode::ErodedArea;
use crate::graph::Graph;
use crate::math::Window;
use crate::op::Context;
use crate::program::{Program, Runner};

/// The rows of the input that one thread computes at a time.
const BAND: usize = 64;

/// Is told the share of some work that is done, and answers whether to go on.
pub(super) type Progress<'a> = &'a (dyn Fn(f32) -> bool + Sync);

/// An `Erode` layer, ready to run.
pub(super) struct ErosionJob {
    pub layer: ErodeLayer,
    /// Gives the height so far, and the layer's mask if it has one.
    input: Program,
}

impl ErosionJob {
    pub(super) fn new(graph: &Graph, layer: ErodeLayer) -> Self {
        let input = Program::new(graph, &layer.inputs());
        Self { layer, input }
    }

    /// Stands for the result on a grid of so many cells, after the `earlier` layers' results.
    pub(super) fn key(&self, cells: usize, earlier: &[Arc<ErodedArea>]) -> Fingerprint {
        let before = earlier.last().map(|area| area.fingerprint);
        fingerprint((self.layer.fingerprint, cells, before))
    }

    /// `earlier` has the results of the layers before it.
    pub(super) fn run(
        &self,
        cells: usize,
        earlier: Context<'_>,
        progress: Progress<'_>,
    ) -> Option<ErodedArea> {
        let grid = self.layer.square.grid(cells);
        let mut maps = self.input_maps(&grid, earlier, progress)?.into_iter();
        let before = maps.next()?;
        let exposure = maps.next();

        let mut settings = self.layer.settings.clone();
        settings.spacing = grid.spacing() as f32;
        let after = hypso_erosion::erode(&before, exposure.as_ref(), &settings, progress)?;

        Some(ErodedArea {
            fingerprint: self.key(cells, earlier.eroded),
            square: self.layer.square,
            spacing: grid.spacing(),
            before,
            after,
        })
    }

    fn input_maps(
        &self,
        grid: &Window,
        earlier: Context<'_>,
        progress: Progress<'_>,
    ) -> Option<Vec<Map>> {
        let side = grid.size()[0];
        let band = |runner: &mut Runner, top: usize| {
            let window = grid.part([0, top as i64], [side, BAND.min(side - top)]);
            progress(0.0).then(|| runner.collect(&self.input, &window, earlier))
        };

        let tops = (0..side).into_par_iter().step_by(BAND);
        let bands: Vec<_> = tops
            .map_init(Runner::default, band)
            .collect::<Option<_>>()?;

        let whole = |output: usize| {
            let values = bands.iter().flat_map(|band| &band[output]).copied();
            Map::new(side, values.collect())
        };
        Some((0..bands[0].len()).map(whole).collect())
    }
}
