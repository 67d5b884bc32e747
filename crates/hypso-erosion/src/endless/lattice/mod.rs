//! Grids of numbers over a part of an endless lattice, and what is done with them.

pub(super) mod filters;
pub(super) mod flood;
pub(super) mod grid;
pub(super) mod network;
pub(super) mod random;
pub(super) mod spot;
