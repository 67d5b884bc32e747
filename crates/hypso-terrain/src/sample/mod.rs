//! What callers hold, from the first to be made to the last: a [`Blueprint`], its [`Terrain`], and
//! that terrain's [`Sampler`].

mod blueprint;
mod erosion_job;
mod objects;
mod palette;
mod programs;
mod rivers_job;
mod sampler;
mod surface;
mod survey_job;
mod terrain;

pub use blueprint::Blueprint;
pub use sampler::Sampler;
pub use surface::Surface;
pub use terrain::Terrain;
