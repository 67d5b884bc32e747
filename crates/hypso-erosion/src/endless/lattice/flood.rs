//! Spreading over connected cells.

use super::grid::Grid;

/// Takes the free cells that are connected to the `starts`, and returns them. Cells on the grid's
/// border are taken, but the flood goes no further from them.
pub(crate) fn flood(
    is_free: &mut Grid<bool>,
    starts: impl IntoIterator<Item = usize>,
) -> Vec<usize> {
    let rect = is_free.rect;
    let width = rect.size[0];
    let is_inner = |cell: usize| {
        let is_inner_row = cell >= width && cell + width < rect.len();
        is_inner_row && (1..width as u32 - 1).contains(&(cell as u32 % width as u32))
    };

    let mut take = |&cell: &usize| std::mem::take(&mut is_free[cell]);
    let mut taken: Vec<usize> = starts.into_iter().filter(&mut take).collect();

    let mut done = 0;
    while let Some(&cell) = taken.get(done) {
        done += 1;
        if is_inner(cell) {
            taken.extend(rect.neighbours(cell).into_iter().filter(&mut take));
        }
    }
    taken
}
