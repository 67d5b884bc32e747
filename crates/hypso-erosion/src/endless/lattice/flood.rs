//! Spreading over connected cells.

use std::ops::Range;

use super::grid::Grid;

/// Some cells, as runs of indices that each lie within one row.
pub(crate) type Runs = Vec<Range<usize>>;

/// Takes the free cells that are connected to the `starts`, and returns them. Cells on the grid's
/// border are taken, but the flood goes no further from them.
pub(crate) fn flood(is_free: &mut Grid<bool>, starts: impl IntoIterator<Item = usize>) -> Runs {
    let width = is_free.rect.size[0];
    let mut flood = Flood {
        is_free,
        taken: Vec::new(),
        spreading: Vec::new(),
    };
    starts.into_iter().for_each(|start| flood.take(start));

    while let Some(run) = flood.spreading.pop() {
        flood.take(run.start - 1);
        flood.take(run.end);
        for first in [run.start - 1 - width, run.start - 1 + width] {
            flood.take_within(first..first + run.len() + 2);
        }
    }
    flood.taken
}

struct Flood<'a> {
    is_free: &'a mut Grid<bool>,
    taken: Runs,
    /// Runs of inner cells whose neighbours have yet to be looked at.
    spreading: Runs,
}

impl Flood<'_> {
    fn take_within(&mut self, cells: Range<usize>) {
        // Most have been taken, and this looks at many at a time.
        if self.is_free.values[cells.clone()]
            .iter()
            .fold(false, |any, free| any | free)
        {
            cells.for_each(|cell| self.take(cell));
        }
    }

    #[inline]
    fn take(&mut self, cell: usize) {
        if self.is_free[cell] {
            self.take_run(cell);
        }
    }

    /// A cell on the border, or an inner one with the free inner cells to its left and right.
    fn take_run(&mut self, cell: usize) {
        let [width, height] = self.is_free.rect.size;
        let row = cell / width;
        let inner = row * width + 1..(row + 1) * width - 1;

        let mut run = cell..cell + 1;
        if (1..height - 1).contains(&row) && inner.contains(&cell) {
            let values = &self.is_free.values;
            let is_free = |free: &&bool| **free;
            run.start -= values[inner.start..cell]
                .iter()
                .rev()
                .take_while(is_free)
                .count();
            run.end += values[cell + 1..inner.end]
                .iter()
                .take_while(is_free)
                .count();
            self.spreading.push(run.clone());
        }

        self.is_free.values[run.clone()].fill(false);
        self.taken.push(run);
    }
}
