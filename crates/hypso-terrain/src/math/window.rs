//! A rectangle of samples.

/// A part of a regular grid of samples, row by row from the north-west.
///
/// A sample lies at `origin + index * spacing`, with the index counted over the whole grid. Parts
/// of one grid therefore agree to the bit where they meet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    origin: [f64; 2],
    spacing: f64,
    first: [i64; 2],
    size: [usize; 2],
}

impl Window {
    /// `size` columns and rows, the first at `origin` (east, south).
    pub fn new(origin: [f64; 2], spacing: f64, size: [usize; 2]) -> Self {
        Self {
            origin,
            spacing,
            first: [0, 0],
            size,
        }
    }

    /// As an export lays them out: `samples` columns and rows of square cells round `center`, and
    /// `width` metres from the first column to the last. It needs two columns at least.
    pub fn around(center: [f64; 2], width: f64, samples: [usize; 2]) -> Self {
        let [cells_across, cells_down] = samples.map(|samples| samples as f64 - 1.0);
        let west = center[0] - width / 2.0;
        let north = center[1] - width / 2.0 * (cells_down / cells_across);
        Self::new([west, north], width / cells_across, samples)
    }

    /// Another part of the same grid, which starts `offset` samples from this one and may reach
    /// beyond it.
    #[must_use]
    pub fn part(&self, offset: [i64; 2], size: [usize; 2]) -> Self {
        let first = [0, 1].map(|axis| self.first[axis] + offset[axis]);
        Self {
            first,
            size,
            ..*self
        }
    }

    /// Its columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// The distance between samples.
    pub fn spacing(&self) -> f64 {
        self.spacing
    }

    /// Where one of its samples lies.
    pub fn position(&self, column: usize, row: usize) -> [f64; 2] {
        [self.coordinate(0, column), self.coordinate(1, row)]
    }

    /// Where its first and last samples lie.
    pub(crate) fn corners(&self) -> [[f64; 2]; 2] {
        let [column, row] = self.size.map(|count| count.saturating_sub(1));
        [self.position(0, 0), self.position(column, row)]
    }

    pub(crate) fn coordinate(&self, axis: usize, index: usize) -> f64 {
        self.origin[axis] + (self.first[axis] + index as i64) as f64 * self.spacing
    }

    pub(crate) fn samples(&self) -> usize {
        self.size[0] * self.size[1]
    }
}
