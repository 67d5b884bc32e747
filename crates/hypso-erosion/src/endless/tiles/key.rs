//! Which tile owns which cells.

use crate::endless::lattice::grid::{Cell, Rect};

/// A square of one lattice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TileKey {
    pub level: u8,
    /// East and south, in tiles.
    pub index: [i64; 2],
}

impl TileKey {
    /// The cells along one side. Fine tiles are large, to waste less on their halos. Coarse ones
    /// are small, so that a first sample waits for less.
    pub(crate) fn side(level: u8) -> i64 {
        match level {
            0 | 1 => 64,
            2 => 96,
            3 => 128,
            _ => 192,
        }
    }

    /// The tile that owns a cell. The world's origin is in the middle of one.
    pub(crate) fn owning(level: u8, cell: Cell) -> Self {
        let side = Self::side(level);
        Self {
            level,
            index: cell.map(|x| (x + side / 2).div_euclid(side)),
        }
    }

    /// The tiles that own some cells.
    pub(crate) fn covering(level: u8, rect: Rect) -> impl Iterator<Item = Self> {
        let [first, last] = [rect.first, rect.last()].map(|cell| Self::owning(level, cell).index);
        Rect::spanning(first, last)
            .cells()
            .map(move |index| Self { level, index })
    }

    /// The cells that it owns.
    pub(crate) fn core(&self) -> Rect {
        let side = Self::side(self.level);
        Rect {
            first: self.index.map(|x| x * side - side / 2),
            size: [side as usize; 2],
        }
    }
}
