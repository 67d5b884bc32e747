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
//! A [`Request`] is what a person asked for, and a [`Plan`] is that with every choice made and
//! checked. Running it streams bands of rows into the writers. No file gets its real name until
//! all are whole.
//!
//! Each module imports only those above it in this table.
//!
//! | module | job |
//! |---|---|
//! | `error` | why an export did not happen |
//! | `range` | the heights that a file spans, and those that the ground reaches |
//! | `output` | files that get their real names together |
//! | `engines` | what each engine's importer wants, as rows of data |
//! | `request` | what can be asked for: formats, maps and vectors |
//! | `plan` | the grid, the tiles and the files' names, chosen and checked |
//! | `sampling` | the terrain in bands of rows, on all cores |
//! | `writers` | one module for each kind of file |
//! | `run` | the steps of an export, and what the user is told after it |
//! | `preview` | shaded maps, and sheets of them |

mod engines;
mod error;
mod output;
mod plan;
mod preview;
mod range;
mod request;
mod run;
mod sampling;
mod writers;

pub use engines::Engine;
pub use error::Error;
pub use output::exit_leaving_nothing;
pub use plan::Plan;
pub use preview::{Drawing, Preview};
pub use request::{Encoding, Map, Request, Vector};
pub use run::Report;
