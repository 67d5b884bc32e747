//! Looking up a small number in every lane at once.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::_mm512_permutexvar_ps;

use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{Avx512, f32x16, u32x16};

use super::vectors::{Floats, MAX_LANES, Words, lanes};

/// A float whose upper three bytes are this counts in ones in its lowest byte.
const FILLER: u8 = 0x4b;

/// 16 small whole numbers, prepared so that one shuffle and one subtraction give them as floats.
///
/// Shuffling bytes by a word below 16 puts entry `index` in its low byte and entry 0 in the other
/// three. Entry 0 is made [`FILLER`].
#[derive(Clone, Copy)]
pub(crate) struct ByteTable {
    /// Once for every 16 bytes of the widest vector.
    bytes: [u8; 4 * MAX_LANES],
    /// What the shuffle gives for the number 0.
    zero: f32,
    /// AVX-512 looks these up in one step.
    #[cfg_attr(
        not(target_arch = "x86_64"),
        expect(dead_code, reason = "only x86-64 has AVX-512")
    )]
    floats: [f32; 16],
}

impl ByteTable {
    pub(crate) const fn new(numbers: &[i8; 16]) -> Self {
        let mut bytes = [0; 4 * MAX_LANES];
        let mut floats = [0.0; 16];

        let mut i = 0;
        while i < bytes.len() {
            bytes[i] = FILLER.strict_add_signed(numbers[i % 16] - numbers[0]);
            floats[i % 16] = numbers[i % 16] as f32;
            i += 1;
        }

        Self {
            bytes,
            zero: f32::from_ne_bytes([FILLER; 4]) - floats[0],
            floats,
        }
    }

    #[inline(always)]
    pub(crate) fn pick<S: Simd>(&self, simd: S, index: Words<S>) -> Floats<S> {
        #[cfg(target_arch = "x86_64")]
        if let Some(wide) = simd.level().as_avx512() {
            let index = u32x16::from_slice(wide, index.as_slice());
            return Floats::<S>::from_slice(simd, &permute(wide, index, self.floats));
        }

        let bytes = S::u8s::from_slice(simd, &self.bytes[..4 * lanes::<S>()]);
        let shuffled = bytes.swizzle_dyn_within_blocks(index.to_bytes());
        Floats::<S>::from_bytes(shuffled) - self.zero
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn permute(wide: Avx512, index: u32x16<Avx512>, table: [f32; 16]) -> [f32; 16] {
        let table = f32x16::simd_from(wide, table);
        let picked = _mm512_permutexvar_ps(index.into(), table.into());
        f32x16::simd_from(wide, picked).into()
    }
);
