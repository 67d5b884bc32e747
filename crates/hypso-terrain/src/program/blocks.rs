//! Running a program over any number of samples, a block at a time.

use std::ops::Range;

use super::schedule::Program;
use crate::math::{Positions, Window};
use crate::op::{Buffer, Context};

/// The columns of a block.
const COLUMNS: usize = 128;
/// The columns of a window's last block, so that a chunk of 129 or 131 is not split.
const MOST_COLUMNS: usize = COLUMNS + COLUMNS / 4;

/// A rectangle within a window.
pub(super) struct Block {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Block {
    /// Blocks of at most `most` samples that cover a window of this size.
    pub(super) fn covering([width, height]: [usize; 2], most: usize) -> Vec<Self> {
        let mut blocks = Vec::new();

        let mut left = 0;
        while left < width {
            let rest = width - left;
            let columns = if rest > MOST_COLUMNS { COLUMNS } else { rest }.min(most);
            let rows = most / columns;
            for top in (0..height).step_by(rows) {
                blocks.push(Self {
                    columns: left..left + columns,
                    rows: top..height.min(top + rows),
                });
            }
            left += columns;
        }
        blocks
    }

    /// The same for one row, in blocks that are as long as may be.
    pub(super) fn along_row(length: usize, most: usize) -> Vec<Self> {
        let block = |first: usize| Self {
            columns: first..length.min(first + most),
            rows: 0..1,
        };
        (0..length).step_by(most).map(block).collect()
    }

    /// Where each of its rows lies among the samples of a window of this width.
    pub(super) fn rows_within(&self, width: usize) -> impl Iterator<Item = Range<usize>> {
        let Range { start, end } = self.columns;
        self.rows
            .clone()
            .map(move |row| row * width + start..row * width + end)
    }
}

/// Runs programs, and keeps the working memory for it.
#[derive(Default)]
pub(crate) struct Runner {
    buffers: Vec<Buffer>,
    positions: Positions,
    /// The part of the context's surface that is in the present block.
    surface: [Vec<f32>; 3],
}

impl Runner {
    /// Writes each of the program's outputs over the window. The context's surface is over the
    /// window too.
    pub(crate) fn fill(
        &mut self,
        program: &Program,
        window: &Window,
        context: Context<'_>,
        outs: &mut [&mut [f32]],
    ) {
        let width = window.size()[0];
        for block in Block::covering(window.size(), program.block_size()) {
            self.enter(&block, window, context);
            let surface = self.surface.each_ref().map(Vec::as_slice);
            let results = program.run(
                &mut self.buffers,
                &self.positions,
                Context { surface, ..context },
            );

            if context.is_stopped() {
                return;
            }

            for (result, out) in results.zip(&mut *outs) {
                let rows = result.chunks(block.columns.len());
                for (place, row) in block.rows_within(width).zip(rows) {
                    out[place].copy_from_slice(row);
                }
            }
        }
    }

    /// As [`Self::fill`], into new memory.
    pub(crate) fn collect(
        &mut self,
        program: &Program,
        window: &Window,
        context: Context<'_>,
    ) -> Vec<Vec<f32>> {
        let mut results = vec![vec![0.0; window.samples()]; program.output_count()];
        let mut outs: Vec<_> = results.iter_mut().map(Vec::as_mut_slice).collect();
        self.fill(program, window, context, &mut outs);
        results
    }

    /// A program's one output at scattered places.
    pub(crate) fn at_places(
        &mut self,
        program: &Program,
        places: &[[f64; 2]],
        context: Context<'_>,
    ) -> Vec<f32> {
        self.all_at_places(program, places, context).remove(0)
    }

    /// Each of a program's outputs at scattered places.
    pub(crate) fn all_at_places(
        &mut self,
        program: &Program,
        places: &[[f64; 2]],
        context: Context<'_>,
    ) -> Vec<Vec<f32>> {
        let mut outputs = vec![Vec::new(); program.output_count()];
        for block in places.chunks(program.block_size()) {
            self.positions.is_grid = false;
            self.positions.axes =
                [0, 1].map(|axis| block.iter().map(|place| place[axis]).collect());

            let results = program.run(&mut self.buffers, &self.positions, context);
            for (values, result) in outputs.iter_mut().zip(results) {
                values.extend_from_slice(result);
            }
        }

        // A stopped run may give any number of values.
        for values in &mut outputs {
            values.resize(places.len(), 0.0);
        }
        outputs
    }

    /// Takes a block's positions, and its part of the surface.
    fn enter(&mut self, block: &Block, window: &Window, context: Context<'_>) {
        self.positions.is_grid = true;
        for (axis, indices) in [&block.columns, &block.rows].into_iter().enumerate() {
            let coordinates = &mut self.positions.axes[axis];
            coordinates.clear();
            coordinates.extend(indices.clone().map(|index| window.coordinate(axis, index)));
        }

        for (part, whole) in self.surface.iter_mut().zip(context.surface) {
            part.clear();
            if !whole.is_empty() {
                for row in block.rows_within(window.size()[0]) {
                    part.extend_from_slice(&whole[row]);
                }
            }
        }
    }
}
