//! Gullies on a grid, in patches that are a vector wide.
//!
//! The rows of a patch that lie in one cell have the same points around them. Those are hashed once,
//! and about half of them are too far away to count.

use fearless_simd::prelude::*;

use super::cut::Cut;
use super::stripes::{Blend, Wave, bell, from_plane, hash, offset};
use super::{Ground, Gullies, NEEDS, PERSISTENCE};
use crate::cells::{AxisPosition, Coordinates, locate};
use crate::simd::{Floats, Words, lanes, splat, store_some, vectorized};

/// The rows of a patch. With more, fewer points are out of reach of them all.
const PATCH_ROWS: usize = 16;

/// Where a row lies in one octave's lattice.
#[derive(Clone, Copy)]
struct Row {
    fraction: f32,
    keys: [u32; 4],
}

/// A lattice point, as a vector of columns sees it.
#[derive(Clone, Copy)]
struct Point<S: Simd> {
    /// How far the columns lie from it.
    x: Floats<S>,
    /// How far its plane along y lies from it.
    y: Floats<S>,
    /// How far the cell's low side lies from that plane.
    from_plane: f32,
}

struct Patch<S: Simd> {
    cuts: [Cut<S>; PATCH_ROWS],
    waves: [Wave<S>; PATCH_ROWS],
    points: [Point<S>; 16],
}

impl Gullies {
    pub(super) fn carve_grid<S: Simd>(
        &self,
        simd: S,
        [xs, ys]: [&[f64]; 2],
        ground: Ground<'_>,
        out: &mut [f32],
    ) {
        let width = xs.len();
        let columns = self.locate_along(simd, 0, xs);
        let rows = self.locate_along(simd, 1, ys);
        let rows: Vec<_> = rows.iter().map(|vectors| each_row(vectors)).collect();

        let [east, south] = ground.gradient;
        let mut patch = Patch::new(simd);
        for top in (0..ys.len()).step_by(PATCH_ROWS) {
            let count = PATCH_ROWS.min(ys.len() - top);
            for (vector, left) in (0..width).step_by(lanes::<S>()).enumerate() {
                let firsts = || (top * width + left..).step_by(width).take(count);

                let cuts = patch.cuts.iter_mut().zip(firsts());
                vectorized!(simd, {
                    for (cut, first) in cuts {
                        let gradient = [&east[first..], &south[first..]];
                        *cut = Cut::begin(simd, gradient, &ground.convexity[first..]);
                    }
                });

                let mut depth = self.depth;
                for (columns, rows) in columns.iter().zip(&rows) {
                    let (x, rows) = (&columns[vector], &rows[top..top + count]);
                    let patch = &mut patch;
                    vectorized!(simd, patch.add_octave(simd, x, rows, depth, self.rounding));
                    depth *= PERSISTENCE;
                }

                let length = lanes::<S>().min(width - left);
                for (cut, first) in patch.cuts.iter().zip(firsts()) {
                    store_some::<S>(cut.height, &mut out[first..first + length]);
                }
            }
        }
    }

    /// For each octave, where each vector of coordinates lies along an axis.
    fn locate_along<S: Simd>(
        &self,
        simd: S,
        axis: usize,
        values: &[f64],
    ) -> Vec<Vec<AxisPosition<S>>> {
        let mut coordinates = Coordinates::new();
        coordinates.load(simd, values);

        let in_octave = |planes: &[_; 2]| {
            let mut positions = vec![AxisPosition::zero(simd); coordinates.vectors.len()];
            locate(simd, &planes[axis], NEEDS, &coordinates, &mut positions);
            positions
        };
        self.octaves.iter().map(in_octave).collect()
    }
}

fn each_row<S: Simd>(vectors: &[AxisPosition<S>]) -> Vec<Row> {
    let mut rows = Vec::with_capacity(vectors.len() * lanes::<S>());
    for vector in vectors {
        rows.extend((0..lanes::<S>()).map(|lane| Row {
            fraction: vector.fraction[lane],
            keys: vector.keys.each_ref().map(|keys| keys[lane]),
        }));
    }
    rows
}

impl<S: Simd> Patch<S> {
    fn new(simd: S) -> Self {
        let zero = splat(simd, 0.0);
        let wave = Wave {
            cos: zero,
            sin: zero,
        };
        let point = Point {
            x: zero,
            y: zero,
            from_plane: 0.0,
        };
        Self {
            cuts: [Cut::zero(simd); PATCH_ROWS],
            waves: [wave; PATCH_ROWS],
            points: [point; 16],
        }
    }

    /// Each step is a loop of its own, so that the processor overlaps the rows' divisions and roots.
    #[inline(always)]
    fn add_octave(
        &mut self,
        simd: S,
        x: &AxisPosition<S>,
        rows: &[Row],
        depth: f32,
        rounding: f32,
    ) {
        for cut in &mut self.cuts[..rows.len()] {
            cut.aim(simd);
        }

        let mut index = 0;
        for run in rows.chunk_by(|a, b| a.keys == b.keys) {
            let near = self.find_points(simd, x, run);
            for row in run {
                let mut blend = Blend::new(simd, self.cuts[index].across());
                let fraction = splat(simd, row.fraction);
                for point in &self.points[..near] {
                    blend.add(point.x, point.y + (fraction + point.from_plane));
                }
                self.waves[index] = blend.finish(simd);
                index += 1;
            }
        }

        for (cut, wave) in self.cuts[..rows.len()].iter_mut().zip(&self.waves) {
            cut.shape(*wave, depth, rounding);
        }
    }

    /// Lists the points that reach any sample of some rows within one cell, and gives their number.
    /// The others would add 0.
    #[inline(always)]
    fn find_points(&mut self, simd: S, x: &AxisPosition<S>, run: &[Row]) -> usize {
        let mut lowest = run[0].fraction;
        let mut highest = lowest;
        for row in run {
            lowest = lowest.min(row.fraction);
            highest = highest.max(row.fraction);
        }

        let mut count = 0;
        for (plane, &y_key) in run[0].keys.iter().enumerate() {
            for column in 0..4 {
                let hash = hash::<S>(x.keys[column], Words::<S>::splat(simd, y_key));
                let point = Point {
                    x: offset::<S>(hash, 0, x.fraction + from_plane(column)),
                    y: offset::<S>(hash, 1, splat(simd, 0.0)),
                    from_plane: from_plane(plane),
                };

                let first: Floats<S> = point.y + (lowest + point.from_plane);
                let last: Floats<S> = point.y + (highest + point.from_plane);
                let nearest = first.max(-last).max(0.0);
                self.points[count] = point;
                count += usize::from(bell::<S>(point.x, nearest).simd_gt(0.0).any_true());
            }
        }
        count
    }
}
