//! Checking a noise's parameters, and working out its plan.

use std::sync::{Arc, OnceLock};

use crate::basis::{Basis, simplex};
use crate::cells::{Interpolation, LatticePlanes, Matrix};
use crate::error::{BuildError, MAX_LENGTH, MIN_LENGTH, check};
use crate::fractal::{Fractal, Summation};
use crate::lattice::{Lattice, Table, directions};
use crate::plan::{FastPoints, Octave, Plan};
use crate::rng::derive_seed;
use crate::simd::{Backend, SimdLevel};
use crate::{MAX_DIMS, MAX_OCTAVES};

/// An octave with a smaller share of the sum gets no gain: a subnormal one would add nothing,
/// slowly.
const MIN_AMPLITUDE: f64 = 1e-20;
/// The most cells in a period. An f64 still counts this many exactly.
const MAX_PERIOD_CELLS: f64 = 1e15;
/// The part of the seed that makes a table. The octaves take the parts from 0 up.
const TABLE_SEED_PART: u64 = u64::MAX;

/// What was asked for, not yet checked. The builder's methods say what each means.
#[derive(Clone, Debug)]
pub(super) struct Parameters<const N: usize> {
    pub seed: u64,
    pub basis: Basis,
    pub fractal: Fractal,
    pub interpolation: Interpolation,
    pub lattice: Lattice,
    pub wavelength: f64,
    pub octaves: u32,
    pub persistence: f64,
    pub lacunarity: f64,
    pub stretch: [f64; N],
    pub period: [Option<f64>; N],
    pub rotations: Vec<Rotation>,
    pub raw: bool,
    pub simd_limit: Option<SimdLevel>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Rotation {
    pub from_axis: usize,
    pub to_axis: usize,
    pub degrees: f64,
}

impl Rotation {
    pub(super) const fn new(from_axis: usize, to_axis: usize, degrees: f64) -> Self {
        Self {
            from_axis,
            to_axis,
            degrees,
        }
    }
}

impl<const N: usize> Default for Parameters<N> {
    fn default() -> Self {
        const { assert!(N >= 1 && N <= MAX_DIMS, "a noise has 1 to 4 dimensions") };
        Self {
            seed: 0,
            basis: Basis::default(),
            fractal: Fractal::default(),
            interpolation: Interpolation::default(),
            lattice: Lattice::default(),
            wavelength: 1.0,
            octaves: 1,
            persistence: 0.5,
            lacunarity: 2.0,
            stretch: [1.0; N],
            period: [None; N],
            rotations: Vec::new(),
            raw: false,
            simd_limit: None,
        }
    }
}

impl<const N: usize> Parameters<N> {
    pub(super) fn plan(&self) -> Result<Plan, BuildError> {
        self.check_ranges()?;
        let rotation = self.rotation()?;
        self.check_period(&rotation)?;
        let table = self.table()?;

        let scale = self.scale(table.as_ref());
        let mut plan = Plan {
            dims: N,
            basis: self.basis,
            needs: self.basis.needs(self.interpolation),
            table,
            rotation,
            placement: self.placement(rotation),
            octaves: self.octaves(self.fractal.gain(scale))?,
            summation: self.summation(scale),
            backend: Backend::best(self.simd_limit),
            mean_term: OnceLock::new(),
            fast_points: None,
        };
        plan.fast_points = FastPoints::for_plan(&plan).map(Arc::new);
        Ok(plan)
    }

    fn check_ranges(&self) -> Result<(), BuildError> {
        check("wavelength", self.wavelength, MIN_LENGTH..=MAX_LENGTH)?;
        check("octaves", self.octaves.into(), 1.0..=MAX_OCTAVES as f64)?;
        check("persistence", self.persistence, 0.0..=100.0)?;
        check("lacunarity", self.lacunarity, 1.0..=100.0)?;
        for stretch in self.stretch {
            check("stretch", stretch, 1e-6..=1e6)?;
        }
        Ok(())
    }

    fn rotation(&self) -> Result<Matrix, BuildError> {
        let mut matrix = Matrix::IDENTITY;
        for turn in &self.rotations {
            if turn.from_axis == turn.to_axis || turn.from_axis >= N || turn.to_axis >= N {
                return Err(BuildError::RotationAxes(turn.from_axis, turn.to_axis));
            }
            check("rotation", turn.degrees, -1e9..=1e9)?;
            matrix = matrix.turned(turn.from_axis, turn.to_axis, turn.degrees);
        }
        Ok(matrix)
    }

    fn check_period(&self, rotation: &Matrix) -> Result<(), BuildError> {
        for (axis, period) in self.period.iter().enumerate() {
            let Some(period) = *period else { continue };
            check("period", period, MIN_LENGTH..=MAX_LENGTH)?;
            if self.basis == Basis::Simplex {
                return Err(BuildError::SimplexPeriod);
            }
            if !rotation.keeps(axis) {
                return Err(BuildError::RotatedPeriod);
            }
        }
        Ok(())
    }

    fn table(&self) -> Result<Option<Table>, BuildError> {
        match &self.lattice {
            Lattice::Hashed => Ok(None),
            Lattice::Table => {
                let seed = derive_seed(self.seed, TABLE_SEED_PART);
                Ok(Some(Table::from_seed(seed, N)))
            }
            Lattice::Custom(table) if table.0.dims == N => Ok(Some(table.clone())),
            Lattice::Custom(table) => Err(BuildError::TableDimensions(table.0.dims, N)),
        }
    }

    /// The factor on the basis's values.
    fn scale(&self, table: Option<&Table>) -> f64 {
        let longest_gradient = match table {
            Some(table) => table.0.longest,
            None => directions::length(N),
        };
        let peak = self.basis.peak(N, longest_gradient);

        if !self.raw {
            1.0 / peak
        } else if table.is_none() {
            // Even raw, the hashed lattice's gradients are brought to unit length.
            self.basis.peak(N, 1.0) / peak
        } else {
            1.0
        }
    }

    fn placement(&self, rotation: Matrix) -> Option<Matrix> {
        let placement = if self.basis == Basis::Simplex {
            rotation.skewed(&self.stretch.map(f64::recip), simplex::skew(N))
        } else {
            rotation
        };
        (placement != Matrix::IDENTITY).then_some(placement)
    }

    fn summation(&self, scale: f64) -> Summation {
        // The hashed gradients never all point along a cell's diagonals, which leaves Perlin noise
        // 1% short of its bound.
        let has_room = self.basis == Basis::Perlin
            && N > 1
            && self.lattice == Lattice::Hashed
            && self.fractal != Fractal::RidgedMulti;
        let has_parts = matches!(self.basis, Basis::Perlin | Basis::Value);

        Summation {
            fractal: self.fractal,
            in_parts: has_parts && self.fractal == Fractal::Fbm,
            scale: scale as f32,
            start: self.fractal.start(),
            rest: 0.0,
            bound: (!self.raw && !has_room).then_some(1.0),
        }
    }

    /// Their amplitudes sum to 1, and each is multiplied by `gain`.
    fn octaves(&self, gain: f64) -> Result<Vec<Octave>, BuildError> {
        let mut amplitude = 1.0 / self.sum_of_amplitudes();
        let mut frequency = 1.0 / self.wavelength;

        let mut octaves = Vec::new();
        for index in 0..self.octaves {
            let seed = derive_seed(self.seed, index.into());
            let gain = if amplitude < MIN_AMPLITUDE {
                0.0
            } else {
                gain * amplitude
            };
            octaves.push(self.octave(seed, frequency, gain as f32)?);

            amplitude *= self.persistence;
            frequency *= self.lacunarity;
        }
        Ok(octaves)
    }

    /// If the first octave's were 1.
    fn sum_of_amplitudes(&self) -> f64 {
        let mut sum = 0.0;
        let mut amplitude = 1.0;
        for _ in 0..self.octaves {
            sum += amplitude;
            amplitude *= self.persistence;
        }
        sum
    }

    fn octave(&self, seed: u64, frequency: f64, gain: f32) -> Result<Octave, BuildError> {
        let wavelength = 1.0 / frequency;
        check(
            "the finest octave's wavelength",
            wavelength,
            MIN_LENGTH..=f64::MAX,
        )?;

        let mut octave = Octave {
            gain,
            frequencies: [0.0; MAX_DIMS],
            planes: [LatticePlanes::default(); MAX_DIMS],
        };
        for axis in 0..N {
            let stretched = frequency / self.stretch[axis];
            let mut planes = LatticePlanes::new(seed, axis, stretched, &self.lattice);
            if let Some(period) = self.period[axis] {
                let cells = (period * stretched).round().max(1.0);
                check("the cells in a period", cells, 1.0..=MAX_PERIOD_CELLS)?;
                planes.period = Some(cells as i64);
                planes.frequency = cells / period;
            }
            octave.frequencies[axis] = planes.frequency;

            if self.basis == Basis::Simplex {
                // The stretch must come before the skew, so the placement has it.
                planes.frequency = frequency;
            }
            if self.raw || self.basis == Basis::White {
                planes.remove_shift();
            }
            if self.raw && self.lattice != Lattice::Hashed {
                planes.remove_salt();
            }
            octave.planes[axis] = planes;
        }
        Ok(octave)
    }
}
