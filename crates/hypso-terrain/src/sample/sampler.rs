//! Evaluating a terrain.

use hypso_erosion::DRY;

use super::palette::Palette;
use super::surface::Surface;
use super::terrain::Terrain;
use crate::erode::ErosionMap;
use crate::math::Window;
use crate::op::Context;
use crate::program::{Program, Runner};

impl Terrain {
    /// Something to evaluate it with.
    pub fn sampler(&self) -> Sampler {
        Sampler {
            terrain: self.clone(),
            detail: 0.0,
            runner: Runner::default(),
        }
    }

    /// The height at one place. For many places a [`Sampler`] is far faster.
    pub fn height(&self, east: f64, south: f64) -> f32 {
        self.sampler().heights_at(&[[east, south]])[0]
    }
}

/// Evaluates a terrain. It owns its working memory, so keep one for each thread.
pub struct Sampler {
    terrain: Terrain,
    detail: f64,
    runner: Runner,
}

impl Sampler {
    /// Leaves out features smaller than this many metres, for distant ground. At 0, the default,
    /// heights are exact.
    pub fn drop_detail_below(&mut self, detail: f64) {
        self.detail = detail;
    }

    /// Writes the heights over a window.
    ///
    /// # Panics
    /// If `out` does not have one value for each sample.
    pub fn heights(&mut self, window: &Window, out: &mut [f32]) {
        assert_eq!(
            out.len(),
            window.samples(),
            "the output needs one value for each sample"
        );

        let context = self.terrain.context(self.detail);
        self.runner
            .fill(&self.terrain.programs.height, window, context, &mut [out]);
    }

    /// The heights at scattered places (east, south).
    pub fn heights_at(&mut self, places: &[[f64; 2]]) -> Vec<f32> {
        let context = self.terrain.context(self.detail);
        self.runner
            .at_places(&self.terrain.programs.height, places, context)
    }

    /// Heights, slopes, materials and colours over a window.
    pub fn surface(&mut self, window: &Window) -> Surface {
        // One sample more on each side, so that slopes agree where windows meet.
        let wider = window.part([-1, -1], window.size().map(|count| count + 2));
        let mut around = vec![0.0; wider.samples()];
        self.heights(&wider, &mut around);
        let mut surface = Surface::from_heights_around(window, &around);

        let programs = self.terrain.programs.clone();
        let masks = self.run_on_surface(&programs.covers, window, &surface);
        surface.weights = Palette::weights(masks, window.samples());
        surface.colors = programs.palette.colors(&surface.heights, &surface.weights);
        surface
    }

    /// One of erosion's maps over a window.
    pub fn erosion_map(&mut self, window: &Window, map: ErosionMap) -> Vec<f32> {
        let mut values = self.signed_map(window, map);
        for value in &mut values {
            *value = value.max(0.0);
        }
        values
    }

    /// The depth of the sea, lakes and rivers over a window whose `heights` are known. It is
    /// negative on dry land, so that a shore can be found between samples.
    pub fn water_depths(&mut self, window: &Window, heights: &[f32]) -> Vec<f32> {
        let mut depths = self.signed_map(window, ErosionMap::WaterDepth);
        let Some(sea_level) = self.terrain.sea_level() else {
            return depths;
        };

        for (depth, height) in depths.iter_mut().zip(heights) {
            let sea = sea_level - height;
            // Away from fresh water, only the sea has a shore.
            if *depth == DRY || sea > *depth {
                *depth = sea;
            }
        }
        depths
    }

    /// The field that [`crate::Options::inspect`] names, if there is one.
    pub fn inspected(&mut self, window: &Window, surface: &Surface) -> Option<Vec<f32>> {
        let programs = self.terrain.programs.clone();
        self.run_on_surface(programs.inspected.as_ref()?, window, surface)
            .pop()
    }

    fn signed_map(&mut self, window: &Window, map: ErosionMap) -> Vec<f32> {
        let program = &self.terrain.programs.erosion_maps[map as usize];
        let context = self.terrain.context(self.detail);
        self.runner.collect(program, window, context).remove(0)
    }

    /// Runs a program that may read the finished surface.
    fn run_on_surface(
        &mut self,
        program: &Program,
        window: &Window,
        surface: &Surface,
    ) -> Vec<Vec<f32>> {
        let [east, south] = &surface.gradients;
        let context = Context {
            surface: [&surface.heights, east, south],
            ..self.terrain.context(self.detail)
        };
        self.runner.collect(program, window, context)
    }
}
