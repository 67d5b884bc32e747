//! The lattice planes along one axis, a vector at a time. This serves coordinates near the origin.

use fearless_simd::prelude::*;

use super::coordinates::EvenOdd;
use super::planes::{FRACTION_BITS, FRACTION_MASK, LatticePlanes, STRIDES};
use super::position::AxisPosition;
use crate::MAX_OCTAVES;
use crate::simd::{Floats, Words, fma_f64, lanes};

/// [`LatticePlanes`] in vectors, for coordinates that pass [`LatticePlanes::is_near`].
#[derive(Clone, Copy)]
pub(crate) struct NearPlanes<S: Simd> {
    frequency: EvenOdd<S>,
    bias: EvenOdd<S>,
    salt: Words<S>,
    stride: u32,
    pub(super) hashed: bool,
}

impl<S: Simd> NearPlanes<S> {
    /// The same planes in every lane.
    #[inline(always)]
    pub(crate) fn new(simd: S, planes: &LatticePlanes) -> Self {
        Self {
            frequency: EvenOdd::splat(simd, planes.frequency),
            bias: EvenOdd::splat(simd, planes.bias),
            salt: Words::<S>::splat(simd, planes.salt),
            stride: planes.stride,
            hashed: planes.hashed,
        }
    }

    /// The same, with what the hashed lattice has along `axis` as constants.
    #[inline(always)]
    pub(crate) fn hashed_along(self, axis: usize) -> Self {
        Self {
            stride: STRIDES[axis],
            hashed: true,
            ..self
        }
    }

    /// The fade is left as the fraction. What the caller does not read is never computed.
    #[inline(always)]
    pub(crate) fn locate(&self, simd: S, coordinates: EvenOdd<S>) -> AxisPosition<S> {
        let even = fma_f64(simd, coordinates.even, self.frequency.even, self.bias.even).to_bits();
        let odd = fma_f64(simd, coordinates.odd, self.frequency.odd, self.bias.odd).to_bits();

        // An even lane is the low half of a 64-bit one, and an odd lane the high half.
        let is_even = S::mask32s::from_bitmask(simd, 0x5555);
        let low_bits: Words<S> = is_even.select(even.bitcast::<Words<S>>(), (odd << 32).bitcast());
        let cell: Words<S> = is_even.select(
            (even >> FRACTION_BITS).bitcast::<Words<S>>(),
            (odd << (32 - FRACTION_BITS)).bitcast(),
        );

        let key = cell * self.stride + self.salt;
        let mut keys = [
            key - self.stride,
            key,
            key + self.stride,
            key + self.stride.wrapping_mul(2),
        ];
        if self.hashed {
            for key in &mut keys {
                *key = key.swap_bytes();
            }
        }

        let from_one_to_two = Floats::<S>::from_bits((low_bits & FRACTION_MASK) | 1f32.to_bits());
        let fraction = from_one_to_two - 1.0;
        AxisPosition {
            fraction,
            fade: fraction,
            keys,
        }
    }
}

/// The planes of all octaves along one axis of the hashed lattice, laid out to fill a vector's
/// lanes.
#[derive(Debug, Default)]
pub(crate) struct PlanesByOctave {
    frequency: ByOctave,
    bias: ByOctave,
    salt: [u32; MAX_OCTAVES],
}

impl PlanesByOctave {
    pub(crate) fn new(octaves: impl Iterator<Item = LatticePlanes>) -> Self {
        let mut all = Self::default();
        for (octave, planes) in octaves.enumerate() {
            all.frequency.set(octave, planes.frequency);
            all.bias.set(octave, planes.bias);
            all.salt[octave] = planes.salt;
        }
        all
    }

    /// One octave a lane, from octave `first` on.
    #[inline(always)]
    pub(crate) fn near<S: Simd>(&self, simd: S, axis: usize, first: usize) -> NearPlanes<S> {
        NearPlanes {
            salt: Words::<S>::from_slice(simd, &self.salt[first..first + lanes::<S>()]),
            frequency: self.frequency.load(simd, first),
            bias: self.bias.load(simd, first),
            stride: STRIDES[axis],
            hashed: true,
        }
    }
}

/// A number for each octave, parted as [`EvenOdd`] wants them.
#[derive(Debug, Default)]
struct ByOctave {
    even: [f64; MAX_OCTAVES / 2],
    odd: [f64; MAX_OCTAVES / 2],
}

impl ByOctave {
    fn set(&mut self, octave: usize, value: f64) {
        if octave.is_multiple_of(2) {
            self.even[octave / 2] = value;
        } else {
            self.odd[octave / 2] = value;
        }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, first_octave: usize) -> EvenOdd<S> {
        let start = first_octave / 2;
        let end = start + lanes::<S>() / 2;
        EvenOdd {
            even: S::f64s::from_slice(simd, &self.even[start..end]),
            odd: S::f64s::from_slice(simd, &self.odd[start..end]),
        }
    }
}
