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
//! Each module imports only those above it in this list:
//!
//! - `math`, `cache`, `options`, `image`, `erode` and `scatter` are what the rest is built on.
//! - `placed` fits roads, rivers, lakes and sites to the ground.
//! - `op` has every operation as plain data, beside what it computes and costs.
//! - `graph` joins operations so that none is done twice, and has the passes over them.
//! - `program` puts the wanted part of a graph in order, and runs it over blocks that fit the
//!   processor's cache.
//! - `compile` turns a config into a graph.
//! - `sample` is what callers hold: a [`Blueprint`] whose erosion has yet to run, the [`Terrain`]
//!   that it builds, and that terrain's [`Sampler`].

mod cache;
mod compile;
mod erode;
mod graph;
mod image;
mod math;
mod op;
mod options;
mod placed;
mod program;
mod sample;
mod scatter;

pub use cache::Cache;
pub use erode::ErosionMap;
#[doc(hidden)]
pub use hypso_elevation::files_behind;
pub use hypso_erosion::endless::{Destination, Lake, Reach, RiverPoint, Waters};
pub use image::ElevationModel;
pub use math::Window;
pub use options::Options;
pub use placed::{Road, RoadPoint};
pub use sample::{Blueprint, Sampler, Surface, Terrain};
pub use scatter::{Model, Object, Scatter};
