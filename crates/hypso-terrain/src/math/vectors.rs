//! Compiling plain loops for the widest vectors that the processor has.

#[cfg(target_arch = "x86_64")]
use fearless_simd::{Level, Simd};
use hypso_noise::SimdLevel;

/// The instructions that loops may use. The compiler reorders and fuses no arithmetic, so all give
/// the same bits.
#[derive(Clone, Copy, Default)]
pub(crate) enum Vectors {
    /// Those that every processor of this kind has.
    #[default]
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2(fearless_simd::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(fearless_simd::Avx512),
}

impl Vectors {
    /// The widest that the processor has and the limit allows.
    #[cfg(target_arch = "x86_64")]
    pub(crate) fn widest(limit: Option<SimdLevel>) -> Self {
        let allows = |level: SimdLevel| limit.is_none_or(|limit| level <= limit);
        match (Level::new().as_avx512(), Level::new().as_avx2()) {
            (Some(token), _) if allows(SimdLevel::Avx512) => Self::Avx512(token),
            (_, Some(token)) if allows(SimdLevel::Avx2) => Self::Avx2(token),
            _ => Self::Baseline,
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    pub(crate) fn widest(_: Option<SimdLevel>) -> Self {
        Self::Baseline
    }

    /// Runs `work` with these instructions. It must be `#[inline(always)]`, and so must what it
    /// calls, unless that is small.
    #[inline(always)]
    pub(crate) fn run(self, work: impl FnOnce()) {
        match self {
            Self::Baseline => work(),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(token) => token.vectorize(work),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(token) => token.vectorize(work),
        }
    }

    /// Sets each of `out` to `value` of itself and of the inputs at its index.
    #[inline(never)]
    pub(crate) fn update<T: Copy, const N: usize>(
        self,
        out: &mut [T],
        inputs: [&[f32]; N],
        value: impl Fn(T, [f32; N]) -> T,
    ) {
        self.run(
            #[inline(always)]
            move || update_each(out, inputs, value),
        );
    }
}

/// As an argument, `out` is known to overlap nothing else.
#[inline(always)]
fn update_each<T: Copy, const N: usize>(
    out: &mut [T],
    mut inputs: [&[f32]; N],
    value: impl Fn(T, [f32; N]) -> T,
) {
    let count = out.len();
    for input in &mut inputs {
        *input = &input[..count];
    }

    for index in 0..count {
        let mut values = [0.0; N];
        for (value, input) in values.iter_mut().zip(&inputs) {
            *value = input[index];
        }
        out[index] = value(out[index], values);
    }
}
