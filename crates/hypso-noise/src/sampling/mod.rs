//! Running a plan. Points and grids take the same steps in different orders, so their bits agree.

pub(crate) mod grid;
pub(crate) mod points;

pub use grid::Grid;
