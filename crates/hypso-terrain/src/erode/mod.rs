//! An `Erode` layer: the square that it works on, and reading its result anywhere.

mod area;
mod square;

pub(crate) use area::ErodedArea;
pub use area::ErosionMap;
pub(crate) use square::Square;
