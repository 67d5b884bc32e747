//! Running an `Erode` layer on its own grid, and reading the result anywhere.

use std::sync::Arc;

use hypso_erosion::{Eroded, Map, Settings};
use rayon::prelude::*;

use crate::curve::smoothstep;
use crate::graph::{Fingerprint, fingerprint};
use crate::program::{Context, Program};
use crate::sampler::{Scratch, Window};

/// The margin on each side, as a share of the area's size.
const MARGIN: f64 = 1.0 / 8.0;

/// What erosion leaves besides heights. Each is 0 away from every `Erode` layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErosionMap {
    /// The area that drains through a place, in km².
    Flow,
    /// The depth of ground taken away, in metres.
    Wear,
    /// The thickness of sediment, in metres.
    Deposits,
    /// The depth of lakes and rivers, in metres.
    WaterDepth,
}

/// An `Erode` layer, ready to run.
pub(crate) struct ErosionJob {
    /// Gives the height so far, and the layer's mask if it has one.
    pub input: Program,
    pub center: [f64; 2],
    pub size: f64,
    /// Across the area, without the margin: a power of two.
    pub cells: usize,
    /// Less the spacing, which depends on the cells.
    pub settings: Settings,
    /// Of all that the result depends on but the cells and the erosion before it.
    pub fingerprint: Fingerprint,
}

/// The result of an `Erode` layer.
pub(crate) struct ErodedArea {
    pub fingerprint: Fingerprint,
    center: [f64; 2],
    size: f64,
    pub spacing: f64,
    before: Map,
    after: Eroded,
}

impl ErosionJob {
    pub(crate) fn key(&self, cells: usize, earlier: &[Arc<ErodedArea>]) -> Fingerprint {
        fingerprint((
            self.fingerprint,
            cells,
            earlier.last().map(|area| area.fingerprint),
        ))
    }

    pub(crate) fn run(
        &self,
        cells: usize,
        earlier: &[Arc<ErodedArea>],
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Option<ErodedArea> {
        const BAND: usize = 64;
        let (spacing, margin) = (self.size / cells as f64, (cells as f64 * MARGIN) as usize);
        let side = cells + 2 * margin + 1;
        let grid = Window::new(
            self.center.map(|center| center - self.size / 2.0),
            spacing,
            [side, side],
        );
        let context = Context {
            detail: 0.0,
            eroded: earlier,
            surface: [&[]; 3],
        };
        let band = |scratch: &mut Scratch, row: usize| {
            let window = grid.part(
                [-(margin as i64), row as i64 - margin as i64],
                [side, BAND.min(side - row)],
            );
            progress(0.0).then(|| scratch.collect(&self.input, &window, context))
        };
        let rows = (0..side).into_par_iter().step_by(BAND);
        let bands: Vec<_> = rows
            .map_init(Scratch::default, band)
            .collect::<Option<_>>()?;
        let mut maps = (0..bands[0].len()).map(|output| {
            Map::new(
                side,
                bands
                    .iter()
                    .flat_map(|band| &band[output])
                    .copied()
                    .collect(),
            )
        });
        let (before, exposure) = (maps.next()?, maps.next());
        drop(bands);

        let mut settings = self.settings.clone();
        settings.spacing = spacing as f32;
        let after = hypso_erosion::erode(&before, exposure.as_ref(), &settings, progress)?;
        Some(ErodedArea {
            fingerprint: self.key(cells, earlier),
            center: self.center,
            size: self.size,
            spacing,
            before,
            after,
        })
    }
}

impl ErodedArea {
    /// 1 within the area, falling to 0 across the margin.
    #[inline]
    pub(crate) fn presence(&self, x: f64, z: f64) -> f32 {
        let beyond = |at: f64, center: f64| {
            (((at - center).abs() / self.size - 0.5).max(0.0) / MARGIN) as f32
        };
        let (east, south) = (
            beyond(x, self.center[0]).min(1.0),
            beyond(z, self.center[1]).min(1.0),
        );
        smoothstep(1.0, 0.0)((east * east + south * south).sqrt())
    }

    #[inline]
    fn on_grid(&self, x: f64, z: f64) -> (f64, f64) {
        let middle = (self.before.side() / 2) as f64;
        (
            (x - self.center[0]) / self.spacing + middle,
            (z - self.center[1]) / self.spacing + middle,
        )
    }

    /// The eroded height, where the height so far is `height`. With `fine`, what that has between the grid's samples
    /// is kept, though less on sediment and not under water.
    #[inline]
    pub(crate) fn height(&self, x: f64, z: f64, height: f32, fine: bool) -> f32 {
        let (x, y) = self.on_grid(x, z);
        let eroded = self.after.heights.cubic(x, y);
        if !fine {
            return eroded;
        }
        let buried = self.after.deposits.linear(x, y) / (0.1 * self.spacing as f32);
        let dryness = (-self.after.water.linear(x, y)).clamp(0.0, 1.0);
        eroded + (height - self.before.cubic(x, y)) * dryness / (1.0 + buried.min(4.0))
    }

    /// Water depth is negative on dry land.
    #[inline]
    pub(crate) fn map(&self, map: ErosionMap, x: f64, z: f64) -> f32 {
        let ((x, y), after) = (self.on_grid(x, z), &self.after);
        match map {
            ErosionMap::Flow => after.flow.linear(x, y) * 1e-6,
            ErosionMap::Wear => (self.before.linear(x, y) - after.heights.linear(x, y)
                + after.deposits.linear(x, y))
            .max(0.0),
            ErosionMap::Deposits => after.deposits.linear(x, y),
            ErosionMap::WaterDepth => after.water.cubic(x, y),
        }
    }
}
