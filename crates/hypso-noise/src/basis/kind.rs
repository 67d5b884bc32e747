//! The list of bases, and what each needs and gives.

use super::simplex;
use crate::cells::{BasisNeeds, Interpolation};

/// The noise of one octave.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// One random value for each cell. With a wavelength of 1, a hash of the whole-number point.
    White,
    /// Random values at the lattice points, interpolated.
    Value,
    /// As [`Self::Value`], each value first blurred with its neighbours by 1-2-1 on each axis.
    SmoothedValue,
    /// A random slope at each lattice point, interpolated.
    #[default]
    Perlin,
    /// A random slope at each corner of a lattice of triangles, fading with distance. It has no
    /// interpolation or period.
    Simplex,
    /// The distance to the nearest of some scattered points (F1): -1 on one, 1 at a cell's length
    /// or more.
    Cellular,
    /// The distance to the second nearest point less that to the nearest (F2 - F1): -1 along the
    /// borders.
    CellularEdge,
    /// A random value for the nearest point: flat polygons.
    CellularValue,
}

impl Basis {
    pub(crate) fn needs(self, interpolation: Interpolation) -> BasisNeeds {
        let interpolated = matches!(self, Self::Value | Self::SmoothedValue | Self::Perlin);
        let within_cell = matches!(
            self,
            Self::White | Self::Value | Self::Perlin | Self::Simplex
        );
        BasisNeeds {
            interpolation: interpolated.then_some(interpolation),
            outer_keys: !within_cell,
        }
    }

    /// The largest magnitude that an octave can give, if no gradient is longer than `gradient`.
    pub(crate) fn peak(self, dims: usize, gradient: f64) -> f64 {
        match self {
            Self::Perlin => gradient * (dims as f64).sqrt() / 2.0,
            Self::Simplex => gradient * simplex::PEAKS[dims - 1],
            _ => 1.0,
        }
    }
}
