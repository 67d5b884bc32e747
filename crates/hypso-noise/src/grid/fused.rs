//! The fast path for grids of Perlin and value noise.
//!
//! Within one row of cells, an octave is a `Span` that depends only on the column. So the lattice is hashed only
//! when a row of samples crosses into new cells, and a sample costs three or four multiply-adds an octave. The grid is cut into
//! strips whose spans fit the first-level cache, and all octaves are summed in registers.

use std::any::Any;
use std::cell::Cell;

use fearless_simd::prelude::*;

use super::rows::Rows;
use super::strip::Strip;
use super::unravel;
use crate::cells::Coordinates;
use crate::noise::Recipe;
use crate::simd::{MAX_LANES, lanes};

/// The columns of a strip. A few more may join the last one.
const STRIP: usize = 128;
/// The scratch of a taller grid is not worth keeping.
const MOST_ROWS_KEPT: usize = 1024;

/// Setting this up anew would be a third of the work for a chunk, so each thread keeps one.
struct Scratch<S: Simd> {
    coordinates: Coordinates<S>,
    rows: Rows<S>,
    strip: Strip<S>,
}

thread_local! {
    static SPARE: Cell<Option<Box<dyn Any>>> = const { Cell::new(None) };
}

pub(super) fn fill<S: Simd>(simd: S, recipe: &Recipe, axes: &[&[f64]], out: &mut [f32]) {
    let spare = SPARE
        .try_with(Cell::take)
        .ok()
        .flatten()
        .and_then(|spare| spare.downcast().ok());
    let mut scratch = spare.unwrap_or_else(|| {
        Box::new(Scratch {
            coordinates: Coordinates::new(),
            rows: Rows::new(),
            strip: Strip::new(),
        })
    });
    fill_with(simd, recipe, axes, out, &mut scratch);
    if axes[1].len() <= MOST_ROWS_KEPT {
        _ = SPARE.try_with(|spare| spare.set(Some(scratch)));
    }
}

fn fill_with<S: Simd>(
    simd: S,
    recipe: &Recipe,
    axes: &[&[f64]],
    out: &mut [f32],
    scratch: &mut Scratch<S>,
) {
    let (
        width,
        Scratch {
            coordinates,
            rows,
            strip,
        },
    ) = (axes[0].len(), scratch);
    coordinates.load(simd, axes[1]);
    rows.locate(simd, recipe, coordinates);
    let mut columns = width;
    // The last column of 2^n + 1 would have a vector to itself.
    if recipe.dims == 2 && width % lanes::<S>() == 1 {
        columns -= 1;
        coordinates.load(simd, &[axes[0][columns]; MAX_LANES][..lanes::<S>()]);
        rows.sample_column(simd, recipe, coordinates, &mut out[columns..], width);
    }
    let mut first = 0;
    while first < columns {
        let end = if columns - first > STRIP + STRIP / 4 {
            first + STRIP
        } else {
            columns
        };
        coordinates.load(simd, &axes[0][first..end]);
        strip.locate_columns(simd, recipe, coordinates);
        for (plane, out) in out.chunks_exact_mut(width * axes[1].len()).enumerate() {
            for (depth, coordinate) in unravel(plane, &axes[2..]).enumerate() {
                coordinates.load(simd, &[coordinate; MAX_LANES][..lanes::<S>()]);
                strip.locate_plane(simd, recipe, depth, coordinates);
            }
            strip.fill(
                simd,
                recipe,
                rows,
                out.chunks_exact_mut(width).map(|row| &mut row[first..end]),
            );
        }
        first = end;
    }
}
