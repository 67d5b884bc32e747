//! A square grid of numbers, and the filters on it.

use rayon::prelude::*;

/// The samples that one thread takes at a time.
const BATCH: usize = 1 << 14;
/// The fewest rows that are worth handing to another thread.
const FEWEST_ROWS: usize = 32;

/// A square grid of numbers, row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    side: usize,
    pub(crate) values: Vec<f32>,
}

/// The Catmull-Rom weights of four samples in a row, for a place `t` of the way from the second to
/// the third.
#[inline]
pub(crate) fn cubic_weights(t: f32) -> [f32; 4] {
    let rest = 1.0 - t;
    let bulge = 0.5 * t * rest;
    [
        -bulge * rest,
        rest + bulge * (2.0 - 3.0 * t),
        t + bulge * (2.0 - 3.0 * rest),
        -bulge * t,
    ]
}

/// The value among 4 x 4 samples. Each axis has their indices, and the way from the second to the
/// third.
#[doc(hidden)]
#[inline(always)]
pub fn bicubic(
    (columns, tx): ([usize; 4], f32),
    (rows, ty): ([usize; 4], f32),
    at: impl Fn(usize, usize) -> f32,
) -> f32 {
    let across = cubic_weights(tx);
    let down = cubic_weights(ty);

    // Differences from one sample keep level ground exactly level.
    let base = at(columns[1], rows[1]);
    let row = |row: usize| {
        (0..4)
            .map(|i| across[i] * (at(columns[i], row) - base))
            .sum::<f32>()
    };
    base + (0..4).map(|i| down[i] * row(rows[i])).sum::<f32>()
}

impl Map {
    /// A map of these values.
    ///
    /// # Panics
    /// Unless `side` is at least 3 and there are `side * side` values.
    pub fn new(side: usize, values: Vec<f32>) -> Self {
        assert!(
            side >= 3 && values.len() == side * side,
            "a map is a square of at least 3 by 3"
        );
        Self { side, values }
    }

    /// A map of `value(column, row)`.
    ///
    /// # Panics
    /// Unless `side` is at least 3.
    pub fn from_fn(side: usize, value: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        let mut map = Self::new(side, vec![0.0; side * side]);
        map.update(|x, y, _| value(x, y));
        map
    }

    /// The samples along one edge.
    pub fn side(&self) -> usize {
        self.side
    }

    /// The values, row by row.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The value between samples, by a smooth curve through them. Beyond the edges it is that of
    /// the edge.
    #[inline(always)]
    pub fn cubic(&self, x: f64, y: f64) -> f32 {
        bicubic(self.taps(x), self.taps(y), |x, y| self.at(x, y))
    }

    /// As [`Self::cubic`], by straight lines, which never overshoot.
    #[inline(always)]
    pub fn linear(&self, x: f64, y: f64) -> f32 {
        let ([_, left, right, _], tx) = self.taps(x);
        let ([_, top, bottom, _], ty) = self.taps(y);

        let row = |row: usize| self.at(left, row) * (1.0 - tx) + self.at(right, row) * tx;
        row(top) * (1.0 - ty) + row(bottom) * ty
    }

    /// The four samples round a place on one axis, and its way from the second to the third.
    #[inline]
    pub(crate) fn taps(&self, at: f64) -> ([usize; 4], f32) {
        let last = self.side - 1;
        let at = at.clamp(0.0, last as f64);
        // A float turns into a u32 faster than into a usize.
        let cell = at as u32 as usize;

        let samples = [
            cell.saturating_sub(1),
            cell,
            (cell + 1).min(last),
            (cell + 2).min(last),
        ];
        (samples, (at - cell as f64) as f32)
    }

    #[inline]
    pub(crate) fn at(&self, x: usize, y: usize) -> f32 {
        self.values[y * self.side + x]
    }

    pub(crate) fn is_border(&self, x: usize, y: usize) -> bool {
        x == 0 || y == 0 || x == self.side - 1 || y == self.side - 1
    }

    /// The columns and rows along the four edges. Each corner comes twice.
    pub(crate) fn border(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let last = self.side - 1;
        (0..=last).flat_map(move |i| [(i, 0), (0, i), (i, last), (last, i)])
    }

    /// Sets each value to `change(column, row, value)`.
    pub(crate) fn update(&mut self, change: impl Fn(usize, usize, f32) -> f32 + Sync) {
        let rows = self.values.par_chunks_mut(self.side).enumerate();
        rows.with_min_len(FEWEST_ROWS)
            .for_each(|(y, row)| update_each(row, |x, value| change(x, y, value)));
    }

    /// Sets each value to `change(value, the other map's value)`.
    pub(crate) fn update_with(&mut self, other: &Self, change: impl Fn(f32, f32) -> f32 + Sync) {
        let batches = self.values.par_chunks_mut(BATCH);
        let others = other.values.par_chunks(BATCH);
        batches.zip(others).for_each(|(values, others)| {
            let others = &others[..values.len()];
            update_each(values, |i, value| change(value, others[i]));
        });
    }

    /// A map of `value` of the others' values at each sample.
    pub(crate) fn combine<const N: usize>(
        maps: [&Self; N],
        value: impl Fn([f32; N]) -> f32 + Sync,
    ) -> Self {
        let mut values = vec![0.0; maps[0].values.len()];
        let batches = values.par_chunks_mut(BATCH).enumerate();
        batches.for_each(|(batch, out)| {
            let inputs = maps.map(|map| &map.values[batch * BATCH..][..out.len()]);
            update_each(out, |i, _| value(std::array::from_fn(|map| inputs[map][i])));
        });
        Self::new(maps[0].side, values)
    }

    /// Every `step`-th sample of every `step`-th row, unfiltered.
    pub(crate) fn thinned(&self, step: usize) -> Self {
        let side = (self.side - 1) / step + 1;
        Self::from_fn(side, |x, y| self.at(x * step, y * step))
    }

    /// The same ground on another grid.
    pub(crate) fn resized(&self, side: usize) -> Self {
        let scale = (self.side - 1) as f64 / (side - 1) as f64;
        Self::from_fn(side, |x, y| self.linear(x as f64 * scale, y as f64 * scale))
    }

    /// The mean of each sample and its eight neighbours. The border stays as it is.
    pub(crate) fn smoothed(&self) -> Self {
        let side = self.side;
        let triples = |y: usize| self.values[y * side..][..side].array_windows::<3>();
        let sum = |[left, middle, right]: &[f32; 3]| left + middle + right;

        let mut smooth = self.clone();
        let rows = smooth.values.par_chunks_mut(side).enumerate();
        let inner_rows = rows.skip(1).take(side - 2);
        inner_rows.with_min_len(FEWEST_ROWS).for_each(|(y, out)| {
            let blocks = triples(y - 1).zip(triples(y)).zip(triples(y + 1));
            for (out, ((above, row), below)) in out[1..].iter_mut().zip(blocks) {
                *out = (sum(above) + sum(row) + sum(below)) / 9.0;
            }
        });
        smooth
    }

    /// Blurred by about a Gaussian of this deviation in samples: three box filters along each axis.
    pub(crate) fn blurred(mut self, deviation: f32) -> Self {
        let radius = (deviation as usize).clamp(1, self.side);
        for _axis in 0..2 {
            let rows = self.values.par_chunks_mut(self.side);
            rows.for_each_init(Vec::new, |sums, row| {
                for _ in 0..3 {
                    box_filter(row, radius, sums);
                }
            });
            self = self.transposed();
        }
        self
    }

    fn transposed(&self) -> Self {
        Self::from_fn(self.side, |x, y| self.at(y, x))
    }
}

/// Sets each value to `change(index, value)`. As a function's argument, `values` is known to
/// overlap nothing that `change` reads, which lets the loop be vectorised.
#[inline]
fn update_each(values: &mut [f32], change: impl Fn(usize, f32) -> f32) {
    for (index, value) in values.iter_mut().enumerate() {
        *value = change(index, *value);
    }
}

/// Sets each value to the mean of those within `radius` of it. `sums` is scratch.
fn box_filter(row: &mut [f32], radius: usize, sums: &mut Vec<f64>) {
    let mut sum = 0.0;
    sums.clear();
    sums.push(sum);
    sums.extend(row.iter().map(|&value| {
        sum += f64::from(value);
        sum
    }));

    let length = row.len();
    for (i, value) in row.iter_mut().enumerate() {
        let from = i.saturating_sub(radius);
        let to = (i + radius + 1).min(length);
        *value = ((sums[to] - sums[from]) / (to - from) as f64) as f32;
    }
}
