//! Finding tiles that give quite different heights for the same ground.

use std::ops::Range;
use std::path::{Path, PathBuf};

use super::grid::{Extent, Grid};
use super::mosaic::{Frame, value_at};
use crate::geo::Transform;

/// About so many places along each side of an overlap are compared.
const PLACES: usize = 64;
/// Two surveys of one place differ by less than this share of its relief, or than so many metres.
const SHARE_OF_RELIEF: f32 = 0.1;
const METRES: f32 = 2.0;

/// The ground under a tile.
struct Footprint {
    path: PathBuf,
    placement: Transform,
    /// Its own columns and rows.
    counts: [usize; 2],
    /// The frame's columns and rows.
    around: [Range<usize>; 2],
}

impl Footprint {
    fn holds(&self, place: [f64; 2]) -> bool {
        let at = self.placement.column_and_row(place);
        (0..2).all(|axis| (-0.5..=self.counts[axis] as f64 - 0.5).contains(&at[axis]))
    }

    fn shared_with(&self, other: &Self) -> [Range<usize>; 2] {
        [0, 1].map(|axis| {
            let own = &self.around[axis];
            let others = &other.around[axis];
            own.start.max(others.start)..own.end.min(others.end)
        })
    }
}

/// Compares each tile with those that were laid before it.
#[derive(Default)]
pub(crate) struct Overlaps {
    laid: Vec<Footprint>,
    pub warnings: Vec<String>,
}

impl Overlaps {
    /// `part` is about to be laid on `whole`.
    pub(crate) fn check(
        &mut self,
        path: &Path,
        part: &Grid,
        placement: &Transform,
        frame: &Frame,
        whole: &Grid,
    ) {
        let own = Footprint {
            path: path.to_owned(),
            placement: *placement,
            counts: [part.columns, part.rows],
            around: frame.around(part, placement),
        };
        let meets = |other: &&Footprint| !own.shared_with(other).iter().any(Range::is_empty);
        let neighbours: Vec<_> = self.laid.iter().filter(meets).collect();
        let allowed = METRES.max(SHARE_OF_RELIEF * Extent::of(&part.values).span());

        for (index, winner) in neighbours.iter().enumerate() {
            let difference = mean_over(own.shared_with(winner), |column, row| {
                let place = frame.transform.coordinates(column as f64, row as f64);
                let first = neighbours.iter().position(|tile| tile.holds(place));
                let hidden = value_at(part, placement.column_and_row(place));
                let metres = (whole.at(column, row) - hidden).abs();
                (first == Some(index) && !metres.is_nan()).then_some(metres)
            });

            if let Some(metres) = difference.filter(|&metres| metres > allowed) {
                self.warnings.push(format!(
                    "{}: it comes first and hides {}, from which it differs by {metres:.0} m on \
                     average; remove the one that holds no heights, or list the files in `path`",
                    winner.path.display(),
                    path.display()
                ));
            }
        }
        self.laid.push(own);
    }
}

/// The mean of the values at evenly spread columns and rows, if any has one.
fn mean_over(area: [Range<usize>; 2], value: impl Fn(usize, usize) -> Option<f32>) -> Option<f32> {
    let [columns, rows] = area.map(|side| {
        let stride = side.len() / PLACES + 1;
        side.step_by(stride)
    });

    let mut values = Vec::new();
    for row in rows {
        values.extend(columns.clone().filter_map(|column| value(column, row)));
    }
    (!values.is_empty()).then(|| values.iter().sum::<f32>() / values.len() as f32)
}
