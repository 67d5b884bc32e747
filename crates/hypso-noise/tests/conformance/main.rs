//! One suite for every basis, dimension and SIMD level.

mod calls;
mod case;
mod custom_table;
mod definitions;
mod gullies;
mod mistakes;
mod reference;
mod refusals;
mod statistics;

use hypso_noise::{Basis, Fractal, Grid, Interpolation, Noise, derive_seed};

const BASES: [Basis; 8] = [
    Basis::White,
    Basis::Value,
    Basis::SmoothedValue,
    Basis::Perlin,
    Basis::Simplex,
    Basis::Cellular,
    Basis::CellularEdge,
    Basis::CellularValue,
];
const FRACTALS: [Fractal; 6] = [
    Fractal::Fbm,
    Fractal::Billow,
    Fractal::Ridged,
    Fractal::RidgedMulti,
    Fractal::HybridMulti,
    Fractal::SlopeDamped,
];
const CURVES: [Interpolation; 4] = [
    Interpolation::Linear,
    Interpolation::Cosine,
    Interpolation::Cubic,
    Interpolation::Quintic,
];

/// Declares a test that runs the function `$check::<N>` in 1 to 4 dimensions.
macro_rules! in_every_dimension {
    ($check:ident) => {
        mod $check {
            #[test]
            fn in_every_dimension() {
                super::$check::<1>();
                super::$check::<2>();
                super::$check::<3>();
                super::$check::<4>();
            }
        }
    };
}
use in_every_dimension;

/// Seeded points within `reach` of `centre` on every axis.
fn scatter<const N: usize>(count: usize, centre: f64, reach: f64) -> Vec<[f64; N]> {
    let coordinate = |index: usize, axis: usize| {
        let random = derive_seed(index as u64, axis as u64) as i64;
        centre + reach * (random as f64 / i64::MAX as f64)
    };
    (0..count)
        .map(|index| std::array::from_fn(|axis| coordinate(index, axis)))
        .collect()
}

/// An array that starts with `leading`, as far as that fits, and goes on with `rest`.
fn padded<T: Copy, const N: usize>(leading: &[T], rest: T) -> [T; N] {
    std::array::from_fn(|axis| leading.get(axis).copied().unwrap_or(rest))
}

/// A sample that is not written stays NaN.
fn sample_grid<const N: usize>(noise: &Noise<N>, grid: &Grid<N>) -> Vec<f32> {
    let samples = grid.axes().iter().map(Vec::len).product();
    let mut values = vec![f32::NAN; samples];
    noise.sample_grid(grid, &mut values);
    values
}

fn sample_all<const N: usize>(noise: &Noise<N>, points: &[[f64; N]]) -> Vec<f32> {
    let axes: [Vec<f64>; N] =
        std::array::from_fn(|axis| points.iter().map(|point| point[axis]).collect());
    let mut values = vec![0.0; points.len()];
    noise.sample_points(axes.each_ref().map(Vec::as_slice), &mut values);
    values
}

fn bits(values: &[f32]) -> Vec<u32> {
    values.iter().map(|value| value.to_bits()).collect()
}
