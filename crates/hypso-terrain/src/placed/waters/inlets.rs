//! Telling the `Rivers` layer where its streams may end.

use std::collections::BTreeMap;
use std::sync::Arc;

use hypso_erosion::endless::{Inlet, LatticeRect};

use crate::math::geometry::crossings;
use crate::placed::kinds::{Basin, Channel};
use crate::placed::plane::{Bounds, Place, apart, between, heading, moved, rightward};
use crate::placed::thing::{Kind, Thing};

/// Mouths are tried this many cells apart, so that no cell with water in it is missed.
const STEP: f64 = 0.4;
/// How far a mouth lies within a shore, in metres, where the water is wide enough.
const INSET: f64 = 4.0;

/// Each depends on its cell alone, and not on the rectangle.
pub(crate) fn inlets(things: &[Arc<Thing>], lattice: LatticeRect) -> Vec<Inlet> {
    let last = [0, 1].map(|axis| lattice.first[axis] + lattice.size[axis] as i64 - 1);
    let corners = [lattice.first, last].map(|cell| cell.map(|x| x as f64 * lattice.spacing));
    let mut found = Found {
        spacing: lattice.spacing,
        cells: [lattice.first, last],
        bounds: Bounds::around(corners).grown(lattice.spacing),
        inlets: BTreeMap::new(),
    };

    for thing in things {
        match &thing.0 {
            Kind::Lake(lake) if lake.line.bounds.meets(&found.bounds) => found.add_lake(lake),
            Kind::River(river) if river.banks.line.bounds.meets(&found.bounds) => {
                found.add_river(river);
            }
            _ => {}
        }
    }
    found.inlets.into_values().map(|(_, inlet)| inlet).collect()
}

struct Found {
    spacing: f64,
    /// The first and the last.
    cells: [[i64; 2]; 2],
    bounds: Bounds,
    /// Each with its rank: the least is kept.
    inlets: BTreeMap<[i64; 2], (f64, Inlet)>,
}

impl Found {
    fn add_lake(&mut self, lake: &Basin) {
        let inset = INSET.min(0.1 * f64::from(lake.radius));
        for &[from, to] in lake.outline.array_windows() {
            for share in self.shares(apart(from, to)) {
                let shore = between(from, to, share);
                let mouth = moved(shore, heading(shore, lake.center), inset);
                self.offer(mouth, lake.level, 0.0);
            }
        }

        // A cell with no shore in it has its mouth in its middle.
        let [first, last] = self.cells;
        for row in first[1]..=last[1] {
            let south = row as f64 * self.spacing;
            let mut shores: Vec<_> = crossings(&lake.outline, south).collect();
            shores.sort_by(f64::total_cmp);

            for &[west, east] in shores.as_chunks().0 {
                let from = first[0].max((west / self.spacing).ceil() as i64);
                for column in from..=last[0].min((east / self.spacing).floor() as i64) {
                    let middle = [column as f64 * self.spacing, south];
                    self.offer(middle, lake.level, self.spacing);
                }
            }
        }
    }

    fn add_river(&mut self, river: &Channel) {
        let half_width = f64::from(river.half_width);
        let reach = (half_width - INSET).max(0.0);
        let near = self.bounds.grown(reach);

        for (station, &[from, to]) in river.stations.array_windows().enumerate() {
            if !near.meets(&Bounds::around([from, to])) {
                continue;
            }

            let aside = rightward(heading(from, to));
            let [upper, lower] = [river.surfaces[station], river.surfaces[station + 1]];
            for along in self.shares(apart(from, to)) {
                let level = upper + (lower - upper) * along as f32;
                for across in self.shares(2.0 * reach) {
                    let mouth = moved(
                        between(from, to, along),
                        aside,
                        reach * (2.0 * across - 1.0),
                    );
                    self.offer(mouth, level, 0.0);
                }
            }
        }
    }

    /// From 0 to 1, in steps that miss no cell along this length.
    fn shares(&self, length: f64) -> impl Iterator<Item = f64> + use<> {
        let steps = (length / (STEP * self.spacing)).ceil() as usize;
        (0..=steps).map(move |step| step as f64 / steps.max(1) as f64)
    }

    /// A cell keeps the mouth that is nearest to its middle, counting the `handicap`.
    fn offer(&mut self, place: Place, level: f32, handicap: f64) {
        let cell = place.map(|x| (x / self.spacing).round() as i64);
        let [first, last] = self.cells;
        if (0..2).any(|axis| !(first[axis]..=last[axis]).contains(&cell[axis])) {
            return;
        }

        let rank = handicap + apart(place, cell.map(|x| x as f64 * self.spacing));
        let offered = (rank, Inlet { cell, place, level });
        let kept = self.inlets.entry(cell).or_insert(offered);
        if rank < kept.0 {
            *kept = offered;
        }
    }
}
