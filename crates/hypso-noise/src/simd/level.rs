//! The instruction sets, and compiling a kernel for each.

use fearless_simd::{Fallback, Level};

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
    const SLOWEST_FIRST: [Self; 5] = [
        Self::Scalar,
        Self::Sse,
        Self::Neon,
        Self::Avx2,
        Self::Avx512,
    ];

    /// The levels that this machine runs, slowest first.
    #[must_use]
    pub fn available() -> Vec<Self> {
        Self::SLOWEST_FIRST
            .into_iter()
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
    Avx512(fearless_simd::Avx512),
    #[cfg(target_arch = "aarch64")]
    Neon(fearless_simd::Neon),
}

impl Backend {
    /// The fastest level that the machine runs and the limit allows.
    pub(crate) fn best(limit: Option<SimdLevel>) -> Self {
        SimdLevel::SLOWEST_FIRST
            .into_iter()
            .rev()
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

/// Compiles `$body` as a function of its own with the token's instructions turned on. Whatever it
/// calls on vectors must be `#[inline(always)]`, or each instruction becomes a call.
macro_rules! vectorized {
    ($simd:expr, $body:expr) => {
        $simd.vectorize(
            #[inline(always)]
            move || $body,
        )
    };
}
pub(crate) use vectorized;
