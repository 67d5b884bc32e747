//! Rivers on a world with no edge. This module serves `hypso-terrain`, and is no stable interface.
//!
//! Drainage seems to need the whole map. It can be made local, because a river that is decided on a
//! coarse lattice is a fixed outlet for every finer one:
//!
//! - `top` decides the great rivers and the lakes, a whole province of basins at a time.
//! - `refine` makes a tile of each finer lattice from the tiles above it.
//! - `world` makes tiles when they are wanted, and keeps the latest.
//! - `read` gives heights and maps at any place, and `waters` gives lines and outlines.
//!
//! They are built on `settings`, `laws` and `input`, and on `lattice`, `curves` and `tiles`.
//!
//! **Every tile is a pure function of its key**, and so is every sample of its place. Nothing is
//! measured over what the caller asked for, and all randomness comes from a cell's place in the
//! world. That is why no window, order, thread or state of the stores can change a bit.

mod curves;
mod input;
mod lattice;
mod laws;
mod read;
mod refine;
mod settings;
mod tiles;
mod top;
mod waters;
mod world;

pub use read::{BROAD_SAMPLES, Quantity, Query};
pub use settings::{Inlet, Land, LandSamples, LatticeRect, Settings};
pub use waters::{Destination, Lake, Reach, RiverPoint, Waters};
pub use world::Rivers;
