//! The fast path for grids of Perlin and value noise.
//!
//! Within one row of cells, an octave is a [`Span`] that depends only on the column. So the lattice is hashed only
//! when a row of samples crosses into new cells, and a sample costs four multiply-adds an octave. The grid is cut into
//! strips whose spans fit the first-level cache, and all octaves are summed in registers.

use fearless_simd::prelude::*;

use super::unravel;
use crate::basis::interpolated::{Face, Span};
use crate::basis::specialized;
use crate::cells::{Coordinates, HIGH, LOW, Spot, locate};
use crate::noise::Recipe;
use crate::simd::{Floats, MAX_LANES, Words, lanes, splat, store_some, vectorized};
use crate::{Basis, Fractal};

/// The columns of a strip. A few more may join the last one.
const STRIP: usize = 128;

/// Where a vector of rows lies in one octave.
#[derive(Clone, Copy)]
struct RowPlaces<S: Simd> {
    fraction: Floats<S>,
    fade: Floats<S>,
    gain: f32,
    /// Of the planes on either side.
    keys: [Words<S>; 2],
}

struct Rows<S: Simd> {
    /// For each vector of rows, one for each octave.
    places: Vec<RowPlaces<S>>,
    /// For each row, a bit for each octave in which it enters new cells.
    crossings: Vec<Words<S>>,
}

/// What each octave knows of a strip's columns, octave by octave.
struct Strip<S: Simd> {
    vectors: usize,
    columns: Vec<Spot<S>>,
    /// Where the plane lies along the third and fourth axes.
    depths: Vec<[Spot<S>; 2]>,
    spans: Vec<Span<S>>,
    /// With their key. They are kept because the next row of cells has them as its low faces.
    high_faces: Vec<Face<S>>,
    high_keys: Vec<Option<u32>>,
}

pub(super) fn fill<S: Simd>(simd: S, recipe: &Recipe, axes: &[&[f64]], out: &mut [f32]) {
    let (width, octaves) = (axes[0].len(), recipe.octaves.len());
    let mut coordinates = Coordinates::new();
    coordinates.load(simd, axes[1]);
    let rows = &Rows::new(simd, recipe, &coordinates, axes[1].len().div_ceil(lanes::<S>()));
    let strip = &mut Strip::new(simd, octaves, width.min(STRIP + STRIP / 4).div_ceil(lanes::<S>()));
    let mut first = 0;
    while first < width {
        let end = if width - first > STRIP + STRIP / 4 { first + STRIP } else { width };
        strip.vectors = (end - first).div_ceil(lanes::<S>());
        coordinates.load(simd, &axes[0][first..end]);
        for (octave, columns) in recipe.octaves.iter().zip(strip.columns.chunks_exact_mut(strip.vectors)) {
            locate(simd, &octave.rulers[0], recipe.needs, &coordinates, columns);
        }
        for (plane, out) in out.chunks_exact_mut(width * axes[1].len()).enumerate() {
            for (depth, coordinate) in unravel(plane, &axes[2..]).enumerate() {
                coordinates.load(simd, &[coordinate; MAX_LANES][..lanes::<S>()]);
                for (octave, depths) in recipe.octaves.iter().zip(&mut strip.depths) {
                    locate(simd, &octave.rulers[2 + depth], recipe.needs, &coordinates, &mut depths[depth..]);
                }
            }
            strip.high_keys.fill(None);
            let (strip, out) = (&mut *strip, out.chunks_exact_mut(width).map(|row| &mut row[first..end]));
            // Each kind of sum gets a kernel of its own, with no branch in its inner loop. Eight vectors at once hide a
            // multiply-add's latency and stay in registers; nine serve the width 2^n + 1.
            match recipe.summation.fractal {
                Fractal::Fbm => vectorized!(simd, strip.sum_rows::<8, 9>(simd, recipe, Fractal::Fbm, rows, out)),
                Fractal::Billow | Fractal::Ridged => {
                    vectorized!(simd, strip.sum_rows::<8, 9>(simd, recipe, Fractal::Billow, rows, out))
                }
                multi => vectorized!(simd, strip.sum_rows::<4, 5>(simd, recipe, multi, rows, out)),
            }
        }
        first = end;
    }
}

impl<S: Simd> Rows<S> {
    fn new(simd: S, recipe: &Recipe, ys: &Coordinates<S>, vectors: usize) -> Self {
        let (octaves, none) = (recipe.octaves.len(), Spot::zero(simd));
        let mut spots = vec![none; vectors];
        let place = RowPlaces { fraction: none.fraction, fade: none.fade, gain: 0.0, keys: [none.keys[LOW]; 2] };
        let mut rows = Self { places: vec![place; vectors * octaves], crossings: vec![none.keys[LOW]; vectors] };
        for (index, octave) in recipe.octaves.iter().enumerate() {
            locate(simd, &octave.rulers[1], recipe.needs, ys, &mut spots);
            let vectors = spots.iter().zip(rows.places.chunks_exact_mut(octaves)).zip(&mut rows.crossings);
            vectorized!(simd, {
                let mut last = none.keys;
                for ((spot, places), crossings) in vectors {
                    let keys = [spot.keys[LOW], spot.keys[HIGH]];
                    places[index] = RowPlaces { fraction: spot.fraction, fade: spot.fade, gain: octave.gain, keys };
                    let same = one_lane_on::<S>(last[LOW], keys[0]).simd_eq(keys[0])
                        & one_lane_on::<S>(last[HIGH], keys[1]).simd_eq(keys[1]);
                    *crossings |= same.select(none.keys[LOW], Words::<S>::splat(simd, 1 << index));
                    last = spot.keys;
                }
            });
        }
        rows.crossings[0][0] = ((1u64 << octaves) - 1) as u32;
        rows
    }
}

/// The last lane of `before`, and then all but the last of `after`.
#[inline(always)]
fn one_lane_on<S: Simd>(before: Words<S>, after: Words<S>) -> Words<S> {
    match lanes::<S>() {
        4 => before.slide::<3>(after),
        8 => before.slide::<7>(after),
        _ => before.slide::<15>(after),
    }
}

impl<S: Simd> Strip<S> {
    fn new(simd: S, octaves: usize, vectors: usize) -> Self {
        let (spot, face) = (Spot::zero(simd), Face::zero(simd));
        Self {
            vectors,
            columns: vec![spot; octaves * vectors],
            depths: vec![[spot; 2]; octaves],
            spans: vec![Span::new(face, face); octaves * vectors],
            high_faces: vec![face; octaves * vectors],
            high_keys: vec![None; octaves],
        }
    }

    /// Moves one octave's spans into the cells between two planes.
    #[inline(never)]
    fn enter_cells<const GRADIENTS: bool>(&mut self, simd: S, recipe: &Recipe, octave: usize, keys: [u32; 2]) {
        let range = octave * self.vectors..(octave + 1) * self.vectors;
        let (columns, [z, w], space) = (&self.columns[range.clone()], &self.depths[octave], recipe.space());
        let (spans, faces) = (&mut self.spans[range.clone()], &mut self.high_faces[range]);
        let has_low_faces = self.high_keys[octave].replace(keys[1]) == Some(keys[0]);
        specialized!(simd, space, {
            for &key in &keys[usize::from(has_low_faces)..] {
                let key = Words::<S>::splat(simd, key);
                for ((x, span), face) in columns.iter().zip(&mut *spans).zip(&mut *faces) {
                    // A face does not read its place along y.
                    let high = Face::new::<GRADIENTS>(simd, space, &[x, x, z, w], key);
                    *span = Span::new(*face, high);
                    *face = high;
                }
            }
        });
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
            let (places, mut crossings) = (&rows.places[vector * octaves..][..octaves], rows.crossings[vector][lane]);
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
            let (row, mut first) = (Row { recipe, fractal, places, lane }, 0);
            while first < self.vectors {
                first += match self.vectors - first {
                    left if left == LAST_GROUP => self.sum_group::<LAST_GROUP>(simd, row, first, out),
                    left if left >= GROUP => self.sum_group::<GROUP>(simd, row, first, out),
                    _ => self.sum_group::<1>(simd, row, first, out),
                };
            }
        }
    }

    /// Sums the octaves of some vectors of a row, and returns how many.
    #[inline(always)]
    fn sum_group<const VECTORS: usize>(&self, simd: S, row: Row<'_, S>, first: usize, out: &mut [f32]) -> usize {
        let (summation, lane) = (row.recipe.summation, row.lane % lanes::<S>());
        let mut totals = [summation.begin(simd); VECTORS];
        let mut start = first;
        for place in row.places {
            let spans = &self.spans[start..start + VECTORS];
            let (fraction, fade) = (splat(simd, place.fraction[lane]), splat(simd, place.fade[lane]));
            for i in 0..VECTORS {
                summation.add(row.fractal, &mut totals[i], spans[i].at(fraction, fade), place.gain);
            }
            start += self.vectors;
        }
        if !summation.is_plain() {
            for i in 0..VECTORS {
                totals[i].sum = summation.finish(totals[i]);
            }
        }
        let (whole, last) = out[first * lanes::<S>()..].split_at_mut((VECTORS - 1) * lanes::<S>());
        for i in 0..VECTORS - 1 {
            totals[i].sum.store_slice(&mut whole[i * lanes::<S>()..][..lanes::<S>()]);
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
