//! Two basins reach their divide at different heights. The cliff between them slumps, and the
//! divide moves.

use std::f32::consts::SQRT_2;

use crate::map::Map;

/// The slope that gives way, as a multiple of the talus slope. Above 1, it spares plain hillsides.
const CLIFF: f32 = 1.15;

/// Lowers each cell that stands too far above a neighbour, in one sweep down the grid and one up.
pub(super) fn slump(heights: &mut Map, hardness: &Map, talus: f32, spacing: f32) {
    let side = heights.side();
    let steepest = CLIFF * talus * spacing;
    let cells = |row: usize| row * side..(row + 1) * side;

    let downward = (1..side).map(|y| (y, y - 1));
    let upward = (1..side).rev().map(|y| (y - 1, y));
    for (y, previous_y) in downward.chain(upward) {
        let hardness = &hardness.values[cells(y)];
        let [row, previous] = heights
            .values
            .get_disjoint_mut([cells(y), cells(previous_y)])
            .expect("they are different rows");

        slump_toward_row(row, previous, hardness, steepest);

        // Eastward on the way down, and westward on the way up.
        let row = row.iter_mut().zip(hardness);
        if y > previous_y {
            slump_along_row(row, steepest);
        } else {
            slump_along_row(row.rev(), steepest);
        }
    }
}

/// `steepest` is the most that rock of hardness 1 may rise from one cell to the next.
fn slump_toward_row(row: &mut [f32], other: &[f32], hardness: &[f32], steepest: f32) {
    let cells = row[1..].iter_mut().zip(&hardness[1..]);
    for ((height, hardness), &[left, middle, right]) in cells.zip(other.array_windows()) {
        let straight = middle + steepest * hardness;
        let diagonal = lesser(left, right) + SQRT_2 * steepest * hardness;
        *height = lesser(diagonal, lesser(straight, *height));
    }
}

fn slump_along_row<'a>(row: impl Iterator<Item = (&'a mut f32, &'a f32)>, steepest: f32) {
    let mut previous = f32::MAX;
    for (height, hardness) in row {
        *height = lesser(previous + steepest * hardness, *height);
        previous = *height;
    }
}

/// One instruction, where `f32::min` spends several on NaN.
#[inline]
fn lesser(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}
