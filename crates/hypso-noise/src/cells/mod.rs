//! Splitting an f64 coordinate into a lattice cell and an f32 fraction, so that far places are as
//! fine as near ones.
//!
//! A coordinate in cells is rounded to a fixed-point number with 23 bits of fraction. Its whole
//! part becomes a *key* for each lattice plane near the sample, and the lattice turns one key an
//! axis into a corner's value.

mod coordinates;
mod curves;
mod locate;
mod matrix;
mod near;
mod planes;
mod position;

pub(crate) use coordinates::{Coordinates, EvenOdd};
pub use curves::Interpolation;
pub(crate) use locate::{BLOCK, BasisNeeds, locate, locate_block, vectors_in_block};
pub(crate) use matrix::Matrix;
pub(crate) use near::{NearPlanes, PlanesByOctave};
pub(crate) use planes::LatticePlanes;
pub(crate) use position::{AxisPosition, BlockPositions, HIGH, InCell, LOW, Position};
