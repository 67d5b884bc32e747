//! Going through a query's samples, each with the tile that owns it.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::endless::curves::course::Place;
use crate::endless::input::PROTECTED;
use crate::endless::lattice::filters::smoothstep;
use crate::endless::lattice::grid::{Cell, Rect};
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
    /// East and south: one of each for every sample, or for a grid one for each column and row.
    pub places: [&'a [f64]; 2],
    pub is_grid: bool,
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

/// Samples that follow each other along a row, within one cell.
pub(super) struct Run {
    pub cell: Cell,
    /// The index of the first.
    pub first: usize,
    /// Their places among the query's coordinates to the east, and to the south.
    pub columns: Range<usize>,
    pub row: usize,
}

impl Run {
    /// The index and the column of each.
    #[inline(always)]
    pub(super) fn samples(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (self.first..).zip(self.columns.clone())
    }
}

pub(super) struct Reader<'a> {
    /// For each of the query's coordinates, its cell and how far it lies toward the next.
    pub lines: Rc<[Vec<(i64, f32)>; 2]>,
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

        let spacing = rivers.settings.spacing(level);
        let per_metre = 1.0 / spacing;
        let lines: [Vec<_>; 2] = query
            .places
            .map(|axis| axis.iter().map(|at| Spot::along(at * per_metre)).collect());

        // Asked for together, so that threads which want the same tiles share the work.
        let mut keys = Vec::new();
        for index in (0..query.len()).step_by(FIRST_STRIDE) {
            let [column, row] = query.column_and_row(index);
            let key = TileKey::owning(level, [lines[0][column].0, lines[1][row].0]);
            if keys.len() < FIRST_TILES && !keys.contains(&key) {
                keys.push(key);
            }
        }
        let tiles = rivers.tiles(&keys);

        Some(Self {
            lines: Rc::new(lines),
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
        self.each_run(|reader, run| {
            for (index, column) in run.samples() {
                let sample = reader.sample(run, index, column);
                visit(reader, &sample);
            }
        });
    }

    /// The same by runs, which on a fine grid are several samples long.
    #[inline(always)]
    pub(super) fn each_run(&mut self, mut visit: impl FnMut(&mut Self, &Run)) {
        let lines = self.lines.clone();
        let [east, south] = &*lines;

        let mut first = 0;
        for (row, &(south_cell, _)) in south.iter().enumerate() {
            let (mut column, along_row) = match self.query.is_grid {
                true => (0, &east[..]),
                false => (row, &east[row..=row]),
            };

            for within_cell in along_row.chunk_by(|a, b| a.0 == b.0) {
                let run = Run {
                    cell: [within_cell[0].0, south_cell],
                    first,
                    columns: column..column + within_cell.len(),
                    row,
                };
                if !self.core.contains(run.cell) && !self.enter_tile(run.cell) {
                    return;
                }
                visit(self, &run);

                first += within_cell.len();
                column += within_cell.len();
            }
        }
    }

    /// `false` if the reading is to stop.
    fn enter_tile(&mut self, cell: Cell) -> bool {
        if self.query.is_stopped() {
            return false;
        }
        let key = TileKey::owning(self.level, cell);
        self.tile = self.fetch(key).clone();
        self.core = key.core();
        true
    }

    #[inline(always)]
    pub(super) fn sample(&self, run: &Run, index: usize, column: usize) -> Sample {
        let [east, south] = self.query.places;
        Sample {
            index,
            place: [east[column], south[run.row]],
            spot: self.spot(run, column),
        }
    }

    #[inline(always)]
    pub(super) fn spot(&self, run: &Run, column: usize) -> Spot {
        Spot {
            cell: run.cell,
            part: [self.lines[0][column].1, self.lines[1][run.row].1],
        }
    }

    /// How much of the rivers' work shows at a sample. Their strength is within that work, and this
    /// only fades it out toward protected ground.
    #[inline(always)]
    pub(super) fn share(&self, sample: &Sample) -> f32 {
        share_of(self.query.mask[sample.index])
    }
}

#[inline(always)]
pub(super) fn share_of(mask: f32) -> f32 {
    smoothstep(PROTECTED, 4.0 * PROTECTED, mask)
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

    fn len(&self) -> usize {
        self.mask.len()
    }

    fn column_and_row(&self, index: usize) -> [usize; 2] {
        let width = self.places[0].len();
        match self.is_grid {
            true => [index % width, index / width],
            false => [index; 2],
        }
    }
}
