//! What is kept of each lattice, a tile at a time.

mod bodies;
mod guides;
mod key;
mod store;
mod tile;

pub(super) use bodies::{Bodies, Body};
pub(super) use guides::{Guides, NO_FAN};
pub(super) use key::TileKey;
pub(super) use store::Store;
pub(super) use tile::{HALO, Handover, Parent, RIM, Relief, SHORE_CELLS, Tile};
