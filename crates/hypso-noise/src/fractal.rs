//! Summing octaves.

use fearless_simd::prelude::*;

use crate::MAX_DIMS;
use crate::basis::{Slopes, Term};
use crate::simd::{Floats, fma, splat};

/// A floor on a multifractal's weight. It keeps a long run of small weights from reaching the slow
/// subnormal numbers.
const MIN_WEIGHT: f32 = 1e-12;

/// How octaves are summed. With `n` an octave's noise in -1..=1, each kind sums a term times the
/// octave's amplitude, and divides by the sum of the amplitudes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fractal {
    /// `n`: fractional Brownian motion.
    #[default]
    Fbm,
    /// `2|n| - 1`: round tops and sharp creases.
    Billow,
    /// `1 - 2|n|`: sharp ridges.
    Ridged,
    /// `2s - 1`, where `s = (1 - |n|)² w`, and `w` is twice the previous `s`, at most 1: rough
    /// ridges, smooth valleys.
    RidgedMulti,
    /// As [`Self::RidgedMulti`] with `s = (1 + n) / 2 · w`: rough highlands, smooth lowlands.
    HybridMulti,
    /// `n / (1 + |d|²)`, where `d` sums the slopes, by cell, of the octaves so far: steep ground
    /// stays smooth.
    SlopeDamped,
}

/// The running total of a vector of samples.
#[derive(Clone, Copy)]
pub(crate) struct Total<S: Simd> {
    pub sum: Floats<S>,
    /// The sum of the levels of the octaves that came in parts.
    pub level: Floats<S>,
    /// How much of the next octave counts.
    pub weight: Floats<S>,
}

/// The derivatives of a [`Total`] along one axis.
#[derive(Clone, Copy)]
pub(crate) struct TotalSlope<S: Simd> {
    pub sum: Floats<S>,
    pub weight: Floats<S>,
}

/// The constants of a fractal's sum, less each octave's gain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summation {
    pub fractal: Fractal,
    /// Whether the octaves come as [`Term::Parts`].
    pub in_parts: bool,
    /// Brings a basis's values to -1..=1.
    pub scale: f32,
    /// The sum before any octave.
    pub start: f32,
    /// Stands in for octaves that were dropped.
    pub rest: f32,
    /// Where rounding could pass the bound by a bit, the sum is clamped to it.
    pub bound: Option<f32>,
}

// The constant parts of the terms are taken outside the sum.
impl Fractal {
    /// The sum before any octave.
    pub(crate) fn start(self) -> f32 {
        match self {
            Self::Fbm | Self::SlopeDamped => 0.0,
            Self::Billow | Self::RidgedMulti | Self::HybridMulti => -1.0,
            Self::Ridged => 1.0,
        }
    }

    /// The factor on each amplitude, where `scale` brings the basis's values to -1..=1.
    pub(crate) fn gain(self, scale: f64) -> f64 {
        match self {
            Self::Fbm | Self::SlopeDamped => scale,
            Self::Billow => 2.0 * scale,
            Self::Ridged => -2.0 * scale,
            Self::RidgedMulti | Self::HybridMulti => 2.0,
        }
    }
}

impl Summation {
    #[inline(always)]
    pub(crate) fn begin<S: Simd>(&self, simd: S) -> Total<S> {
        Total {
            sum: splat(simd, self.start),
            level: splat(simd, 0.0),
            weight: splat(simd, 1.0),
        }
    }

    /// As [`Self::add`], for either kind of term.
    #[inline(always)]
    pub(crate) fn add_term<S: Simd>(
        &self,
        fractal: Fractal,
        total: &mut Total<S>,
        term: &Term<S>,
        gain: f32,
    ) {
        match term {
            Term::Whole(noise) => self.add(fractal, total, *noise, gain),
            Term::Parts(parts) => {
                total.sum = parts.add_all_but_level(total.sum);
                total.level += parts.level;
            }
        }
    }

    /// Adds an octave. `fractal` is passed again so that a kernel can make it a constant.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(
        &self,
        fractal: Fractal,
        total: &mut Total<S>,
        noise: Floats<S>,
        gain: f32,
    ) {
        let term = match fractal {
            Fractal::Fbm => noise,
            Fractal::Billow | Fractal::Ridged => noise.abs(),
            Fractal::SlopeDamped => noise * total.weight,
            Fractal::RidgedMulti | Fractal::HybridMulti => {
                let term = self.signal::<S>(fractal, noise) * total.weight;
                total.weight = (term + term).min(1.0).max(MIN_WEIGHT);
                term
            }
        };
        total.sum = fma(term, gain, total.sum);
    }

    /// A multifractal's `s`, before its weight.
    #[inline(always)]
    fn signal<S: Simd>(&self, fractal: Fractal, noise: Floats<S>) -> Floats<S> {
        if fractal == Fractal::RidgedMulti {
            let ridge = fma(noise.abs(), -self.scale, 1.0);
            ridge * ridge
        } else {
            fma(noise, 0.5 * self.scale, 0.5)
        }
    }

    #[inline(always)]
    pub(crate) fn finish<S: Simd>(&self, mut total: Total<S>) -> Floats<S> {
        if self.in_parts {
            total.sum += total.level;
        }
        if self.is_plain() {
            total.sum
        } else {
            self.add_rest_and_clamp(total)
        }
    }

    #[inline(always)]
    pub(crate) fn add_rest_and_clamp<S: Simd>(&self, total: Total<S>) -> Floats<S> {
        let sum = fma(total.weight, self.rest, total.sum);
        match self.bound {
            Some(bound) => sum.min(bound).max(-bound),
            None => sum,
        }
    }

    /// Whether [`Self::add_rest_and_clamp`] would leave the sum as it is.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.rest == 0.0 && self.bound.is_none()
    }

    /// Weighs the coming octave of [`Fractal::SlopeDamped`]. `slope_sums` is the running sum `d`.
    #[inline(always)]
    pub(crate) fn damp<S: Simd>(
        &self,
        simd: S,
        total: &mut Total<S>,
        slope_sums: &mut Slopes<S>,
        slopes: &Slopes<S>,
    ) {
        let mut divisor = splat(simd, 1.0);
        for axis in 0..MAX_DIMS {
            slope_sums[axis] = fma(slopes[axis], self.scale, slope_sums[axis]);
            divisor = fma(slope_sums[axis], slope_sums[axis], divisor);
        }
        total.weight = splat(simd, 1.0) / divisor;
    }

    /// The derivative of [`Self::add`] along one axis, given the total before it and the noise's
    /// derivative, `rise`.
    #[inline(always)]
    pub(crate) fn add_slope<S: Simd>(
        &self,
        simd: S,
        before: &Total<S>,
        slope: &mut TotalSlope<S>,
        noise: Floats<S>,
        rise: Floats<S>,
        gain: f32,
    ) {
        let rise_of_abs = noise.simd_lt(0.0).select(-rise, rise);
        let term = match self.fractal {
            Fractal::Fbm | Fractal::SlopeDamped => rise,
            Fractal::Billow | Fractal::Ridged => rise_of_abs,
            Fractal::RidgedMulti | Fractal::HybridMulti => {
                let signal = self.signal::<S>(self.fractal, noise);
                let signal_rise = if self.fractal == Fractal::RidgedMulti {
                    (noise.abs() * self.scale - 1.0) * rise_of_abs * (2.0 * self.scale)
                } else {
                    rise * (0.5 * self.scale)
                };
                let term = signal_rise * before.weight + signal * slope.weight;

                let below_cap = (signal * before.weight).simd_lt(0.5);
                slope.weight = below_cap.select(term + term, splat(simd, 0.0));
                term
            }
        };
        slope.sum += term * gain;
    }
}
