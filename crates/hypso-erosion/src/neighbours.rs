//! The eight steps from a cell of a square grid to its neighbours. Cells count row by row.

use std::f32::consts::SQRT_2;

/// As (columns, rows), in reading order.
const STEPS: [(isize, isize); 8] = [
    (-1, -1),
    (0, -1),
    (1, -1),
    (-1, 0),
    (1, 0),
    (-1, 1),
    (0, 1),
    (1, 1),
];

/// The length of each step, in cells.
pub(crate) const LENGTHS: [f32; 8] = [SQRT_2, 1.0, SQRT_2, 1.0, 1.0, SQRT_2, 1.0, SQRT_2];

/// The step that leads back.
pub(crate) fn opposite(step: usize) -> usize {
    7 - step
}

/// What each step adds to a cell's index, away from the border.
pub(crate) fn offsets(side: usize) -> [isize; 8] {
    STEPS.map(|(x, y)| y * side as isize + x)
}

/// The neighbour one step from a cell, if the grid has it.
#[inline]
pub(crate) fn neighbour(side: usize, cell: usize, step: usize) -> Option<usize> {
    let (east, south) = STEPS[step];
    let x = (cell % side).wrapping_add_signed(east);
    let y = (cell / side).wrapping_add_signed(south);
    (x < side && y < side).then(|| y * side + x)
}

/// Every neighbour of a cell that the grid has.
#[inline]
pub(crate) fn neighbours(side: usize, cell: usize) -> impl Iterator<Item = usize> {
    (0..8).filter_map(move |step| neighbour(side, cell, step))
}
