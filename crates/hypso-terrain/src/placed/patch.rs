//! A few samples that lie together, and are worked on at once.

use std::ops::Range;

use super::plane::{Bounds, Place};
use crate::math::{Positions, Vectors};

/// The most samples in a patch.
pub(super) const PATCH: usize = 64;
/// Its columns, where it can be square.
const SIDE: usize = 8;

/// A value for each sample of a patch.
pub(super) type Lanes = [f32; PATCH];

/// A rectangle of a block's samples. Scattered ones count as a single row.
#[derive(Clone)]
pub(super) struct Part<'a> {
    at: &'a Positions,
    columns: Range<usize>,
    rows: Range<usize>,
}

impl<'a> Part<'a> {
    pub(super) fn whole(at: &'a Positions) -> Self {
        let [xs, zs] = at.slices();
        Self {
            at,
            columns: 0..xs.len(),
            rows: 0..if at.is_grid { zs.len() } else { 1 },
        }
    }

    pub(super) fn len(&self) -> usize {
        self.columns.len() * self.rows.len()
    }

    pub(super) fn bounds(&self) -> Bounds {
        let [xs, zs] = self.axes();
        let least = |a: f64, &b: &f64| if b < a { b } else { a };
        let most = |a: f64, &b: &f64| if b > a { b } else { a };

        Bounds {
            low: [xs, zs].map(|axis| axis.iter().fold(f64::MAX, least)),
            high: [xs, zs].map(|axis| axis.iter().fold(f64::MIN, most)),
        }
    }

    /// Cut across its longer side, into whole patches as far as it can be.
    pub(super) fn halves(&self) -> [Self; 2] {
        let halved = |range: &Range<usize>| {
            let half = range.len() / 2;
            let whole = if range.len() > SIDE { SIDE } else { 1 };
            let middle = range.start + half.next_multiple_of(whole);
            [range.start..middle, middle..range.end]
        };

        if self.columns.len() >= self.rows.len() {
            halved(&self.columns).map(|columns| Self {
                columns,
                ..self.clone()
            })
        } else {
            halved(&self.rows).map(|rows| Self {
                rows,
                ..self.clone()
            })
        }
    }

    /// Only for a part that fits in a patch, as are all below.
    pub(super) fn gather(&self, block: &[f32]) -> Lanes {
        let mut lanes = [0.0; PATCH];
        for (row, lanes) in self.rows().zip(lanes.chunks_mut(self.columns.len())) {
            lanes.copy_from_slice(&block[row]);
        }
        lanes
    }

    pub(super) fn scatter(&self, lanes: &Lanes, block: &mut [f32]) {
        for (row, lanes) in self.rows().zip(lanes.chunks(self.columns.len())) {
            block[row].copy_from_slice(lanes);
        }
    }

    pub(super) fn patch(&self, bounds: Bounds, vectors: Vectors) -> Patch {
        let [xs, zs] = self.axes();
        let mut axes = [[0.0; PATCH]; 2];

        if self.at.is_grid {
            for (row, &z) in zs.iter().enumerate() {
                let lanes = row * xs.len()..(row + 1) * xs.len();
                axes[0][lanes.clone()].copy_from_slice(xs);
                axes[1][lanes].fill(z);
            }
        } else {
            axes[0][..xs.len()].copy_from_slice(xs);
            axes[1][..zs.len()].copy_from_slice(zs);
        }

        Patch {
            len: self.len(),
            vectors,
            bounds,
            axes,
        }
    }

    fn axes(&self) -> [&'a [f64]; 2] {
        let [xs, zs] = self.at.slices();
        let down = if self.at.is_grid {
            &self.rows
        } else {
            &self.columns
        };
        [&xs[self.columns.clone()], &zs[down.clone()]]
    }

    /// Where each row lies in the block.
    fn rows(&self) -> impl Iterator<Item = Range<usize>> {
        let width = self.at.axes[0].len();
        let Range { start, end } = self.columns;
        let rows = self.rows.clone();
        rows.map(move |row| row * width + start..row * width + end)
    }
}

/// Where the samples of a patch lie.
pub(super) struct Patch {
    len: usize,
    pub bounds: Bounds,
    pub vectors: Vectors,
    axes: [[f64; PATCH]; 2],
}

impl Patch {
    /// The lanes that are in use. The compiler can tell that none is out of bounds.
    #[inline(always)]
    pub(super) fn lanes(&self) -> Range<usize> {
        0..self.len.min(PATCH)
    }

    pub(super) fn place(&self, lane: usize) -> Place {
        [self.axes[0][lane], self.axes[1][lane]]
    }

    /// East and south of `origin`, which is near enough for f32.
    pub(super) fn seen_from(&self, origin: Place) -> [Lanes; 2] {
        let mut local = [[0.0; PATCH]; 2];
        for (axis, local) in local.iter_mut().enumerate() {
            for lane in self.lanes() {
                local[lane] = (self.axes[axis][lane] - origin[axis]) as f32;
            }
        }
        local
    }
}
