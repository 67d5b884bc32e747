//! The land on one grid, and how it starts: from the input, or from the coarser grid.

use hypso_noise::{Grid, Noise, derive_seed};

use super::scales::Scales;
use super::settings::Settings;
use super::target::Target;
use crate::map::Map;

/// The blur of the heights that the first uplift follows, in valley sizes. It leaves the ranges.
const UPLIFT_BLUR: f32 = 0.5;
/// The lowest ground rises as if it lay at this share of the relief, so that its rivers still fall.
const LEAST_HEIGHT_SHARE: f32 = 0.1;

/// The hardness gained for each unit of noise. It breaks hillsides into crags and ramps.
const HARDNESS_SPREAD: f32 = 1.4;
/// The least hardness, so that every hillside slopes toward its river.
const SOFTEST: f32 = 0.3;
/// Each octave of the hardness against the last. Above a half, the fine grain shows.
const HARDNESS_PERSISTENCE: f64 = 0.75;
/// Tells the rock's seed from those of the levels, which count from 0.
const HARDNESS_SEED: u64 = u64::MAX;

/// In samples of the finer grid. A few of them bend a valley without tearing it.
const WARP_WAVELENGTH: f64 = 5.0;
/// A finer grid starts with this multiple of the input's finest detail, which gives small streams
/// somewhere to start.
const DETAIL_GAIN: f32 = 1.5;

/// One grid of the land as it erodes.
pub(super) struct Land {
    pub heights: Map,
    pub target: Target,
    /// How fast each place rises, about 1: the steeper its rivers must be to keep up.
    pub uplift: Map,
    /// How steep each place's rock lets a hillside stand, about 1.
    pub hardness: Map,
    /// As [`Scales::ruggedness`], on this grid.
    pub ruggedness: Map,
    /// 0 is the coarsest.
    pub level: usize,
    /// Between samples, in metres.
    pub spacing: f32,
    /// Of this level alone.
    pub seed: u64,
}

impl Land {
    /// Starts from the coarser grid, or from the target if there is none.
    pub(super) fn new(
        coarser: Option<Self>,
        target: Target,
        level: usize,
        spacing: f32,
        scales: &Scales,
        settings: &Settings,
    ) -> Self {
        let side = target.heights.side();
        let seed = derive_seed(settings.seed, level as u64);

        let mut heights;
        let uplift;
        if let Some(coarser) = coarser {
            heights = refined(&coarser.heights, &target.heights, seed, settings);
            uplift = coarser.uplift.resized(side);
        } else {
            heights = target.heights.clone();
            uplift = first_uplift(&target.heights, spacing, scales, settings);
        }
        target.hold(&mut heights);

        Self {
            heights,
            target,
            uplift,
            hardness: hardness(side, level, settings),
            ruggedness: scales.ruggedness.resized(side),
            level,
            spacing,
            seed,
        }
    }
}

/// A first guess, which steering corrects: the higher the input, the faster it rises.
fn first_uplift(target: &Map, spacing: f32, scales: &Scales, settings: &Settings) -> Map {
    let blur = UPLIFT_BLUR * settings.valley_size / spacing;
    let mut uplift = target.clone().blurred(blur);
    uplift.update(|_, _, height| {
        let share = ((height - scales.lowest) / scales.relief).clamp(LEAST_HEIGHT_SHARE, 1.0);
        share * share.sqrt()
    });
    uplift
}

/// The heights on a grid twice as fine. A warp bends the valleys off the coarse grid's lines.
fn refined(coarse: &Map, target: &Map, seed: u64, settings: &Settings) -> Map {
    let side = target.side();
    let smooth = target.smoothed();
    let warp_east = noise(side, derive_seed(seed, 1), WARP_WAVELENGTH, 1);
    let warp_south = noise(side, derive_seed(seed, 2), WARP_WAVELENGTH, 1);

    Map::from_fn(side, |x, y| {
        let coarse_x = x as f64 / 2.0 + f64::from(warp_east.at(x, y));
        let coarse_y = y as f64 / 2.0 + f64::from(warp_south.at(x, y));
        let detail = target.at(x, y) - smooth.at(x, y);

        let height = coarse.cubic(coarse_x, coarse_y) + DETAIL_GAIN * detail;
        height.max(settings.sea())
    })
}

/// The same rock at every level, with one more octave of grain on each finer grid.
fn hardness(side: usize, level: usize, settings: &Settings) -> Map {
    let seed = derive_seed(settings.seed, HARDNESS_SEED);
    // Two cells of the coarsest grid.
    let wavelength = f64::from(2 << level);

    let mut hardness = noise(side, seed, wavelength, level as u32 + 1);
    hardness.update(|_, _, noise| (1.0 + HARDNESS_SPREAD * noise).max(SOFTEST));
    hardness
}

/// Noise over the whole grid whose largest cells are `wavelength` samples wide.
fn noise(side: usize, seed: u64, wavelength: f64, octaves: u32) -> Map {
    let noise = Noise::builder()
        .seed(seed)
        .wavelength(wavelength)
        .octaves(octaves)
        .persistence(HARDNESS_PERSISTENCE)
        .build()
        .expect("the parameters are in range");

    let mut values = vec![0.0; side * side];
    noise.sample_grid(&Grid::new([side; 2]), &mut values);
    Map::new(side, values)
}
