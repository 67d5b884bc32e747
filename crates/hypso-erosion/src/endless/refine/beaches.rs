//! Letting a shore run between the cells, and not along them.
//!
//! The hillsides were climbed from the wet cells, and know nothing of where between two cells the
//! bed comes out of the water. So the cells on both sides of a shore take the bed's shape, scaled
//! to the hillsides' slope: a beach before a plain, and a steep bank under a hillside.

use crate::endless::lattice::filters::most;
use crate::endless::lattice::grid::Grid;
use crate::endless::tiles::{Body, Relief};

/// The least slope of the ground at a shore. A lake's rim must stand clear of its water.
const LEAST_SLOPE: f32 = 0.01;
/// The bed is made at most this many times as steep. More would dig a moat.
const STEEPEST: f32 = 2.5;

pub(super) fn shape(relief: &mut Relief, bed: &Grid, spacing: f64) {
    let Relief { ground, bodies, .. } = relief;
    if bodies.is_empty() {
        return;
    }

    let rect = ground.rect;
    let level = |cell: usize| {
        bodies
            .at(cell)
            .filter(|body| body.is_water())
            .map(|body| body.level)
    };
    let wetness = bodies.mask(Body::is_water).smoothed(1);
    let mut shore = Vec::new();
    rect.inner_indices().for_each(|cell| {
        if wetness[cell] > 0.0 && wetness[cell] < 1.0 {
            let beside = || rect.neighbours(cell).into_iter().find_map(level);
            shore.extend(level(cell).or_else(beside).map(|water| (cell, water)));
        }
    });
    if shore.is_empty() {
        return;
    }

    let least_height = LEAST_SLOPE * spacing as f32;
    let mut hillsides = Grid::filled(rect, 0.0);
    let mut beds = Grid::filled(rect, 0.0);
    for &(cell, water) in shore.iter().filter(|&&(cell, _)| level(cell).is_none()) {
        hillsides[cell] = most(ground[cell] - water, least_height);
        beds[cell] = most(bed[cell] - water, least_height);
    }
    let [hillsides, beds] = [hillsides, beds].map(|grid| grid.smoothed(1).smoothed(1));

    for (cell, water) in shore {
        let scale = (hillsides[cell] / beds[cell]).min(STEEPEST);
        let shaped = water + scale * (bed[cell] - water);
        // A dry cell whose bed is under the water is a river's bank or a dam, and stays.
        if level(cell).is_some() || (shaped > water && shaped < ground[cell]) {
            ground[cell] = shaped;
        }
    }
}
