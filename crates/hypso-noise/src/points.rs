//! Sampling scattered points.
//!
//! A block of points goes through each step in turn, one octave at a time. Each step is then a short loop that keeps
//! the processor's pipelines full, and what passes between the steps stays in the first-level cache.

use fearless_simd::prelude::*;

use crate::basis::Sloped;
use crate::cells::{Block, Coordinates, Needs, Ruler, Spot, locate};
use crate::fractal::Total;
use crate::noise::Recipe;
use crate::simd::{Floats, lanes, splat, store_some, vectorized, with_simd};
use crate::{Fractal, MAX_DIMS};

/// The points in a block.
pub(crate) const BLOCK: usize = 256;

pub(crate) fn one(recipe: &Recipe, point: &[f64]) -> f32 {
    let mut axes: [&[f64]; MAX_DIMS] = [&[]; MAX_DIMS];
    for (axis, coordinate) in axes.iter_mut().zip(point) {
        *axis = std::slice::from_ref(coordinate);
    }
    let mut value = [0.0];
    if recipe.summation.fractal == Fractal::SlopeDamped {
        values(recipe, &axes[..point.len()], &mut value);
        return value[0];
    }
    let mut placed = [0.0; MAX_DIMS];
    for axis in 0..point.len() {
        match &recipe.placement {
            Some(matrix) => matrix.apply(axis, &axes[..point.len()], &mut placed[axis..=axis]),
            None => placed[axis] = point[axis],
        }
    }
    with_simd!(recipe.backend, simd => octaves_side_by_side(simd, recipe, placed))
}

/// One point cannot fill a vector, but its octaves can.
fn octaves_side_by_side<S: Simd>(simd: S, recipe: &Recipe, point: [f64; MAX_DIMS]) -> f32 {
    vectorized!(simd, {
        let summation = recipe.summation;
        let mut total = summation.begin(simd);
        for octaves in recipe.octaves.chunks(lanes::<S>()) {
            let mut spots = [Spot::zero(simd); MAX_DIMS];
            for axis in 0..recipe.dims {
                for lane in 0..octaves.len() {
                    spots[axis].set(lane, &octaves[lane].rulers[axis], point[axis], recipe.needs.outer_keys);
                }
                if let Some(curve) = recipe.needs.interpolation {
                    spots[axis].fade = curve.fade(simd, spots[axis].fraction);
                }
            }
            let mut noise = [splat(simd, 0.0)];
            recipe.basis.values(simd, recipe.space(), Block::new(&spots, MAX_DIMS), &mut noise);
            for lane in 0..octaves.len() {
                summation.add(summation.fractal, &mut total, splat(simd, noise[0][lane]), octaves[lane].gain);
            }
        }
        summation.finish(total)[0]
    })
}

pub(crate) fn values(recipe: &Recipe, coordinates: &[&[f64]], out: &mut [f32]) {
    with_simd!(recipe.backend, simd => {
        if recipe.summation.fractal == Fractal::SlopeDamped {
            sum_sloped(simd, recipe, coordinates, out, &mut []);
        } else {
            sum_values(simd, recipe, coordinates, out);
        }
    });
}

pub(crate) fn gradients(recipe: &Recipe, coordinates: &[&[f64]], out: &mut [f32], slopes: &mut [&mut [f32]]) {
    if recipe.summation.fractal != Fractal::SlopeDamped {
        return with_simd!(recipe.backend, simd => sum_sloped(simd, recipe, coordinates, out, slopes));
    }
    // Its weights are made of slopes already, and the bases have no second derivatives.
    let finest = recipe.octaves.iter().flat_map(|octave| octave.frequencies).fold(1e-15, f64::max);
    let step = 1.0 / (128.0 * finest);
    for (axis, slopes) in slopes.iter_mut().enumerate() {
        for (step, out) in [(step, &mut **slopes), (-step, &mut *out)] {
            let moved: Vec<f64> = coordinates[axis].iter().map(|x| x + step).collect();
            let mut coordinates = coordinates.to_vec();
            coordinates[axis] = &moved;
            values(recipe, &coordinates, out);
        }
        for (ahead, behind) in slopes.iter_mut().zip(&*out) {
            *ahead = (f64::from(*ahead - behind) / (2.0 * step)) as f32;
        }
    }
    values(recipe, coordinates, out);
}

/// Calls `visit` with each block's first index and its placed coordinates.
fn for_each_block<S: Simd>(
    simd: S,
    recipe: &Recipe,
    coordinates: &[&[f64]],
    mut visit: impl FnMut(usize, &[Coordinates<S>]),
) {
    let (count, dims) = (coordinates[0].len(), recipe.dims);
    let mut axes = [(); MAX_DIMS].map(|()| Coordinates::new());
    let mut placed = Vec::new();
    for start in (0..count).step_by(BLOCK) {
        let block = start..count.min(start + BLOCK);
        let points: [&[f64]; MAX_DIMS] = std::array::from_fn(|axis| &coordinates[axis.min(dims - 1)][block.clone()]);
        for axis in 0..dims {
            if let Some(matrix) = &recipe.placement {
                placed.resize(block.len(), 0.0);
                let placed = &mut placed[..];
                vectorized!(simd, matrix.apply(axis, &points[..dims], placed));
            }
            axes[axis].load(simd, if recipe.placement.is_some() { &placed } else { points[axis] });
        }
        visit(start, &axes[..dims]);
    }
}

/// `spots` has one for each axis and vector.
pub(crate) fn locate_octave<'a, S: Simd>(
    simd: S,
    rulers: &[Ruler],
    needs: Needs,
    axes: &[Coordinates<S>],
    spots: &'a mut [Spot<S>],
) -> Block<'a, S> {
    let vectors = spots.len() / axes.len();
    for (axis, coordinates) in axes.iter().enumerate() {
        locate(simd, &rulers[axis], needs, coordinates, &mut spots[axis * vectors..]);
    }
    Block::new(spots, axes.len())
}

/// The vectors in a block of a call for `count` points.
pub(crate) fn vectors_for<S: Simd>(count: usize) -> usize {
    count.min(BLOCK).div_ceil(lanes::<S>())
}

fn sum_values<S: Simd>(simd: S, recipe: &Recipe, coordinates: &[&[f64]], out: &mut [f32]) {
    let (summation, vectors) = (recipe.summation, vectors_for::<S>(out.len()));
    let mut spots = vec![Spot::zero(simd); recipe.dims * vectors];
    let mut noise = vec![splat(simd, 0.0); vectors];
    let mut totals = vec![summation.begin(simd); vectors];
    for_each_block(simd, recipe, coordinates, |start, axes| {
        let out = &mut out[start..];
        let spots = &mut spots[..recipe.dims * vectors_for::<S>(out.len())];
        for octave in &recipe.octaves {
            let spots = locate_octave(simd, &octave.rulers, recipe.needs, axes, spots);
            recipe.basis.values(simd, recipe.space(), spots, &mut noise);
            let (pairs, gain) = (totals.iter_mut().zip(&noise), octave.gain);
            vectorized!(simd, {
                if summation.fractal == Fractal::Fbm {
                    for (total, &noise) in pairs {
                        summation.add(Fractal::Fbm, total, noise, gain);
                    }
                } else {
                    for (total, &noise) in pairs {
                        summation.add(summation.fractal, total, noise, gain);
                    }
                }
            });
        }
        let pairs = totals.iter_mut().zip(out.chunks_mut(lanes::<S>()));
        vectorized!(simd, {
            for (total, out) in pairs {
                store_some::<S>(summation.finish(*total), out);
                *total = summation.begin(simd);
            }
        });
    });
}

/// A running total with its derivatives.
#[derive(Clone, Copy)]
struct SlopedTotal<S: Simd> {
    total: Total<S>,
    slopes: [Total<S>; MAX_DIMS],
    damping: [Floats<S>; MAX_DIMS],
}

/// Sums octaves that come with their slopes, and writes as many derivatives as `slopes` has room for.
fn sum_sloped<S: Simd>(simd: S, recipe: &Recipe, coordinates: &[&[f64]], out: &mut [f32], slopes: &mut [&mut [f32]]) {
    let (summation, vectors, zero) = (recipe.summation, vectors_for::<S>(out.len()), splat(simd, 0.0));
    let wanted = slopes.len();
    let begin = SlopedTotal {
        total: summation.begin(simd),
        slopes: [Total { sum: zero, weight: zero }; MAX_DIMS],
        damping: [zero; MAX_DIMS],
    };
    let mut spots = vec![Spot::zero(simd); recipe.dims * vectors];
    let mut noise = vec![Sloped::flat(simd, zero); vectors];
    let mut totals = vec![begin; vectors];
    for_each_block(simd, recipe, coordinates, |start, axes| {
        let totals = &mut totals[..vectors_for::<S>(out.len() - start)];
        let spots = &mut spots[..recipe.dims * totals.len()];
        totals.fill(begin);
        for octave in &recipe.octaves {
            let spots = locate_octave(simd, &octave.rulers, recipe.needs, axes, spots);
            recipe.basis.slopes(
                simd,
                recipe.space(),
                recipe.needs.interpolation.unwrap_or_default(),
                spots,
                &mut noise,
            );
            let pairs = totals.iter_mut().zip(&noise);
            vectorized!(simd, {
                for (SlopedTotal { total, slopes, damping }, noise) in pairs {
                    for axis in 0..wanted {
                        let rise = noise.slope[axis] * octave.frequencies[axis] as f32;
                        summation.add_slope(simd, (total, &mut slopes[axis]), (noise.value, rise), octave.gain);
                    }
                    if summation.fractal == Fractal::SlopeDamped {
                        summation.damp(simd, total, damping, noise);
                    }
                    summation.add(summation.fractal, total, noise.value, octave.gain);
                }
            });
        }
        let (out, slopes) = (&mut *out, &mut *slopes);
        vectorized!(simd, {
            for (vector, sloped) in totals.iter().enumerate() {
                let first = start + vector * lanes::<S>();
                store_some::<S>(summation.finish(sloped.total), &mut out[first..]);
                for axis in 0..wanted {
                    let mut slope = zero;
                    for turned in 0..wanted {
                        let Total { sum, weight } = sloped.slopes[turned];
                        slope += (sum + weight * summation.rest) * recipe.rotation.0[turned][axis] as f32;
                    }
                    store_some::<S>(slope, &mut slopes[axis][first..]);
                }
            }
        });
    });
}
