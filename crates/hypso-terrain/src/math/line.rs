//! The distance to a line of many segments.
//!
//! A block of samples is halved again and again, and each half keeps only the segments that can be
//! nearest somewhere in it. So far ones cost next to nothing, and the bits are those of trying all.

use std::ops::Range;

use super::geometry::{along, crossings, distance};
use super::{Positions, bounded};

/// With so few samples or segments left, trying every pair is quicker than halving again.
const FEW_SAMPLES: usize = 32;
const FEW_SEGMENTS: usize = 2;
/// A segment is dropped only if it loses by this share of the coordinates, which is thousands of
/// times what rounding can do.
const MARGIN: f64 = 1e-12;

/// From one point to another, which may be the same.
type Segment = [[f64; 2]; 2];

/// Gives each position its distance to the line through one or more points.
pub(crate) fn distances_to_line(points: &[[f64; 2]], at: &Positions, out: &mut [f32]) {
    if let [only] = *points {
        return at.for_each(|i, x, z| out[i] = bounded(distance(only, x, z) as f32));
    }

    let mut segments = vec![[points[0]; 2]];
    segments.extend(points.array_windows::<2>());

    let [xs, zs] = at.slices();
    let whole = Patch {
        columns: 0..xs.len(),
        rows: 0..if at.is_grid { zs.len() } else { 1 },
    };
    let mut search = Search {
        at,
        out,
        segments,
        offsets: Vec::new(),
        extent: largest(points.as_flattened()),
    };
    search.fill(&whole, 0);
}

/// Gives each position its distance to what an outline goes round an odd number of times.
pub(crate) fn distances_to_area(corners: &[[f64; 2]], at: &Positions, out: &mut [f32]) {
    distances_to_line(&[corners, &corners[..1]].concat(), at, out);

    // The samples of a row share their crossings.
    let mut row = None;
    let mut easts = Vec::new();
    at.for_each(|i, x, z| {
        if row.replace(z) != Some(z) {
            easts.clear();
            easts.extend(crossings(corners, z));
        }
        if easts.iter().filter(|&&east| east < x).count() % 2 == 1 {
            out[i] = 0.0;
        }
    });
}

/// Some of a block's samples. Positions that are no grid count as one row.
#[derive(Clone)]
struct Patch {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Patch {
    fn halves(&self) -> [Self; 2] {
        let halves = |range: &Range<usize>| {
            let middle = range.start.midpoint(range.end);
            [range.start..middle, middle..range.end]
        };

        let Self { columns, rows } = self;
        if columns.len() >= rows.len() {
            halves(columns).map(|columns| Self {
                columns,
                rows: rows.clone(),
            })
        } else {
            halves(rows).map(|rows| Self {
                columns: columns.clone(),
                rows,
            })
        }
    }
}

struct Search<'a> {
    at: &'a Positions,
    out: &'a mut [f32],
    /// All of them, and after those the ones that are kept for each patch on the way down.
    segments: Vec<Segment>,
    /// Scratch: the way from each segment to a patch's middle, and its length.
    offsets: Vec<([f64; 2], f64)>,
    /// The line's largest coordinate.
    extent: f64,
}

impl Search<'_> {
    /// The segments from `first` on are those that may be nearest in the patch.
    fn fill(&mut self, patch: &Patch, first: usize) {
        let samples = patch.columns.len() * patch.rows.len();
        let kept = self.segments.len();
        if samples <= FEW_SEGMENTS || kept - first <= FEW_SEGMENTS {
            return self.try_all(patch, first);
        }

        self.keep_near(patch, first);
        if samples <= FEW_SAMPLES {
            self.try_all(patch, kept);
        } else {
            for half in patch.halves() {
                self.fill(&half, kept);
            }
        }
        self.segments.truncate(kept);
    }

    /// Adds a copy of each segment from `first` on that may be nearest somewhere in the patch.
    fn keep_near(&mut self, patch: &Patch, first: usize) {
        let (middle, radius) = self.circle_round(patch);
        let margin = MARGIN * (1.0 + self.extent + largest(&middle) + radius);

        self.offsets.clear();
        self.offsets
            .extend(self.segments[first..].iter().map(|segment| {
                let offset = offset_from(segment, middle[0], middle[1]);
                (offset, length(offset))
            }));
        let shortest = self.offsets.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        let &(best, least) = shortest.expect("the nearest is always kept");

        for (index, &(offset, own)) in self.offsets.iter().enumerate() {
            // The most that it can gain on the best one within the circle. From afar, two segments
            // that lie the same way come nearer at the same rate, but for the curve of the front.
            let gain = if least > radius {
                let turn = [0, 1].map(|axis| offset[axis] / own - best[axis] / least);
                radius * (length(turn) + radius / (2.0 * least))
            } else {
                2.0 * radius
            };

            if own - least <= gain + margin {
                self.segments.push(self.segments[first + index]);
            }
        }
    }

    /// Its middle and its radius.
    fn circle_round(&self, patch: &Patch) -> ([f64; 2], f64) {
        let [xs, zs] = self.at.slices();
        let rows = if self.at.is_grid {
            &patch.rows
        } else {
            &patch.columns
        };

        let bounds = [&xs[patch.columns.clone()], &zs[rows.clone()]].map(|values| {
            let widen = |[low, high]: [f64; 2], &value: &f64| [low.min(value), high.max(value)];
            values.iter().fold([values[0]; 2], widen)
        });
        let middle = bounds.map(|[low, high]| low.midpoint(high));
        (middle, length(bounds.map(|[low, high]| (high - low) / 2.0)))
    }

    fn try_all(&mut self, patch: &Patch, first: usize) {
        let [xs, zs] = self.at.slices();
        let segments = &self.segments[first..];

        for row in patch.rows.clone() {
            for column in patch.columns.clone() {
                let z = zs[if self.at.is_grid { row } else { column }];
                let squares = segments.iter().map(|segment| {
                    let [east, south] = offset_from(segment, xs[column], z);
                    east * east + south * south
                });

                let least = squares.fold(f64::INFINITY, |a, b| if b < a { b } else { a });
                self.out[row * xs.len() + column] = bounded(least.sqrt() as f32);
            }
        }
    }
}

/// The way from a segment's nearest point to a position.
#[inline]
fn offset_from(&[from, to]: &Segment, x: f64, z: f64) -> [f64; 2] {
    let t = along(from, to, x, z);
    let nearest = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * t);
    [x - nearest[0], z - nearest[1]]
}

fn length([east, south]: [f64; 2]) -> f64 {
    (east * east + south * south).sqrt()
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

#[cfg(test)]
mod tests {
    use hypso_noise::derive_seed;

    use super::*;
    use crate::math::geometry::distance_to_line;

    fn by_trying_all(points: &[[f64; 2]], x: f64, z: f64) -> f32 {
        bounded(distance_to_line(points, x, z) as f32)
    }

    #[test]
    fn dropping_far_segments_changes_no_bit() {
        for case in 0..120_u64 {
            let mut rolls = (0..).map(|roll| derive_seed(case, roll) as f64 / u64::MAX as f64);
            let mut roll = || rolls.next().unwrap() - 0.5;
            let origin = [0.0, 3e4, 1e9, -9e11][case as usize % 4];
            let stride = [1e-4, 1.0, 40.0, 900.0, 0.0][case as usize % 5];
            let spacing = [0.01, 3.0, 70.0][case as usize % 3];

            let mut place = [origin; 2];
            let wander = |_| {
                place = [
                    place[0] + stride * (roll() + 0.2),
                    place[1] + stride * roll(),
                ];
                place
            };
            let points: Vec<_> = (0..2 + case).map(wander).collect();

            let axis = |count| {
                (0..count)
                    .map(|i| origin + spacing * f64::from(i - 9))
                    .collect()
            };
            let grid = Positions {
                axes: [axis(37), axis(21)],
                is_grid: true,
            };

            let mut scattered = Positions::default();
            grid.for_each(|_, x, z| scattered.push([x, z]));

            for at in [&grid, &scattered] {
                let mut found = vec![-1.0; at.len()];
                distances_to_line(&points, at, &mut found);
                at.for_each(|i, x, z| assert_eq!(found[i], by_trying_all(&points, x, z), "{case}"));
            }
        }
    }
}
