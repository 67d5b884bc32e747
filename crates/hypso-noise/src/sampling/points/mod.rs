//! Sampling scattered points.
//!
//! A block of points goes through each step in turn, one octave at a time, and what passes between
//! the steps stays in the first-level cache. `values` does that, and `slopes` does it with
//! derivatives. `single` takes one point. The usual noises take the `fast` path.

mod blocks;
mod fast;
mod gradients;
mod single;
mod slopes;
mod values;

pub(crate) use gradients::gradients;
pub(crate) use single::single;
pub(crate) use values::values;
