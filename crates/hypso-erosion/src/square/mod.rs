//! River erosion of one finite, square grid.
//!
//! Land that has eroded for long enough has a shape that its rivers set: the more land drains
//! through a place, the gentler its slope. This finds that shape directly, on ever finer grids,
//! while it steers the rate of uplift so that the mountains stay where the input has them.
//!
//! `scales` measures the input. On each grid, `target` is the input and `land` is what becomes of
//! it: `drainage` routes the water, and `carve` follows it for one pass, in which cliffs `slump`.
//! On the finest grid, `sediment` then levels the valley floors, `water` cuts the rivers' beds,
//! and `lakes` gives basins back.
//!
//! The constants are part of what a version-1 config means: to change one changes its heights.

mod carve;
mod drainage;
mod eroded;
mod lakes;
mod land;
mod scales;
mod sediment;
mod settings;
mod slump;
mod target;
mod water;

pub use eroded::{DRY, Eroded};
pub use settings::Settings;

use crate::map::Map;
use drainage::Drainage;
use land::Land;
use scales::Scales;
use target::Target;

/// The fewest cells across the coarsest grid.
const COARSEST: usize = 32;
/// The level that the input is measured on, so that every finer grid gets the same measures.
const SURVEY_LEVEL: usize = 2;
/// The passes on each level. Coarse grids are cheap and settle the large valleys; fine ones only
/// add detail.
const PASSES: [usize; 8] = [20, 14, 10, 6, 4, 3, 3, 2];
/// All the work, as a multiple of the passes' work. The rest is sediment and water.
const WORK_WITH_FINISH: f32 = 1.15;

/// Erodes `ground`. Where `exposure` is 0 the ground is held, and rivers go round it.
///
/// The grid is halved for as long as that leaves a whole number of cells and at least 32, so
/// `2^n * k + 1` samples across erode best. A grid with twice the cells over the same ground
/// refines the same valleys.
///
/// `progress` is told the share that is done. If it answers `false`, the work stops and there is
/// no result.
///
/// # Panics
/// If the two maps differ in size.
pub fn erode(
    ground: &Map,
    exposure: Option<&Map>,
    settings: &Settings,
    progress: &dyn Fn(f32) -> bool,
) -> Option<Eroded> {
    assert!(
        exposure.is_none_or(|exposure| exposure.side() == ground.side()),
        "the maps must be of one size"
    );
    let levels = Level::all(ground.side(), settings);

    let survey_level = levels[SURVEY_LEVEL.min(levels.len() - 1)];
    let survey = ground.thinned(survey_level.stride);
    let basins = lakes::basins_to_keep(&survey, settings);
    let scales = Scales::measure(&survey, survey_level.spacing, settings);

    let level_work = |level: &Level| level.passes() as f32 * level.pass_work();
    let total = levels.iter().map(level_work).sum::<f32>() * WORK_WITH_FINISH;
    let mut done = 0.0;

    let mut land = None;
    let mut drainage = None;
    for level in levels {
        let mut heights = ground.thinned(level.stride);
        if let Some(basins) = &basins {
            lakes::fill_to_rims(&mut heights, basins);
        }
        let exposure = exposure.map(|exposure| exposure.thinned(level.stride));
        let target = Target::new(heights, exposure, &scales, settings);

        let coarser = land.take();
        let finer = Land::new(
            coarser,
            target,
            level.index,
            level.spacing,
            &scales,
            settings,
        );
        let land = land.insert(finer);
        for _ in 0..level.passes() {
            // Freed first, so that there are never two in memory.
            drop(drainage);
            let go_on = || progress(done / total);
            drainage = Some(carve::pass(land, &scales, settings, &go_on)?);
            done += level.pass_work();
        }
    }

    let mut eroded = finish(land?, &drainage?, &scales, settings);
    if let Some(basins) = basins {
        lakes::flood(&mut eroded, &basins, settings, &|| progress(done / total))?;
    }
    water::mark_shores(&mut eroded);
    progress(1.0).then_some(eroded)
}

/// Lays sediment in the valleys of the finest grid, and rivers in the sediment.
fn finish(land: Land, drainage: &Drainage, scales: &Scales, settings: &Settings) -> Eroded {
    let flow = drainage.areas(settings.spacing);
    let Land {
        mut heights,
        target,
        ruggedness,
        uplift,
        hardness,
        ..
    } = land;
    let input = target.into_heights();
    drop((uplift, hardness));

    sediment::make_rivers_fall(&mut heights, drainage);
    let deposits = sediment::thickness(&heights, &flow, ruggedness, drainage, scales, settings);
    let beds = water::bed_depths(&flow, drainage, scales, settings);

    let sea = settings.sea();
    heights.update(|x, y, rock| {
        let before = input.at(x, y);
        if before <= sea {
            return before;
        }
        (rock + deposits.at(x, y) - beds.at(x, y)).max(sea.next_up())
    });

    Eroded {
        heights,
        flow,
        deposits,
        water: water::fill_beds(beds),
    }
}

/// One of the grids. Each has twice the cells across of the one before.
#[derive(Clone, Copy)]
struct Level {
    /// 0 is the coarsest.
    index: usize,
    /// It takes every so-many-th sample of the input, unfiltered, so that it is the same whatever
    /// the finest grid is.
    stride: usize,
    /// Between its samples, in metres.
    spacing: f32,
}

impl Level {
    /// From the coarsest to that of the input, which has `side` samples across.
    fn all(side: usize, settings: &Settings) -> Vec<Self> {
        let mut cells = side - 1;
        let mut halvings = 0;
        while cells.is_multiple_of(2) && cells / 2 >= COARSEST {
            cells /= 2;
            halvings += 1;
        }

        let level = |index: usize| {
            let stride = 1 << (halvings - index);
            Self {
                index,
                stride,
                spacing: settings.spacing * stride as f32,
            }
        };
        (0..=halvings).map(level).collect()
    }

    fn passes(&self) -> usize {
        PASSES[self.index.min(PASSES.len() - 1)]
    }

    /// The work of one pass, where one on the coarsest grid is 1.
    fn pass_work(&self) -> f32 {
        4usize.pow(self.index as u32) as f32
    }
}
