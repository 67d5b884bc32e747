//! Drainage and river erosion on a grid of heights: heights in, heights and maps out.
//!
//! ```
//! use hypso_erosion::{Map, Settings, erode};
//!
//! // A cone 500 m high, on samples 25 m apart.
//! let cone = Map::from_fn(161, |x, y| 500.0 - 6.0 * (x as f32 - 80.0).hypot(y as f32 - 80.0));
//! let settings = Settings::new(25.0, 250.0);
//! let eroded = erode(&cone, None, &settings, &|_done| true).expect("it was not cancelled");
//! assert!(eroded.flow.values().iter().any(|&area| area > 1e5));
//! ```
//!
//! `square` erodes one finite grid, with the same bits on any number of threads. It is built on
//! `map`, a grid of numbers, `neighbours`, the ways from cell to cell, and `queue`, which gives
//! cells lowest first. `resample` reads a map on another grid.
//! `endless` is the `Rivers` layer of `hypso-terrain`, and is used through that.

#[doc(hidden)]
pub mod endless;
mod map;
mod neighbours;
mod queue;
mod resample;
mod square;

pub use map::{Map, bicubic};
pub use square::{DRY, Eroded, Settings, erode};
