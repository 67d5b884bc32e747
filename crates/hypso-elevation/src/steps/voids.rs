//! Filling voids with a surface like a soap film, which meets their rims and has no peak or pit.

use rayon::prelude::*;

use super::grid::Grid;
use crate::error::Result;
use crate::memory::zeros;

/// The smoothing of one size of grid visits about this many voids at most, but each one once.
const VISITS: usize = 1 << 25;
/// The half-sized copy has settled all but the finest shapes, which need no more passes than this.
const MAX_PASSES: usize = 48;

/// Returns how many voids there were. If that is all of the grid, they stay.
pub(crate) fn fill(grid: &mut Grid) -> Result<usize> {
    let voids = Voids::of(grid);
    if voids.count == 0 || voids.count == grid.values.len() {
        return Ok(voids.count);
    }

    let mut half = halved(grid)?;
    fill(&mut half)?;
    let rows = grid.values.par_chunks_mut(grid.columns).enumerate();
    rows.for_each(|(row, values)| {
        for column in voids.in_row(row) {
            values[column] = enlarged(&half, column, row);
        }
    });
    drop(half);

    for _ in 0..(VISITS / voids.count).clamp(1, MAX_PASSES) {
        for row in 0..grid.rows {
            for column in voids.in_row(row) {
                grid.values[row * grid.columns + column] = mean_of_neighbours(grid, column, row);
            }
        }
    }
    Ok(voids.count)
}

/// A bit for each sample, with each row in words of its own.
struct Voids {
    words: Vec<u64>,
    words_in_row: usize,
    count: usize,
}

impl Voids {
    const WORD: usize = u64::BITS as usize;

    fn of(grid: &Grid) -> Self {
        let rows = grid.values.par_chunks(grid.columns);
        let words: Vec<u64> = rows
            .flat_map_iter(|row| row.chunks(Self::WORD).map(Self::word))
            .collect();
        Self {
            count: words.iter().map(|word| word.count_ones() as usize).sum(),
            words_in_row: grid.columns.div_ceil(Self::WORD),
            words,
        }
    }

    fn word(values: &[f32]) -> u64 {
        // Unlike `any`, this compiles to vector instructions.
        let has_void = values
            .iter()
            .fold(false, |found, value| found | value.is_nan());
        if !has_void {
            return 0;
        }
        let bits = values.iter().enumerate();
        bits.map(|(bit, value)| u64::from(value.is_nan()) << bit)
            .sum()
    }

    /// Their columns.
    fn in_row(&self, row: usize) -> impl Iterator<Item = usize> {
        let words = &self.words[row * self.words_in_row..][..self.words_in_row];
        let with_voids = words.iter().enumerate().filter(|(_, word)| **word != 0);
        with_voids.flat_map(|(index, &word)| {
            let bits = (0..Self::WORD).filter(move |bit| word >> bit & 1 == 1);
            bits.map(move |bit| index * Self::WORD + bit)
        })
    }
}

/// Each sample is the mean of those of four that are known, or a void if none is.
fn halved(grid: &Grid) -> Result<Grid> {
    let columns = grid.columns.div_ceil(2);
    let rows = grid.rows.div_ceil(2);
    let mut values = zeros(columns * rows)?;

    let pairs_of_rows = grid.values.par_chunks(2 * grid.columns);
    values
        .par_chunks_mut(columns)
        .zip(pairs_of_rows)
        .for_each(|(means, pair)| {
            let upper = &pair[..grid.columns];
            let lower = &pair[pair.len() - grid.columns..];

            for (column, mean) in means.iter_mut().enumerate() {
                let left = 2 * column;
                let right = (left + 1).min(grid.columns - 1);
                *mean = mean_of_known([upper[left], upper[right], lower[left], lower[right]]);
            }
        });
    Ok(Grid {
        columns,
        rows,
        values,
    })
}

fn mean_of_known(four: [f32; 4]) -> f32 {
    let sum: f32 = four.iter().sum();
    if !sum.is_nan() {
        return sum / 4.0;
    }
    let known = four.into_iter().filter(|value| !value.is_nan());
    known.clone().sum::<f32>() / known.count() as f32
}

/// A half-sized grid at a sample of the whole one, which lies a quarter step from its nearest.
fn enlarged(half: &Grid, column: usize, row: usize) -> f32 {
    let near_and_far = |index: usize, count: usize| {
        let near = index / 2;
        let far = if index.is_multiple_of(2) {
            near.saturating_sub(1)
        } else {
            near + 1
        };
        [near, far.min(count - 1)]
    };
    let blend = |[near, far]: [f32; 2]| near + (far - near) / 4.0;

    let columns = near_and_far(column, half.columns);
    let along_row = |row| blend(columns.map(|column| half.at(column, row)));
    blend(near_and_far(row, half.rows).map(along_row))
}

fn mean_of_neighbours(grid: &Grid, column: usize, row: usize) -> f32 {
    let north = grid.at(column, row.saturating_sub(1));
    let south = grid.at(column, (row + 1).min(grid.rows - 1));
    let east = grid.at((column + 1).min(grid.columns - 1), row);
    let west = grid.at(column.saturating_sub(1), row);
    (north + south + east + west) / 4.0
}
