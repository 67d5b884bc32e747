//! Choosing an instruction set at run time, and the few vector helpers that the kernels share.
//!
//! Equal bits at every level rest on one rule: kernels use only operations that IEEE 754 defines exactly. So
//! multiply-adds go through [`fma`], which is emulated where the processor has none.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::_mm512_permutexvar_ps;

use fearless_simd::prelude::*;
#[cfg(target_arch = "x86_64")]
use fearless_simd::{Avx512, f32x16, u32x16};
use fearless_simd::{Fallback, Level};

pub(crate) type Floats<S> = <S as Simd>::f32s;
pub(crate) type Words<S> = <S as Simd>::u32s;

/// The lanes of the widest vector.
pub(crate) const MAX_LANES: usize = 16;

/// A family of vector instructions. All give the same bits; they differ in speed alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SimdLevel {
    /// Portable code.
    Scalar,
    /// SSE 4.2. It has no fused multiply-add, so it is much slower than AVX2.
    Sse,
    /// 64-bit Arm.
    Neon,
    /// AVX2 with FMA.
    Avx2,
    /// AVX-512, from Ice Lake and Zen 4 on.
    Avx512,
}

impl SimdLevel {
    /// The levels that this machine runs, slowest first.
    #[must_use]
    pub fn available() -> Vec<Self> {
        let all = [
            Self::Scalar,
            Self::Sse,
            Self::Neon,
            Self::Avx2,
            Self::Avx512,
        ];
        all.into_iter()
            .filter(|&level| Backend::exactly(level).is_some())
            .collect()
    }
}

/// Proof that the machine runs a level.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Backend {
    Scalar(Fallback),
    #[cfg(target_arch = "x86_64")]
    Sse(fearless_simd::Sse4_2),
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Backend {
    /// The fastest level that the machine runs and the limit allows.
    pub(crate) fn best(limit: Option<SimdLevel>) -> Self {
        [
            SimdLevel::Avx512,
            SimdLevel::Avx2,
            SimdLevel::Neon,
            SimdLevel::Sse,
        ]
        .into_iter()
        .filter(|&level| limit.is_none_or(|limit| level <= limit))
        .find_map(Self::exactly)
        .unwrap_or(Self::Scalar(Fallback::new()))
    }

    fn exactly(level: SimdLevel) -> Option<Self> {
        match (level, Level::new()) {
            (SimdLevel::Scalar, _) => Some(Self::Scalar(Fallback::new())),
            #[cfg(target_arch = "x86_64")]
            (SimdLevel::Sse, found) => found.as_sse4_2().map(Self::Sse),
            #[cfg(target_arch = "x86_64")]
            (SimdLevel::Avx2, found) => found.as_avx2().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            (SimdLevel::Avx512, found) => found.as_avx512().map(Self::Avx512),
            #[cfg(target_arch = "aarch64")]
            (SimdLevel::Neon, found) => found.as_neon().map(Self::Neon),
            _ => None,
        }
    }
}

/// Evaluates `$body` with `$simd` bound to the backend's token.
macro_rules! with_simd {
    ($backend:expr, $simd:ident => $body:expr) => {
        match $backend {
            $crate::simd::Backend::Scalar($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Sse($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::simd::Backend::Avx512($simd) => $body,
            #[cfg(target_arch = "aarch64")]
            $crate::simd::Backend::Neon($simd) => $body,
        }
    };
}
pub(crate) use with_simd;

/// Compiles `$body` as a function of its own with the token's instructions turned on. Whatever it calls on vectors
/// must be `#[inline(always)]`, or each instruction becomes a call.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorized;

#[inline(always)]
pub(crate) const fn lanes<S: Simd>() -> usize {
    Floats::<S>::LEN
}

#[inline(always)]
pub(crate) fn splat<S: Simd>(simd: S, value: f32) -> Floats<S> {
    Floats::<S>::splat(simd, value)
}

/// `a * b + c`, rounded once.
#[inline(always)]
pub(crate) fn fma<S: Simd, V: SimdFloat<S>>(
    a: V,
    b: impl SimdInto<V, S>,
    c: impl SimdInto<V, S>,
) -> V {
    a.mul_add_precise(b, c)
}

/// Loads as many lanes as `values` has; the rest are 0.
#[inline(always)]
pub(crate) fn load_some<S: Simd>(simd: S, values: &[f32]) -> Floats<S> {
    if values.len() >= lanes::<S>() {
        return Floats::<S>::from_slice(simd, &values[..lanes::<S>()]);
    }
    let mut all = [0.0; MAX_LANES];
    all[..values.len()].copy_from_slice(values);
    Floats::<S>::from_slice(simd, &all[..lanes::<S>()])
}

/// Stores as many lanes as `out` has room for.
#[inline(always)]
pub(crate) fn store_some<S: Simd>(values: Floats<S>, out: &mut [f32]) {
    if out.len() >= lanes::<S>() {
        values.store_slice(&mut out[..lanes::<S>()]);
    } else {
        out.copy_from_slice(&values.as_slice()[..out.len()]);
    }
}

/// 16 small whole numbers, prepared so that one shuffle and one subtraction give them as floats.
///
/// Shuffling bytes by a word below 16 puts entry `index` in its low byte and entry 0 in the other three. Entry 0 is
/// made 0x4b, and a float whose upper bytes are 0x4b counts in ones.
#[derive(Clone, Copy)]
pub(crate) struct ByteTable {
    /// Once for every 16 bytes of the widest vector.
    bytes: [u8; 4 * MAX_LANES],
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
        let (mut bytes, mut floats, mut i) = ([0; 4 * MAX_LANES], [0.0; 16], 0);
        while i < bytes.len() {
            bytes[i] = 0x4b_u8.strict_add_signed(numbers[i % 16] - numbers[0]);
            floats[i % 16] = numbers[i % 16] as f32;
            i += 1;
        }
        Self {
            bytes,
            zero: f32::from_bits(0x4b4b_4b4b) - floats[0],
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
        Floats::<S>::from_bytes(bytes.swizzle_dyn_within_blocks(index.to_bytes())) - self.zero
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
