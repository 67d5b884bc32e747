//! Drainage and river erosion on a grid of heights: heights in, heights and maps out.
//!
//! ```
//! use hypso_erosion::{Map, Settings, erode};
//!
//! // A cone 500 m high, on samples 25 m apart.
//! let cone = Map::from_fn(161, |x, y| 500.0 - 6.0 * (x as f32 - 80.0).hypot(y as f32 - 80.0));
//! let eroded = erode(&cone, None, &Settings::new(25.0, 250.0), &|_done| true).expect("it was not cancelled");
//! assert!(eroded.flow.values().iter().any(|&area| area > 1e5));
//! ```
//!
//! Land that has eroded for long enough has a shape that its rivers set: the more land drains through a place, the
//! gentler its slope. This crate finds that shape directly, on ever finer grids, while it steers the rate of uplift so
//! that the mountains stay where the input has them. `drainage` routes the water, `carve` shapes one grid, `sediment`
//! levels the valley floors, and `lakes` keeps basins. The result has the same bits on any number of threads.

mod carve;
mod drainage;
mod lakes;
mod map;
mod queue;
mod sediment;

pub use map::{Map, bicubic};
pub use sediment::DRY;

use carve::{Land, Scales};

/// The fewest cells across the coarsest grid.
const COARSEST: usize = 32;

/// The controls. Lengths are in metres.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// The distance between samples.
    pub spacing: f32,
    /// Shapes wider than this are kept, and narrower ones give way to valleys.
    pub valley_size: f32,
    /// The steepest slope, as rise over run.
    pub talus: f32,
    /// From 0 to 1: how much sediment levels the valley floors.
    pub deposition: f32,
    /// From 0 to 1: how many basins are kept as lakes.
    pub lakes: f32,
    /// Rivers end at this height, and what lies below it is left alone.
    pub sea_level: Option<f32>,
    /// Picks the courses of the rivers.
    pub seed: u64,
}

impl Settings {
    /// Dry mountains without lakes.
    pub fn new(spacing: f32, valley_size: f32) -> Self {
        Self {
            spacing,
            valley_size,
            talus: 0.73,
            deposition: 0.4,
            lakes: 0.0,
            sea_level: None,
            seed: 0,
        }
    }

    fn sea(&self) -> f32 {
        self.sea_level.unwrap_or(f32::MIN)
    }
}

/// The eroded land, on the grid of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eroded {
    /// The heights, in metres.
    pub heights: Map,
    /// The area that drains through each sample, in square metres.
    pub flow: Map,
    /// The thickness of sediment, in metres.
    pub deposits: Map,
    /// The depth of lakes and rivers, in metres. Along their shores it is negative: the way down to the water.
    pub water: Map,
}

/// Erodes `ground`. Where `exposure` is 0 the ground is held, and rivers go round it.
///
/// The grid is halved for as long as that leaves a whole number of cells and at least 32, so `2^n * k + 1` samples
/// across erode best. A grid with twice the cells over the same ground refines the same valleys.
///
/// `progress` is told the share that is done. If it answers `false`, the work stops and there is no result.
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
    let cells = ground.side() - 1;
    let halvings = (0..cells.trailing_zeros())
        .take_while(|&done| cells >> (done + 1) >= COARSEST)
        .count();
    // Coarse grids take every n-th sample, unfiltered, so that they are the same whatever the finest grid is.
    let thinned = |map: &Map, level: usize| map.every(1 << (halvings - level));
    let spacing = |level: usize| settings.spacing * (1 << (halvings - level)) as f32;

    let survey_level = halvings.min(2);
    let survey = thinned(ground, survey_level);
    let basins = lakes::basins_to_keep(&survey, settings);
    let scales = Scales::measure(&survey, spacing(survey_level), settings);

    let work = |level: usize| (carve::passes(level) << (2 * level)) as f32;
    let (total, mut done) = ((0..=halvings).map(work).sum::<f32>() * 1.15, 0.0);
    let (mut land, mut drainage) = (None, None);
    for level in 0..=halvings {
        let mut target = thinned(ground, level);
        if let Some(basins) = &basins {
            // Rivers cross a kept basin at the height of its rim. Its depth is given back at the end.
            target.update_with(&basins.resized(target.side()), |height, depth| {
                height + depth.max(0.0)
            });
        }
        let exposure = exposure.map(|exposure| thinned(exposure, level));
        let coarser = land.take();
        let land = land.insert(Land::new(
            coarser,
            target,
            exposure,
            level,
            spacing(level),
            &scales,
            settings,
        ));
        for _ in 0..carve::passes(level) {
            drop(drainage);
            drainage = Some(land.carve(&scales, settings, &|| progress(done / total))?);
            done += (1 << (2 * level)) as f32;
        }
    }

    let go_on = || progress(done / total);
    let mut eroded = sediment::settle(land?, &drainage?, &scales, settings);
    if let Some(basins) = basins {
        lakes::flood(
            &mut eroded,
            &basins.resized(ground.side()),
            settings,
            &go_on,
        )?;
    }
    sediment::mark_shores(&mut eroded);
    progress(1.0).then_some(eroded)
}
