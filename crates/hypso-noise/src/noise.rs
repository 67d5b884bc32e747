//! The noise itself, and the ways to call it.

use std::sync::{Arc, OnceLock};

use crate::cells::{Needs, Ruler};
use crate::domain::Matrix;
use crate::fractal::Summation;
use crate::lattice::Space;
use crate::points::Shortcut;
use crate::simd::Backend;
use crate::{Basis, Fractal, Grid, MAX_DIMS, NoiseBuilder, Table, derive_seed, grid, points};

/// A noise in `N` dimensions, from 1 to 4. It is cheap to build, and can be shared between threads.
///
/// Every way of sampling gives the same bits for the same position. Grids are the fastest by far, then slices of
/// points, then single points.
#[derive(Clone, Debug)]
pub struct Noise<const N: usize>(pub(crate) Recipe);

/// A noise less its `N`, so that the kernels are compiled once, here, and not in every crate that uses them.
#[derive(Clone, Debug)]
pub(crate) struct Recipe {
    pub dims: usize,
    pub basis: Basis,
    pub needs: Needs,
    pub table: Option<Table>,
    pub rotation: Matrix,
    /// From a position to the rulers' axes, if they differ.
    pub placement: Option<Matrix>,
    pub octaves: Vec<Octave>,
    pub summation: Summation,
    pub backend: Backend,
    pub mean_term: OnceLock<f32>,
    pub shortcut: Option<Arc<Shortcut>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Octave {
    pub gain: f32,
    /// Cells a unit, along the rotated axes.
    pub frequencies: [f64; MAX_DIMS],
    pub rulers: [Ruler; MAX_DIMS],
}

impl<const N: usize> Noise<N> {
    /// Starts choosing the parameters.
    pub fn builder() -> NoiseBuilder<N> {
        NoiseBuilder::default()
    }

    /// The value at one point.
    #[must_use]
    pub fn sample(&self, point: [f64; N]) -> f32 {
        points::one(&self.0, &point)
    }

    /// The values at scattered points, given as one slice of coordinates an axis.
    ///
    /// ```
    /// let noise = hypso_noise::Noise::<2>::builder().wavelength(50.0).octaves(4).build()?;
    /// let (xs, ys) = ([0.0, 13.5, -80.0], [4.0, 2.0, 1e9]);
    /// let mut values = [0.0; 3];
    /// noise.sample_points([&xs, &ys], &mut values);
    /// assert_eq!(values[2], noise.sample([-80.0, 1e9]));
    /// # Ok::<(), hypso_noise::BuildError>(())
    /// ```
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn sample_points(&self, coordinates: [&[f64]; N], out: &mut [f32]) {
        assert!(
            coordinates.iter().all(|axis| axis.len() == out.len()),
            "every axis needs one coordinate a value"
        );
        points::values(&self.0, &coordinates, out);
    }

    /// The values on a regular grid, with x running fastest.
    ///
    /// # Panics
    /// If `out` does not have one value for each sample.
    pub fn sample_grid(&self, grid: &Grid<N>, out: &mut [f32]) {
        let axes = grid.axes();
        self.sample_axes(std::array::from_fn(|axis| axes[axis].as_slice()), out);
    }

    /// As [`Self::sample_grid`], on a grid whose lines lie where you say: every x with every y, and so on.
    ///
    /// # Panics
    /// If `out` does not have one value for each sample.
    pub fn sample_axes(&self, axes: [&[f64]; N], out: &mut [f32]) {
        let samples = axes
            .iter()
            .try_fold(1usize, |samples, axis| samples.checked_mul(axis.len()));
        assert_eq!(
            samples,
            Some(out.len()),
            "the output needs one value for each sample of the grid"
        );
        grid::fill(&self.0, &axes, out);
    }

    /// The value at one point, and its derivative along each axis.
    ///
    /// The derivatives are analytic, but for [`Fractal::SlopeDamped`], which takes differences.
    ///
    /// ```
    /// let noise = hypso_noise::Noise::<2>::builder().wavelength(100.0).octaves(3).build()?;
    /// let (value, [dx, dz]) = noise.sample_with_gradient([12.0, 34.0]);
    /// let (height, normal) = (40.0 * value, [-40.0 * dx, 1.0, -40.0 * dz]);
    /// # assert!((noise.sample([12.01, 34.0]) - value - 0.01 * dx).abs() < 1e-5);
    /// # Ok::<(), hypso_noise::BuildError>(())
    /// ```
    #[must_use]
    pub fn sample_with_gradient(&self, point: [f64; N]) -> (f32, [f32; N]) {
        let (mut value, mut gradient) = ([0.0], [0.0; N]);
        let slopes = gradient.each_mut().map(std::slice::from_mut);
        self.sample_points_with_gradient(
            point.each_ref().map(std::slice::from_ref),
            &mut value,
            slopes,
        );
        (value[0], gradient)
    }

    /// As [`Self::sample_with_gradient`], at scattered points.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn sample_points_with_gradient(
        &self,
        coordinates: [&[f64]; N],
        out: &mut [f32],
        mut slopes: [&mut [f32]; N],
    ) {
        let mut lengths = coordinates
            .iter()
            .map(|axis| axis.len())
            .chain(slopes.iter().map(|axis| axis.len()));
        assert!(
            lengths.all(|length| length == out.len()),
            "every axis needs one coordinate and one slope a value"
        );
        points::gradients(&self.0, &coordinates, out, &mut slopes);
    }

    /// This noise without the octaves whose cells are shorter than `length`, for distant ground: faster, and free of
    /// aliasing. Their mean stands in for them, so the ground stays at its level.
    #[must_use]
    pub fn without_detail_below(&self, length: f64) -> Self {
        Self(self.0.without_detail_below(length))
    }
}

impl Recipe {
    pub(crate) fn space(&self) -> Space<'_> {
        Space {
            dims: self.dims,
            table: self.table.as_ref().map(|table| &*table.0),
        }
    }

    fn without_detail_below(&self, length: f64) -> Self {
        // A stretched octave stays for as long as it shows along any axis of the xy plane.
        let too_fine = |octave: &Octave| {
            octave.frequencies[..self.dims.min(2)]
                .iter()
                .all(|f| f * length > 1.0)
        };
        let kept = self
            .octaves
            .iter()
            .position(too_fine)
            .unwrap_or(self.octaves.len());
        if kept == self.octaves.len() {
            return self.clone();
        }
        let mean = *self.mean_term.get_or_init(|| self.measure_mean_term());
        // In a multifractal each octave's weight is twice the term before. Where that is capped, about a fifth is lost.
        let multi = matches!(
            self.summation.fractal,
            Fractal::RidgedMulti | Fractal::HybridMulti
        );
        let decay = if multi {
            (2.0 * mean).min(1.0) * 0.9
        } else {
            1.0
        };
        let mut coarse = self.clone();
        let dropped = coarse.octaves.split_off(kept);
        coarse.summation.rest = dropped
            .iter()
            .rev()
            .fold(self.summation.rest, |rest, octave| {
                octave.gain * mean + rest * decay
            });
        coarse
    }

    /// The mean of what one octave adds for a gain of 1. It depends on basis, curve and dimensions, so it is sampled.
    fn measure_mean_term(&self) -> f32 {
        const SAMPLES: usize = 4096;
        let mut one = Self {
            shortcut: None,
            ..self.clone()
        };
        one.octaves.truncate(1);
        one.octaves[0].gain = 1.0;
        one.summation = Summation {
            start: 0.0,
            rest: 0.0,
            bound: None,
            ..self.summation
        };
        for ruler in &mut one.octaves[0].rulers {
            (ruler.frequency, ruler.period) = (1.0, None);
        }
        let scatter = |axis| {
            (0..SAMPLES)
                .map(|i| (derive_seed(axis, i as u64) >> 32) as f64 / 65536.0)
                .collect()
        };
        let coordinates: Vec<Vec<f64>> = (0..self.dims as u64).map(scatter).collect();
        let mut terms = vec![0.0; SAMPLES];
        points::values(
            &one,
            &coordinates.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            &mut terms,
        );
        terms.iter().sum::<f32>() / SAMPLES as f32
    }
}
