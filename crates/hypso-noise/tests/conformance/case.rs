//! The noises that the suite tries.

use hypso_noise::{Basis, Fractal, Interpolation, Lattice, Noise, NoiseBuilder};

use crate::{BASES, CURVES, FRACTALS, custom_table, padded};

/// A noise's parameters, for both the crate and the reference.
#[derive(Clone, Debug)]
pub struct Case {
    pub seed: u64,
    pub basis: Basis,
    pub fractal: Fractal,
    pub curve: Interpolation,
    /// Any custom table stands for the suite's own, in as many dimensions as the noise has.
    pub lattice: Lattice,
    pub wavelength: f64,
    pub octaves: u32,
    pub persistence: f64,
    pub lacunarity: f64,
    pub stretch_x: f64,
    /// A rotation in the xy plane.
    pub degrees: f64,
    pub period: Option<f64>,
}

impl Case {
    pub fn of(basis: Basis) -> Self {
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
    pub fn all() -> Vec<Self> {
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
                lattice: Lattice::Custom(custom_table::table::<1>()),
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

    pub fn builder<const N: usize>(&self) -> NoiseBuilder<N> {
        let lattice = match &self.lattice {
            Lattice::Custom(_) => Lattice::Custom(custom_table::table::<N>()),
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
            .stretch(padded(&[self.stretch_x], 1.0))
            .period([self.period; N]);

        if N > 1 && self.degrees != 0.0 {
            builder.rotate(0, 1, self.degrees)
        } else {
            builder
        }
    }

    pub fn build<const N: usize>(&self) -> Noise<N> {
        self.builder().build().unwrap()
    }
}
