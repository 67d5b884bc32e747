//! Refusing bad parameters.

use std::ops::RangeInclusive;

/// The shortest wavelength or period, in the caller's units.
pub(crate) const MIN_LENGTH: f64 = 1e-12;
/// The longest. Beyond it, an f64 soon stops counting in whole units.
pub(crate) const MAX_LENGTH: f64 = 1e15;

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

/// Refuses a value that lies outside the range.
pub(crate) fn check(
    name: &'static str,
    value: f64,
    range: RangeInclusive<f64>,
) -> Result<(), BuildError> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(BuildError::Range {
        name,
        value,
        min: *range.start(),
        max: *range.end(),
    })
}
