//! Going through a query's samples, each with the tile that owns it.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::endless::curves::course::Place;
use crate::endless::input::PROTECTED;
use crate::endless::lattice::filters::smoothstep;
use crate::endless::lattice::grid::Rect;
use crate::endless::lattice::spot::Spot;
use crate::endless::tiles::{Tile, TileKey};
use crate::endless::world::Rivers;

/// The tiles that one reading holds on to, beyond what the store keeps.
const MOST_HELD: usize = 32;
/// The tiles that it asks for before it starts, and how many samples apart it looks for them.
const FIRST_TILES: usize = 6;
const FIRST_STRIDE: usize = 61;

/// Where to read, and how finely.
#[derive(Clone, Copy)]
pub struct Query<'a> {
    /// East and south, one of each for every sample.
    pub places: [&'a [f64]; 2],
    /// The land's height at each, if [`super::Quantity::needs_land`].
    pub land: &'a [f32],
    /// The layer's mask at each.
    pub mask: &'a [f32],
    /// Features smaller than this many metres may be left out.
    pub detail: f64,
    /// Maps draw every stream at least this wide, in metres, so that it is unbroken between samples
    /// so far apart.
    pub line_width: f64,
    /// Whether to make the tiles that are missing. If not, the finest that are there are read, or else
    /// the land.
    pub waits: bool,
    /// Once this is set, reading stops early and its values mean nothing.
    pub stop: Option<&'a AtomicBool>,
}

pub(super) struct Sample {
    pub index: usize,
    pub place: Place,
    pub spot: Spot,
}

pub(super) struct Reader<'a> {
    pub rivers: &'a Rivers,
    pub query: Query<'a>,
    pub level: u8,
    /// Of that level, in metres.
    pub spacing: f32,
    /// The tile that owns the present sample, and its cells.
    pub tile: Arc<Tile>,
    pub core: Rect,
    held: HashMap<TileKey, Arc<Tile>>,
}

impl<'a> Reader<'a> {
    /// `None` if there is nothing to read.
    pub(super) fn new(rivers: &'a Rivers, level: u8, query: Query<'a>) -> Option<Self> {
        if query.is_stopped() {
            return None;
        }

        // Asked for together, so that threads which want the same tiles share the work.
        let spacing = rivers.settings.spacing(level);
        let mut keys = Vec::new();
        for index in (0..query.places[0].len()).step_by(FIRST_STRIDE) {
            let key = TileKey::owning(level, query.sample(index, 1.0 / spacing).spot.cell);
            if keys.len() < FIRST_TILES && !keys.contains(&key) {
                keys.push(key);
            }
        }
        let tiles = rivers.tiles(&keys);

        Some(Self {
            rivers,
            query,
            level,
            spacing: spacing as f32,
            tile: tiles.first()?.clone(),
            core: keys[0].core(),
            held: keys.into_iter().zip(tiles).collect(),
        })
    }

    pub(super) fn fetch(&mut self, key: TileKey) -> &Arc<Tile> {
        if self.held.len() >= MOST_HELD && !self.held.contains_key(&key) {
            self.held.clear();
        }
        self.held
            .entry(key)
            .or_insert_with(|| self.rivers.tile(key))
    }

    /// Visits every sample, with `self.tile` the one that owns it.
    #[inline(always)]
    pub(super) fn each(&mut self, mut visit: impl FnMut(&mut Self, &Sample)) {
        let per_metre = 1.0 / self.rivers.settings.spacing(self.level);
        for index in 0..self.query.places[0].len() {
            let sample = self.query.sample(index, per_metre);
            if !self.core.contains(sample.spot.cell) {
                if self.query.is_stopped() {
                    return;
                }
                let key = TileKey::owning(self.level, sample.spot.cell);
                self.tile = self.fetch(key).clone();
                self.core = key.core();
            }
            visit(self, &sample);
        }
    }

    /// The layer's strength times its mask.
    #[inline(always)]
    pub(super) fn exposure(&self, sample: &Sample) -> f32 {
        self.query.mask[sample.index].clamp(0.0, 1.0) * self.rivers.settings.strength
    }

    /// How much of the rivers' work shows at a sample. Their strength is within that work, and this
    /// only fades it out toward protected ground.
    #[inline(always)]
    pub(super) fn share(&self, sample: &Sample) -> f32 {
        smoothstep(PROTECTED, 4.0 * PROTECTED, self.query.mask[sample.index])
    }
}

impl Query<'_> {
    /// The north-west and south-east corners of its places.
    pub(super) fn corners(&self) -> [Place; 2] {
        let first = self
            .places
            .map(|axis| axis.iter().copied().fold(f64::MAX, f64::min));
        let last = self
            .places
            .map(|axis| axis.iter().copied().fold(f64::MIN, f64::max));
        [first, last]
    }

    fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|stop| stop.load(Ordering::Relaxed))
    }

    #[inline(always)]
    fn sample(&self, index: usize, per_metre: f64) -> Sample {
        let place = [self.places[0][index], self.places[1][index]];
        Sample {
            index,
            place,
            spot: Spot::new([place[0] * per_metre, place[1] * per_metre]),
        }
    }
}
