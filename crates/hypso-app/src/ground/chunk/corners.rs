//! Which samples are the corners of a mesh's cells.
//!
//! A regular grid would cross a sharp crest at a different height in each row, and saw it. So a
//! corner moves onto a crest that is within half a cell, and cells are split along it.

use bevy::math::USizeVec2;

use super::samples::Samples;

/// In the samples' spacings. Anything lower would not be seen, and may be a rounding error.
const LEAST_PROMINENCE: f32 = 0.05;

/// A corner or a cell of the mesh, or a sample, as its column and row.
pub(super) type Place = USizeVec2;

/// Corners on every so many lines of a mesh move only along them, since chunks meet there.
#[derive(Clone, Copy)]
pub(super) struct Seams(pub usize);

pub(super) struct Corners<'a> {
    pub samples: &'a Samples,
    cells: usize,
    /// For each corner, row by row.
    chosen: Vec<Place>,
}

impl<'a> Corners<'a> {
    pub(super) fn on_grid(samples: &'a Samples, cells: usize) -> Self {
        let step = samples.cells / cells;
        Self {
            samples,
            cells,
            chosen: corners(cells).map(|corner| corner * step).collect(),
        }
    }

    pub(super) fn on_crests(samples: &'a Samples, cells: usize, seams: Seams) -> Self {
        let mut all = Self::on_grid(samples, cells);
        let choose = |corner: Place| {
            let east = (!corner.x.is_multiple_of(seams.0)).then_some(Place::X);
            let south = (!corner.y.is_multiple_of(seams.0)).then_some(Place::Y);
            let crests = [east, south].map(|axis| all.crest_near(corner, axis?));

            let boldest = crests.into_iter().flatten();
            let boldest = boldest.max_by(|a, b| a.prominence.total_cmp(&b.prominence));
            boldest.map_or(all.sample(corner), |crest| crest.sample)
        };
        all.chosen = corners(cells).map(choose).collect();
        all
    }

    pub(super) fn samples_a_cell(&self) -> usize {
        self.samples.cells / self.cells
    }

    pub(super) fn sample(&self, corner: Place) -> Place {
        self.chosen[corner.y * (self.cells + 1) + corner.x]
    }

    /// A cell is split along the diagonal that passes nearer the ground at its middle.
    pub(super) fn splits_from_north_west(&self, cell: Place) -> bool {
        let miss = |ends: [Place; 2]| {
            let [one, other] = ends.map(|end| self.sample(cell + end));
            let middles = [(one + other) / 2, (one + other + 1) / 2];
            let ground = self.height(middles[0]) + self.height(middles[1]);
            (self.height(one) + self.height(other) - ground).abs()
        };
        miss([Place::ZERO, Place::ONE]) <= miss([Place::X, Place::Y])
    }

    /// The two that a corner of a mesh twice as fine lies between: on an edge, or on a diagonal.
    pub(super) fn round(&self, fine: Place) -> [Place; 2] {
        let [first, last] = [fine / 2, (fine + 1) / 2];

        if first.cmpeq(last).any() || self.splits_from_north_west(first) {
            [first, last]
        } else {
            [first + Place::X, first + Place::Y]
        }
    }

    /// The sample that stands highest over the line between a corner's two neighbours, unless it is
    /// nearer to one of those.
    fn crest_near(&self, corner: Place, axis: Place) -> Option<Crest> {
        let step = self.samples_a_cell();
        let before = (corner - axis) * step;
        let start = self.height(before);
        let rise = (self.height(before + 2 * step * axis) - start) / (2 * step) as f32;

        let prominence = |along: usize| {
            let on_line = start + rise * along as f32;
            self.height(before + along * axis) - on_line
        };
        let along = (1..2 * step).max_by(|&a, &b| prominence(a).total_cmp(&prominence(b)))?;

        let is_nearest = (along + step / 2) / step == 1;
        let crest = Crest {
            sample: before + along * axis,
            prominence: prominence(along),
        };
        (is_nearest && crest.prominence > LEAST_PROMINENCE * self.samples.spacing).then_some(crest)
    }

    fn height(&self, sample: Place) -> f32 {
        self.samples.height(sample.x, sample.y)
    }
}

struct Crest {
    sample: Place,
    /// In metres.
    prominence: f32,
}

/// Of a mesh with so many cells along a side, row by row.
pub(super) fn corners(cells: usize) -> impl Iterator<Item = Place> {
    (0..=cells).flat_map(move |row| (0..=cells).map(move |column| Place::new(column, row)))
}
