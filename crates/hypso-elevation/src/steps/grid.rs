//! Values in rows.

use rayon::prelude::*;

/// The values that one thread takes at a time.
pub(super) const BATCH: usize = 1 << 16;

/// NaN marks a void.
pub(crate) struct Grid {
    pub columns: usize,
    pub rows: usize,
    pub values: Vec<f32>,
}

impl Grid {
    pub(super) fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.columns + column]
    }

    pub(super) fn reverse_rows(&mut self) {
        let (north, south) = self.values.split_at_mut(self.rows / 2 * self.columns);
        for (upper, lower) in north
            .chunks_mut(self.columns)
            .zip(south.rchunks_mut(self.columns))
        {
            upper.swap_with_slice(lower);
        }
    }
}

/// The least and the greatest of some values. With no values, the least is the greater.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    pub least: f32,
    pub greatest: f32,
}

impl Extent {
    const EMPTY: Self = Self {
        least: f32::INFINITY,
        greatest: f32::NEG_INFINITY,
    };

    /// NaN is left out.
    pub(crate) fn of(values: &[f32]) -> Self {
        Self::of_all_but(values, f32::NAN)
    }

    pub(super) fn of_all_but(values: &[f32], left_out: f32) -> Self {
        let batches = values
            .par_chunks(BATCH)
            .map(|batch| Self::of_batch(batch, left_out));
        batches.reduce(|| Self::EMPTY, Self::union)
    }

    /// Separate extents for each of some lanes let the loop compile to vector instructions.
    fn of_batch(values: &[f32], left_out: f32) -> Self {
        const LANES: usize = 16;
        let mut least = [f32::INFINITY; LANES];
        let mut greatest = [f32::NEG_INFINITY; LANES];

        let (groups, rest) = values.as_chunks::<LANES>();
        let mut last_group = [f32::NAN; LANES];
        last_group[..rest.len()].copy_from_slice(rest);

        for groups in [groups, &[last_group]] {
            for group in groups {
                for lane in 0..LANES {
                    let value = if group[lane] == left_out {
                        f32::NAN
                    } else {
                        group[lane]
                    };
                    least[lane] = if value < least[lane] {
                        value
                    } else {
                        least[lane]
                    };
                    greatest[lane] = if value > greatest[lane] {
                        value
                    } else {
                        greatest[lane]
                    };
                }
            }
        }

        Self {
            least: least.into_iter().fold(f32::INFINITY, f32::min),
            greatest: greatest.into_iter().fold(f32::NEG_INFINITY, f32::max),
        }
    }

    fn union(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
        }
    }

    pub(crate) fn span(self) -> f32 {
        self.greatest - self.least
    }
}

/// Passes every value through `change`.
pub(super) fn change_each(values: &mut [f32], change: impl Fn(f32) -> f32 + Sync) {
    values.par_chunks_mut(BATCH).for_each(|batch| {
        for value in batch {
            *value = change(*value);
        }
    });
}
