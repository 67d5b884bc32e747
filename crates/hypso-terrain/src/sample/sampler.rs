//! Evaluating a terrain.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hypso_erosion::DRY;
use hypso_erosion::endless::{Reach, Waters};

use super::palette::Palette;
use super::programs::Programs;
use super::surface::Surface;
use super::terrain::Terrain;
use crate::erode::ErosionMap;
use crate::math::Window;
use crate::op::Context;
use crate::placed::add_waters;
use crate::program::{Program, Runner};

impl Terrain {
    /// Something to evaluate it with.
    pub fn sampler(&self) -> Sampler {
        let source = Source {
            terrain: self.clone(),
            detail: 0.0,
            never_waits: false,
            stop: None,
        };
        Sampler {
            source,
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
    source: Source,
    runner: Runner,
}

/// What a sampler reads, and how.
struct Source {
    terrain: Terrain,
    detail: f64,
    never_waits: bool,
    stop: Option<Arc<AtomicBool>>,
}

impl Source {
    fn context(&self) -> Context<'_> {
        Context {
            detail: self.detail,
            eroded: &self.terrain.eroded,
            rivers: self.terrain.rivers.as_deref(),
            placed: &self.terrain.placed,
            never_waits: self.never_waits,
            stop: self.stop.as_deref(),
            ..Context::default()
        }
    }
}

impl Sampler {
    /// Leaves out features smaller than this many metres, for distant ground. At 0, the default,
    /// heights are exact.
    pub fn drop_detail_below(&mut self, detail: f64) {
        self.source.detail = detail;
    }

    /// For a thread that must not stall, such as a game's main one: `Rivers` are read only as finely
    /// as other samplers have already worked them out. Heights are then exact only where
    /// [`Terrain::is_ready_at`].
    pub fn never_wait(&mut self) {
        self.wait_for_rivers(false);
    }

    /// `true`, the default, undoes [`Self::never_wait`].
    #[doc(hidden)]
    pub fn wait_for_rivers(&mut self, waits: bool) {
        self.source.never_waits = !waits;
    }

    /// Whether `Rivers` have been worked out over a window, at the present detail.
    pub fn is_ready_over(&self, window: &Window) -> bool {
        let rivers = self.source.terrain.rivers.as_ref();
        rivers.is_none_or(|rivers| rivers.is_ready(window.corners(), self.source.detail))
    }

    /// Lets another thread cancel long work: once `stop` is set, calls return soon, and what they
    /// give means nothing.
    pub fn stop_when(&mut self, stop: Arc<AtomicBool>) {
        self.source.stop = Some(stop);
    }

    /// The width of the tiles in which `Rivers` work at the present detail, in metres, if they do.
    /// The first sample of a tile takes some tens of milliseconds.
    pub fn river_tile_width(&self) -> Option<f64> {
        self.source
            .terrain
            .rivers
            .as_ref()?
            .tile_width(self.source.detail)
    }

    /// The water of `Rivers`, `River` and `Lake`, from a window's first sample to its last.
    /// `progress` is told the share that is done; if it answers `false`, there is no result.
    pub fn waters(&self, window: &Window, progress: &dyn Fn(f32) -> bool) -> Option<Waters> {
        let corners = window.corners();

        let mut waters = match &self.source.terrain.rivers {
            Some(rivers) => rivers.waters(corners, self.source.detail, progress)?,
            None => Waters::default(),
        };
        add_waters(&self.source.terrain.placed, corners, &mut waters);
        Some(waters)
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

        let context = self.source.context();
        self.runner.fill(
            &self.source.terrain.programs.height,
            window,
            context,
            &mut [out],
        );
    }

    /// The heights at scattered places (east, south).
    pub fn heights_at(&mut self, places: &[[f64; 2]]) -> Vec<f32> {
        let context = self.source.context();
        self.runner
            .at_places(&self.source.terrain.programs.height, places, context)
    }

    /// Heights, slopes, materials and colours over a window.
    pub fn surface(&mut self, window: &Window) -> Surface {
        // One sample more on each side, so that slopes agree where windows meet.
        let wider = window.part([-1, -1], window.size().map(|count| count + 2));
        let mut around = vec![0.0; wider.samples()];
        self.heights(&wider, &mut around);
        let mut surface = Surface::from_heights_around(window, &around);

        let programs = self.source.terrain.programs.clone();
        let masks = self.run_on_surface(&programs.covers, window, &surface);
        surface.weights = Palette::weights(masks, window.samples());
        surface.colors = programs.palette.colors(&surface.heights, &surface.weights);
        surface
    }

    /// One of erosion's maps over a window. A stream of `Rivers` that would pass between the samples
    /// is drawn one sample wide, and a few centimetres deep.
    pub fn erosion_map(&mut self, window: &Window, map: ErosionMap) -> Vec<f32> {
        let mut values = self.map(window, &[], |programs| &programs.erosion_maps[map as usize]);
        for value in &mut values {
            *value = value.max(0.0);
        }
        values
    }

    /// The depth of the sea, lakes and rivers over a window whose `heights` are known. It is
    /// negative on dry land, so that a shore can be found between samples. It is for
    /// pictures: a stream that would pass between the samples is drawn one sample wide, at its full
    /// depth.
    pub fn water_depths(&mut self, window: &Window, heights: &[f32]) -> Vec<f32> {
        let depths = self.map(window, heights, |programs| &programs.visible_depth);
        self.with_sea(depths, heights)
    }

    /// The same without the rivers that are too narrow for the samples, for a picture that draws
    /// [`Self::pictured_reaches`] over it.
    #[doc(hidden)]
    pub fn broad_water_depths(&mut self, window: &Window, heights: &[f32]) -> Vec<f32> {
        let depths = self.map(window, heights, |programs| &programs.broad_depth);
        self.with_sea(depths, heights)
    }

    /// Those of [`Self::waters`], but for placed rivers with a mask, and for those of `Rivers` if
    /// the detail is too coarse for them.
    #[doc(hidden)]
    pub fn pictured_reaches(&self, window: &Window) -> Vec<Reach> {
        let Source {
            terrain, detail, ..
        } = &self.source;
        let corners = window.corners();

        let rivers = terrain
            .rivers
            .as_ref()
            .filter(|_| self.river_tile_width().is_some());
        let natural = rivers.and_then(|rivers| rivers.waters(corners, *detail, &|_| true));
        let mut waters = natural.unwrap_or_default();

        let placed = terrain.placed.iter().zip(&terrain.programs.surveys);
        let unmasked = placed.filter(|(_, job)| job.layer.mask.is_none());
        let things: Vec<_> = unmasked.map(|(thing, _)| thing.clone()).collect();
        add_waters(&things, corners, &mut waters);
        waters.reaches
    }

    fn with_sea(&self, mut depths: Vec<f32>, heights: &[f32]) -> Vec<f32> {
        let Some(sea_level) = self.source.terrain.sea_level() else {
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
        let programs = self.source.terrain.programs.clone();
        self.run_on_surface(programs.inspected.as_ref()?, window, surface)
            .pop()
    }

    /// The terrain that it reads.
    pub fn terrain(&self) -> &Terrain {
        &self.source.terrain
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.source.context().is_stopped()
    }

    /// Each of a program's outputs at scattered places.
    pub(super) fn at_places(&mut self, program: &Program, places: &[[f64; 2]]) -> Vec<Vec<f32>> {
        self.runner
            .all_at_places(program, places, self.source.context())
    }

    /// Each of a program's outputs over a window.
    pub(super) fn over_window(&mut self, program: &Program, window: &Window) -> Vec<Vec<f32>> {
        self.runner.collect(program, window, self.source.context())
    }

    /// `heights` may be empty, unless the program reads the finished surface.
    fn map(
        &mut self,
        window: &Window,
        heights: &[f32],
        pick: impl Fn(&Programs) -> &Program,
    ) -> Vec<f32> {
        let program = pick(&self.source.terrain.programs);
        let context = Context {
            spacing: window.spacing(),
            surface: [heights, &[], &[]],
            ..self.source.context()
        };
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
            spacing: window.spacing(),
            surface: [&surface.heights, east, south],
            ..self.source.context()
        };
        self.runner.collect(program, window, context)
    }
}
