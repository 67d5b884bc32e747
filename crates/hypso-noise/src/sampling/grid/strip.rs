//! Summing the octaves of some columns of a grid, row by row.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::rows::{RowPositions, Rows};
use super::scratch::make_room;
use crate::basis::interpolated::{Face, Span};
use crate::basis::{Basis, specialized};
use crate::cells::{AxisPosition, Coordinates, locate};
use crate::fractal::Fractal;
use crate::plan::Plan;
use crate::simd::{Floats, Words, lanes, splat, store_some, vectorized};

/// What each octave knows of a strip's columns, octave by octave.
pub(super) struct Strip<S: Simd> {
    /// The strip's width, in vectors.
    vectors: usize,
    columns: Vec<AxisPosition<S>>,
    /// Where the xy slice lies along the third and fourth axes.
    depths: Vec<[AxisPosition<S>; 2]>,
    spans: Vec<Span<S>>,
    /// The sum of the spans' levels before each octave, and after the last.
    levels: Vec<Floats<S>>,
    /// They are kept because the next row of cells has them as its low faces.
    high_faces: Vec<Face<S>>,
    /// The key along y that each octave's high faces were made for.
    high_keys: Vec<Option<u32>>,
}

/// The row that is being summed.
#[derive(Clone, Copy)]
struct Row<'a, S: Simd> {
    plan: &'a Plan,
    /// The plan's, as a constant.
    fractal: Fractal,
    /// For each octave, the vector of rows that holds this one.
    positions: &'a [RowPositions<S>],
    lane: usize,
}

impl<S: Simd> Strip<S> {
    pub(super) fn new() -> Self {
        Self {
            vectors: 0,
            columns: Vec::new(),
            depths: Vec::new(),
            spans: Vec::new(),
            levels: Vec::new(),
            high_faces: Vec::new(),
            high_keys: Vec::new(),
        }
    }

    pub(super) fn locate_columns(&mut self, simd: S, plan: &Plan, xs: &Coordinates<S>) {
        self.resize(simd, plan.octaves.len(), xs.vectors.len());

        let by_octave = self.columns.chunks_exact_mut(self.vectors);
        for (octave, columns) in plan.octaves.iter().zip(by_octave) {
            locate(simd, &octave.planes[0], plan.needs, xs, columns);
        }
    }

    fn resize(&mut self, simd: S, octaves: usize, vectors: usize) {
        let zero = || splat(simd, 0.0);
        let position = || AxisPosition::zero(simd);
        let face = || Face::zero(simd);
        let span = || Span::new(face(), face());

        make_room(&mut self.columns, octaves * vectors, position);
        make_room(&mut self.depths, octaves, || [position(); 2]);
        make_room(&mut self.spans, octaves * vectors, span);
        make_room(&mut self.levels, (octaves + 1) * vectors, zero);
        make_room(&mut self.high_faces, octaves * vectors, face);
        make_room(&mut self.high_keys, octaves, || None);

        self.vectors = vectors;
        self.levels[..vectors].fill(zero());
    }

    /// Places the xy slice along the third axis, for a `depth` of 0, or the fourth.
    pub(super) fn locate_slice(&mut self, simd: S, plan: &Plan, depth: usize, at: &Coordinates<S>) {
        for (octave, depths) in plan.octaves.iter().zip(&mut self.depths) {
            let planes = &octave.planes[2 + depth];
            locate(simd, planes, plan.needs, at, &mut depths[depth..]);
        }
    }

    /// `out` gives the strip's part of each row of one slice.
    pub(super) fn fill<'a>(
        &mut self,
        simd: S,
        plan: &Plan,
        rows: &Rows<S>,
        out: impl Iterator<Item = &'a mut [f32]>,
    ) {
        self.high_keys.fill(None);

        // Each kind of sum gets a kernel of its own, with no branch in its inner loop. Eight
        // vectors at once hide a multiply-add's latency and stay in registers; nine serve a chunk
        // with a border. A multifractal holds a weight beside each sum, so it takes half as many.
        match plan.summation.fractal {
            Fractal::Fbm => vectorized!(simd, {
                self.sum_rows::<8, 9>(simd, plan, Fractal::Fbm, rows, out);
            }),
            Fractal::Billow | Fractal::Ridged => vectorized!(simd, {
                self.sum_rows::<8, 9>(simd, plan, Fractal::Billow, rows, out);
            }),
            multi => vectorized!(simd, {
                self.sum_rows::<4, 5>(simd, plan, multi, rows, out);
            }),
        }
    }

    /// Sums `GROUP` vectors of a row at once, or `LAST_GROUP` where just that many are left.
    #[inline(always)]
    fn sum_rows<'a, const GROUP: usize, const LAST_GROUP: usize>(
        &mut self,
        simd: S,
        plan: &Plan,
        fractal: Fractal,
        rows: &Rows<S>,
        out: impl Iterator<Item = &'a mut [f32]>,
    ) {
        let octaves = plan.octaves.len();
        for (index, out) in out.enumerate() {
            let vector = index / lanes::<S>();
            let row = Row {
                plan,
                fractal,
                positions: &rows.positions[vector * octaves..][..octaves],
                lane: index % lanes::<S>(),
            };
            self.move_to_row(simd, row, rows.crossings[vector][row.lane]);

            let mut first = 0;
            while first < self.vectors {
                let left = self.vectors - first;
                if left == LAST_GROUP {
                    self.sum_group::<LAST_GROUP>(simd, row, first, out);
                    first += LAST_GROUP;
                } else if left >= GROUP {
                    self.sum_group::<GROUP>(simd, row, first, out);
                    first += GROUP;
                } else {
                    self.sum_group::<1>(simd, row, first, out);
                    first += 1;
                }
            }
        }
    }

    /// Renews the spans of each octave that has a bit in `crossings`.
    #[inline(always)]
    fn move_to_row(&mut self, simd: S, row: Row<'_, S>, mut crossings: u32) {
        let coarsest = crossings.trailing_zeros() as usize;
        while crossings != 0 {
            let octave = crossings.trailing_zeros() as usize;
            let low_key = row.positions[octave].y.low_key[row.lane];
            let high_key = row.positions[octave].y.high_key[row.lane];
            if row.plan.basis == Basis::Perlin {
                self.enter_cells::<true>(simd, row.plan, octave, low_key, high_key);
            } else {
                self.enter_cells::<false>(simd, row.plan, octave, low_key, high_key);
            }
            crossings &= crossings - 1;
        }

        let octaves = row.positions.len();
        if row.fractal == Fractal::Fbm && coarsest < octaves {
            self.sum_levels(coarsest..octaves);
        }
    }

    /// Moves one octave's spans into the cells between two planes along y.
    #[inline(never)]
    fn enter_cells<const GRADIENTS: bool>(
        &mut self,
        simd: S,
        plan: &Plan,
        octave: usize,
        low_key: u32,
        high_key: u32,
    ) {
        let range = octave * self.vectors..(octave + 1) * self.vectors;
        let columns = &self.columns[range.clone()];
        let [z, w] = &self.depths[octave];
        let spans = &mut self.spans[range.clone()];
        let faces = &mut self.high_faces[range];

        let has_low_faces = self.high_keys[octave] == Some(low_key);
        self.high_keys[octave] = Some(high_key);

        let lattice = plan.lattice();
        let gain = if plan.summation.in_parts {
            plan.octaves[octave].gain
        } else {
            1.0
        };
        specialized!(simd, lattice, {
            let gain = splat(simd, gain);
            let low_key = Words::<S>::splat(simd, low_key);
            let high_key = Words::<S>::splat(simd, high_key);

            // A face does not read its position along y, so x stands in for that.
            if !has_low_faces {
                for (x, face) in columns.iter().zip(&mut *faces) {
                    *face = Face::new::<GRADIENTS>(simd, lattice, &[x, x, z, w], low_key, gain);
                }
            }
            for ((x, span), face) in columns.iter().zip(spans).zip(faces) {
                let high = Face::new::<GRADIENTS>(simd, lattice, &[x, x, z, w], high_key, gain);
                *span = Span::new(*face, high);
                *face = high;
            }
        });
    }

    #[inline(always)]
    fn sum_levels(&mut self, octaves: Range<usize>) {
        let vectors = self.vectors;
        let range = octaves.start * vectors..octaves.end * vectors;
        let levels = &mut self.levels[range.start..range.end + vectors];
        for (i, span) in self.spans[range].iter().enumerate() {
            levels[i + vectors] = levels[i] + span.level();
        }
    }

    /// Sums the octaves of some vectors of a row, from vector `first` on.
    #[inline(always)]
    fn sum_group<const VECTORS: usize>(
        &self,
        simd: S,
        row: Row<'_, S>,
        first: usize,
        out: &mut [f32],
    ) {
        let summation = row.plan.summation;
        // The remainder shows the compiler that no bounds check is needed.
        let lane = row.lane % lanes::<S>();

        let mut totals = [summation.begin(simd); VECTORS];
        let by_octave = self.spans.chunks_exact(self.vectors);
        for (RowPositions { y, gain }, spans) in row.positions.iter().zip(by_octave) {
            let spans = &spans[first..first + VECTORS];
            let fraction = splat(simd, y.fraction[lane]);
            let fade = splat(simd, y.fade[lane]);
            for i in 0..VECTORS {
                if row.fractal == Fractal::Fbm {
                    let parts = spans[i].parts(fraction, fade);
                    totals[i].sum = parts.add_all_but_level(totals[i].sum);
                } else {
                    let noise = spans[i].at(fraction, fade);
                    summation.add(row.fractal, &mut totals[i], noise, *gain);
                }
            }
        }

        if row.fractal == Fractal::Fbm {
            let after_last_octave = row.positions.len() * self.vectors;
            let levels = &self.levels[after_last_octave + first..][..VECTORS];
            for (total, &level) in totals.iter_mut().zip(levels) {
                total.sum += level;
            }
        }
        if !summation.is_plain() {
            for i in 0..VECTORS {
                totals[i].sum = summation.add_rest_and_clamp(totals[i]);
            }
        }

        // Only the last vector can pass the end of the row.
        let (whole, last) = out[first * lanes::<S>()..].split_at_mut((VECTORS - 1) * lanes::<S>());
        for i in 0..VECTORS - 1 {
            let out = &mut whole[i * lanes::<S>()..][..lanes::<S>()];
            totals[i].sum.store_slice(out);
        }
        store_some::<S>(totals[VECTORS - 1].sum, last);
    }
}
