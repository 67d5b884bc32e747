//! The kinds of noise that one octave can be. `kind` lists them, and `kernels` runs one on a block
//! of samples.

pub(crate) mod cellular;
pub(crate) mod interpolated;
mod kernels;
mod kind;
pub(crate) mod simplex;
mod smoothed;
mod term;

pub(crate) use kernels::specialized;
pub use kind::Basis;
pub(crate) use term::{Sloped, Slopes, Term};
