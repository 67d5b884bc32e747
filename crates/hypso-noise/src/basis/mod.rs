//! The kinds of noise that one octave can be.

pub(crate) mod cellular;
pub(crate) mod interpolated;
pub(crate) mod simplex;

use fearless_simd::prelude::*;

use crate::cells::{Block, LOW, Needs, Spots};
use crate::fractal::Term;
use crate::lattice::Space;
use crate::simd::{Floats, splat, vectorized};
use crate::{Interpolation, MAX_DIMS};

pub(crate) use simplex::skew;

/// The noise of one octave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// One random value for each cell. With a wavelength of 1, a hash of the whole-number point.
    White,
    /// Random values at the lattice points, interpolated.
    Value,
    /// As [`Self::Value`], each value first blurred with its neighbours by 1-2-1 on each axis.
    SmoothedValue,
    /// A random slope at each lattice point, interpolated.
    #[default]
    Perlin,
    /// A random slope at each corner of a lattice of triangles, fading with distance. It has no interpolation or period.
    Simplex,
    /// The distance to the nearest of some scattered points (F1): -1 on one, 1 at a cell's length or more.
    Cellular,
    /// The distance to the second nearest point less that to the nearest (F2 - F1): -1 along the borders.
    CellularEdge,
    /// A random value for the nearest point: flat polygons.
    CellularValue,
}

/// A vector of samples with their derivatives along each axis.
#[derive(Clone, Copy)]
pub(crate) struct Sloped<S: Simd> {
    pub value: Floats<S>,
    pub slope: [Floats<S>; MAX_DIMS],
}

impl<S: Simd> Sloped<S> {
    #[inline(always)]
    pub(crate) fn flat(simd: S, value: Floats<S>) -> Self {
        Self {
            value,
            slope: [splat(simd, 0.0); MAX_DIMS],
        }
    }
}

/// Runs `$body` as a kernel, compiled apart for the hashed lattice in 2D and 3D so that its loops unroll there.
macro_rules! specialized {
    ($simd:expr, $space:ident, $body:expr) => {
        match ($space.dims, $space.table) {
            (2, None) => $crate::simd::vectorized!($simd, {
                let $space = $crate::lattice::Space {
                    dims: 2,
                    table: None,
                };
                $body
            }),
            (3, None) => $crate::simd::vectorized!($simd, {
                let $space = $crate::lattice::Space {
                    dims: 3,
                    table: None,
                };
                $body
            }),
            _ => $crate::simd::vectorized!($simd, $body),
        }
    };
}
pub(crate) use specialized;

impl Basis {
    pub(crate) fn needs(self, interpolation: Interpolation) -> Needs {
        let interpolated = matches!(self, Self::Value | Self::SmoothedValue | Self::Perlin);
        Needs {
            interpolation: interpolated.then_some(interpolation),
            outer_keys: !matches!(
                self,
                Self::White | Self::Value | Self::Perlin | Self::Simplex
            ),
        }
    }

    /// The largest magnitude that an octave can give, if no gradient is longer than `gradient`.
    pub(crate) fn peak(self, dims: usize, gradient: f64) -> f64 {
        match self {
            Self::Perlin => gradient * (dims as f64).sqrt() / 2.0,
            Self::Simplex => gradient * simplex::PEAKS[dims - 1],
            _ => 1.0,
        }
    }

    /// One octave's unscaled values, or its parts if there is a gain for them.
    pub(crate) fn terms<S: Simd>(
        self,
        simd: S,
        space: Space<'_>,
        spots: Block<'_, S>,
        gain: Option<Floats<S>>,
        out: &mut [Term<S>],
    ) {
        macro_rules! each {
            (|$at:ident| $term:expr) => {
                for ($at, out) in spots.iter().zip(out) {
                    let $at = &$at;
                    *out = $term;
                }
            };
        }
        match self {
            Self::White => vectorized!(simd, each!(|at| Term::Whole(white(space, at)))),
            Self::Value => specialized!(
                simd,
                space,
                each!(|at| interpolated::term::<S, false>(simd, space, at, gain))
            ),
            Self::Perlin => specialized!(
                simd,
                space,
                each!(|at| interpolated::term::<S, true>(simd, space, at, gain))
            ),
            Self::SmoothedValue => {
                vectorized!(
                    simd,
                    each!(|at| Term::Whole(interpolated::smoothed(simd, space, at, None)))
                )
            }
            Self::Simplex => {
                specialized!(
                    simd,
                    space,
                    each!(|at| Term::Whole(simplex::sample::<S, false>(simd, space, at).value))
                )
            }
            Self::Cellular | Self::CellularEdge => {
                specialized!(
                    simd,
                    space,
                    each!(|at| Term::Whole(
                        cellular::sample::<S, false>(simd, self, space, at).value
                    ))
                );
            }
            Self::CellularValue => {
                vectorized!(
                    simd,
                    each!(|at| Term::Whole(
                        cellular::sample::<S, true>(simd, self, space, at).value
                    ))
                )
            }
        }
    }

    /// One octave's unscaled values, with the derivatives by a cell's length.
    pub(crate) fn slopes<S: Simd>(
        self,
        simd: S,
        space: Space<'_>,
        curve: Interpolation,
        spots: Block<'_, S>,
        out: &mut [Sloped<S>],
    ) {
        let vectors = spots.iter().zip(out);
        if self == Self::Perlin {
            return specialized!(simd, space, {
                for (ref at, out) in vectors {
                    *out = interpolated::sloped::<S, true>(simd, space, curve, at);
                }
            });
        }
        vectorized!(simd, {
            for (ref at, out) in vectors {
                *out = match self {
                    Self::White => Sloped::flat(simd, white(space, at)),
                    Self::Value => interpolated::sloped::<S, false>(simd, space, curve, at),
                    Self::SmoothedValue => interpolated::smoothed_sloped(simd, space, curve, at),
                    Self::Simplex => simplex::sample::<S, true>(simd, space, at),
                    _ => cellular::sample::<S, true>(simd, self, space, at),
                };
            }
        });
    }
}

#[inline(always)]
fn white<S: Simd>(space: Space<'_>, at: &Spots<'_, S>) -> Floats<S> {
    space.value::<S>(&[
        at[0].keys[LOW],
        at[1].keys[LOW],
        at[2].keys[LOW],
        at[3].keys[LOW],
    ])
}
