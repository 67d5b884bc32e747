//! Choosing a noise's parameters.

use super::calls::Noise;
use super::parameters::{Parameters, Rotation};
use crate::basis::Basis;
use crate::cells::Interpolation;
use crate::error::BuildError;
use crate::fractal::Fractal;
use crate::lattice::Lattice;
use crate::simd::SimdLevel;

/// The angles are unrelated, so that no lattice plane comes back into line with the xy plane.
const TILT: [Rotation; 5] = [
    Rotation::new(0, 2, 31.0),
    Rotation::new(1, 2, 38.0),
    Rotation::new(0, 3, 43.0),
    Rotation::new(1, 3, 26.0),
    Rotation::new(2, 3, 19.0),
];

impl<const N: usize> Noise<N> {
    /// Starts choosing the parameters.
    pub fn builder() -> NoiseBuilder<N> {
        NoiseBuilder::default()
    }
}

/// The parameters of a [`Noise`]. It starts as one octave of Perlin noise with wavelength 1 and
/// seed 0.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct NoiseBuilder<const N: usize>(pub(super) Parameters<N>);

impl<const N: usize> NoiseBuilder<N> {
    /// Any two seeds give unrelated noises.
    pub fn seed(mut self, seed: u64) -> Self {
        self.0.seed = seed;
        self
    }

    /// The noise of each octave.
    pub fn basis(mut self, basis: Basis) -> Self {
        self.0.basis = basis;
        self
    }

    /// How the octaves are summed.
    pub fn fractal(mut self, fractal: Fractal) -> Self {
        self.0.fractal = fractal;
        self
    }

    /// The curve of Value, smoothed Value and Perlin noise.
    pub fn interpolation(mut self, interpolation: Interpolation) -> Self {
        self.0.interpolation = interpolation;
        self
    }

    /// Where the random values come from.
    pub fn lattice(mut self, lattice: Lattice) -> Self {
        self.0.lattice = lattice;
        self
    }

    /// The side of one lattice cell of the first octave.
    pub fn wavelength(mut self, wavelength: f64) -> Self {
        self.0.wavelength = wavelength;
        self
    }

    /// How many octaves are summed, from 1 to 32.
    pub fn octaves(mut self, octaves: u32) -> Self {
        self.0.octaves = octaves;
        self
    }

    /// Each octave's amplitude over the one before, from 0 to 100. The default is 0.5.
    pub fn persistence(mut self, persistence: f64) -> Self {
        self.0.persistence = persistence;
        self
    }

    /// Each octave's frequency over the one before, from 1 to 100. The default is 2.
    pub fn lacunarity(mut self, lacunarity: f64) -> Self {
        self.0.lacunarity = lacunarity;
        self
    }

    /// Multiplies the wavelength along each axis. The stretched pattern is then rotated.
    pub fn stretch(mut self, stretch: [f64; N]) -> Self {
        self.0.stretch = stretch;
        self
    }

    /// Makes the noise wrap after these lengths. Each octave's cells are resized so that a whole
    /// number fit.
    pub fn period(mut self, period: [Option<f64>; N]) -> Self {
        self.0.period = period;
        self
    }

    /// Turns the pattern from one axis toward another: `rotate(0, 1, 30.0)` turns it in the xy
    /// plane. Calls add up.
    pub fn rotate(mut self, from_axis: usize, to_axis: usize, degrees: f64) -> Self {
        self.0
            .rotations
            .push(Rotation::new(from_axis, to_axis, degrees));
        self
    }

    /// Leans the lattice so that no xy slice is parallel to its planes. A slice that moves through
    /// 3D or 4D noise then keeps its contrast, where it would otherwise pulse once a cell. In 1D
    /// and 2D this does nothing.
    pub fn tilt(mut self) -> Self {
        for turn in TILT {
            if turn.to_axis < N {
                self.0.rotations.push(turn);
            }
        }
        self
    }

    /// Leaves the octaves unshifted and unscaled, to match a textbook or another program's table.
    /// Perlin noise is then 0 at whole numbers of cells, and values are no longer held to -1..=1.
    pub fn raw(mut self) -> Self {
        self.0.raw = true;
        self
    }

    /// Uses no instructions above this level. The values do not change.
    pub fn simd_limit(mut self, limit: SimdLevel) -> Self {
        self.0.simd_limit = Some(limit);
        self
    }

    /// Makes the noise.
    ///
    /// # Errors
    /// If a number is out of range, or two parameters cannot both hold.
    pub fn build(&self) -> Result<Noise<N>, BuildError> {
        self.0.plan().map(Noise)
    }
}
