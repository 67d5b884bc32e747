//! One suite for every basis, dimension and SIMD level.

mod calls;
mod definitions;
mod mistakes;
mod reference;
mod statistics;

use hypso_noise::{Basis, Fractal, Interpolation, Lattice, Noise, NoiseBuilder, derive_seed};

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

/// Declares a test that runs `$check::<N>()` in 1 to 4 dimensions.
macro_rules! in_every_dimension {
    ($(fn $name:ident<const N: usize>() $body:block)*) => {$(
        #[test]
        fn $name() {
            fn check<const N: usize>() $body
            check::<1>();
            check::<2>();
            check::<3>();
            check::<4>();
        }
    )*};
}
use in_every_dimension;

/// A noise's parameters, for both the crate and the reference.
#[derive(Clone, Debug)]
struct Case {
    seed: u64,
    basis: Basis,
    fractal: Fractal,
    curve: Interpolation,
    lattice: Lattice,
    wavelength: f64,
    octaves: u32,
    persistence: f64,
    lacunarity: f64,
    stretch_x: f64,
    degrees: f64,
    period: Option<f64>,
}

impl Case {
    fn of(basis: Basis) -> Self {
        Self {
            seed: 11,
            basis,
            fractal: Fractal::Fbm,
            curve: Interpolation::Quintic,
            lattice: Lattice::Hashed,
            wavelength: 7.3,
            octaves: 3,
            persistence: 0.6,
            lacunarity: 1.9,
            stretch_x: 1.0,
            degrees: 0.0,
            period: None,
        }
    }

    /// Every basis with each parameter changed in turn.
    fn all() -> Vec<Self> {
        let mut cases = Vec::new();
        for basis in BASES {
            let plain = || Self::of(basis);
            cases.extend(FRACTALS.map(|fractal| Self { fractal, ..plain() }));
            cases.extend(CURVES[..3].iter().map(|&curve| Self { curve, ..plain() }));
            cases.push(Self {
                persistence: 1.4,
                seed: u64::MAX,
                stretch_x: 0.7,
                ..plain()
            });
            cases.push(Self {
                stretch_x: 2.5,
                degrees: 33.0,
                ..plain()
            });
            cases.push(Self {
                lattice: Lattice::Custom(reference::table::<1>()),
                ..plain()
            });
            if basis != Basis::Simplex {
                cases.push(Self {
                    period: Some(30.0),
                    ..plain()
                });
            }
        }
        cases
    }

    fn builder<const N: usize>(&self) -> NoiseBuilder<N> {
        let lattice = match &self.lattice {
            Lattice::Custom(_) => Lattice::Custom(reference::table::<N>()),
            other => other.clone(),
        };
        let builder = Noise::builder()
            .seed(self.seed)
            .basis(self.basis)
            .fractal(self.fractal)
            .interpolation(self.curve)
            .lattice(lattice)
            .wavelength(self.wavelength)
            .octaves(self.octaves)
            .persistence(self.persistence)
            .lacunarity(self.lacunarity)
            .stretch(std::array::from_fn(|axis| {
                if axis == 0 { self.stretch_x } else { 1.0 }
            }))
            .period([self.period; N]);
        if N > 1 && self.degrees != 0.0 {
            builder.rotate(0, 1, self.degrees)
        } else {
            builder
        }
    }

    fn build<const N: usize>(&self) -> Noise<N> {
        self.builder().build().unwrap()
    }
}

/// Seeded points within `reach` of `centre` on every axis.
fn scatter<const N: usize>(count: usize, centre: f64, reach: f64) -> Vec<[f64; N]> {
    let unit =
        |i: usize, axis: usize| derive_seed(i as u64, axis as u64) as i64 as f64 / i64::MAX as f64;
    (0..count)
        .map(|i| std::array::from_fn(|axis| centre + reach * unit(i, axis)))
        .collect()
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
