//! A place between the cells of a lattice, and reading grids there.

use super::filters::lerp;
use super::grid::{Cell, Grid, Rect, floor};

#[derive(Clone, Copy)]
pub(crate) struct Spot {
    /// The cell to its north-west.
    pub cell: Cell,
    /// How far it lies toward the next cell, to the east and to the south.
    pub part: [f32; 2],
}

impl Spot {
    /// From a place counted in cells.
    #[inline(always)]
    pub(crate) fn new(at: [f64; 2]) -> Self {
        let (east, south) = (Self::along(at[0]), Self::along(at[1]));
        Self {
            cell: [east.0, south.0],
            part: [east.1, south.1],
        }
    }

    /// The cell and the part along one axis.
    #[inline(always)]
    pub(crate) fn along(at: f64) -> (i64, f32) {
        let cell = floor(at);
        (cell, (at - cell as f64) as f32)
    }

    /// The same, or the nearest spot whose four cells are in `rect`.
    #[inline(always)]
    pub(crate) fn within(self, rect: Rect) -> Self {
        let held = |axis: usize| {
            self.cell[axis]
                .max(rect.first[axis])
                .min(rect.first[axis] + rect.size[axis] as i64 - 2)
        };
        Self {
            cell: [held(0), held(1)],
            ..self
        }
    }

    /// The four cells round it, row by row.
    #[inline(always)]
    pub(crate) fn corners<T: Copy>(&self, grid: &Grid<T>) -> [T; 4] {
        let width = grid.rect.size[0];
        let values = &grid.values[grid.rect.index(self.cell)..][..width + 2];
        [values[0], values[1], values[width], values[width + 1]]
    }

    #[inline(always)]
    pub(crate) fn linear<T: Copy + Into<f32>>(&self, grid: &Grid<T>) -> f32 {
        self.between(self.corners(grid))
    }

    #[inline(always)]
    pub(crate) fn between<T: Into<f32>>(&self, [a, b, c, d]: [T; 4]) -> f32 {
        let north = lerp(a.into(), b.into(), self.part[0]);
        let south = lerp(c.into(), d.into(), self.part[0]);
        lerp(north, south, self.part[1])
    }
}

/// A float with only its upper half: 8 bits of precision, which is enough for a map.
#[derive(Clone, Copy)]
pub(crate) struct Rough(u16);

impl From<f32> for Rough {
    #[inline(always)]
    fn from(value: f32) -> Self {
        Self((value.to_bits().saturating_add(0x8000) >> 16) as u16)
    }
}

impl From<Rough> for f32 {
    #[inline(always)]
    fn from(value: Rough) -> Self {
        Self::from_bits(u32::from(value.0) << 16)
    }
}
