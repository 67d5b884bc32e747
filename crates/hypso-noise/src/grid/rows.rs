//! Where a grid's rows lie in the lattice.

use fearless_simd::prelude::*;

use super::make_room;
use crate::Basis;
use crate::basis::interpolated::term;
use crate::basis::specialized;
use crate::cells::{Coordinates, HIGH, LOW, Spot, locate};
use crate::noise::Recipe;
use crate::simd::{Floats, Words, lanes, splat, vectorized};

/// Where a vector of rows lies in one octave.
#[derive(Clone, Copy)]
pub(super) struct RowPlaces<S: Simd> {
    pub fraction: Floats<S>,
    pub fade: Floats<S>,
    pub gain: f32,
    /// Of the planes on either side.
    pub keys: [Words<S>; 2],
}

pub(super) struct Rows<S: Simd> {
    /// Of the octave in hand.
    spots: Vec<Spot<S>>,
    /// For each vector of rows, one for each octave.
    pub places: Vec<RowPlaces<S>>,
    /// For each row, a bit for each octave in which it enters new cells.
    pub crossings: Vec<Words<S>>,
}

impl<S: Simd> Rows<S> {
    pub(super) fn new() -> Self {
        Self {
            spots: Vec::new(),
            places: Vec::new(),
            crossings: Vec::new(),
        }
    }

    pub(super) fn locate(&mut self, simd: S, recipe: &Recipe, ys: &Coordinates<S>) {
        let (octaves, vectors, zero) = (recipe.octaves.len(), ys.vectors.len(), splat(simd, 0.0));
        let none = Words::<S>::splat(simd, 0);
        make_room(&mut self.spots, vectors, || Spot::zero(simd));
        make_room(&mut self.places, vectors * octaves, || RowPlaces {
            fraction: zero,
            fade: zero,
            gain: 0.0,
            keys: [none; 2],
        });
        self.crossings.clear();
        self.crossings.resize(vectors, none);
        for (index, octave) in recipe.octaves.iter().enumerate() {
            locate(simd, &octave.rulers[1], recipe.needs, ys, &mut self.spots);
            let vectors = self
                .spots
                .iter()
                .zip(self.places.chunks_exact_mut(octaves))
                .zip(&mut self.crossings);
            vectorized!(simd, {
                let mut last = [none; 2];
                for ((spot, places), crossings) in vectors {
                    let keys = [spot.keys[LOW], spot.keys[HIGH]];
                    places[index] = RowPlaces {
                        fraction: spot.fraction,
                        fade: spot.fade,
                        gain: octave.gain,
                        keys,
                    };
                    let same = one_lane_on::<S>(last[0], keys[0]).simd_eq(keys[0])
                        & one_lane_on::<S>(last[1], keys[1]).simd_eq(keys[1]);
                    *crossings |= same.select(none, Words::<S>::splat(simd, 1 << index));
                    last = keys;
                }
            });
        }
        self.crossings[0][0] = ((1u64 << octaves) - 1) as u32;
    }

    /// Samples one column of a 2D grid, with the rows in the lanes. `out` starts at its first sample.
    pub(super) fn sample_column(
        &mut self,
        simd: S,
        recipe: &Recipe,
        x: &Coordinates<S>,
        out: &mut [f32],
        width: usize,
    ) {
        let (summation, octaves, space) = (recipe.summation, recipe.octaves.len(), recipe.space());
        make_room(&mut self.spots, octaves, || Spot::zero(simd));
        for (index, octave) in recipe.octaves.iter().enumerate() {
            locate(
                simd,
                &octave.rulers[0],
                recipe.needs,
                x,
                &mut self.spots[index..],
            );
        }
        specialized!(simd, space, {
            for (vector, out) in out.chunks_mut(lanes::<S>() * width).enumerate() {
                let mut total = summation.begin(simd);
                for (place, x) in self.places[vector * octaves..][..octaves]
                    .iter()
                    .zip(&self.spots)
                {
                    let RowPlaces {
                        fraction,
                        fade,
                        gain,
                        keys: [low, high],
                    } = *place;
                    let y = &Spot {
                        fraction,
                        fade,
                        keys: [low, low, high, high],
                    };
                    let (at, parts_gain) = (
                        &[x, y, y, y],
                        summation.in_parts.then_some(splat(simd, gain)),
                    );
                    let term = match recipe.basis {
                        Basis::Perlin => term::<S, true>(simd, space, at, parts_gain),
                        _ => term::<S, false>(simd, space, at, parts_gain),
                    };
                    summation.add_term(summation.fractal, &mut total, &term, gain);
                }
                let values = summation.finish(total);
                out.iter_mut()
                    .step_by(width)
                    .zip(values.as_slice())
                    .for_each(|(out, value)| *out = *value);
            }
        });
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
