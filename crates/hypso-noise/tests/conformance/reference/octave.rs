//! One octave: how its lattice is scaled, skewed and shifted.

use hypso_noise::{Basis, Lattice, derive_seed};

use super::bases;
use super::lattice::RandomLattice;
use crate::case::Case;

pub struct Octave<'a> {
    case: &'a Case,
    lattice: RandomLattice,
    /// A cell's length along each axis.
    sides: Vec<f64>,
}

impl<'a> Octave<'a> {
    pub fn new(case: &'a Case, index: u32, dims: usize) -> Self {
        let wavelength = case.wavelength / case.lacunarity.powi(index as i32);
        let mut sides = vec![wavelength; dims];
        sides[0] *= case.stretch_x;

        let mut periods = vec![None; dims];
        if let Some(period) = case.period {
            for axis in 0..dims {
                let cells = (period / sides[axis]).round().max(1.0);
                sides[axis] = period / cells;
                periods[axis] = Some(cells as i64);
            }
        }

        let seed = derive_seed(case.seed, index.into());
        let lattice = RandomLattice {
            is_table: case.lattice != Lattice::Hashed,
            bits: (0..dims as u64)
                .map(|axis| derive_seed(seed, axis))
                .collect(),
            periods,
        };
        Self {
            case,
            lattice,
            sides,
        }
    }

    pub fn value(&self, point: &[f64]) -> f64 {
        self.value_moved(point, 0, 0.0)
    }

    /// The derivative by a cell's length, as a central difference.
    pub fn slope(&self, point: &[f64], axis: usize) -> f64 {
        const STEP: f64 = 1e-7;
        let ahead = self.value_moved(point, axis, STEP);
        let behind = self.value_moved(point, axis, -STEP);
        (ahead - behind) / (2.0 * STEP)
    }

    fn value_moved(&self, point: &[f64], along: usize, cells: f64) -> f64 {
        let mut at: Vec<f64> = point
            .iter()
            .zip(&self.sides)
            .map(|(x, side)| x / side)
            .collect();
        at[along] += cells;

        let skew = self.skew() * at.iter().sum::<f64>();
        for (axis, x) in at.iter_mut().enumerate() {
            *x = *x + skew + self.shift(axis);
        }
        bases::sample(self.case, &self.lattice, &at)
    }

    fn skew(&self) -> f64 {
        let dims = self.sides.len() as f64;
        match self.case.basis {
            Basis::Simplex => ((dims + 1.0).sqrt() - 1.0) / dims,
            _ => 0.0,
        }
    }

    /// From an eighth to seven eighths of a cell, in even steps of 2⁻²³.
    fn shift(&self, axis: usize) -> f64 {
        if self.case.basis == Basis::White {
            return 0.0;
        }
        let eighth = 1 << 20;
        let steps = eighth + (self.lattice.bits[axis] >> 32) % (6 * eighth);
        (steps & !1) as f64 / 2f64.powi(23)
    }
}
