//! Summing the octaves of some columns of a grid, row by row.

use std::ops::Range;

use fearless_simd::prelude::*;

use super::make_room;
use super::rows::{RowPlaces, Rows};
use crate::basis::interpolated::{Face, Span};
use crate::basis::specialized;
use crate::cells::{Coordinates, Spot, locate};
use crate::noise::Recipe;
use crate::simd::{Floats, Words, lanes, splat, store_some, vectorized};
use crate::{Basis, Fractal};

/// What each octave knows of a strip's columns, octave by octave.
pub(super) struct Strip<S: Simd> {
    vectors: usize,
    columns: Vec<Spot<S>>,
    /// Where the plane lies along the third and fourth axes.
    depths: Vec<[Spot<S>; 2]>,
    spans: Vec<Span<S>>,
    /// The sum of the spans' levels before each octave, and after the last.
    levels: Vec<Floats<S>>,
    /// With their key. They are kept because the next row of cells has them as its low faces.
    high_faces: Vec<Face<S>>,
    high_keys: Vec<Option<u32>>,
}

impl<S: Simd> Strip<S> {
    pub(super) fn new() -> Self {
        let (columns, depths, spans, levels, high_faces, high_keys) = Default::default();
        Self {
            vectors: 0,
            columns,
            depths,
            spans,
            levels,
            high_faces,
            high_keys,
        }
    }

    pub(super) fn locate_columns(&mut self, simd: S, recipe: &Recipe, xs: &Coordinates<S>) {
        let (octaves, vectors) = (recipe.octaves.len(), xs.vectors.len());
        make_room(&mut self.columns, octaves * vectors, || Spot::zero(simd));
        make_room(&mut self.depths, octaves, || [Spot::zero(simd); 2]);
        make_room(&mut self.spans, octaves * vectors, || {
            Span::new(Face::zero(simd), Face::zero(simd))
        });
        make_room(&mut self.levels, (octaves + 1) * vectors, || {
            splat(simd, 0.0)
        });
        make_room(&mut self.high_faces, octaves * vectors, || Face::zero(simd));
        make_room(&mut self.high_keys, octaves, || None);
        self.vectors = vectors;
        self.levels[..vectors].fill(splat(simd, 0.0));
        for (octave, columns) in recipe
            .octaves
            .iter()
            .zip(self.columns.chunks_exact_mut(vectors))
        {
            locate(simd, &octave.rulers[0], recipe.needs, xs, columns);
        }
    }

    /// Places the plane along the third axis, for a `depth` of 0, or the fourth.
    pub(super) fn locate_plane(
        &mut self,
        simd: S,
        recipe: &Recipe,
        depth: usize,
        at: &Coordinates<S>,
    ) {
        for (octave, depths) in recipe.octaves.iter().zip(&mut self.depths) {
            locate(
                simd,
                &octave.rulers[2 + depth],
                recipe.needs,
                at,
                &mut depths[depth..],
            );
        }
    }

    /// `out` gives the strip's part of each row of one plane.
    pub(super) fn fill<'a>(
        &mut self,
        simd: S,
        recipe: &Recipe,
        rows: &Rows<S>,
        out: impl Iterator<Item = &'a mut [f32]>,
    ) {
        self.high_keys.fill(None);
        // Each kind of sum gets a kernel of its own, with no branch in its inner loop. Eight vectors at once hide a
        // multiply-add's latency and stay in registers; nine serve a chunk with a border.
        match recipe.summation.fractal {
            Fractal::Fbm => vectorized!(
                simd,
                self.sum_rows::<8, 9>(simd, recipe, Fractal::Fbm, rows, out)
            ),
            Fractal::Billow | Fractal::Ridged => {
                vectorized!(
                    simd,
                    self.sum_rows::<8, 9>(simd, recipe, Fractal::Billow, rows, out)
                )
            }
            multi => vectorized!(simd, self.sum_rows::<4, 5>(simd, recipe, multi, rows, out)),
        }
    }

    /// Moves one octave's spans into the cells between two planes.
    #[inline(never)]
    fn enter_cells<const GRADIENTS: bool>(
        &mut self,
        simd: S,
        recipe: &Recipe,
        octave: usize,
        keys: [u32; 2],
    ) {
        let range = octave * self.vectors..(octave + 1) * self.vectors;
        let (columns, [z, w], space) = (
            &self.columns[range.clone()],
            &self.depths[octave],
            recipe.space(),
        );
        let (spans, faces) = (&mut self.spans[range.clone()], &mut self.high_faces[range]);
        let has_low_faces = self.high_keys[octave].replace(keys[1]) == Some(keys[0]);
        let gain = if recipe.summation.in_parts {
            recipe.octaves[octave].gain
        } else {
            1.0
        };
        specialized!(simd, space, {
            // A face does not read its place along y.
            let (gain, [low, high]) = (
                splat(simd, gain),
                [
                    Words::<S>::splat(simd, keys[0]),
                    Words::<S>::splat(simd, keys[1]),
                ],
            );
            if !has_low_faces {
                for (x, face) in columns.iter().zip(&mut *faces) {
                    *face = Face::new::<GRADIENTS>(simd, space, &[x, x, z, w], low, gain);
                }
            }
            for ((x, span), face) in columns.iter().zip(spans).zip(faces) {
                let high = Face::new::<GRADIENTS>(simd, space, &[x, x, z, w], high, gain);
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

    #[inline(always)]
    fn sum_rows<'a, const GROUP: usize, const LAST_GROUP: usize>(
        &mut self,
        simd: S,
        recipe: &Recipe,
        fractal: Fractal,
        rows: &Rows<S>,
        out: impl Iterator<Item = &'a mut [f32]>,
    ) {
        let octaves = recipe.octaves.len();
        for (row, out) in out.enumerate() {
            let (vector, lane) = (row / lanes::<S>(), row % lanes::<S>());
            let (places, mut crossings) = (
                &rows.places[vector * octaves..][..octaves],
                rows.crossings[vector][lane],
            );
            let coarsest = crossings.trailing_zeros() as usize;
            while crossings != 0 {
                let octave = crossings.trailing_zeros() as usize;
                let keys = [places[octave].keys[0][lane], places[octave].keys[1][lane]];
                if recipe.basis == Basis::Perlin {
                    self.enter_cells::<true>(simd, recipe, octave, keys);
                } else {
                    self.enter_cells::<false>(simd, recipe, octave, keys);
                }
                crossings &= crossings - 1;
            }
            if fractal == Fractal::Fbm && coarsest < octaves {
                self.sum_levels(coarsest..octaves);
            }
            let (row, mut first) = (
                Row {
                    recipe,
                    fractal,
                    places,
                    lane,
                },
                0,
            );
            while first < self.vectors {
                first += match self.vectors - first {
                    left if left == LAST_GROUP => {
                        self.sum_group::<LAST_GROUP>(simd, row, first, out)
                    }
                    left if left >= GROUP => self.sum_group::<GROUP>(simd, row, first, out),
                    _ => self.sum_group::<1>(simd, row, first, out),
                };
            }
        }
    }

    /// Sums the octaves of some vectors of a row, and returns how many.
    #[inline(always)]
    fn sum_group<const VECTORS: usize>(
        &self,
        simd: S,
        row: Row<'_, S>,
        first: usize,
        out: &mut [f32],
    ) -> usize {
        let (summation, lane) = (row.recipe.summation, row.lane % lanes::<S>());
        let mut totals = [summation.begin(simd); VECTORS];
        for (place, spans) in row.places.iter().zip(self.spans.chunks_exact(self.vectors)) {
            let spans = &spans[first..first + VECTORS];
            let (fraction, fade) = (
                splat(simd, place.fraction[lane]),
                splat(simd, place.fade[lane]),
            );
            for i in 0..VECTORS {
                if row.fractal == Fractal::Fbm {
                    totals[i].sum = spans[i]
                        .parts(fraction, fade)
                        .add_all_but_level(totals[i].sum);
                } else {
                    summation.add(
                        row.fractal,
                        &mut totals[i],
                        spans[i].at(fraction, fade),
                        place.gain,
                    );
                }
            }
        }
        if row.fractal == Fractal::Fbm {
            for (total, &level) in totals
                .iter_mut()
                .zip(&self.levels[row.places.len() * self.vectors + first..][..VECTORS])
            {
                total.sum += level;
            }
        }
        if !summation.is_plain() {
            for i in 0..VECTORS {
                totals[i].sum = summation.round_off(totals[i]);
            }
        }
        let (whole, last) = out[first * lanes::<S>()..].split_at_mut((VECTORS - 1) * lanes::<S>());
        for i in 0..VECTORS - 1 {
            totals[i]
                .sum
                .store_slice(&mut whole[i * lanes::<S>()..][..lanes::<S>()]);
        }
        store_some::<S>(totals[VECTORS - 1].sum, last);
        VECTORS
    }
}

#[derive(Clone, Copy)]
struct Row<'a, S: Simd> {
    recipe: &'a Recipe,
    /// The recipe's, as a constant.
    fractal: Fractal,
    places: &'a [RowPlaces<S>],
    lane: usize,
}
