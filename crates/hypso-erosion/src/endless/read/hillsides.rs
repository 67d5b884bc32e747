//! The tiles' ground, with some of the land's own detail between their cells.

use fearless_simd::dispatch;

use super::reader::Reader;
use super::smooth::{Line, Smooth, Weights};
use crate::endless::curves::course::{Outlet, length};
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::spot::Spot;
use crate::endless::tiles::TileKey;

/// One tile's ground fades into the next one's over this many cells on each side of their border.
const FADE: i64 = 2;
/// Ground is all sediment up to the first slope, and all bare from the second.
const BARE_SLOPES: [f32; 2] = [0.03, 0.3];
/// Scales a cell's bulge so that a sharp crest comes near 1.
const CONVEXITY_GAIN: f32 = 8.0;
/// The share of the land's detail between the cells that bare ground keeps.
const KEPT_DETAIL: f32 = 0.5;

/// What steers the rills at each sample.
pub(super) struct Hillsides {
    pub slopes: [Vec<f32>; 2],
    pub convexity: Vec<f32>,
    /// How much of the rills shows.
    pub roughness: Vec<f32>,
}

/// What the tiles hold at each sample. The first four are as in [`Smooth`].
struct Readings {
    change: Vec<f32>,
    land: Vec<f32>,
    rise: [Vec<f32>; 2],
    bulge: Vec<f32>,
    shore_distance: Vec<f32>,
    is_open_sea: Vec<bool>,
}

impl Reader<'_> {
    /// Writes the heights without rills or channels.
    pub(super) fn hillsides(&mut self, out: &mut [f32]) -> Hillsides {
        let readings = self.readings(out.len());
        let mut roughness = vec![0.0; out.len()];
        let level = self.rivers.settings.simd_level();
        dispatch!(level, _ => self.add_detail(&readings, out, &mut roughness));

        let per_metre = 1.0 / self.spacing;
        let scaled = |values: Vec<f32>| values.into_iter().map(|x| x * per_metre).collect();
        let convexity = |bulge: f32| (CONVEXITY_GAIN * bulge * per_metre).clamp(-1.0, 1.0);
        Hillsides {
            slopes: readings.rise.map(scaled),
            convexity: readings.bulge.into_iter().map(convexity).collect(),
            roughness,
        }
    }

    fn readings(&mut self, count: usize) -> Readings {
        let zeros = || vec![0.0; count];
        let mut all = Readings {
            change: zeros(),
            land: zeros(),
            rise: [zeros(), zeros()],
            bulge: zeros(),
            shore_distance: zeros(),
            is_open_sea: vec![false; count],
        };
        let weights_of = |&(_, part): &(i64, f32)| Weights::new(part);
        let east: Vec<_> = self.lines[0].iter().map(weights_of).collect();
        let south: Vec<_> = self.lines[1].iter().map(weights_of).collect();

        self.each_run(|reader, run| {
            let south = &south[run.row];
            let line = Line::new(&reader.tile, run.cell, south);
            let is_inside = reader.core.grown(-FADE).contains(run.cell);

            let first = reader.spot(run, run.columns.start);
            let shore = first.corners(&reader.tile.shore_distance);
            let is_open_sea = reader.is_open_sea(&first);

            for (index, column) in run.samples() {
                let spot = reader.spot(run, column);
                let smooth = match is_inside {
                    true => line.at(&east[column]),
                    false => reader.faded(&spot, [&east[column], south]),
                };
                all.change[index] = smooth.change;
                all.land[index] = smooth.land;
                all.rise[0][index] = smooth.rise[0];
                all.rise[1][index] = smooth.rise[1];
                all.bulge[index] = smooth.bulge;
                all.shore_distance[index] = spot.between(shore);
                all.is_open_sea[index] = is_open_sea;
            }
        });
        all
    }

    #[inline(always)]
    fn add_detail(&self, readings: &Readings, heights: &mut [f32], roughness: &mut [f32]) {
        let sea = self.rivers.settings.sea();
        let strength = self.rivers.settings.strength;
        let spacing = self.spacing;
        let per_metre = 1.0 / spacing;

        // All are cut to one length, so that the loop needs no checks and is vectorised.
        let count = heights.len();
        let roughness = &mut roughness[..count];
        let lands = &self.query.land[..count];
        let masks = &self.query.mask[..count];
        let changes = &readings.change[..count];
        let smooth_lands = &readings.land[..count];
        let rises = [&readings.rise[0][..count], &readings.rise[1][..count]];
        let shore_distances = &readings.shore_distance[..count];
        let is_open_sea = &readings.is_open_sea[..count];

        for i in 0..count {
            let (land, change) = (lands[i], changes[i]);
            let steepness = length([rises[0][i] * per_metre, rises[1][i] * per_metre]);
            let weakness = most(1.0 - masks[i].clamp(0.0, 1.0) * strength, 0.0);

            // The detail is all kept where nothing has changed, as under the sea. It is not kept on
            // sediment, nor where it would breach a lake's rim.
            let dryness = smoothstep(0.0, 0.5, shore_distances[i] * per_metre);
            let bare = smoothstep(BARE_SLOPES[0], BARE_SLOPES[1], steepness) * dryness;
            let is_changed = most(smoothstep(0.0, 0.5, change.abs()), 1.0 - dryness);
            let dropped = is_changed * (1.0 - bare * lerp(KEPT_DETAIL, 1.0, weakness));
            let height = land + change - dropped * (land - smooth_lands[i]);

            let is_sea = (land <= sea) & is_open_sea[i];
            heights[i] = if is_sea { least(height, sea) } else { height };

            let above_sea = smoothstep(0.0, 0.3, least(height - sea, spacing) * per_metre);
            roughness[i] = least(steepness, 1.0) * bare * above_sea * (1.0 - weakness);
        }
    }

    /// Whether all four cells round a place are sea. A cubic would overshoot into islets there.
    #[inline(always)]
    fn is_open_sea(&self, spot: &Spot) -> bool {
        let bodies = &self.tile.relief.bodies;
        let [first, others @ ..] = spot.corners(&bodies.numbers);
        others == [first; 3]
            && bodies
                .numbered(first)
                .is_some_and(|body| body.outlet == Outlet::Sea)
    }

    /// The ground of the tile that owns a place, faded into its neighbours' near their borders.
    #[inline(never)]
    fn faded(&mut self, spot: &Spot, weights: [&Weights; 2]) -> Smooth {
        let first = TileKey::owning(self.level, spot.cell.map(|x| x - FADE));
        let last = TileKey::owning(self.level, spot.cell.map(|x| x + FADE));
        let share = |axis: usize| {
            let beyond = (spot.cell[axis] - last.core().first[axis]) as f32 + spot.part[axis];
            smoothstep(-FADE as f32, FADE as f32, beyond)
        };

        let mut row = |south: i64| {
            let mut at = |east: i64| {
                let tile = self.fetch(TileKey {
                    index: [east, south],
                    ..first
                });
                Line::new(tile, spot.cell, weights[1]).at(weights[0])
            };
            let west = at(first.index[0]);
            if first.index[0] == last.index[0] {
                west
            } else {
                west.toward(at(last.index[0]), share(0))
            }
        };
        let north = row(first.index[1]);
        if first.index[1] == last.index[1] {
            north
        } else {
            north.toward(row(last.index[1]), share(1))
        }
    }
}
