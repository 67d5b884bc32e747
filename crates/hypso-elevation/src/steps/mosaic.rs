//! Laying grids, however they lie, on one whose north is up.

use std::ops::Range;

use rayon::prelude::*;

use super::grid::Grid;
use crate::error::Result;
use crate::file::Header;
use crate::geo::Transform;
use crate::memory::{check_size, zeros};

/// Samples within this share of a step are at the same place. Headers round their coordinates.
const SAME_PLACE: f64 = 0.01;

/// A grid whose north is up, before it has values.
pub(crate) struct Frame {
    pub transform: Transform,
    pub columns: usize,
    pub rows: usize,
}

impl Frame {
    /// Covers all the files, as finely as the finest of them.
    pub(crate) fn covering(headers: &[&Header], room: usize) -> Result<Self> {
        let mut spacing = [f64::INFINITY; 2];
        let mut corners = Vec::new();
        for header in headers {
            let placement = header.placement();
            let own = placement.spacing();
            spacing = [0, 1].map(|axis| spacing[axis].min(own[axis]));
            corners.extend(corners_of(&placement, header.columns, header.rows, 0.0));
        }

        let [[west, east], [south, north]] = bounds(&corners);
        let count = |length: f64, step: f64| ((length / step).round() + 1.0) as usize;
        let columns = count(east - west, spacing[0]);
        let rows = count(north - south, spacing[1]);
        check_size(columns, rows, room)?;

        Ok(Self {
            transform: Transform::north_up([west, north], spacing),
            columns,
            rows,
        })
    }

    pub(crate) fn middle(&self) -> [f64; 2] {
        let half = |count: usize| (count - 1) as f64 / 2.0;
        self.transform
            .coordinates(half(self.columns), half(self.rows))
    }

    /// The frame's values, if it was made for this grid alone.
    pub(crate) fn holding_only(&self, mut grid: Grid, placement: &Transform) -> Result<Grid> {
        // The usual files need no second copy.
        if placement.rows_run_east() && [grid.columns, grid.rows] == [self.columns, self.rows] {
            if placement.is_south_first() {
                grid.reverse_rows();
            }
            return Ok(grid);
        }

        let mut whole = self.empty()?;
        self.lay(&grid, placement, &mut whole);
        Ok(whole)
    }

    /// All voids.
    pub(crate) fn empty(&self) -> Result<Grid> {
        let mut values = zeros(self.columns * self.rows)?;
        values.fill(f32::NAN);
        Ok(Grid {
            columns: self.columns,
            rows: self.rows,
            values,
        })
    }

    /// The columns and the rows that hold all of `part`, and a little more.
    pub(super) fn around(&self, part: &Grid, placement: &Transform) -> [Range<usize>; 2] {
        let corners = corners_of(placement, part.columns, part.rows, 0.5);
        let corners = corners.map(|corner| self.transform.column_and_row(corner));
        let [[left, right], [top, bottom]] = bounds(&corners);
        let covered = |first: f64, last: f64, count: usize| {
            (first as usize).min(count)..((last + 2.0) as usize).min(count)
        };
        [
            covered(left, right, self.columns),
            covered(top, bottom, self.rows),
        ]
    }

    /// Fills those voids of `whole` that `part` covers.
    pub(crate) fn lay(&self, part: &Grid, placement: &Transform, whole: &mut Grid) {
        let [columns, rows] = self.around(part, placement);

        let lines = whole.values.par_chunks_mut(self.columns).enumerate();
        lines
            .take(rows.end)
            .skip(rows.start)
            .for_each(|(row, line)| {
                for column in columns.clone() {
                    if line[column].is_nan() {
                        let place = self.transform.coordinates(column as f64, row as f64);
                        line[column] = value_at(part, placement.column_and_row(place));
                    }
                }
            });
    }
}

/// The coordinates of the four corners, `margin` steps beyond the outer samples.
fn corners_of(placement: &Transform, columns: usize, rows: usize, margin: f64) -> [[f64; 2]; 4] {
    let right = columns as f64 - 1.0 + margin;
    let bottom = rows as f64 - 1.0 + margin;
    [
        [-margin, -margin],
        [right, -margin],
        [-margin, bottom],
        [right, bottom],
    ]
    .map(|[column, row]| placement.coordinates(column, row))
}

/// For each axis, the least and the greatest.
fn bounds(points: &[[f64; 2]]) -> [[f64; 2]; 2] {
    [0, 1].map(|axis| {
        let along = points.iter().map(|point| point[axis]);
        let least = along.clone().fold(f64::INFINITY, f64::min);
        [least, along.fold(f64::NEG_INFINITY, f64::max)]
    })
}

/// The sample at a column and row, or a cubic between samples. NaN beyond the grid.
pub(super) fn value_at(grid: &Grid, [column, row]: [f64; 2]) -> f32 {
    let is_inside = |at: f64, count: usize| (-0.5..=count as f64 - 0.5).contains(&at);
    if !(is_inside(column, grid.columns) && is_inside(row, grid.rows)) {
        return f32::NAN;
    }

    let nearest_column = ((column + 0.5) as usize).min(grid.columns - 1);
    let nearest_row = ((row + 0.5) as usize).min(grid.rows - 1);
    let nearest = grid.at(nearest_column, nearest_row);
    let is_on = |at: f64, index: usize| (at - index as f64).abs() < SAME_PLACE;
    if is_on(column, nearest_column) && is_on(row, nearest_row) {
        return nearest;
    }

    let along_row = |row| cubic(column, grid.columns, |column| grid.at(column, row));
    let between = cubic(row, grid.rows, along_row);
    if between.is_nan() { nearest } else { between }
}

/// Catmull-Rom through `count` values, which go on straight beyond their ends.
fn cubic(at: f64, count: usize, value: impl Fn(usize) -> f32) -> f32 {
    if count == 1 {
        return value(0);
    }

    let index = (at as usize).min(count - 2);
    let t = (at - index as f64) as f32;
    let start = value(index);
    let end = value(index + 1);
    let rise = end - start;

    let start_slope = if index > 0 {
        (end - value(index - 1)) / 2.0
    } else {
        rise
    };
    let end_slope = if index + 2 < count {
        (value(index + 2) - start) / 2.0
    } else {
        rise
    };
    let bend = (1.0 - t) * (start_slope - rise) - t * (end_slope - rise);
    start + t * (rise + (1.0 - t) * bend)
}
