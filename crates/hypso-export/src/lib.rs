//! Heightmaps, meshes and maps of hypso terrains, in the formats that game engines import.
//!
//! ```no_run
//! use hypso_config::Config;
//! use hypso_export::{Engine, Plan, Request};
//! use hypso_terrain::Terrain;
//!
//! let config = Config::read("island.ron")?;
//! let mut request = Request::new("island.png");
//! request.engine = Some(Engine::named("unreal")?);
//! let report = Plan::new(&request, &config)?.run(&Terrain::new(&config)?, &|_done| true)?;
//! println!("{report}");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Request`] is what a person asked for, and a [`Plan`] is that with every choice made and checked. Running it
//! streams `bands` of rows into the writers. No file gets its real name until all are whole.

mod bands;
mod engine;
mod engines;
mod error;
mod format;
mod heights;
mod maps;
mod mesh;
mod output;
mod plan;
mod png;
mod range;
mod report;
mod request;
mod run;
mod sidecar;

pub use engine::Engine;
pub use error::Error;
pub use format::Encoding;
pub use maps::Map;
pub use plan::Plan;
pub use report::Report;
pub use request::Request;
