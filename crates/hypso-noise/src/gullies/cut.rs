//! Shaping one octave's stripes into gullies, and steering the next octave by them.

use fearless_simd::prelude::*;

use super::stripes::Wave;
use crate::simd::{Floats, fma, load_some, splat};

/// The slope, as rise over run, at which gullies have their full depth.
const FULL_SLOPE: f32 = 0.3;
/// Ground with less than this share of [`FULL_SLOPE`] is level, and has no gullies at all.
const LEVEL_SHARE: f32 = 1e-6;
/// Steeper slopes are taken as this, so that their squares stay finite.
const MAX_SLOPE: f32 = 1e6;
/// Added to a squared length, so that a length can be divided by.
const MIN_SQUARED_LENGTH: f32 = 1e-20;

/// The factor on the length of blended stripes, which is 1 where all agree. From about 0.7 on, a
/// gully has its full depth.
const FULLNESS_GAIN: f32 = 1.4;
/// The tangent of the angle at which a branch leaves its gully.
const BRANCHING: f32 = 1.3;
/// The squared sine of a stripe's phase within which branches swing from one side to the other.
const SWING_WIDTH_SQUARED: f32 = 0.08;
/// The factor on that sine. Above 1, finer octaves have full strength on a band of each flank, and
/// not just on its middle line.
const FLANK_GAIN: f32 = 1.15;
/// The share by which finer octaves come back where coarser ones held them off.
const RECOVERY: f32 = 0.85;

/// The gullies cut so far at a vector of samples: what one octave hands to the next.
#[derive(Clone, Copy)]
pub(super) struct Cut<S: Simd> {
    pub height: Floats<S>,
    gradient: [Floats<S>; 2],
    /// How much of an octave shows: none on level ground, nor on the crests and floors of earlier
    /// octaves.
    strength: Floats<S>,
    /// What shows in its place.
    fallback: Floats<S>,
}

impl<S: Simd> Cut<S> {
    pub(super) fn zero(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        Self {
            height: zero,
            gradient: [zero; 2],
            strength: zero,
            fallback: zero,
        }
    }

    /// Uncut ground, from the first vector of each slice.
    #[inline(always)]
    pub(super) fn begin(simd: S, [east, south]: [&[f32]; 2], convexity: &[f32]) -> Self {
        let gradient = [
            load_within(simd, east, MAX_SLOPE),
            load_within(simd, south, MAX_SLOPE),
        ];
        let share_of_full = length::<S>(gradient) * (1.0 / FULL_SLOPE);
        Self {
            height: splat(simd, 0.0),
            gradient,
            strength: ease_out::<S>((share_of_full - LEVEL_SHARE).max(0.0)),
            fallback: load_within(simd, convexity, 1.0),
        }
    }

    /// Makes the gradient a unit long, as an octave begins.
    #[inline(always)]
    pub(super) fn aim(&mut self, simd: S) {
        let to_unit = splat(simd, 1.0) / length::<S>(self.gradient);
        self.gradient = [self.gradient[0] * to_unit, self.gradient[1] * to_unit];
    }

    /// The unit vector that crosses the octave's stripes.
    #[inline(always)]
    pub(super) fn across(&self) -> [Floats<S>; 2] {
        [-self.gradient[1], self.gradient[0]]
    }

    /// Ends the octave, with its blended stripes.
    #[inline(always)]
    pub(super) fn shape(&mut self, wave: Wave<S>, depth: f32, rounding: f32) {
        let across = self.across();

        // Where neighbouring stripes cancel, the blend is short. Restoring its length only in part
        // lets a gully end.
        let size = length::<S>([wave.cos, wave.sin]);
        let cos = wave.cos / size;
        let sin = wave.sin / size;
        let fullness = ease_out::<S>(size * FULLNESS_GAIN);

        // cos / (|cos| + |sin|) is near a triangle wave. `rounding` blunts its points.
        let flank = fma(sin, sin, rounding * rounding).sqrt();
        let profile = cos * (1.0 + rounding) / (cos.abs() + flank) * fullness;
        let value = fma(profile - self.fallback, self.strength, self.fallback);
        self.height = fma(value, depth / 2.0, self.height);
        self.fallback = value;

        // Branches leave at one angle whatever the slope, and turn gradually across a crest or a
        // floor.
        let side = sin / fma(sin, sin, SWING_WIDTH_SQUARED).sqrt();
        let turn = side * fullness * self.strength * -BRANCHING;
        for axis in 0..2 {
            self.gradient[axis] = fma(across[axis], turn, self.gradient[axis]);
        }

        let on_flank = ease_out::<S>(sin.abs() * fullness * FLANK_GAIN);
        let shortfall = ease_out::<S>(self.strength) - self.strength;
        self.strength = fma(shortfall, RECOVERY, self.strength) * on_flank;
    }
}

/// Rises from 0 at 0, and levels off at 1.
#[inline(always)]
fn ease_out<S: Simd>(x: Floats<S>) -> Floats<S> {
    let x = x.min(1.0);
    x + x - x * x
}

#[inline(always)]
fn length<S: Simd>([x, y]: [Floats<S>; 2]) -> Floats<S> {
    fma(x, x, fma(y, y, MIN_SQUARED_LENGTH)).sqrt()
}

/// Held to `-limit..=limit`, with 0 for NaN.
#[inline(always)]
fn load_within<S: Simd>(simd: S, values: &[f32], limit: f32) -> Floats<S> {
    let values = load_some(simd, values);
    let numbers = values.is_nan().select(splat(simd, 0.0), values);
    numbers.min(limit).max(-limit)
}
