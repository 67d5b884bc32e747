//! A hypso config compiled into a sampler of heights, normals, colours and masks.
//!
//! ```
//! use hypso_config::{Config, Source};
//! use hypso_terrain::{Terrain, Window};
//!
//! let text = "Terrain(layers: [Add(height: 300, of: Noise(wavelength: 2000))])";
//! let terrain = Terrain::new(&Config::parse(Source::from_text("hills.ron", text))?)?;
//!
//! let mut heights = vec![0.0; 65 * 65];
//! terrain.sampler().heights(&Window::new([0.0, 0.0], 10.0, [65, 65]), &mut heights);
//! assert_eq!(heights[3], terrain.height(30.0, 0.0));
//! # Ok::<(), hypso_config::Diagnostic>(())
//! ```
//!
//! `compile` turns the config into a `graph` in which nothing is computed twice, a `program` puts the part that is
//! wanted in order, and a [`Sampler`] runs that over blocks that fit the cache. A [`Blueprint`] is a terrain whose
//! erosion has yet to run.

mod blueprint;
mod cache;
mod compile;
mod curve;
mod erosion;
mod graph;
mod image;
mod palette;
mod positions;
mod program;
mod raster;
mod sampler;
mod shapes;
mod terrain;

pub use blueprint::{Blueprint, Options};
pub use cache::Cache;
pub use erosion::ErosionMap;
pub use sampler::{Sampler, Surface, Window};
pub use terrain::Terrain;
