//! The lattice planes along one axis, one coordinate at a time. This serves every coordinate.

use fearless_simd::prelude::*;

use super::position::{AFTER, AxisPosition, BEFORE, HIGH, LOW};
use crate::MAX_DIMS;
use crate::lattice::Lattice;
use crate::rng::{derive_seed, mix};

/// As many as an f32 has.
pub(super) const FRACTION_BITS: u32 = 23;
pub(super) const FRACTION_MASK: u32 = (1 << FRACTION_BITS) - 1;
const ONE_CELL: f64 = (1 << FRACTION_BITS) as f64;

/// Adding this to a small number leaves that number's fixed-point form in the low bits of the sum.
const BIAS: f64 = 1.5 * (1u64 << (52 - FRACTION_BITS)) as f64;
/// What [`BIAS`] itself contributes to the cell.
const BIAS_CELL: u32 = (BIAS.to_bits() >> FRACTION_BITS) as u32;
/// How many cells from the origin [`BIAS`] serves, with room to spare.
const BIAS_REACH: f64 = (1 << 27) as f64;

/// Keys have 32 bits, so they would repeat. Each *lap* of 2²⁹ cells scrambles them anew.
const LAP_BITS: u32 = 29;

/// Odd and unrelated, so that no step along one axis undoes a step along another.
pub(super) const STRIDES: [u32; MAX_DIMS] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d, 0x27d4_eb2f];

/// The lattice planes of one octave along one axis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LatticePlanes {
    /// Cells a unit.
    pub frequency: f64,
    /// [`BIAS`] plus the octave's shift. That is even in fixed point, so it never changes which way
    /// a tie is rounded.
    pub(super) bias: f64,
    /// The cells after which it wraps.
    pub period: Option<i64>,
    /// The step from one plane's key to the next.
    pub(super) stride: u32,
    /// The key of plane 0, less what [`BIAS_CELL`] adds to it.
    pub(super) salt: u32,
    /// Whether keys are scrambled. Reversing a key's bytes breaks up its even steps, which the one
    /// multiplication at the corner could not hide. A table takes them as they are.
    pub(super) hashed: bool,
}

impl LatticePlanes {
    pub(crate) fn new(seed: u64, axis: usize, frequency: f64, lattice: &Lattice) -> Self {
        let bits = derive_seed(seed, axis as u64);

        // Between an eighth and seven eighths of a cell: Perlin noise is 0 on the lattice.
        let eighth = 1 << (FRACTION_BITS - 3);
        let shift = (eighth + (bits >> 32) as u32 % (6 * eighth)) & !1;

        let hashed = matches!(lattice, Lattice::Hashed);
        let stride = if hashed { STRIDES[axis] } else { 1 };
        Self {
            frequency,
            bias: BIAS + f64::from(shift) / ONE_CELL,
            period: None,
            stride,
            salt: (bits as u32).wrapping_sub(BIAS_CELL.wrapping_mul(stride)),
            hashed,
        }
    }

    /// Puts a lattice plane at 0.
    pub(crate) fn remove_shift(&mut self) {
        self.bias = BIAS;
    }

    /// Makes a cell's number its index in a table.
    pub(crate) fn remove_salt(&mut self) {
        self.salt = BIAS_CELL.wrapping_neg();
    }

    /// Whether `NearPlanes` serves coordinates of up to this magnitude. It does not for NaN.
    #[inline(always)]
    pub(crate) fn is_near(&self, reach: f64) -> bool {
        reach * self.frequency < BIAS_REACH
            && self.period.is_none()
            && cfg!(target_endian = "little")
    }

    /// Writes one lane of a position, all but its fade.
    #[inline(always)]
    pub(crate) fn locate_lane<S: Simd>(
        &self,
        coordinate: f64,
        outer_keys: bool,
        position: &mut AxisPosition<S>,
        lane: usize,
    ) {
        let (cell, fraction) = self.split(coordinate);
        position.fraction[lane] = fraction;

        let sides = if outer_keys {
            BEFORE..=AFTER
        } else {
            LOW..=HIGH
        };
        for side in sides {
            let plane = cell.wrapping_add(side as i64 - LOW as i64);
            position.keys[side][lane] = self.key(plane);
        }
    }

    /// The cell and the fraction. Even NaN lands somewhere.
    #[inline(always)]
    fn split(&self, coordinate: f64) -> (i64, f32) {
        let cells = coordinate * self.frequency;
        let unshifted = if cells.abs() < BIAS_REACH {
            let biased = libm::fma(coordinate, self.frequency, BIAS);
            i128::from(biased.to_bits() as i64 - BIAS.to_bits() as i64)
        } else {
            (cells * ONE_CELL).round_ties_even() as i128
        };
        let shift = self.bias.to_bits() - BIAS.to_bits();
        let fixed = unshifted.wrapping_add(shift.into());

        let cell = (fixed >> FRACTION_BITS) as i64;
        let fraction = (fixed as u32 & FRACTION_MASK) as f32 / ONE_CELL as f32;
        (cell, fraction)
    }

    #[inline(always)]
    fn key(&self, plane: i64) -> u32 {
        let plane = self.period.map_or(plane, |period| plane.rem_euclid(period));
        let key = (plane as u32)
            .wrapping_add(BIAS_CELL)
            .wrapping_mul(self.stride)
            .wrapping_add(self.salt);
        if !self.hashed {
            return key;
        }

        // Lap 0 holds all that the vector path reaches, and mixes to 0.
        let lap = plane.wrapping_add(1 << (LAP_BITS - 1)) >> LAP_BITS;
        let scramble = if lap == 0 { 0 } else { mix(lap as u64) };
        key.wrapping_add(scramble as u32).swap_bytes() ^ (scramble >> 32) as u32
    }
}
