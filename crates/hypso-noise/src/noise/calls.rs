//! The noise itself, and the ways to call it.

use super::detail;
use crate::plan::Plan;
use crate::sampling::{Grid, grid, points};

/// A noise in `N` dimensions, from 1 to 4. It is cheap to build, and can be shared between threads.
///
/// Every way of sampling gives the same bits for the same position. Grids are the fastest by far,
/// then slices of points, then single points.
#[derive(Clone, Debug)]
pub struct Noise<const N: usize>(pub(super) Plan);

impl<const N: usize> Noise<N> {
    /// The value at one point.
    #[must_use]
    pub fn sample(&self, point: [f64; N]) -> f32 {
        points::single(&self.0, &point)
    }

    /// The values at scattered points, given as one slice of coordinates an axis.
    ///
    /// ```
    /// let noise = hypso_noise::Noise::<2>::builder().wavelength(50.0).octaves(4).build()?;
    /// let xs = [0.0, 13.5, -80.0];
    /// let ys = [4.0, 2.0, 1e9];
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
        self.sample_axes(axes.each_ref().map(Vec::as_slice), out);
    }

    /// As [`Self::sample_grid`], on a grid whose lines lie where you say: every x with every y, and
    /// so on.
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
    /// The derivatives are analytic, but for [`SlopeDamped`](crate::Fractal::SlopeDamped), which
    /// takes differences.
    ///
    /// ```
    /// let noise = hypso_noise::Noise::<2>::builder().wavelength(100.0).octaves(3).build()?;
    /// let (value, [dx, dz]) = noise.sample_with_gradient([12.0, 34.0]);
    /// let height = 40.0 * value;
    /// let normal = [-40.0 * dx, 1.0, -40.0 * dz];
    /// # assert!((noise.sample([12.01, 34.0]) - value - 0.01 * dx).abs() < 1e-5);
    /// # Ok::<(), hypso_noise::BuildError>(())
    /// ```
    #[must_use]
    pub fn sample_with_gradient(&self, point: [f64; N]) -> (f32, [f32; N]) {
        let mut value = [0.0];
        let mut gradient = [0.0; N];

        let coordinates = point.each_ref().map(std::slice::from_ref);
        let slopes = gradient.each_mut().map(std::slice::from_mut);
        self.sample_points_with_gradient(coordinates, &mut value, slopes);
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
        let coordinates_fit = coordinates.iter().all(|axis| axis.len() == out.len());
        let slopes_fit = slopes.iter().all(|axis| axis.len() == out.len());
        assert!(
            coordinates_fit && slopes_fit,
            "every axis needs one coordinate and one slope a value"
        );
        points::gradients(&self.0, &coordinates, out, &mut slopes);
    }

    /// This noise without the octaves whose cells are shorter than `length`, for distant ground:
    /// faster, and free of aliasing. Their mean stands in for them, so the ground stays at its
    /// level.
    #[must_use]
    pub fn without_detail_below(&self, length: f64) -> Self {
        Self(detail::without_below(&self.0, length))
    }
}
