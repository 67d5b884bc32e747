//! Loading f64 coordinates into vectors.

use fearless_simd::prelude::*;

use crate::simd::{MAX_LANES, lanes, vectorized};

/// An f64 for each lane of a vector of f32. Parted so, their 64-bit results merge into one vector
/// without a shuffle.
#[derive(Clone, Copy)]
pub(crate) struct EvenOdd<S: Simd> {
    pub(super) even: S::f64s,
    pub(super) odd: S::f64s,
}

impl<S: Simd> EvenOdd<S> {
    #[inline(always)]
    pub(crate) fn splat(simd: S, value: f64) -> Self {
        let half = S::f64s::splat(simd, value);
        Self {
            even: half,
            odd: half,
        }
    }

    #[inline(always)]
    fn from_slice(simd: S, values: &[f64]) -> Self {
        let (low, high) = values.split_at(lanes::<S>() / 2);
        let low = S::f64s::from_slice(simd, low);
        let high = S::f64s::from_slice(simd, high);
        let (even, odd) = low.deinterleave(high);
        Self { even, odd }
    }

    #[inline(always)]
    pub(super) fn lane(&self, lane: usize) -> f64 {
        let half = if lane.is_multiple_of(2) {
            &self.even
        } else {
            &self.odd
        };
        half[lane / 2]
    }

    /// The bits of a bound on the magnitudes. Magnitudes order as their bits do, and NaN lies above
    /// them all.
    #[inline(always)]
    fn reach_bits(&self) -> S::i64s {
        (self.even.abs() + self.odd.abs()).bitcast::<S::i64s>() & i64::MAX
    }
}

/// Coordinates along one axis, in vectors.
pub(crate) struct Coordinates<S: Simd> {
    pub vectors: Vec<EvenOdd<S>>,
    /// No less than the largest magnitude, or NaN if there is one.
    pub reach: f64,
}

impl<S: Simd> Coordinates<S> {
    pub(crate) fn new() -> Self {
        Self {
            vectors: Vec::new(),
            reach: 0.0,
        }
    }

    pub(crate) fn load(&mut self, simd: S, values: &[f64]) {
        vectorized!(simd, {
            let count = values.len().div_ceil(lanes::<S>());
            self.vectors.resize(count, EvenOdd::splat(simd, 0.0));
            let mut reach_bits = S::i64s::splat(simd, 0);

            let whole = values.chunks_exact(lanes::<S>());
            let rest = whole.remainder();
            if !rest.is_empty()
                && let Some(last) = self.vectors.last_mut()
            {
                let mut padded = [0.0; MAX_LANES];
                padded[..rest.len()].copy_from_slice(rest);
                *last = EvenOdd::from_slice(simd, &padded[..lanes::<S>()]);
                reach_bits = last.reach_bits();
            }

            for (vector, values) in self.vectors.iter_mut().zip(whole) {
                *vector = EvenOdd::from_slice(simd, values);
                reach_bits = reach_bits.max(vector.reach_bits());
            }
            self.reach = f64::from_bits(reach_bits.reduce_max() as u64);
        });
    }

    /// Loads one vector, with `value` in every lane.
    pub(crate) fn load_one(&mut self, simd: S, value: f64) {
        self.load(simd, &[value; MAX_LANES][..lanes::<S>()]);
    }
}
