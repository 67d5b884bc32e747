//! A tile's ground between its cells.

use crate::endless::lattice::filters::lerp;
use crate::endless::lattice::grid::{Cell, Grid};
use crate::endless::tiles::Tile;

/// The weights of the four cells round a place along one axis.
#[derive(Clone, Copy)]
pub(super) struct Weights {
    /// For a cubic through the cells.
    height: [f32; 4],
    /// For a smoother curve near the cells, and for its slope.
    smooth: [f32; 4],
    slope: [f32; 4],
}

impl Weights {
    #[inline(always)]
    pub(super) fn new(t: f32) -> Self {
        let s = 1.0 - t;
        let sixth = 1.0 / 6.0;
        Self {
            height: [
                -0.5 * t * s * s,
                1.0 + t * t * (1.5 * t - 2.5),
                1.0 + s * s * (1.5 * s - 2.5),
                -0.5 * s * t * t,
            ],
            smooth: [
                sixth * s * s * s,
                2.0 / 3.0 + t * t * (0.5 * t - 1.0),
                2.0 / 3.0 + s * s * (0.5 * s - 1.0),
                sixth * t * t * t,
            ],
            slope: [
                -0.5 * s * s,
                t * (1.5 * t - 2.0),
                s * (2.0 - 1.5 * s),
                0.5 * t * t,
            ],
        }
    }
}

/// Sixteen cells round a place, row by row.
#[derive(Clone, Copy)]
struct Patch([[f32; 4]; 4]);

impl Patch {
    #[inline(always)]
    fn new(grid: &Grid, cell: Cell) -> Self {
        let width = grid.rect.size[0];
        let values = &grid.values[grid.rect.index(cell) - width - 1..][..3 * width + 4];
        let row = |row: usize| {
            *values[row * width..]
                .first_chunk()
                .expect("a tile has a rim")
        };
        Self([row(0), row(1), row(2), row(3)])
    }

    /// Each column's sum by the weights of the rows.
    #[inline(always)]
    fn down(&self, weights: [f32; 4]) -> [f32; 4] {
        let [a, b, c, d] = self.0;
        let column = |x: usize| {
            (a[x] * weights[0] + b[x] * weights[1]) + (c[x] * weights[2] + d[x] * weights[3])
        };
        [column(0), column(1), column(2), column(3)]
    }

    /// Less its second cell of its second row, so that level ground stays level to the bit.
    #[inline(always)]
    fn relative(&self) -> (f32, Self) {
        let base = self.0[1][1];
        let row = |[a, b, c, d]: [f32; 4]| [a - base, b - base, c - base, d - base];
        (
            base,
            Self([
                row(self.0[0]),
                row(self.0[1]),
                row(self.0[2]),
                row(self.0[3]),
            ]),
        )
    }
}

#[inline(always)]
fn across(values: [f32; 4], weights: [f32; 4]) -> f32 {
    (values[0] * weights[0] + values[2] * weights[2])
        + (values[1] * weights[1] + values[3] * weights[3])
}

/// A tile's smooth ground at a place.
#[derive(Clone, Copy, Default)]
pub(super) struct Smooth {
    /// The ground's height over the land's.
    pub change: f32,
    pub land: f32,
    /// The ground's rise over a cell, to the east and to the south.
    pub rise: [f32; 2],
    /// How far it stands above the ground round it.
    pub bulge: f32,
}

/// A tile's ground along a line from west to east, within one cell.
pub(super) struct Line {
    ground_base: f32,
    land_base: f32,
    ground: [f32; 4],
    land: [f32; 4],
    smooth: [f32; 4],
    slope: [f32; 4],
}

impl Line {
    #[inline(always)]
    pub(super) fn new(tile: &Tile, cell: Cell, south: &Weights) -> Self {
        let (ground_base, ground) = Patch::new(&tile.relief.ground, cell).relative();
        let (land_base, land) = Patch::new(&tile.relief.land, cell).relative();
        Self {
            ground_base,
            land_base,
            ground: ground.down(south.height),
            land: land.down(south.height),
            smooth: ground.down(south.smooth),
            slope: ground.down(south.slope),
        }
    }

    #[inline(always)]
    pub(super) fn at(&self, east: &Weights) -> Smooth {
        let height = across(self.ground, east.height);
        let land = across(self.land, east.height);
        Smooth {
            change: (self.ground_base - self.land_base) + (height - land),
            land: self.land_base + land,
            rise: [
                across(self.smooth, east.slope),
                across(self.slope, east.smooth),
            ],
            bulge: height - across(self.smooth, east.smooth),
        }
    }
}

impl Smooth {
    pub(super) fn toward(self, other: Self, share: f32) -> Self {
        Self {
            change: lerp(self.change, other.change, share),
            land: self.land,
            rise: [0, 1].map(|axis| lerp(self.rise[axis], other.rise[axis], share)),
            bulge: lerp(self.bulge, other.bulge, share),
        }
    }
}
