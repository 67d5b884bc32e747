//! From stored values to one surface in metres.
//!
//! `heights` makes metres of one file, with help from `colors` and `marks`. `mosaic` lays files on
//! one grid, north up, and `ground` measures it. Then `voids` and `terraces` mend it.

mod colors;
pub(crate) mod grid;
pub(crate) mod ground;
pub(crate) mod heights;
mod marks;
pub(crate) mod mosaic;
pub(crate) mod overlaps;
pub(crate) mod terraces;
pub(crate) mod voids;
