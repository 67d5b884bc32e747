//! Sampling scattered points.
//!
//! A block of points goes through each step in turn, one octave at a time, and what passes between the steps stays in
//! the first-level cache. The usual noises take a `shortcut`.

mod shortcut;

use fearless_simd::prelude::*;

use crate::basis::Sloped;
use crate::cells::{Block, Coordinates, Needs, Ruler, Spot, locate};
use crate::fractal::{Term, Total};
use crate::noise::Recipe;
use crate::simd::{Floats, lanes, splat, store_some, vectorized, with_simd};
use crate::{Fractal, MAX_DIMS};

pub(crate) use shortcut::Shortcut;

/// The points in a block.
pub(crate) const BLOCK: usize = 512;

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
    match recipe
        .shortcut
        .as_ref()
        .filter(|shortcut| shortcut.serves(placed.map(f64::abs)))
    {
        Some(shortcut) => with_simd!(recipe.backend, simd => shortcut.one(simd, recipe, placed)),
        None => with_simd!(recipe.backend, simd => octaves_side_by_side(simd, recipe, placed)),
    }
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
                    spots[axis].set(
                        lane,
                        &octaves[lane].rulers[axis],
                        point[axis],
                        recipe.needs.outer_keys,
                    );
                }
                if let Some(curve) = recipe.needs.interpolation {
                    spots[axis].fade = curve.fade(simd, spots[axis].fraction);
                }
            }
            let (mut terms, mut gains) = ([Term::Whole(splat(simd, 0.0))], splat(simd, 0.0));
            for lane in 0..octaves.len() {
                gains[lane] = octaves[lane].gain;
            }
            let gains = summation.in_parts.then_some(gains);
            recipe.basis.terms(
                simd,
                recipe.space(),
                Block::new(&spots, MAX_DIMS),
                gains,
                &mut terms,
            );
            for lane in 0..octaves.len() {
                summation.add_term(
                    summation.fractal,
                    &mut total,
                    &terms[0].lane(simd, lane),
                    octaves[lane].gain,
                );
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

pub(crate) fn gradients(
    recipe: &Recipe,
    coordinates: &[&[f64]],
    out: &mut [f32],
    slopes: &mut [&mut [f32]],
) {
    if recipe.summation.fractal != Fractal::SlopeDamped {
        with_simd!(recipe.backend, simd => sum_sloped(simd, recipe, coordinates, out, slopes));
        if recipe.summation.in_parts {
            // That summed whole octaves, which rounds differently.
            values(recipe, coordinates, out);
        }
        return;
    }
    // Its weights are made of slopes already, and the bases have no second derivatives.
    let finest = recipe
        .octaves
        .iter()
        .flat_map(|octave| octave.frequencies)
        .fold(1e-15, f64::max);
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
        let points: [&[f64]; MAX_DIMS] =
            std::array::from_fn(|axis| &coordinates[axis.min(dims - 1)][block.clone()]);
        for axis in 0..dims {
            if let Some(matrix) = &recipe.placement {
                placed.resize(block.len(), 0.0);
                let placed = &mut placed[..];
                vectorized!(simd, matrix.apply(axis, &points[..dims], placed));
            }
            axes[axis].load(
                simd,
                if recipe.placement.is_some() {
                    &placed
                } else {
                    points[axis]
                },
            );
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
        locate(
            simd,
            &rulers[axis],
            needs,
            coordinates,
            &mut spots[axis * vectors..],
        );
    }
    Block::new(spots, axes.len())
}

/// The vectors in a block of a call for `count` points.
pub(crate) fn vectors_for<S: Simd>(count: usize) -> usize {
    count.min(BLOCK).div_ceil(lanes::<S>())
}

fn sum_values<S: Simd>(simd: S, recipe: &Recipe, coordinates: &[&[f64]], out: &mut [f32]) {
    let summation = recipe.summation;
    let mut totals = vec![summation.begin(simd); vectors_for::<S>(out.len())];
    let mut scratch = (Vec::new(), Vec::new());
    for_each_block(simd, recipe, coordinates, |start, axes| {
        let totals = &mut totals[..axes[0].vectors.len()];
        let reach = std::array::from_fn(|axis| axes.get(axis).map_or(0.0, |axis| axis.reach));
        if recipe
            .shortcut
            .as_ref()
            .is_some_and(|shortcut| shortcut.serves(reach))
        {
            shortcut::sum_octaves(simd, recipe, axes, totals);
        } else {
            sum_octaves(simd, recipe, axes, totals, &mut scratch);
        }
        let pairs = totals.iter_mut().zip(out[start..].chunks_mut(lanes::<S>()));
        vectorized!(simd, {
            for (total, out) in pairs {
                store_some::<S>(summation.finish(*total), out);
                *total = summation.begin(simd);
            }
        });
    });
}

fn sum_octaves<S: Simd>(
    simd: S,
    recipe: &Recipe,
    axes: &[Coordinates<S>],
    totals: &mut [Total<S>],
    (spots, terms): &mut (Vec<Spot<S>>, Vec<Term<S>>),
) {
    let summation = recipe.summation;
    spots.resize(recipe.dims * totals.len(), Spot::zero(simd));
    terms.resize(totals.len(), Term::Whole(splat(simd, 0.0)));
    for octave in &recipe.octaves {
        let spots = locate_octave(simd, &octave.rulers, recipe.needs, axes, spots);
        recipe.basis.terms(
            simd,
            recipe.space(),
            spots,
            summation.in_parts.then(|| splat(simd, octave.gain)),
            terms,
        );
        let (pairs, gain) = (totals.iter_mut().zip(&*terms), octave.gain);
        vectorized!(simd, {
            for (total, term) in pairs {
                summation.add_term(summation.fractal, total, term, gain);
            }
        });
    }
}

/// A running total with its derivatives.
#[derive(Clone, Copy)]
struct SlopedTotal<S: Simd> {
    total: Total<S>,
    slopes: [Total<S>; MAX_DIMS],
    damping: [Floats<S>; MAX_DIMS],
}

/// Sums octaves that come with their slopes, and writes as many derivatives as `slopes` has room for.
fn sum_sloped<S: Simd>(
    simd: S,
    recipe: &Recipe,
    coordinates: &[&[f64]],
    out: &mut [f32],
    slopes: &mut [&mut [f32]],
) {
    let (summation, vectors, zero) = (
        recipe.summation,
        vectors_for::<S>(out.len()),
        splat(simd, 0.0),
    );
    let wanted = slopes.len();
    let begin = SlopedTotal {
        total: summation.begin(simd),
        slopes: [Total {
            sum: zero,
            level: zero,
            weight: zero,
        }; MAX_DIMS],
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
                for (
                    SlopedTotal {
                        total,
                        slopes,
                        damping,
                    },
                    noise,
                ) in pairs
                {
                    for axis in 0..wanted {
                        let rise = noise.slope[axis] * octave.frequencies[axis] as f32;
                        summation.add_slope(
                            simd,
                            (total, &mut slopes[axis]),
                            (noise.value, rise),
                            octave.gain,
                        );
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
                        let Total { sum, weight, .. } = sloped.slopes[turned];
                        slope += (sum + weight * summation.rest)
                            * recipe.rotation.0[turned][axis] as f32;
                    }
                    store_some::<S>(slope, &mut slopes[axis][first..]);
                }
            }
        });
    });
}
