//! A noise as its users see it: building one, calling it, and warping with it.

mod builder;
mod calls;
mod detail;
mod parameters;
mod warp;

pub use builder::NoiseBuilder;
pub use calls::Noise;
pub use warp::Warp;
