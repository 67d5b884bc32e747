//! Choosing an instruction set at run time, and the few vector helpers that the kernels share.
//!
//! Equal bits at every level rest on one rule: kernels use only operations that IEEE 754 defines
//! exactly. So multiply-adds go through [`fma`], which is emulated where the processor has none.

mod byte_table;
mod level;
mod vectors;

pub(crate) use byte_table::ByteTable;
pub use level::SimdLevel;
pub(crate) use level::{Backend, vectorized, with_simd};
pub(crate) use vectors::{
    Floats, MAX_LANES, Words, fma, fma_f64, lanes, load_some, splat, store_some,
};
