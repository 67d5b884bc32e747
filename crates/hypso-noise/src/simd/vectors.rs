//! Vectors of the widest kind that an instruction set has.

use fearless_simd::prelude::*;

pub(crate) type Floats<S> = <S as Simd>::f32s;
pub(crate) type Words<S> = <S as Simd>::u32s;

/// The lanes of the widest vector.
pub(crate) const MAX_LANES: usize = 16;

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

/// The same for f64. Without the instruction, `mul_add_precise` would pass some numbers to the
/// platform's `fma`, and MinGW's rounds wrongly.
#[inline(always)]
pub(crate) fn fma_f64<S: Simd>(simd: S, a: S::f64s, b: S::f64s, c: S::f64s) -> S::f64s {
    #[cfg(target_arch = "x86_64")]
    let has_instruction = simd.level().as_avx2().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    let has_instruction = cfg!(target_arch = "aarch64");

    if has_instruction {
        fma(a, b, c)
    } else {
        S::f64s::from_fn(simd, |lane| libm::fma(a[lane], b[lane], c[lane]))
    }
}

/// Loads as many lanes as `values` has; the rest are 0.
#[inline(always)]
pub(crate) fn load_some<S: Simd>(simd: S, values: &[f32]) -> Floats<S> {
    if values.len() >= lanes::<S>() {
        return Floats::<S>::from_slice(simd, &values[..lanes::<S>()]);
    }

    let mut padded = [0.0; MAX_LANES];
    padded[..values.len()].copy_from_slice(values);
    Floats::<S>::from_slice(simd, &padded[..lanes::<S>()])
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
