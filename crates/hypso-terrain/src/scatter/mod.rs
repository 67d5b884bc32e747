//! Things strewn without end: `darts` finds their places, and `objects` is what callers see.

mod darts;
mod objects;

pub(crate) use darts::Spot;
pub use objects::{Model, Object, Scatter};
