//! One module for each kind of file. `png` is the coder that `heights` and `maps` share.

mod coordinates;
pub(crate) mod heights;
pub(crate) mod maps;
pub(crate) mod mesh;
mod objects;
pub(crate) mod png;
mod roads;
pub(crate) mod scene;
pub(crate) mod sidecar;
pub(crate) mod vectors;
