//! Where a grid's rows lie in the lattice.

use fearless_simd::prelude::*;

use super::scratch::make_room;
use crate::basis::interpolated::term;
use crate::basis::{Basis, specialized};
use crate::cells::{AxisPosition, Coordinates, InCell, locate};
use crate::plan::Plan;
use crate::simd::{Words, lanes, splat, vectorized};

/// Where a vector of rows lies in one octave.
#[derive(Clone, Copy)]
pub(super) struct RowPositions<S: Simd> {
    pub y: InCell<S>,
    pub gain: f32,
}

impl<S: Simd> RowPositions<S> {
    #[inline(always)]
    fn new(y: &AxisPosition<S>, gain: f32) -> Self {
        let y = InCell::new(y);
        Self { y, gain }
    }
}

pub(super) struct Rows<S: Simd> {
    /// Room for what [`locate`] finds.
    located: Vec<AxisPosition<S>>,
    /// For each vector of rows, one for each octave.
    pub positions: Vec<RowPositions<S>>,
    /// For each row, a bit for each octave in which it enters new cells.
    pub crossings: Vec<Words<S>>,
}

impl<S: Simd> Rows<S> {
    pub(super) fn new() -> Self {
        Self {
            located: Vec::new(),
            positions: Vec::new(),
            crossings: Vec::new(),
        }
    }

    pub(super) fn locate(&mut self, simd: S, plan: &Plan, ys: &Coordinates<S>) {
        let octaves = plan.octaves.len();
        let vectors = ys.vectors.len();
        let none = Words::<S>::splat(simd, 0);

        let blank = || AxisPosition::zero(simd);
        make_room(&mut self.located, vectors, blank);
        make_room(&mut self.positions, vectors * octaves, || {
            RowPositions::new(&blank(), 0.0)
        });
        self.crossings.clear();
        self.crossings.resize(vectors, none);

        for (index, octave) in plan.octaves.iter().enumerate() {
            locate(simd, &octave.planes[1], plan.needs, ys, &mut self.located);

            let by_vector = self.positions.chunks_exact_mut(octaves);
            let vectors = self.located.iter().zip(by_vector).zip(&mut self.crossings);
            vectorized!(simd, {
                let mut last_low = none;
                let mut last_high = none;
                for ((y, positions), crossings) in vectors {
                    let rows = RowPositions::new(y, octave.gain);
                    positions[index] = rows;

                    let same_low = equals_lane_before::<S>(last_low, rows.y.low_key);
                    let same_high = equals_lane_before::<S>(last_high, rows.y.high_key);
                    let octave_bit = Words::<S>::splat(simd, 1 << index);
                    *crossings |= (same_low & same_high).select(none, octave_bit);

                    last_low = rows.y.low_key;
                    last_high = rows.y.high_key;
                }
            });
        }

        // The first row enters new cells in every octave.
        self.crossings[0][0] = ((1u64 << octaves) - 1) as u32;
    }

    /// Samples one column of a 2D grid, with the rows in the lanes. `out` starts at its first
    /// sample.
    pub(super) fn sample_column(
        &mut self,
        simd: S,
        plan: &Plan,
        x: &Coordinates<S>,
        out: &mut [f32],
        width: usize,
    ) {
        let summation = plan.summation;
        let octaves = plan.octaves.len();
        let lattice = plan.lattice();

        make_room(&mut self.located, octaves, || AxisPosition::zero(simd));
        for (index, octave) in plan.octaves.iter().enumerate() {
            let located = &mut self.located[index..];
            locate(simd, &octave.planes[0], plan.needs, x, located);
        }

        specialized!(simd, lattice, {
            for (vector, out) in out.chunks_mut(lanes::<S>() * width).enumerate() {
                let by_octave = &self.positions[vector * octaves..][..octaves];
                let mut total = summation.begin(simd);
                for (rows, x) in by_octave.iter().zip(&self.located) {
                    let y = &rows.y.position();
                    let at = &[x, y, y, y];
                    let parts_gain = summation.in_parts.then_some(splat(simd, rows.gain));
                    let term = match plan.basis {
                        Basis::Perlin => term::<S, true>(simd, lattice, at, parts_gain),
                        _ => term::<S, false>(simd, lattice, at, parts_gain),
                    };
                    summation.add_term(summation.fractal, &mut total, &term, rows.gain);
                }

                let values = summation.finish(total);
                for (row, value) in out.chunks_mut(width).zip(values.as_slice()) {
                    row[0] = *value;
                }
            }
        });
    }
}

/// Whether each lane of `keys` equals the one before it. Before the first comes the last of
/// `earlier`.
#[inline(always)]
fn equals_lane_before<S: Simd>(earlier: Words<S>, keys: Words<S>) -> S::mask32s {
    let before = match lanes::<S>() {
        4 => earlier.slide::<3>(keys),
        8 => earlier.slide::<7>(keys),
        _ => earlier.slide::<15>(keys),
    };
    before.simd_eq(keys)
}
