//! Running a basis on a block of samples. The basis is chosen outside the loop.

use fearless_simd::prelude::*;

use super::kind::Basis;
use super::term::{Sloped, Term};
use super::{cellular, interpolated, simplex, smoothed};
use crate::cells::{BlockPositions, Interpolation, LOW, Position};
use crate::lattice::LatticeView;
use crate::simd::{Floats, vectorized};

/// Runs `$body` as a kernel, compiled apart for the hashed lattice in 2D and 3D so that its loops
/// unroll there.
macro_rules! specialized {
    ($simd:expr, $lattice:ident, $body:expr) => {
        match ($lattice.dims, $lattice.table) {
            (2, None) => $crate::simd::vectorized!($simd, {
                let $lattice = $crate::lattice::LatticeView::hashed(2);
                $body
            }),
            (3, None) => $crate::simd::vectorized!($simd, {
                let $lattice = $crate::lattice::LatticeView::hashed(3);
                $body
            }),
            _ => $crate::simd::vectorized!($simd, $body),
        }
    };
}
pub(crate) use specialized;

impl Basis {
    /// One octave's unscaled values, or its parts if there is a gain for them.
    pub(crate) fn terms<S: Simd>(
        self,
        simd: S,
        lattice: LatticeView<'_>,
        positions: BlockPositions<'_, S>,
        gain: Option<Floats<S>>,
        out: &mut [Term<S>],
    ) {
        match self {
            Self::White => vectorized!(simd, {
                for (at, out) in positions.iter().zip(out) {
                    *out = Term::Whole(white(lattice, &at));
                }
            }),
            Self::Value => specialized!(simd, lattice, {
                for (at, out) in positions.iter().zip(out) {
                    *out = interpolated::term::<S, false>(simd, lattice, &at, gain);
                }
            }),
            Self::Perlin => specialized!(simd, lattice, {
                for (at, out) in positions.iter().zip(out) {
                    *out = interpolated::term::<S, true>(simd, lattice, &at, gain);
                }
            }),
            Self::SmoothedValue => vectorized!(simd, {
                for (at, out) in positions.iter().zip(out) {
                    *out = Term::Whole(smoothed::value(simd, lattice, &at));
                }
            }),
            Self::Simplex => specialized!(simd, lattice, {
                for (at, out) in positions.iter().zip(out) {
                    *out = Term::Whole(simplex::sample::<S, false>(simd, lattice, &at).value);
                }
            }),
            Self::Cellular | Self::CellularEdge => specialized!(simd, lattice, {
                for (at, out) in positions.iter().zip(out) {
                    let noise = cellular::sample::<S, false>(simd, self, lattice, &at);
                    *out = Term::Whole(noise.value);
                }
            }),
            Self::CellularValue => vectorized!(simd, {
                for (at, out) in positions.iter().zip(out) {
                    let noise = cellular::sample::<S, true>(simd, self, lattice, &at);
                    *out = Term::Whole(noise.value);
                }
            }),
        }
    }

    /// One octave's unscaled values, with their derivatives.
    pub(crate) fn sloped<S: Simd>(
        self,
        simd: S,
        lattice: LatticeView<'_>,
        curve: Interpolation,
        positions: BlockPositions<'_, S>,
        out: &mut [Sloped<S>],
    ) {
        let vectors = positions.iter().zip(out);
        if self == Self::Perlin {
            return specialized!(simd, lattice, {
                for (at, out) in vectors {
                    *out = interpolated::sloped::<S, true>(simd, lattice, curve, &at);
                }
            });
        }

        vectorized!(simd, {
            for (ref at, out) in vectors {
                *out = match self {
                    Self::White => Sloped::flat(simd, white(lattice, at)),
                    Self::Value => interpolated::sloped::<S, false>(simd, lattice, curve, at),
                    Self::SmoothedValue => smoothed::sloped(simd, lattice, curve, at),
                    Self::Simplex => simplex::sample::<S, true>(simd, lattice, at),
                    _ => cellular::sample::<S, true>(simd, self, lattice, at),
                };
            }
        });
    }
}

/// The value at the cell's lowest corner.
#[inline(always)]
fn white<S: Simd>(lattice: LatticeView<'_>, at: &Position<'_, S>) -> Floats<S> {
    let [x, y, z, w] = at;
    lattice.value::<S>(&[x.keys[LOW], y.keys[LOW], z.keys[LOW], w.keys[LOW]])
}
