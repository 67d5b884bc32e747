//! Reading a map at every column and row of another grid, with the bits of reading each place.
//!
//! The blend along x is shared by all rows that lie between the same two of the map's.

use crate::map::{Map, cubic_weights};

/// Four numbers for each column of the grid.
struct Four([Vec<f32>; 4]);

/// A row of the map, and its samples round each column.
type TappedRow = (Option<usize>, Four);

impl Four {
    fn zero(width: usize) -> Self {
        Self(std::array::from_fn(|_| vec![0.0; width]))
    }

    fn set(&mut self, column: usize, values: [f32; 4]) {
        for (own, value) in self.0.iter_mut().zip(values) {
            own[column] = value;
        }
    }

    /// Cut to a known length, so that a loop over them needs no checks.
    #[inline(always)]
    fn slices(&self, width: usize) -> [&[f32]; 4] {
        let [a, b, c, d] = &self.0;
        [&a[..width], &b[..width], &c[..width], &d[..width]]
    }
}

/// Counts from `bases`, as [`crate::bicubic`] does.
fn blend_across(taps: &Four, bases: &[f32], weights: &Four, out: &mut [f32]) {
    let taps = taps.slices(out.len());
    let weights = weights.slices(out.len());
    let bases = &bases[..out.len()];
    for x in 0..out.len() {
        let term = |tap: usize| weights[tap][x] * (taps[tap][x] - bases[x]);
        out[x] = term(0) + term(1) + term(2) + term(3);
    }
}

fn blend_down(blends: &Four, bases: &[f32], weights: [f32; 4], out: &mut [f32]) {
    let blends = blends.slices(out.len());
    let bases = &bases[..out.len()];
    for x in 0..out.len() {
        let term = |row: usize| weights[row] * blends[row][x];
        out[x] = bases[x] + (term(0) + term(1) + term(2) + term(3));
    }
}

impl Map {
    /// [`Self::cubic`] at every x of every y.
    #[doc(hidden)]
    pub fn cubic_on_grid(&self, [xs, ys]: [&[f64]; 2]) -> Vec<f32> {
        let width = xs.len();
        let columns: Vec<_> = xs.iter().map(|&x| self.taps(x)).collect();
        let mut across = Four::zero(width);
        for (column, &(_, t)) in columns.iter().enumerate() {
            across.set(column, cubic_weights(t));
        }

        let mut values = vec![0.0; width * ys.len()];
        let mut tapped: [TappedRow; 4] = std::array::from_fn(|_| (None, Four::zero(width)));
        let mut blends = Four::zero(width);
        let mut blended = None;
        for (&y, out) in ys.iter().zip(values.chunks_exact_mut(width.max(1))) {
            let (rows, t) = self.taps(y);
            // Four rows in a row never share a slot.
            let bases = rows[1] % 4;
            if blended.replace(rows) != Some(rows) {
                for row in rows {
                    self.tap_row(row, &columns, &mut tapped[row % 4]);
                }
                for (blend, row) in blends.0.iter_mut().zip(rows) {
                    blend_across(&tapped[row % 4].1, &tapped[bases].1.0[1], &across, blend);
                }
            }
            blend_down(&blends, &tapped[bases].1.0[1], cubic_weights(t), out);
        }
        values
    }

    /// Fetches each column's four samples of a row, unless they are there already.
    fn tap_row(&self, row: usize, columns: &[([usize; 4], f32)], (held, taps): &mut TappedRow) {
        if held.replace(row) == Some(row) {
            return;
        }

        let samples = &self.values[row * self.side()..][..self.side()];
        for (tap, values) in taps.0.iter_mut().enumerate() {
            for (value, (at, _)) in values.iter_mut().zip(columns) {
                *value = samples[at[tap]];
            }
        }
    }

    /// [`Self::linear`] at every x of every y.
    #[doc(hidden)]
    pub fn linear_on_grid(&self, [xs, ys]: [&[f64]; 2]) -> Vec<f32> {
        let columns: Vec<_> = xs.iter().map(|&x| self.taps(x)).collect();
        let blend = |y: usize| -> Vec<f32> {
            let between = |&([_, left, right, _], t): &([usize; 4], f32)| {
                self.at(left, y) * (1.0 - t) + self.at(right, y) * t
            };
            columns.iter().map(between).collect()
        };

        let mut values = Vec::with_capacity(xs.len() * ys.len());
        let [mut above, mut below] = [Vec::new(), Vec::new()];
        let mut blended = None;
        for &y in ys {
            let ([_, top, bottom, _], t) = self.taps(y);
            match blended.replace([top, bottom]) {
                Some([last_top, _]) if last_top == top => {}
                Some([_, last_bottom]) if last_bottom == top => {
                    above = std::mem::replace(&mut below, blend(bottom));
                }
                _ => [above, below] = [blend(top), blend(bottom)],
            }

            let pairs = above.iter().zip(&below);
            values.extend(pairs.map(|(above, below)| above * (1.0 - t) + below * t));
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_has_the_bits_of_its_places() {
        let map = Map::from_fn(9, |x, y| ((x * 37 + y * y * 11) % 23) as f32 / 7.0 - 1.0);
        let xs: Vec<_> = (-5..40).map(|x| f64::from(x) * 0.27).collect();
        let ys = [-3.0, 0.0, 0.4, 0.9, 1.2, 5.5, 2.1, 7.7, 8.0, 12.0];

        let places = || ys.iter().flat_map(|&y| xs.iter().map(move |&x| (x, y)));
        let bits = |values: Vec<f32>| values.into_iter().map(f32::to_bits).collect::<Vec<_>>();
        assert_eq!(
            bits(map.cubic_on_grid([&xs, &ys])),
            bits(places().map(|(x, y)| map.cubic(x, y)).collect())
        );
        assert_eq!(
            bits(map.linear_on_grid([&xs, &ys])),
            bits(places().map(|(x, y)| map.linear(x, y)).collect())
        );
    }
}
