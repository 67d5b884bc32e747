//! From a sample's column and row to its coordinates.

/// Coordinates are (x, y), with x growing to the east and y to the north.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Transform {
    /// The middle of the first sample.
    pub first: [f64; 2],
    pub per_column: [f64; 2],
    pub per_row: [f64; 2],
}

impl Transform {
    pub(crate) const NORTH_UP: Self = Self::north_up([0.0, 0.0], [1.0, 1.0]);

    pub(crate) const fn north_up(first: [f64; 2], [across, down]: [f64; 2]) -> Self {
        Self {
            first,
            per_column: [across, 0.0],
            per_row: [0.0, -down],
        }
    }

    /// The same steps, starting from another column and row.
    pub(crate) fn starting_at(self, column: f64, row: f64) -> Self {
        let first = self.coordinates(column, row);
        Self { first, ..self }
    }

    /// For one whose `first` was the outer corner of the first sample.
    pub(crate) fn corner_to_middle(self) -> Self {
        self.starting_at(0.5, 0.5)
    }

    /// The same ground, with its rows in the other order.
    pub(crate) fn with_rows_reversed(self, rows: usize) -> Self {
        Self {
            per_row: self.per_row.map(|step| -step),
            ..self.starting_at(0.0, rows as f64 - 1.0)
        }
    }

    pub(crate) fn coordinates(&self, column: f64, row: f64) -> [f64; 2] {
        [0, 1].map(|axis| {
            self.first[axis] + column * self.per_column[axis] + row * self.per_row[axis]
        })
    }

    /// The inverse of [`Self::coordinates`].
    pub(crate) fn column_and_row(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let east = x - self.first[0];
        let north = y - self.first[1];
        let area = self.signed_area();
        [
            (east * self.per_row[1] - north * self.per_row[0]) / area,
            (north * self.per_column[0] - east * self.per_column[1]) / area,
        ]
    }

    /// The distance between samples along x, and along y.
    pub(crate) fn spacing(&self) -> [f64; 2] {
        [0, 1].map(|axis| libm::hypot(self.per_column[axis], self.per_row[axis]))
    }

    /// Whether rows run from west to east.
    pub(crate) fn rows_run_east(&self) -> bool {
        self.per_column[0] > 0.0 && self.per_column[1] == 0.0 && self.per_row[0] == 0.0
    }

    pub(crate) fn is_south_first(&self) -> bool {
        self.per_row[1] > 0.0
    }

    pub(crate) fn is_north_up(&self) -> bool {
        self.rows_run_east() && !self.is_south_first()
    }

    /// Whether it is finite, and gives every sample a place of its own.
    pub(crate) fn is_sound(&self) -> bool {
        self.signed_area().is_normal() && self.first.iter().all(|part| part.is_finite())
    }

    fn signed_area(&self) -> f64 {
        self.per_column[0] * self.per_row[1] - self.per_column[1] * self.per_row[0]
    }
}
