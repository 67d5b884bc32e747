//! Noise and fractals in 1 to 4 dimensions: fast, as fine 10⁹ units out as at the origin, and with
//! the same bits on every machine.
//!
//! ```
//! use hypso_noise::{Fractal, Grid, Noise};
//!
//! let ridges = Noise::<2>::builder()
//!     .seed(7)
//!     .wavelength(500.0)
//!     .fractal(Fractal::Ridged)
//!     .octaves(8)
//!     .build()?;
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
//! Every value lies in -1..=1. Bad parameters are a [`BuildError`]; sampling never gives NaN,
//! wherever it is asked. The best SIMD level is chosen when the program runs, so no compiler flag
//! is needed. Unoptimised it is hundreds of times slower and can use over a megabyte of stack, so
//! give your debug builds this:
//!
//! ```toml
//! [profile.dev.package.hypso-noise]
//! opt-level = 3
//! ```
//!
//! # How a sample is made
//!
//! Each module imports only those above it in this table.
//!
//! | module | job |
//! |---|---|
//! | `error`, `rng`, `simd` | refusals, seeds and vectors |
//! | `lattice` | gives each corner of a cell a value or a gradient |
//! | `cells` | turns a position, and splits it into a lattice cell and a fraction |
//! | `basis` | blends the corners into one octave |
//! | `fractal` | sums the octaves |
//! | `plan` | holds the constants of one noise for all those steps |
//! | `sampling` | runs the steps, in one order for points and in another for grids |
//! | `noise`, `gullies` | the types that a user builds and calls |

#![allow(
    clippy::needless_range_loop,
    reason = "plain loops unroll inside SIMD kernels, where adapters may not inline"
)]

mod basis;
mod cells;
mod error;
mod fractal;
mod gullies;
mod lattice;
mod noise;
mod plan;
mod rng;
mod sampling;
mod simd;

pub use basis::Basis;
pub use cells::Interpolation;
pub use error::BuildError;
pub use fractal::Fractal;
pub use gullies::{Ground, Gullies};
pub use lattice::{Lattice, Table};
pub use noise::{Noise, NoiseBuilder, Warp};
pub use rng::derive_seed;
pub use sampling::Grid;
pub use simd::SimdLevel;

/// The most dimensions that a noise has.
const MAX_DIMS: usize = 4;
/// The most octaves that a noise has. A grid keeps one bit of a `u32` for each.
const MAX_OCTAVES: usize = 32;
