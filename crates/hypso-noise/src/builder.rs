//! Choosing a noise's parameters, and refusing bad ones.

use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use crate::cells::Ruler;
use crate::domain::Matrix;
use crate::fractal::Summation;
use crate::noise::{Octave, Recipe};
use crate::points::Shortcut;
use crate::simd::Backend;
use crate::{
    Basis, Fractal, Interpolation, Lattice, MAX_DIMS, MAX_OCTAVES, Noise, SimdLevel, Table,
    derive_seed, directions,
};

pub(crate) const LENGTHS: RangeInclusive<f64> = 1e-12..=1e15;

/// Why a noise could not be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A number is out of range, or is NaN.
    #[error("{name} must be from {min:e} to {max:e}, not {value}")]
    #[non_exhaustive]
    Range {
        /// The parameter.
        name: &'static str,
        /// What it was.
        value: f64,
        /// The least allowed.
        min: f64,
        /// The most allowed.
        max: f64,
    },
    /// A rotation names one axis twice, or one that the noise does not have.
    #[error("a rotation needs two different axes of the noise, not {0} and {1}")]
    RotationAxes(usize, usize),
    /// An axis has a period and is rotated.
    #[error("a period cannot hold along a rotated axis")]
    RotatedPeriod,
    /// Simplex noise was given a period.
    #[error("Simplex noise cannot have a period, because its lattice is skewed")]
    SimplexPeriod,
    /// A table's permutation lacks this number.
    #[error("the permutation lacks {0}; it must hold each of 0 to 255 once")]
    NotAPermutation(u8),
    /// A table's gradients are unusable.
    #[error("a table needs 1 to 256 finite gradients, the longest of a length from 1e-6 to 1e6")]
    Gradients,
    /// A table is for another number of dimensions.
    #[error("the table's gradients have {0} dimensions, and the noise has {1}")]
    TableDimensions(usize, usize),
}

pub(crate) fn check(
    name: &'static str,
    value: f64,
    range: RangeInclusive<f64>,
) -> Result<f64, BuildError> {
    let (min, max) = (*range.start(), *range.end());
    if range.contains(&value) {
        Ok(value)
    } else {
        Err(BuildError::Range {
            name,
            value,
            min,
            max,
        })
    }
}

/// The parameters of a [`Noise`]. It starts as one octave of Perlin noise with wavelength 1 and seed 0.
#[derive(Clone, Debug)]
#[must_use]
pub struct NoiseBuilder<const N: usize> {
    pub(crate) seed: u64,
    basis: Basis,
    fractal: Fractal,
    interpolation: Interpolation,
    lattice: Lattice,
    wavelength: f64,
    octaves: u32,
    persistence: f64,
    lacunarity: f64,
    stretch: [f64; N],
    period: [Option<f64>; N],
    rotations: Vec<(usize, usize, f64)>,
    raw: bool,
    simd_limit: Option<SimdLevel>,
}

impl<const N: usize> Default for NoiseBuilder<N> {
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

impl<const N: usize> NoiseBuilder<N> {
    /// Any two seeds give unrelated noises.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The noise of each octave.
    pub fn basis(self, basis: Basis) -> Self {
        Self { basis, ..self }
    }

    /// How the octaves are summed.
    pub fn fractal(self, fractal: Fractal) -> Self {
        Self { fractal, ..self }
    }

    /// The curve of Value, smoothed Value and Perlin noise.
    pub fn interpolation(self, interpolation: Interpolation) -> Self {
        Self {
            interpolation,
            ..self
        }
    }

    /// Where the random values come from.
    pub fn lattice(self, lattice: Lattice) -> Self {
        Self { lattice, ..self }
    }

    /// The side of one lattice cell of the first octave.
    pub fn wavelength(self, wavelength: f64) -> Self {
        Self { wavelength, ..self }
    }

    /// How many octaves are summed, from 1 to 32.
    pub fn octaves(self, octaves: u32) -> Self {
        Self { octaves, ..self }
    }

    /// Each octave's amplitude over the one before, from 0 to 100. The default is 0.5.
    pub fn persistence(self, persistence: f64) -> Self {
        Self {
            persistence,
            ..self
        }
    }

    /// Each octave's frequency over the one before, from 1 to 100. The default is 2.
    pub fn lacunarity(self, lacunarity: f64) -> Self {
        Self { lacunarity, ..self }
    }

    /// Multiplies the wavelength along each axis. The stretched pattern is then rotated.
    pub fn stretch(self, stretch: [f64; N]) -> Self {
        Self { stretch, ..self }
    }

    /// Makes the noise wrap after these lengths. Each octave's cells are resized so that a whole number fit.
    pub fn period(self, period: [Option<f64>; N]) -> Self {
        Self { period, ..self }
    }

    /// Turns the pattern from one axis toward another: `rotate(0, 1, 30.0)` turns it in the xy plane. Calls add up.
    pub fn rotate(mut self, from_axis: usize, to_axis: usize, degrees: f64) -> Self {
        self.rotations.push((from_axis, to_axis, degrees));
        self
    }

    /// Leans the lattice so that no xy slice is parallel to its planes. A slice that moves through 3D or 4D noise then
    /// keeps its contrast, where it would otherwise pulse once a cell. In 1D and 2D this does nothing.
    pub fn tilt(self) -> Self {
        let turns = [
            (0, 2, 31.0),
            (1, 2, 38.0),
            (0, 3, 43.0),
            (1, 3, 26.0),
            (2, 3, 19.0),
        ];
        turns
            .into_iter()
            .filter(|turn| turn.1 < N)
            .fold(self, |noise, (from, to, by)| noise.rotate(from, to, by))
    }

    /// Leaves the octaves unshifted and unscaled, to match a textbook or another program's table. Perlin noise is then
    /// 0 at whole numbers of cells, and values are no longer held to -1..=1.
    pub fn raw(self) -> Self {
        Self { raw: true, ..self }
    }

    /// Uses no instructions above this level. The values do not change.
    pub fn simd_limit(self, limit: SimdLevel) -> Self {
        Self {
            simd_limit: Some(limit),
            ..self
        }
    }

    /// Makes the noise.
    ///
    /// # Errors
    /// If a number is out of range, or two parameters cannot both hold.
    pub fn build(&self) -> Result<Noise<N>, BuildError> {
        check("wavelength", self.wavelength, LENGTHS)?;
        check("octaves", self.octaves.into(), 1.0..=MAX_OCTAVES as f64)?;
        check("persistence", self.persistence, 0.0..=100.0)?;
        check("lacunarity", self.lacunarity, 1.0..=100.0)?;
        for stretch in self.stretch {
            check("stretch", stretch, 1e-6..=1e6)?;
        }
        let rotation = self.rotation()?;
        self.check_period(&rotation)?;
        let table = self.table()?;

        let longest = table
            .as_ref()
            .map_or_else(|| directions::length(N), |table| table.0.longest);
        let peak = self.basis.peak(N, longest);
        // Even raw, the hashed lattice's gradients are brought to unit length.
        let scale = match (self.raw, &table) {
            (false, _) => 1.0 / peak,
            (true, None) => self.basis.peak(N, 1.0) / peak,
            (true, Some(_)) => 1.0,
        };
        let (start, gain) = self.fractal.start_and_gain(scale);
        // The hashed gradients never all point along a cell's diagonals, which leaves Perlin noise 1% short of its bound.
        let has_room = self.basis == Basis::Perlin
            && N > 1
            && table.is_none()
            && self.fractal != Fractal::RidgedMulti;
        let bound = (!self.raw && !has_room).then_some(1.0);
        let in_parts =
            self.fractal == Fractal::Fbm && matches!(self.basis, Basis::Perlin | Basis::Value);
        let simplex = self.basis == Basis::Simplex;
        let placement = if simplex {
            rotation.skewed(&self.stretch.map(f64::recip))
        } else {
            rotation
        };
        let mut recipe = Recipe {
            dims: N,
            basis: self.basis,
            needs: self.basis.needs(self.interpolation),
            table,
            rotation,
            placement: (placement != Matrix::IDENTITY).then_some(placement),
            octaves: self.make_octaves(gain)?,
            summation: Summation {
                fractal: self.fractal,
                in_parts,
                scale: scale as f32,
                start,
                rest: 0.0,
                bound,
            },
            backend: Backend::best(self.simd_limit),
            mean_term: OnceLock::new(),
            shortcut: None,
        };
        recipe.shortcut = Shortcut::for_recipe(&recipe).map(Arc::new);
        Ok(Noise(recipe))
    }

    fn rotation(&self) -> Result<Matrix, BuildError> {
        self.rotations
            .iter()
            .try_fold(Matrix::IDENTITY, |matrix, &(from, to, degrees)| {
                if from == to || from.max(to) >= N {
                    return Err(BuildError::RotationAxes(from, to));
                }
                Ok(matrix.turned(from, to, check("rotation", degrees, -1e9..=1e9)?))
            })
    }

    fn check_period(&self, rotation: &Matrix) -> Result<(), BuildError> {
        for (axis, period) in self.period.iter().enumerate() {
            let Some(period) = *period else { continue };
            check("period", period, LENGTHS)?;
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
            Lattice::Table => Ok(Some(Table::from_seed(derive_seed(self.seed, u64::MAX), N))),
            Lattice::Custom(table) if table.0.dims == N => Ok(Some(table.clone())),
            Lattice::Custom(table) => Err(BuildError::TableDimensions(table.0.dims, N)),
        }
    }

    fn make_octaves(&self, gain: f64) -> Result<Vec<Octave>, BuildError> {
        let series = |first: f64, ratio: f64| {
            std::iter::successors(Some(first), move |last| Some(last * ratio))
        };
        let total: f64 = series(1.0, self.persistence)
            .take(self.octaves as usize)
            .sum();
        let terms = series(1.0 / total, self.persistence)
            .zip(series(1.0 / self.wavelength, self.lacunarity));
        let octave = |(index, (amplitude, frequency)): (u32, (f64, f64))| {
            check(
                "the finest octave's wavelength",
                1.0 / frequency,
                *LENGTHS.start()..=f64::MAX,
            )?;
            let seed = derive_seed(self.seed, index.into());
            // Subnormal gains would add nothing, slowly.
            let gain = if amplitude < 1e-20 {
                0.0
            } else {
                (gain * amplitude) as f32
            };
            let mut octave = Octave {
                gain,
                frequencies: [0.0; MAX_DIMS],
                rulers: [Ruler::default(); MAX_DIMS],
            };
            for axis in 0..N {
                let mut ruler =
                    Ruler::new(seed, axis, frequency / self.stretch[axis], &self.lattice);
                if let Some(period) = self.period[axis] {
                    let cells = check(
                        "the cells in a period",
                        (period * ruler.frequency).round().max(1.0),
                        1.0..=1e15,
                    )?;
                    (ruler.period, ruler.frequency) = (Some(cells as i64), cells / period);
                }
                octave.frequencies[axis] = ruler.frequency;
                if self.basis == Basis::Simplex {
                    // The stretch must come before the skew, so the placement has it.
                    ruler.frequency = frequency;
                }
                if self.raw || self.basis == Basis::White {
                    ruler.remove_shift();
                }
                if self.raw && self.lattice != Lattice::Hashed {
                    ruler.remove_salt();
                }
                octave.rulers[axis] = ruler;
            }
            Ok(octave)
        };
        (0..self.octaves).zip(terms).map(octave).collect()
    }
}
