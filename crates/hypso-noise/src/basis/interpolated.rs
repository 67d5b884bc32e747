//! Value and Perlin noise: the corners of a square cell, blended.
//!
//! Both blend along y last. Until then a cell is two *faces*, one at each end of y, and each face
//! is a straight line in y. A grid's rows share their faces, which is what makes grids fast; points
//! take the same steps, so the bits agree.
//!
//! Throughout, `GRADIENTS` is true for Perlin noise and false for value noise.

use fearless_simd::prelude::*;

use super::term::{Parts, Sloped, Slopes, Term};
use crate::MAX_DIMS;
use crate::cells::{HIGH, Interpolation, LOW, Position};
use crate::lattice::LatticeView;
use crate::simd::{Floats, Words, fma, splat};

/// What a face offers at a distance `t` along y: `level + rise * t`.
#[derive(Clone, Copy)]
pub(crate) struct Face<S: Simd> {
    level: Floats<S>,
    rise: Floats<S>,
}

/// A cell along y: its low face's line, and what the high face's line adds to that.
#[derive(Clone, Copy)]
pub(crate) struct Span<S: Simd> {
    low: Face<S>,
    gap: Face<S>,
}

impl<S: Simd> Face<S> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self {
            level: splat(simd, 0.0),
            rise: splat(simd, 0.0),
        }
    }

    /// Blends the corners whose key on the last-blended axis is `key`, with weights that sum to
    /// `gain`.
    #[inline(always)]
    pub(crate) fn new<const GRADIENTS: bool>(
        simd: S,
        lattice: LatticeView<'_>,
        at: &Position<'_, S>,
        key: Words<S>,
        gain: Floats<S>,
    ) -> Self {
        let last = last_axis(lattice);
        let mut face = Self::zero(simd);

        // One bit of `sides` chooses the side along each of the other axes.
        for sides in 0..1usize << (lattice.dims - 1) {
            let mut corner = [key; MAX_DIMS];
            let mut offset = [splat(simd, 0.0); MAX_DIMS];
            let mut weight = gain;
            for other in 0..lattice.dims - 1 {
                let axis = other + usize::from(other >= last);
                let along = at[axis];
                if is_high(sides, other) {
                    corner[axis] = along.keys[HIGH];
                    offset[axis] = along.fraction - 1.0;
                    weight *= along.fade;
                } else {
                    corner[axis] = along.keys[LOW];
                    offset[axis] = along.fraction;
                    weight -= weight * along.fade;
                }
            }

            if GRADIENTS {
                let gradient = lattice.gradient(simd, &corner);
                // Both faces have the same weighted offsets, so they are computed once.
                for axis in 0..lattice.dims {
                    if axis != last {
                        let offset = offset[axis] * weight;
                        face.level = if sides + axis == 0 {
                            gradient[axis] * offset
                        } else {
                            fma(gradient[axis], offset, face.level)
                        };
                    }
                }
                face.rise = if sides == 0 {
                    gradient[last] * weight
                } else {
                    fma(gradient[last], weight, face.rise)
                };
            } else {
                face.level = fma(lattice.value::<S>(&corner), weight, face.level);
            }
        }
        face
    }
}

impl<S: Simd> Span<S> {
    #[inline(always)]
    pub(crate) fn new(low: Face<S>, high: Face<S>) -> Self {
        let gap = Face {
            level: high.level - high.rise - low.level,
            rise: high.rise - low.rise,
        };
        Self { low, gap }
    }

    /// What is the same all along y.
    #[inline(always)]
    pub(crate) fn level(&self) -> Floats<S> {
        self.low.level
    }

    /// [`Self::at`], left in parts.
    #[inline(always)]
    pub(crate) fn parts(&self, fraction: Floats<S>, fade: Floats<S>) -> Parts<S> {
        Parts {
            level: self.low.level,
            rise: self.low.rise,
            fraction,
            gap: fma(self.gap.rise, fraction, self.gap.level),
            fade,
        }
    }

    #[inline(always)]
    pub(crate) fn at(&self, fraction: Floats<S>, fade: Floats<S>) -> Floats<S> {
        let gap = fma(self.gap.rise, fraction, self.gap.level);
        let low = fma(self.low.rise, fraction, self.low.level);
        fma(gap, fade, low)
    }
}

/// y, or x where there is no other.
#[inline(always)]
fn last_axis(lattice: LatticeView<'_>) -> usize {
    lattice.dims.min(2) - 1
}

#[inline(always)]
fn is_high(sides: usize, bit: usize) -> bool {
    sides >> bit & 1 == 1
}

#[inline(always)]
fn span<S: Simd, const GRADIENTS: bool>(
    simd: S,
    lattice: LatticeView<'_>,
    at: &Position<'_, S>,
    gain: Floats<S>,
) -> Span<S> {
    let keys = &at[last_axis(lattice)].keys;
    let low = Face::new::<GRADIENTS>(simd, lattice, at, keys[LOW], gain);
    let high = Face::new::<GRADIENTS>(simd, lattice, at, keys[HIGH], gain);
    Span::new(low, high)
}

/// In parts if there is a gain for them.
#[inline(always)]
pub(crate) fn term<S: Simd, const GRADIENTS: bool>(
    simd: S,
    lattice: LatticeView<'_>,
    at: &Position<'_, S>,
    gain: Option<Floats<S>>,
) -> Term<S> {
    let last = at[last_axis(lattice)];
    let span = span::<S, GRADIENTS>(simd, lattice, at, gain.unwrap_or(splat(simd, 1.0)));
    if gain.is_some() {
        Term::Parts(span.parts(last.fraction, last.fade))
    } else {
        Term::Whole(span.at(last.fraction, last.fade))
    }
}

#[inline(always)]
pub(super) fn sloped<S: Simd, const GRADIENTS: bool>(
    simd: S,
    lattice: LatticeView<'_>,
    curve: Interpolation,
    at: &Position<'_, S>,
) -> Sloped<S> {
    let last = at[last_axis(lattice)];
    let span = span::<S, GRADIENTS>(simd, lattice, at, splat(simd, 1.0));
    Sloped {
        value: span.at(last.fraction, last.fade),
        slopes: slopes::<S, GRADIENTS>(simd, lattice, curve, at),
    }
}

/// The derivatives, by the product rule on each corner's weight and contribution.
#[inline(always)]
pub(crate) fn slopes<S: Simd, const GRADIENTS: bool>(
    simd: S,
    lattice: LatticeView<'_>,
    curve: Interpolation,
    at: &Position<'_, S>,
) -> Slopes<S> {
    let zero = splat(simd, 0.0);
    let mut steepness = [zero; MAX_DIMS];
    for axis in 0..lattice.dims {
        steepness[axis] = curve.steepness(simd, at[axis].fraction);
    }

    let mut slopes = [zero; MAX_DIMS];
    for sides in 0..1usize << lattice.dims {
        let mut corner = [at[0].keys[LOW]; MAX_DIMS];
        let mut weights = [zero; MAX_DIMS];
        for axis in 0..lattice.dims {
            if is_high(sides, axis) {
                corner[axis] = at[axis].keys[HIGH];
                weights[axis] = at[axis].fade;
            } else {
                corner[axis] = at[axis].keys[LOW];
                weights[axis] = splat(simd, 1.0) - at[axis].fade;
            }
        }

        let mut gradient = [zero; MAX_DIMS];
        let mut contribution = zero;
        if GRADIENTS {
            gradient = lattice.gradient(simd, &corner);
            for axis in 0..lattice.dims {
                let offset = at[axis].fraction - f32::from(is_high(sides, axis));
                contribution = fma(gradient[axis], offset, contribution);
            }
        } else {
            contribution = lattice.value::<S>(&corner);
        }

        for axis in 0..lattice.dims {
            let weight_slope = if is_high(sides, axis) {
                steepness[axis]
            } else {
                -steepness[axis]
            };
            let mut slope = fma(weight_slope, contribution, weights[axis] * gradient[axis]);
            for other in 0..lattice.dims {
                if other != axis {
                    slope *= weights[other];
                }
            }
            slopes[axis] += slope;
        }
    }
    slopes
}
