//! What `hypso export` writes.

mod engine_limits;
mod engines;
mod formats;
mod importers;
mod maps;
mod meshes;
mod objects;
mod tiles;
mod vast;
mod vectors;
