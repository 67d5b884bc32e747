//! Noise and fractals in 1 to 4 dimensions: fast, as fine 10⁹ units out as at the origin, and with the same bits on
//! every machine.
//!
//! ```
//! use hypso_noise::{Fractal, Grid, Noise};
//!
//! let ridges = Noise::<2>::builder().seed(7).wavelength(500.0).fractal(Fractal::Ridged).octaves(8).build()?;
//!
//! // A chunk of 129 x 129 samples, 2 m apart, three chunks east of the origin.
//! let chunk = Grid::new([129, 129]).spacing([2.0, 2.0]).first([3 * 128, 0]);
//! let mut heights = vec![0.0; 129 * 129];
//! ridges.sample_grid(&chunk, &mut heights);
//!
//! // One point has the same bits, so what walks on the ground agrees with the mesh.
//! assert_eq!(heights[1], ridges.sample([770.0, 0.0]));
//! # Ok::<(), hypso_noise::BuildError>(())
//! ```
//!
//! Fog that tiles and loops every 10 seconds:
//!
//! ```
//! use hypso_noise::Noise;
//!
//! let fog = Noise::<4>::builder()
//!     .wavelength(32.0)
//!     .stretch([1.0, 1.0, 1.0, 0.1])
//!     .period([Some(256.0), None, Some(256.0), Some(10.0)])
//!     .octaves(4)
//!     .build()?;
//! assert_eq!(fog.sample([5.0, 2.0, 9.0, 1.5]), fog.sample([261.0, 2.0, 9.0, 11.5]));
//! # Ok::<(), hypso_noise::BuildError>(())
//! ```
//!
//! Every value lies in -1..=1. Bad parameters are a [`BuildError`]; sampling never gives NaN, wherever it is asked.
//! The best SIMD level is chosen when the program runs, so no compiler flag is needed. Unoptimised it is hundreds of
//! times slower and can use over a megabyte of stack, so give your debug builds this:
//!
//! ```toml
//! [profile.dev.package.hypso-noise]
//! opt-level = 3
//! ```
//!
//! # How a sample is made
//!
//! The modules follow the steps: `domain` turns the position, `cells` splits it into a lattice cell and a fraction,
//! `lattice` gives each corner of the cell a value or a gradient, `basis` blends the corners with a curve from
//! `curves`, and `fractal` sums the octaves. `points` and `grid` run those same steps in different orders.

#![allow(
    clippy::needless_range_loop,
    reason = "plain loops unroll inside SIMD kernels, where adapters may not inline"
)]

mod basis;
mod builder;
mod cells;
mod curves;
mod directions;
mod domain;
mod fractal;
mod grid;
mod gullies;
mod lattice;
mod noise;
mod points;
mod rng;
mod simd;
mod table;
mod warp;

pub use basis::Basis;
pub use builder::{BuildError, NoiseBuilder};
pub use curves::Interpolation;
pub use fractal::Fractal;
pub use grid::Grid;
pub use gullies::{Ground, Gullies};
pub use lattice::Lattice;
pub use noise::Noise;
pub use rng::derive_seed;
pub use simd::SimdLevel;
pub use table::Table;
pub use warp::Warp;

/// The most dimensions that a noise has.
const MAX_DIMS: usize = 4;
const MAX_OCTAVES: usize = 32;
