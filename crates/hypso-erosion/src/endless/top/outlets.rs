//! Finding the sea, and the land outside the mask.

use crate::endless::curves::course::Outlet;
use crate::endless::input::{self, Input};
use crate::endless::lattice::flood::{Runs, flood};
use crate::endless::lattice::grid::{Grid, Rect};
use crate::endless::settings::{Land, Settings};
use crate::endless::tiles::{Bodies, Body};

/// Water of at least this many cells is a sea even with land all round it. Protected ground of that
/// size ends the rivers that reach it, where they go round a smaller piece.
const LARGE: usize = 100;
/// A strait may pass between two cells, so smaller waters are looked at this many times as finely.
const CLOSER: i64 = 4;
/// Water that leads this many cells away from them is taken to reach the sea.
const STRAIT: i64 = 2;

pub(super) fn find(input: &Input, land: &dyn Land, settings: &Settings) -> Bodies {
    let rect = input.heights.rect;
    let mut bodies = Bodies::none(rect);

    let outside = bodies.add(Body {
        outlet: Outlet::Outside,
        level: f32::MIN,
    });
    for region in regions(rect, |cell| input.is_protected[cell]) {
        if is_large(&region, rect) {
            bodies.fill(region, outside);
        }
    }

    let sea = bodies.add(Body {
        outlet: Outlet::Sea,
        level: settings.sea(),
    });
    for region in regions(rect, |cell| input.heights[cell] <= settings.sea()) {
        if is_large(&region, rect) || has_strait(&region, rect, land, settings) {
            bodies.fill(region, sea);
        }
    }

    input.add_inlets(&mut bodies);
    bodies
}

/// The connected sets of the cells that `is_in` picks.
fn regions(rect: Rect, is_in: impl Fn(usize) -> bool) -> Vec<Runs> {
    let mut is_free = Grid::from_fn(rect, is_in);
    let mut regions = Vec::new();
    for start in 0..rect.len() {
        if is_free[start] {
            regions.push(flood(&mut is_free, [start]));
        }
    }
    regions
}

/// What reaches the grid's border may be any size.
fn is_large(region: &Runs, rect: Rect) -> bool {
    region.iter().map(|run| run.len()).sum::<usize>() >= LARGE || reaches_border(region, rect)
}

fn reaches_border(region: &Runs, rect: Rect) -> bool {
    let inner = rect.grown(-1);
    region
        .iter()
        .any(|run| !inner.contains(rect.cell(run.start)))
}

fn has_strait(region: &Runs, rect: Rect, land: &dyn Land, settings: &Settings) -> bool {
    let cells = region
        .iter()
        .flat_map(Clone::clone)
        .map(|cell| rect.cell(cell).map(|x| x * CLOSER));
    let near = Rect::enclosing(cells.clone())
        .expect("a region has a cell")
        .grown(STRAIT * CLOSER);

    let heights = input::heights(land, settings.spacing(0) / CLOSER as f64, near);
    let mut is_free = heights.map(|height| height <= settings.sea());
    let water = flood(&mut is_free, cells.map(|cell| near.index(cell)));
    reaches_border(&water, near)
}
