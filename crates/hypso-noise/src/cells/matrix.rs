//! Turning and skewing positions before they meet the lattice.

use crate::MAX_DIMS;

/// A linear map of positions.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Matrix(pub [[f64; MAX_DIMS]; MAX_DIMS]);

impl Matrix {
    pub(crate) const IDENTITY: Self = Self([
        [1.0, 0.0, 0.0, 0.0],
        [0.0, 1.0, 0.0, 0.0],
        [0.0, 0.0, 1.0, 0.0],
        [0.0, 0.0, 0.0, 1.0],
    ]);

    /// This map, followed by one that makes the pattern turn from axis `from` toward axis `to`.
    pub(crate) fn turned(mut self, from: usize, to: usize, degrees: f64) -> Self {
        let (sin, cos) = libm::sincos((degrees % 360.0).to_radians());
        for column in 0..MAX_DIMS {
            let a = self.0[from][column];
            let b = self.0[to][column];
            self.0[from][column] = cos * a + sin * b;
            self.0[to][column] = cos * b - sin * a;
        }
        self
    }

    /// This map, followed by a scale along each axis. Each coordinate then gains `skew` times the
    /// sum of them all.
    pub(crate) fn skewed(mut self, scale: &[f64], skew: f64) -> Self {
        for column in 0..MAX_DIMS {
            let total: f64 = (0..scale.len())
                .map(|row| self.0[row][column] * scale[row])
                .sum();
            for row in 0..scale.len() {
                self.0[row][column] = self.0[row][column] * scale[row] + skew * total;
            }
        }
        self
    }

    /// Whether a step along `axis` comes out as the same step.
    pub(crate) fn keeps(&self, axis: usize) -> bool {
        (0..MAX_DIMS).all(|row| self.0[row][axis] == Self::IDENTITY.0[row][axis])
    }

    /// Writes coordinate `axis` of each mapped point.
    #[inline(always)]
    pub(crate) fn apply(&self, axis: usize, points: &[&[f64]], out: &mut [f64]) {
        out.fill(0.0);
        for (&factor, coordinates) in self.0[axis].iter().zip(points) {
            for (out, coordinate) in out.iter_mut().zip(*coordinates) {
                *out += factor * coordinate;
            }
        }
    }
}
