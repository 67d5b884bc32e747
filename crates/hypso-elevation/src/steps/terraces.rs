//! Smoothing away the steps that rounding to whole numbers leaves.

use rayon::prelude::*;

use super::grid::Grid;
use crate::error::Result;
use crate::memory::zeros;

/// How many samples away each pass of blurring looks. The far ones tilt wide terraces, and the near
/// ones round off what those leave.
const REACHES: [usize; 12] = [1, 2, 4, 8, 4, 4, 2, 2, 1, 1, 1, 1];

/// Blurs the grid, but moves no sample by more than half a `step`: each still rounds to what was
/// stored, so ridges and cliffs stay.
pub(crate) fn smooth(grid: &mut Grid, step: f32) -> Result<()> {
    let mut stored = zeros(grid.values.len())?;
    stored.copy_from_slice(&grid.values);
    let mut next = zeros(grid.values.len())?;

    for reach in REACHES {
        let rows = next
            .par_chunks_mut(grid.columns)
            .zip(stored.par_chunks(grid.columns));
        rows.enumerate().for_each(|(row, (next, stored))| {
            for (column, (next, stored)) in next.iter_mut().zip(stored).enumerate() {
                let change = blurred(grid, column, row, reach) - stored;
                *next = stored + change.clamp(-step / 2.0, step / 2.0);
            }
        });
        std::mem::swap(&mut grid.values, &mut next);
    }
    Ok(())
}

/// Near a border it reaches less far on both sides, so that a slope stays as it is.
fn blurred(grid: &Grid, column: usize, row: usize, reach: usize) -> f32 {
    let across = reach.min(column).min(grid.columns - 1 - column);
    let down = reach.min(row).min(grid.rows - 1 - row);
    let weigh = |[before, middle, after]: [f32; 3]| (before + after) / 4.0 + middle / 2.0;

    let columns = [column - across, column, column + across];
    let along_row = |row| weigh(columns.map(|column| grid.at(column, row)));
    weigh([row - down, row, row + down].map(along_row))
}
