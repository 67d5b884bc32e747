//! What the caller supplies, and the sizes that follow from it.

use std::hash::{Hash, Hasher};

use fearless_simd::Level;
use hypso_noise::{SimdLevel, derive_seed};

/// The finest lattice is the first whose cells are no wider than this, in metres. Gullies, which
/// are a function of position, supply what is finer.
const FINEST_SPACING: f64 = 20.0;

/// The controls. Lengths are in metres.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Shapes wider than this are kept, and narrower ones give way to valleys.
    pub valley_size: f64,
    /// Above 0, and 1 as a rule: how deep the valleys are.
    pub strength: f32,
    /// The steepest slope of loose rock, as rise over run.
    pub talus: f32,
    /// From 0 to 1: how much sediment makes floors, fans and deltas.
    pub deposition: f32,
    /// From 0 to 1: how many hollows are kept as lakes.
    pub lakes: f32,
    /// The area from which a valley holds a stream, in km².
    pub spring_area: f32,
    /// The width of a stream that drains 1 km².
    pub width: f32,
    /// Rivers end at this height, and the sea's floor is left alone.
    pub sea_level: Option<f32>,
    /// Picks the courses of the rivers.
    pub seed: u64,
    /// Uses no instructions above this level. No result changes.
    pub simd_limit: Option<SimdLevel>,
}

impl Hash for Settings {
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Taken apart, so that a new control cannot be forgotten here.
        let Self {
            valley_size,
            strength,
            talus,
            deposition,
            lakes,
            spring_area,
            width,
            sea_level,
            seed,
            simd_limit,
        } = self;

        [strength, talus, deposition, lakes, spring_area, width]
            .map(|value| value.to_bits())
            .hash(state);
        (
            valley_size.to_bits(),
            sea_level.map(f32::to_bits),
            seed,
            simd_limit,
        )
            .hash(state);
    }
}

/// Keeps one use of the seed apart from another. The numbers are part of every landscape.
#[derive(Clone, Copy)]
pub(super) enum SeedUse {
    BendEast = 1,
    BendSouth = 2,
    Roughness = 3,
    Rock = 4,
    Routing = 5,
    Identity = 6,
    Meanders = 7,
    Deltas = 8,
    Texture = 9,
    Shores = 10,
    Rerouting = 11,
    Lakes = 12,
    BorderEast = 13,
    BorderSouth = 14,
    Widths = 15,
    Bars = 16,
}

impl Settings {
    /// The number of the finest lattice. The top one is 0, and each halves the one before.
    pub(super) fn finest_level(&self) -> u8 {
        let mut level = 1;
        while self.spacing(level) > FINEST_SPACING {
            level += 1;
        }
        level
    }

    /// The finest lattice that has no features much smaller than `detail` metres, if one is nearly
    /// that coarse.
    pub(super) fn level_for(&self, detail: f64) -> Option<u8> {
        /// Cells this much finer than the detail are still read, as they are the nearest in size.
        const FINER: f64 = 0.7;
        /// With less detail than this many cells of the top lattice, no valley would show.
        const COARSEST: f64 = 4.0;

        let is_coarse_enough = |&level: &u8| self.spacing(level) > FINER * detail;
        let level = (0..=self.finest_level()).rev().find(is_coarse_enough);
        level.or((detail <= COARSEST * self.spacing(0)).then_some(0))
    }

    /// Two cells of the top lattice span the narrowest shape that is kept.
    pub(super) fn spacing(&self, level: u8) -> f64 {
        self.valley_size / f64::from(2_u32 << level)
    }

    /// The area of one cell, in km².
    pub(super) fn cell_area(&self, level: u8) -> f32 {
        (self.spacing(level) * self.spacing(level) * 1e-6) as f32
    }

    /// The slope at which ruggedness stops deepening the valleys: their sides would pass the talus.
    pub(super) fn most_rugged(&self) -> f32 {
        0.6 * self.talus
    }

    /// For loops that the compiler vectorises, with the same bits at every level. A limit is not
    /// followed closely.
    pub(super) fn simd_level(&self) -> Level {
        self.simd_limit
            .map_or_else(Level::new, |_| Level::baseline())
    }

    /// Below every height, if there is no sea.
    pub(super) fn sea(&self) -> f32 {
        self.sea_level.unwrap_or(f32::MIN)
    }

    pub(super) fn seed(&self, purpose: SeedUse, level: u8) -> u64 {
        derive_seed(derive_seed(self.seed, purpose as u64), level.into())
    }
}

/// A rectangle of the lattice whose sample `[i, j]` lies at `[i, j] * spacing`.
#[derive(Clone, Copy, Debug)]
pub struct LatticeRect {
    /// In metres.
    pub spacing: f64,
    /// The index of its north-west sample.
    pub first: [i64; 2],
    /// Its columns and rows.
    pub size: [usize; 2],
}

/// The land over a [`LatticeRect`], row by row.
pub struct LandSamples {
    /// In metres.
    pub heights: Vec<f32>,
    /// 1 where rivers may work, and 0 where the ground is protected.
    pub mask: Vec<f32>,
    /// 1 for ordinary rock. Harder rock stands steeper and is cut less.
    pub hardness: Vec<f32>,
    /// What each place's area counts for in the rivers that drain it.
    pub rainfall: Vec<f32>,
}

/// Where the streams that reach a cell enter water that is in the land already.
#[derive(Clone, Copy, Debug)]
pub struct Inlet {
    /// Its index on the lattice.
    pub cell: [i64; 2],
    /// In the water, and within the cell.
    pub place: [f64; 2],
    /// The height of the water there.
    pub level: f32,
}

/// The land before its rivers. Every value must depend on its position alone.
pub trait Land: Send + Sync {
    /// Only the heights.
    fn heights(&self, lattice: LatticeRect) -> Vec<f32>;

    /// The heights, and the fields that steer the rivers.
    fn samples(&self, lattice: LatticeRect) -> LandSamples;

    /// One for each cell that has some of the land's own water in it, however little.
    fn inlets(&self, _lattice: LatticeRect) -> Vec<Inlet> {
        Vec::new()
    }
}
