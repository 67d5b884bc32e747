//! Value and Perlin noise: the corners of a square cell, blended.
//!
//! Both blend along y last. Until then a cell is two *faces*, one at each end of y, and each face is a straight line
//! in y. A grid's rows share their faces, which is what makes grids fast; points take the same steps, so the bits agree.

use fearless_simd::prelude::*;

use super::Sloped;
use crate::cells::{HIGH, LOW, Spots};
use crate::fractal::{Parts, Term};
use crate::lattice::Space;
use crate::simd::{Floats, Words, fma, splat};
use crate::{Interpolation, MAX_DIMS};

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

    /// Blends the corners whose key on the last-blended axis is `key`, with weights that sum to `gain`.
    #[inline(always)]
    pub(crate) fn new<const GRADIENTS: bool>(
        simd: S,
        space: Space<'_>,
        at: &Spots<'_, S>,
        key: Words<S>,
        gain: Floats<S>,
    ) -> Self {
        let last = last_axis(space);
        let mut face = Self::zero(simd);
        for sides in 0..1usize << (space.dims - 1) {
            let mut corner = [key; MAX_DIMS];
            let mut offset = [splat(simd, 0.0); MAX_DIMS];
            let mut weight = gain;
            for other in 0..space.dims - 1 {
                let axis = other + usize::from(other >= last);
                let (spot, high) = (at[axis], sides >> other & 1 == 1);
                corner[axis] = spot.keys[if high { HIGH } else { LOW }];
                offset[axis] = if high {
                    spot.fraction - 1.0
                } else {
                    spot.fraction
                };
                weight = if high {
                    weight * spot.fade
                } else {
                    weight - weight * spot.fade
                };
            }
            if GRADIENTS {
                let gradient = space.gradient(simd, &corner);
                // Both faces have the same weighted offsets, so they are computed once.
                for axis in 0..space.dims {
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
                face.level = fma(space.value::<S>(&corner), weight, face.level);
            }
        }
        face
    }
}

impl<S: Simd> Span<S> {
    #[inline(always)]
    pub(crate) fn new(low: Face<S>, high: Face<S>) -> Self {
        Self {
            low,
            gap: Face {
                level: high.level - high.rise - low.level,
                rise: high.rise - low.rise,
            },
        }
    }

    /// What is the same all along y.
    #[inline(always)]
    pub(crate) fn level(&self) -> Floats<S> {
        self.low.level
    }

    /// [`Self::at`], left in parts.
    #[inline(always)]
    pub(crate) fn parts(&self, fraction: Floats<S>, fade: Floats<S>) -> Parts<S> {
        let Face { level, rise } = self.low;
        Parts {
            level,
            rise,
            fraction,
            gap: fma(self.gap.rise, fraction, self.gap.level),
            fade,
        }
    }

    #[inline(always)]
    pub(crate) fn at(&self, fraction: Floats<S>, fade: Floats<S>) -> Floats<S> {
        fma(
            fma(self.gap.rise, fraction, self.gap.level),
            fade,
            fma(self.low.rise, fraction, self.low.level),
        )
    }
}

/// y, or x where there is no other.
#[inline(always)]
fn last_axis(space: Space<'_>) -> usize {
    space.dims.min(2) - 1
}

#[inline(always)]
fn span<S: Simd, const GRADIENTS: bool>(
    simd: S,
    space: Space<'_>,
    at: &Spots<'_, S>,
    gain: Floats<S>,
) -> Span<S> {
    let keys = &at[last_axis(space)].keys;
    let low = Face::new::<GRADIENTS>(simd, space, at, keys[LOW], gain);
    Span::new(
        low,
        Face::new::<GRADIENTS>(simd, space, at, keys[HIGH], gain),
    )
}

#[inline(always)]
fn value<S: Simd, const GRADIENTS: bool>(
    simd: S,
    space: Space<'_>,
    at: &Spots<'_, S>,
) -> Floats<S> {
    let last = at[last_axis(space)];
    span::<S, GRADIENTS>(simd, space, at, splat(simd, 1.0)).at(last.fraction, last.fade)
}

/// In parts if there is a gain for them.
#[inline(always)]
pub(crate) fn term<S: Simd, const GRADIENTS: bool>(
    simd: S,
    space: Space<'_>,
    at: &Spots<'_, S>,
    gain: Option<Floats<S>>,
) -> Term<S> {
    let last = at[last_axis(space)];
    let span = span::<S, GRADIENTS>(simd, space, at, gain.unwrap_or(splat(simd, 1.0)));
    if gain.is_some() {
        Term::Parts(span.parts(last.fraction, last.fade))
    } else {
        Term::Whole(span.at(last.fraction, last.fade))
    }
}

/// [`value`] with its derivatives, by the product rule on each corner's weight and contribution.
#[inline(always)]
pub(super) fn sloped<S: Simd, const GRADIENTS: bool>(
    simd: S,
    space: Space<'_>,
    curve: Interpolation,
    at: &Spots<'_, S>,
) -> Sloped<S> {
    let mut out = Sloped::flat(simd, value::<S, GRADIENTS>(simd, space, at));
    let mut steepness = out.slope;
    for axis in 0..space.dims {
        steepness[axis] = curve.steepness(simd, at[axis].fraction);
    }
    for sides in 0..1usize << space.dims {
        let mut corner = [at[0].keys[LOW]; MAX_DIMS];
        let mut weights = steepness;
        for axis in 0..space.dims {
            let high = sides >> axis & 1 == 1;
            corner[axis] = at[axis].keys[if high { HIGH } else { LOW }];
            weights[axis] = if high {
                at[axis].fade
            } else {
                splat(simd, 1.0) - at[axis].fade
            };
        }
        let mut own = Sloped::flat(simd, splat(simd, 0.0));
        if GRADIENTS {
            own.slope = space.gradient(simd, &corner);
            for axis in 0..space.dims {
                own.value = fma(
                    own.slope[axis],
                    at[axis].fraction - (sides >> axis & 1) as f32,
                    own.value,
                );
            }
        } else {
            own.value = space.value::<S>(&corner);
        }
        for axis in 0..space.dims {
            let growth = if sides >> axis & 1 == 1 {
                steepness[axis]
            } else {
                -steepness[axis]
            };
            let mut term = fma(growth, own.value, weights[axis] * own.slope[axis]);
            for other in 0..space.dims {
                if other != axis {
                    term *= weights[other];
                }
            }
            out.slope[axis] += term;
        }
    }
    out
}

/// Blurring the lattice and then blending two planes is blending four planes, with weights that are linear in the
/// fade. With `by_fade_of`, the result is the derivative by that axis's fade.
#[inline(always)]
pub(super) fn smoothed<S: Simd>(
    simd: S,
    space: Space<'_>,
    at: &Spots<'_, S>,
    by_fade_of: Option<usize>,
) -> Floats<S> {
    const AT_LOW: [f32; 4] = [0.25, 0.5, 0.25, 0.0];
    const GROWTH: [f32; 4] = [-0.25, -0.25, 0.25, 0.25];
    let mut sum = splat(simd, 0.0);
    for planes in 0..1usize << (2 * space.dims) {
        let mut corner = [at[0].keys[LOW]; MAX_DIMS];
        let mut weight = splat(simd, 1.0);
        for axis in 0..space.dims {
            let plane = planes >> (2 * axis) & 3;
            corner[axis] = at[axis].keys[plane];
            weight *= if by_fade_of == Some(axis) {
                splat(simd, GROWTH[plane])
            } else {
                at[axis].fade * GROWTH[plane] + AT_LOW[plane]
            };
        }
        sum = fma(space.value::<S>(&corner), weight, sum);
    }
    sum
}

#[inline(always)]
pub(super) fn smoothed_sloped<S: Simd>(
    simd: S,
    space: Space<'_>,
    curve: Interpolation,
    at: &Spots<'_, S>,
) -> Sloped<S> {
    let mut out = Sloped::flat(simd, smoothed(simd, space, at, None));
    for axis in 0..space.dims {
        out.slope[axis] =
            smoothed(simd, space, at, Some(axis)) * curve.steepness(simd, at[axis].fraction);
    }
    out
}
