//! What each lattice point holds: a value, a gradient, or a point scattered in its cell.

mod corners;
pub(crate) mod directions;
mod table;

pub(crate) use corners::{LatticeView, draw, jitter};
pub use table::Table;

/// Where the lattice points get their random values.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Lattice {
    /// A hash of the point and the seed. It never repeats, and is the fastest.
    #[default]
    Hashed,
    /// 256 unit gradients behind a permutation, both made from the seed. It repeats every 256
    /// cells.
    Table,
    /// Your own permutation and gradients. It repeats every 256 cells.
    Custom(Table),
}
