//! What reads the finished terrain, and changes no height.

mod materials;
mod objects;

pub(crate) use objects::ScatterNodes;
