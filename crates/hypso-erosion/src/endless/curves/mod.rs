//! Rivers as curves: `course` is their shape, `trace` makes them from a lattice, `channel` gives
//! them their width and bed, and `pieces` sorts them for reading.

pub(super) mod channel;
pub(super) mod course;
pub(super) mod pieces;
pub(super) mod trace;
