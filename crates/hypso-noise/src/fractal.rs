//! Summing octaves.

use fearless_simd::prelude::*;

use crate::MAX_DIMS;
use crate::basis::Sloped;
use crate::simd::{Floats, fma, splat};

/// How octaves are summed. With `n` an octave's noise in -1..=1, each kind sums a term times the octave's amplitude,
/// and divides by the sum of the amplitudes.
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
    /// `2s - 1`, where `s = (1 - |n|)² w`, and `w` is twice the previous `s`, at most 1: rough ridges, smooth valleys.
    RidgedMulti,
    /// As [`Self::RidgedMulti`] with `s = (1 + n) / 2 · w`: rough highlands, smooth lowlands.
    HybridMulti,
    /// `n / (1 + |d|²)`, where `d` sums the slopes, by cell, of the octaves so far: steep ground stays smooth.
    SlopeDamped,
}

/// The running total of a vector of samples.
#[derive(Clone, Copy)]
pub(crate) struct Total<S: Simd> {
    pub sum: Floats<S>,
    /// How much of the next octave counts.
    pub weight: Floats<S>,
}

/// The constants of a fractal's sum, less each octave's gain.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summation {
    pub fractal: Fractal,
    /// Brings a basis's values to -1..=1.
    pub scale: f32,
    pub start: f32,
    /// Stands in for octaves that were dropped.
    pub rest: f32,
    /// Where rounding could pass the bound by a bit, the sum is clamped to it.
    pub bound: Option<f32>,
}

impl Fractal {
    /// The value before any octave, and the factor on each amplitude: the constant parts of the terms, taken outside
    /// the sum.
    pub(crate) fn start_and_gain(self, scale: f64) -> (f32, f64) {
        match self {
            Self::Fbm | Self::SlopeDamped => (0.0, scale),
            Self::Billow => (-1.0, 2.0 * scale),
            Self::Ridged => (1.0, -2.0 * scale),
            Self::RidgedMulti | Self::HybridMulti => (-1.0, 2.0),
        }
    }
}

impl Summation {
    #[inline(always)]
    pub(crate) fn begin<S: Simd>(&self, simd: S) -> Total<S> {
        Total { sum: splat(simd, self.start), weight: splat(simd, 1.0) }
    }

    /// Adds an octave. `fractal` is passed again so that a kernel can make it a constant.
    #[inline(always)]
    pub(crate) fn add<S: Simd>(&self, fractal: Fractal, total: &mut Total<S>, noise: Floats<S>, gain: f32) {
        let term = match fractal {
            Fractal::Fbm => noise,
            Fractal::Billow | Fractal::Ridged => noise.abs(),
            Fractal::SlopeDamped => noise * total.weight,
            Fractal::RidgedMulti | Fractal::HybridMulti => {
                let term = self.signal::<S>(fractal, noise) * total.weight;
                // The floor keeps a long run of small weights from reaching the slow subnormal numbers.
                total.weight = (term + term).min(1.0).max(1e-12);
                term
            }
        };
        total.sum = fma(term, gain, total.sum);
    }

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
    pub(crate) fn finish<S: Simd>(&self, total: Total<S>) -> Floats<S> {
        if self.is_plain() {
            return total.sum;
        }
        let sum = fma(total.weight, self.rest, total.sum);
        match self.bound {
            Some(bound) => sum.min(bound).max(-bound),
            None => sum,
        }
    }

    /// Whether [`Self::finish`] would leave the sum as it is.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.rest == 0.0 && self.bound.is_none()
    }

    /// Weighs the coming octave of [`Fractal::SlopeDamped`]. `slopes` is the running sum `d`.
    #[inline(always)]
    pub(crate) fn damp<S: Simd>(
        &self,
        simd: S,
        total: &mut Total<S>,
        slopes: &mut [Floats<S>; MAX_DIMS],
        noise: &Sloped<S>,
    ) {
        let mut divisor = splat(simd, 1.0);
        for axis in 0..MAX_DIMS {
            slopes[axis] = fma(noise.slope[axis], self.scale, slopes[axis]);
            divisor = fma(slopes[axis], slopes[axis], divisor);
        }
        total.weight = splat(simd, 1.0) / divisor;
    }

    /// The derivative of [`Self::add`] along one axis, given the total before it and the noise's derivative.
    #[inline(always)]
    pub(crate) fn add_slope<S: Simd>(
        &self,
        simd: S,
        (before, slope): (&Total<S>, &mut Total<S>),
        (noise, rise): (Floats<S>, Floats<S>),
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
                slope.weight = (signal * before.weight).simd_lt(0.5).select(term + term, splat(simd, 0.0));
                term
            }
        };
        slope.sum += term * gain;
    }
}
