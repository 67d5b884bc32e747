//! Places at natural distances, the same from whichever side they are asked for.
//!
//! Darts are thrown all over the plane in a fixed order, and each stays unless one that stayed lies
//! too near. No lattice shows, as the darts know of none. Whether a dart stays hangs on a chain of
//! earlier ones, which is nearly always short. So a rectangle is thrown with a margin, and every
//! dart whose fate may hang on one beyond that is marked as in doubt. If doubt reaches the
//! rectangle, it is thrown again with a wider margin.
//!
//! Places are whole numbers of *units*, so the result is exact however far out it lies.

use hypso_noise::derive_seed;

/// The least distance between two darts that stay, in units.
const REACH: i64 = 3 * 1024;
/// A cell is too small for two darts that stay, and a dart reaches into four along each axis.
const CELL: i64 = 2 * 1024;
const CELLS_IN_REACH: usize = 4;
/// Each tile has its own series of darts.
const TILE: i64 = 8 * REACH;
const DARTS_PER_TILE: u64 = 320;
/// The margin that is tried first.
const MARGIN: i64 = 6 * REACH;
/// The widest square that is thrown at once, so that its cells stay in the processor's cache.
const BLOCK: i64 = 128 * REACH;

/// Places are whole millimetres, so that a file can hold them exactly.
const STEPS_PER_METRE: f64 = 1000.0;
/// Added to the spacing, so that rounding to those never brings two too near. In metres.
const SLACK: f64 = 0.002;
/// Nothing lies further out than this many metres, so that units stay exact in an f64.
const FARTHEST: f64 = 1e13;

/// The north-west corner, which is within it, and the south-east one, which is not.
pub(crate) type Rectangle = [[f64; 2]; 2];

/// Where a dart stayed.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    /// East and south, in metres.
    pub place: [f64; 2],
    luck: u64,
}

impl Spot {
    /// Its own random number from 0 up to 1. Each `purpose` has another.
    pub(crate) fn random(&self, purpose: u64) -> f32 {
        (derive_seed(self.luck, purpose) >> 40) as f32 / (1 << 24) as f32
    }
}

/// One endless pattern.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Darts {
    seed: u64,
    /// In metres.
    unit: f64,
}

impl Darts {
    /// How many stay in a square as wide as the spacing.
    const DENSITY: f64 = 0.55;

    pub(crate) fn new(seed: u64, spacing: f64) -> Self {
        let unit = (spacing + SLACK) / REACH as f64;
        Self { seed, unit }
    }

    /// How many there are in a square metre, on average.
    pub(crate) fn per_square_metre(&self) -> f64 {
        let spacing = self.unit * REACH as f64;
        Self::DENSITY / (spacing * spacing)
    }

    /// The spots within a rectangle, some thousands at a time.
    pub(crate) fn within(&self, rectangle: Rectangle) -> impl Iterator<Item = Vec<Spot>> {
        let [from, to] = rectangle;
        let units = |metres: f64| (metres.clamp(-FARTHEST, FARTHEST) / self.unit).floor() as i64;
        let [west, north] = from.map(|metres| units(metres - SLACK) - 1);
        let [east, south] = to.map(|metres| units(metres + SLACK) + 2);

        // Also for NaN.
        let is_empty = !(from[0] < to[0] && from[1] < to[1]);
        let south = if is_empty { north } else { south };

        let starts = |first: i64, end: i64| (first..end).step_by(BLOCK as usize);
        let corners = starts(north, south)
            .flat_map(move |top| starts(west, east).map(move |left| [left, top]));

        corners.map(move |[left, top]| {
            let end = [east.min(left + BLOCK), south.min(top + BLOCK)];
            let mut spots = self.block([left, top], end);
            spots.retain(|spot| {
                (0..2).all(|axis| (from[axis]..to[axis]).contains(&spot.place[axis]))
            });
            spots
        })
    }

    fn block(&self, first: [i64; 2], end: [i64; 2]) -> Vec<Spot> {
        let mut margin = MARGIN;
        loop {
            if let Some(spots) = self.throw(first, end, margin) {
                return spots;
            }
            margin *= 2;
        }
    }

    /// `None` if the margin is too narrow to be sure.
    fn throw(&self, first: [i64; 2], end: [i64; 2], margin: i64) -> Option<Vec<Spot>> {
        let corner = first.map(|units| units - margin);
        let size = [0, 1].map(|axis| end[axis] + margin - corner[axis]);
        let tiles = self.tiles(corner, size);
        let is_within = |dart: [i64; 2], inset: i64| {
            (0..2).all(|axis| (inset..size[axis] - inset).contains(&dart[axis]))
        };

        let mut board = Board::new(size);
        let mut spots = Vec::new();
        for turn in 0..DARTS_PER_TILE {
            for tile in &tiles {
                let luck = derive_seed(tile.seed, turn);
                let dart = tile.dart(luck);
                if !is_within(dart, 0) || board.is_taken(dart) {
                    continue;
                }

                let is_wanted = is_within(dart, margin);
                if !is_within(dart, REACH) || board.is_near_doubt(dart) {
                    if is_wanted {
                        return None;
                    }
                    board.doubt(dart);
                    continue;
                }

                board.keep(dart);
                if is_wanted {
                    let place = [0, 1].map(|axis| self.metres(corner[axis] + dart[axis]));
                    spots.push(Spot { place, luck });
                }
            }
        }
        Some(spots)
    }

    /// Row by row, which is the order of their darts within one turn.
    fn tiles(&self, corner: [i64; 2], size: [i64; 2]) -> Vec<Tile> {
        let along = |axis: usize| {
            corner[axis].div_euclid(TILE)..=(corner[axis] + size[axis]).div_euclid(TILE)
        };

        let mut tiles = Vec::new();
        for row in along(1) {
            let row_seed = derive_seed(self.seed, row as u64);
            tiles.extend(along(0).map(|column| Tile {
                seed: derive_seed(row_seed, column as u64),
                corner: [column * TILE - corner[0], row * TILE - corner[1]],
            }));
        }
        tiles
    }

    fn metres(&self, units: i64) -> f64 {
        (units as f64 * self.unit * STEPS_PER_METRE).round() / STEPS_PER_METRE
    }
}

struct Tile {
    seed: u64,
    /// From the board's corner.
    corner: [i64; 2],
}

impl Tile {
    fn dart(&self, luck: u64) -> [i64; 2] {
        let halves = [luck as u32, (luck >> 32) as u32];
        [0, 1].map(|axis| self.corner[axis] + ((i64::from(halves[axis]) * TILE) >> 32))
    }
}

/// The darts so far, by their cells. An f32 holds each coordinate exactly.
struct Board {
    columns: usize,
    /// East and south of the one that stayed in each cell.
    kept: [Vec<f32>; 2],
    /// For each cell, its latest entry of `doubts`.
    latest_doubt: Vec<u32>,
    /// The first is no dart, and ends every list.
    doubts: Vec<Doubt>,
}

#[derive(Default)]
struct Doubt {
    dart: [i64; 2],
    /// The one before it in the same cell.
    earlier: u32,
}

impl Board {
    /// What an empty cell holds: a place that is out of every dart's reach.
    const NOWHERE: f32 = -1e9;

    fn new(size: [i64; 2]) -> Self {
        let [columns, rows] = size.map(|units| (units / CELL) as usize + CELLS_IN_REACH);
        Self {
            columns,
            kept: [(); 2].map(|()| vec![Self::NOWHERE; columns * rows]),
            latest_doubt: vec![0; columns * rows],
            doubts: vec![Doubt::default()],
        }
    }

    /// The cells start one reach before the board does.
    fn cell(&self, dart: [i64; 2]) -> usize {
        let [column, row] = dart.map(|units| (units + REACH) as usize / CELL as usize);
        row * self.columns + column
    }

    /// The first cell of each row that is within a dart's reach.
    fn rows_in_reach(&self, dart: [i64; 2]) -> [usize; CELLS_IN_REACH] {
        let first = self.cell(dart.map(|units| units - REACH));
        std::array::from_fn(|row| first + row * self.columns)
    }

    /// Most darts end here, so it has no branches, and runs on vectors.
    fn is_taken(&self, dart: [i64; 2]) -> bool {
        let [east, south] = dart.map(|units| units as f32);

        let mut nearest = [f32::MAX; CELLS_IN_REACH];
        for first in self.rows_in_reach(dart) {
            let easts = &self.kept[0][first..first + CELLS_IN_REACH];
            let souths = &self.kept[1][first..first + CELLS_IN_REACH];
            for (i, nearest) in nearest.iter_mut().enumerate() {
                let across = easts[i] - east;
                let down = souths[i] - south;
                let square = across * across + down * down;
                *nearest = if square < *nearest { square } else { *nearest };
            }
        }

        let reach = (REACH * REACH) as f32;
        nearest
            .iter()
            .fold(false, |is_taken, &square| is_taken | (square < reach))
    }

    fn is_near_doubt(&self, dart: [i64; 2]) -> bool {
        for first in self.rows_in_reach(dart) {
            for &latest in &self.latest_doubt[first..first + CELLS_IN_REACH] {
                let mut entry = latest;
                while entry != 0 {
                    let doubt = &self.doubts[entry as usize];
                    let [across, down] = [0, 1].map(|axis| doubt.dart[axis] - dart[axis]);
                    if across * across + down * down < REACH * REACH {
                        return true;
                    }
                    entry = doubt.earlier;
                }
            }
        }
        false
    }

    fn keep(&mut self, dart: [i64; 2]) {
        let cell = self.cell(dart);
        for (kept, units) in self.kept.iter_mut().zip(dart) {
            kept[cell] = units as f32;
        }
    }

    fn doubt(&mut self, dart: [i64; 2]) {
        let cell = self.cell(dart);
        let earlier = std::mem::replace(&mut self.latest_doubt[cell], self.doubts.len() as u32);
        self.doubts.push(Doubt { dart, earlier });
    }
}
