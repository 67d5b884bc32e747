//! The fast path for points of the usual noises: the hashed lattice in 2D or 3D, near the origin.
//!
//! It takes the same steps as the general path, but a vector of samples stays in registers through all of them.

use fearless_simd::prelude::*;

use crate::basis::{cellular, interpolated, simplex};
use crate::cells::{Coordinates, NearRuler, Ruler, RulersAbreast, Spot};
use crate::fractal::{Term, Total};
use crate::lattice::Space;
use crate::noise::{Octave, Recipe};
use crate::simd::{Floats, lanes, load_some, splat, vectorized};
use crate::{Basis, Fractal, Interpolation, MAX_DIMS, MAX_OCTAVES};

#[derive(Debug)]
pub(crate) struct Shortcut {
    /// For each axis, the last octave's ruler, which leaves the vectors' reach soonest, and those of all octaves.
    axes: Vec<(Ruler, RulersAbreast)>,
    gains: [f32; MAX_OCTAVES],
}

/// Runs `$body` as a kernel in which `$basis` and `$dims` are constants.
macro_rules! for_kind {
    ($simd:expr, $recipe:expr, $basis:ident, $dims:ident, $body:expr) => {
        match ($recipe.basis, $recipe.dims) {
            (Basis::Perlin, 2) => for_kind!($simd, $basis = Basis::Perlin, $dims = 2, $body),
            (Basis::Perlin, _) => for_kind!($simd, $basis = Basis::Perlin, $dims = 3, $body),
            (Basis::Simplex, 2) => for_kind!($simd, $basis = Basis::Simplex, $dims = 2, $body),
            (Basis::Simplex, _) => for_kind!($simd, $basis = Basis::Simplex, $dims = 3, $body),
            _ => for_kind!($simd, $basis = Basis::Cellular, $dims = 2, $body),
        }
    };
    ($simd:expr, $basis:ident = $which:expr, $dims:ident = $count:expr, $body:expr) => {
        vectorized!($simd, {
            let ($basis, $dims) = ($which, $count);
            $body
        })
    };
}

impl Shortcut {
    pub(crate) fn for_recipe(recipe: &Recipe) -> Option<Self> {
        let is_usual = matches!(
            (recipe.basis, recipe.dims),
            (Basis::Perlin | Basis::Simplex, 2 | 3) | (Basis::Cellular, 2)
        ) && recipe
            .needs
            .interpolation
            .is_none_or(|curve| curve == Interpolation::Quintic)
            && recipe.table.is_none();
        let finest = recipe.octaves.last().filter(|_| is_usual)?;
        let rulers = |axis: usize| {
            RulersAbreast::new(recipe.octaves.iter().map(|octave| octave.rulers[axis]))
        };
        let gains = std::array::from_fn(|octave| {
            recipe.octaves.get(octave).map_or(0.0, |octave| octave.gain)
        });
        Some(Self {
            gains,
            axes: (0..recipe.dims)
                .map(|axis| (finest.rulers[axis], rulers(axis)))
                .collect(),
        })
    }

    /// `reach` is the greatest magnitude along each axis.
    #[inline]
    pub(super) fn serves(&self, reach: [f64; MAX_DIMS]) -> bool {
        self.axes
            .iter()
            .zip(reach)
            .all(|((finest, _), reach)| finest.is_near(reach))
    }

    /// One point cannot fill a vector, but its octaves can.
    pub(super) fn one<S: Simd>(&self, simd: S, recipe: &Recipe, point: [f64; MAX_DIMS]) -> f32 {
        let summation = &recipe.summation;
        for_kind!(simd, recipe, basis, dims, {
            let mut total = summation.begin(simd);
            for (chunk, octaves) in recipe.octaves.chunks(lanes::<S>()).enumerate() {
                let first = chunk * lanes::<S>();
                let mut rulers = [self.axes[0].1.near(simd, 0, first); 3];
                let mut place = [[S::f64s::splat(simd, point[0]); 2]; 3];
                for axis in 1..dims {
                    rulers[axis] = self.axes[axis].1.near(simd, axis, first);
                    place[axis] = [S::f64s::splat(simd, point[axis]); 2];
                }
                let gains = summation
                    .in_parts
                    .then_some(load_some(simd, &self.gains[first..]));
                let terms = sample(
                    simd,
                    basis,
                    dims,
                    &locate(simd, dims, &rulers, place),
                    gains,
                );
                for lane in 0..octaves.len() {
                    summation.add_term(
                        summation.fractal,
                        &mut total,
                        &terms.lane(simd, lane),
                        octaves[lane].gain,
                    );
                }
            }
            summation.finish(total)[0]
        })
    }
}

/// Adds every octave to the totals, of which there is one for each vector of the axes.
pub(super) fn sum_octaves<S: Simd>(
    simd: S,
    recipe: &Recipe,
    axes: &[Coordinates<S>],
    totals: &mut [Total<S>],
) {
    let fractal = recipe.summation.fractal;
    if fractal == Fractal::Fbm {
        for_kind!(
            simd,
            recipe,
            basis,
            dims,
            sum(simd, recipe, (basis, dims, Fractal::Fbm), axes, totals)
        );
    } else {
        for_kind!(
            simd,
            recipe,
            basis,
            dims,
            sum(simd, recipe, (basis, dims, fractal), axes, totals)
        );
    }
}

#[inline(always)]
fn sum<S: Simd>(
    simd: S,
    recipe: &Recipe,
    (basis, dims, fractal): (Basis, usize, Fractal),
    axes: &[Coordinates<S>],
    totals: &mut [Total<S>],
) {
    let (summation, count) = (recipe.summation, totals.len());
    let [xs, ys, zs] = [
        &axes[0].vectors[..count],
        &axes[1].vectors[..count],
        &axes[dims - 1].vectors[..count],
    ];
    for &Octave {
        ref rulers, gain, ..
    } in &recipe.octaves
    {
        let rulers = [
            rulers[0].near(simd),
            rulers[1].near(simd),
            rulers[2].near(simd),
        ];
        let in_parts = (fractal == Fractal::Fbm).then_some(splat(simd, gain));
        // Each vector is located while the one before it is sampled, so that the processor has two short chains of
        // work and not one long one.
        let mut spots = locate(simd, dims, &rulers, [xs[0], ys[0], zs[0]]);
        for i in 1..count {
            let next = locate(simd, dims, &rulers, [xs[i], ys[i], zs[i]]);
            summation.add_term(
                fractal,
                &mut totals[i - 1],
                &sample(simd, basis, dims, &spots, in_parts),
                gain,
            );
            spots = next;
        }
        summation.add_term(
            fractal,
            &mut totals[count - 1],
            &sample(simd, basis, dims, &spots, in_parts),
            gain,
        );
    }
}

#[inline(always)]
fn locate<S: Simd>(
    simd: S,
    dims: usize,
    rulers: &[NearRuler<S>; 3],
    point: [[S::f64s; 2]; 3],
) -> [Spot<S>; 3] {
    let mut spots = [Spot::zero(simd); 3];
    for axis in 0..dims {
        spots[axis] = rulers[axis].hashed_along(axis).spot(simd, point[axis]);
        spots[axis].fade = Interpolation::Quintic.fade(simd, spots[axis].fraction);
    }
    spots
}

#[inline(always)]
fn sample<S: Simd>(
    simd: S,
    basis: Basis,
    dims: usize,
    spots: &[Spot<S>; 3],
    gain: Option<Floats<S>>,
) -> Term<S> {
    let (space, at) = (
        Space { dims, table: None },
        &[&spots[0], &spots[1], &spots[2], &spots[2]],
    );
    match basis {
        Basis::Perlin => interpolated::term::<S, true>(simd, space, at, gain),
        Basis::Simplex => Term::Whole(simplex::sample::<S, false>(simd, space, at).value),
        _ => Term::Whole(cellular::sample::<S, false>(simd, basis, space, at).value),
    }
}
