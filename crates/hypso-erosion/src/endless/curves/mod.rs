//! Rivers as curves: `course` is their shape, `trace` makes them from a lattice, and `pieces`
//! sorts them for reading.

pub(super) mod course;
pub(super) mod pieces;
pub(super) mod trace;
