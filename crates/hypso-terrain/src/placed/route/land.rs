//! The grid that a route is looked for on. It is sampled a square at a time, where the search goes.

use crate::math::Window;
use crate::placed::ground::{Ground, Spot};
use crate::placed::plane::{Bounds, Place, moved, offset};

/// The most cells, about. They bound the time that a leg takes.
const MOST_CELLS: f64 = 80_000.0;
/// The cells along one side of a square.
const SQUARE: usize = 32;

/// What a metre costs, besides its own length: through deep water, over a stream, and beside water
/// that leaves no room for earthworks.
const DEEP_TOLL: f32 = 40.0;
const STREAM_TOLL: f32 = 6.0;
const BANK_TOLL: f32 = 3.0;
/// Water is deep from this many metres, and leaves no room under this many.
const DEEP: f32 = 0.8;
const CRAMPED: f32 = 12.0;
/// Times the square of the ground's slope, for the banks that a level bed needs there.
const HILLSIDE_TOLL: f32 = 1.5;

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// Of the ground or its water.
    pub height: f32,
    pub toll: f32,
}

pub(super) struct Land {
    window: Window,
    pub size: [usize; 2],
    pub spacing: f64,
    pub cells: Vec<Cell>,
    is_sampled: Vec<bool>,
}

impl Land {
    /// With a cell on `start`, and cells at least `finest` metres apart.
    pub(super) fn new(bounds: Bounds, start: Place, finest: f64) -> Self {
        let [width, height] = bounds.size();
        let spacing = (width * height / MOST_CELLS).sqrt().max(finest);

        let cells_to = |corner: Place| offset(start, corner).map(|x| (x.abs() / spacing).ceil());
        let (before, after) = (cells_to(bounds.low), cells_to(bounds.high));
        let size = [0, 1].map(|axis| (before[axis] + after[axis]) as usize + 1);
        Self {
            window: Window::new(moved(start, before, -spacing), spacing, size),
            size,
            spacing,
            cells: vec![Cell::default(); size[0] * size[1]],
            is_sampled: vec![false; size[0].div_ceil(SQUARE) * size[1].div_ceil(SQUARE)],
        }
    }

    pub(super) fn place(&self, cell: usize) -> Place {
        self.window
            .position(cell % self.size[0], cell / self.size[0])
    }

    pub(super) fn nearest(&self, place: Place) -> usize {
        let [column, row] = offset(self.place(0), place).map(|x| (x / self.spacing).round());
        row as usize * self.size[0] + column as usize
    }

    /// Samples all within `reach` cells of one, which is at least that far from the border.
    pub(super) fn sample(
        &mut self,
        [column, row]: [usize; 2],
        reach: usize,
        ground: &mut dyn Ground,
    ) -> Option<()> {
        for down in (row - reach) / SQUARE..=(row + reach) / SQUARE {
            for across in (column - reach) / SQUARE..=(column + reach) / SQUARE {
                let square = down * self.size[0].div_ceil(SQUARE) + across;
                if !std::mem::replace(&mut self.is_sampled[square], true) {
                    self.sample_square([across * SQUARE, down * SQUARE], ground)?;
                }
            }
        }
        Some(())
    }

    fn sample_square(&mut self, first: [usize; 2], ground: &mut dyn Ground) -> Option<()> {
        let size = [0, 1].map(|axis| SQUARE.min(self.size[axis] - first[axis]));
        // One cell more on each side, for slopes.
        let stride = size[0] + 2;
        let around = self
            .window
            .part(first.map(|x| x as i64 - 1), [stride, size[1] + 2]);
        let spots = ground.over(&around)?;

        let per_metre = 0.5 / self.spacing as f32;
        for row in 0..size[1] {
            for column in 0..size[0] {
                let at = (row + 1) * stride + column + 1;
                let [east, south] = [1, stride].map(|step| {
                    (spots[at + step].top() - spots[at - step].top()) as f32 * per_metre
                });

                self.cells[(first[1] + row) * self.size[0] + first[0] + column] = Cell {
                    height: spots[at].top() as f32,
                    toll: water_toll(&spots[at]) + HILLSIDE_TOLL * (east * east + south * south),
                };
            }
        }
        Some(())
    }
}

fn water_toll(spot: &Spot) -> f32 {
    if spot.is_wet() {
        STREAM_TOLL + DEEP_TOLL * (spot.depth / DEEP).min(1.0)
    } else {
        BANK_TOLL * (1.0 - spot.room / CRAMPED).max(0.0)
    }
}
