//! The fast path for grids of Perlin and value noise.
//!
//! Within one row of cells, an octave is a `Span` that depends only on the column. So the lattice
//! is hashed only when a row of samples crosses into new cells, and a sample costs three or four
//! multiply-adds an octave. The grid is cut into strips whose spans fit the first-level cache, and
//! all octaves are summed in registers.

use fearless_simd::prelude::*;

use super::layout::coordinates_of;
use super::rows::Rows;
use super::scratch::{keep, take_kept};
use super::strip::Strip;
use crate::cells::Coordinates;
use crate::plan::Plan;
use crate::simd::lanes;

/// The columns of a strip.
const STRIP: usize = 128;
/// The last strip may have this many columns, so that a few left over do not make one of their own.
const WIDEST_STRIP: usize = STRIP + STRIP / 4;
/// The scratch of a taller grid is not worth keeping.
const MOST_ROWS_KEPT: usize = 1024;

/// Setting this up anew would be a third of the work for a chunk, so each thread keeps one.
struct Scratch<S: Simd> {
    coordinates: Coordinates<S>,
    rows: Rows<S>,
    strip: Strip<S>,
}

pub(super) fn fill<S: Simd>(simd: S, plan: &Plan, axes: &[&[f64]], out: &mut [f32]) {
    let mut scratch = take_kept().unwrap_or_else(|| Box::new(Scratch::new()));
    scratch.fill(simd, plan, axes, out);
    if axes[1].len() <= MOST_ROWS_KEPT {
        keep(scratch);
    }
}

impl<S: Simd> Scratch<S> {
    fn new() -> Self {
        Self {
            coordinates: Coordinates::new(),
            rows: Rows::new(),
            strip: Strip::new(),
        }
    }

    fn fill(&mut self, simd: S, plan: &Plan, axes: &[&[f64]], out: &mut [f32]) {
        let Self {
            coordinates,
            rows,
            strip,
        } = self;
        let width = axes[0].len();
        let height = axes[1].len();

        coordinates.load(simd, axes[1]);
        rows.locate(simd, plan, coordinates);

        // The last column of 2^n + 1 would have a vector to itself.
        let mut columns = width;
        if plan.dims == 2 && width % lanes::<S>() == 1 {
            columns -= 1;
            coordinates.load_one(simd, axes[0][columns]);
            rows.sample_column(simd, plan, coordinates, &mut out[columns..], width);
        }

        let mut first = 0;
        while first < columns {
            let is_last = columns - first <= WIDEST_STRIP;
            let end = if is_last { columns } else { first + STRIP };
            coordinates.load(simd, &axes[0][first..end]);
            strip.locate_columns(simd, plan, coordinates);

            for (slice, out) in out.chunks_exact_mut(width * height).enumerate() {
                for (depth, coordinate) in coordinates_of(slice, &axes[2..]).enumerate() {
                    coordinates.load_one(simd, coordinate);
                    strip.locate_slice(simd, plan, depth, coordinates);
                }
                let out_rows = out.chunks_exact_mut(width).map(|row| &mut row[first..end]);
                strip.fill(simd, plan, rows, out_rows);
            }
            first = end;
        }
    }
}
