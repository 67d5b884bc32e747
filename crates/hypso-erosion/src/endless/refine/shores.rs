//! Finding where the coarser lattice's sea and lakes end on this one.

use super::banks::{Banks, UNDER_WATER};
use super::window::TileWindow;
use crate::endless::curves::course::{Outlet, Segment, Vertex, moved, nearest_cell};

use crate::endless::lattice::filters::{least, most};
use crate::endless::lattice::flood::flood;
use crate::endless::lattice::grid::{Cell, Grid};
use crate::endless::lattice::random;
use crate::endless::settings::SeedUse;
use crate::endless::tiles::{Bodies, Body};

/// Far below all ground.
const NO_BOUND: f32 = -1e30;
/// How high a lake's rim stands above its water at least, in metres.
const FREEBOARD: f32 = 0.3;
/// The cells round a lake that stand that high. Beyond them the rim may fall at the talus slope.
const RIM_CELLS: usize = 2;
const SLOPE_CELLS: usize = 4;

pub(super) struct Shores {
    pub bodies: Bodies,
    /// The ground under the water, and just beside it.
    pub bed: Grid,
    /// The least that dry ground may be, so that each lake holds its water.
    pub rims: Grid,
}

/// The cells of the coarser lattice that a cell lies on or between.
fn parents(cell: Cell) -> [Cell; 4] {
    let [west, north] = cell.map(|x| x >> 1);
    let [east, south] = cell.map(|x| (x + 1) >> 1);
    [[west, north], [east, north], [west, south], [east, south]]
}

/// Only the lakes. Whether a cell is in one depends on the cells beside it alone. It also adds to
/// the window's dams.
pub(super) fn lakes(window: &mut TileWindow<'_>) -> Shores {
    /// How much noise varies a dam's height, so that its shore is not the lattice's.
    const FRAY: f32 = 0.3;
    /// In cells.
    const FRAY_WAVELENGTH: f64 = 2.7;
    /// On finer lattices that noise would be taller than wide.
    const LAST_FRAYED: u8 = 2;

    let rect = window.rect();
    let land = &window.input.heights;
    let parent = &window.parent.bodies;
    let mut shores = Shores {
        bodies: parent.cleared(rect),
        bed: land.clone(),
        rims: Grid::filled(rect, NO_BOUND),
    };
    if !parent.has_lakes() {
        return shores;
    }

    let fray = random::smooth(window.seed(SeedUse::Shores), rect, FRAY_WAVELENGTH, 1);
    let dams = &mut window.guides.dams;
    let lake = |cell: Cell| {
        let number = parent.numbers[cell];
        parent
            .numbered(number)
            .filter(|body| body.is_lake())
            .map(|lake| (number, lake.level))
    };
    for cell in rect.cells() {
        // Between two lakes, the lower has the cell: the other's rim then holds it back.
        let lowest = parents(cell)
            .into_iter()
            .filter_map(lake)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let Some((number, level)) = lowest else {
            continue;
        };

        // A cell of the coarser lattice stays as it was, since a river may end on it.
        let is_new = cell.iter().any(|x| x % 2 != 0);
        if is_new && window.key.level <= LAST_FRAYED {
            dams[cell] += FRAY * fray[cell] * most(dams[cell], 0.0);
        }
        if !is_new || land[cell] + dams[cell] < level {
            shores.bodies.numbers[cell] = number;
        }
    }

    shores.bodies.raise_dams(land, &window.guides.fans, dams);
    let near_lakes = shores
        .bodies
        .numbers
        .map(|number| f32::from(number != 0))
        .smoothed(1);
    shores.bed = Grid::combine([land, dams, &near_lakes], |[land, dam, near]| {
        if near > 0.0 { land + dam } else { land }
    });
    shores
}

/// Adds the sea and the land outside the mask, and gives the lakes their rims.
pub(super) fn finish(
    window: &mut TileWindow<'_>,
    mut shores: Shores,
    banks: &Banks,
    courses: &[Segment],
) -> Shores {
    clear_ways_into_lakes(window, &shores.bodies, courses);
    let input = &window.input;
    let sea = window.settings.sea();
    for cell in 0..window.rect().len() {
        let fill = if shores.bodies.numbers[cell] == 0 {
            f32::MAX
        } else {
            window.settings.deposition * UNDER_WATER
        };
        shores.bed[cell] += (window.guides.fans[cell] - shores.bed[cell]).clamp(0.0, fill);
    }
    keep_mouths_open(window, &mut shores.bed, courses);

    // A coarser lattice would make a pier of a stream's last stretch.
    let has_banks = window.key.level == window.settings.finest_level();
    let is_land = |cell: usize, level: f32| {
        let is_bank =
            has_banks && banks.is_in_stream(cell) && banks.surface[cell] > level + FREEBOARD;
        shores.bed[cell] >= level || is_bank
    };

    for cell in 0..input.heights.values.len() {
        // A fan or a river's bank may stand in a lake.
        if shores
            .bodies
            .at(cell)
            .is_some_and(|lake| is_land(cell, lake.level))
        {
            shores.bodies.numbers[cell] = 0;
        }
    }
    if shores.bodies.has_lakes() {
        shores.rims = rims(window, &shores.bodies);
    }

    let is_sea = Grid::from_fn(window.rect(), |cell| {
        shores.bed[cell] <= sea
            && shores.rims[cell] <= sea + FREEBOARD
            && !is_land(cell, sea.next_up())
    });
    spread(window, &mut shores.bodies, Outlet::Sea, is_sea);
    spread(
        window,
        &mut shores.bodies,
        Outlet::Outside,
        input.is_protected.clone(),
    );
    input.add_inlets(&mut shores.bodies);
    shores
}

/// Another stream's fan may not shut a mouth off from its lake, so it is kept under water ahead.
fn clear_ways_into_lakes(window: &mut TileWindow<'_>, lakes: &Bodies, courses: &[Segment]) {
    /// In cells: as far as a fan reaches, and wide enough to leave no gap in a diagonal.
    const LENGTH: f32 = 5.0;
    const HALF_WIDTH: f32 = 0.75;

    let spacing = window.spacing as f32;
    let ends_in_lake = |course: &&Segment| {
        let is_stream = course.end_area >= window.settings.spring_area;
        is_stream && course.to.is_mouth && matches!(course.outlet, Some(Outlet::Lake(_)))
    };
    for course in courses.iter().filter(ends_in_lake) {
        let mouth = course.to;
        let place = moved(mouth.place, mouth.heading.map(|it| it * LENGTH * spacing));
        let way = Segment {
            from: mouth,
            to: Vertex { place, ..mouth },
            ..*course
        };
        way.each_cell(
            lakes.numbers.rect,
            window.spacing,
            HALF_WIDTH,
            |cell, nearest| {
                if let Some(lake) = lakes
                    .at(cell)
                    .filter(|_| nearest.distance < HALF_WIDTH * spacing)
                {
                    let fan = &mut window.guides.fans[cell];
                    *fan = least(*fan, lake.level - FREEBOARD);
                }
            },
        );
    }
}

/// No fan may raise the bed at a river's mouth out of the water.
fn keep_mouths_open(window: &TileWindow<'_>, bed: &mut Grid, courses: &[Segment]) {
    for course in courses.iter().filter(|course| course.to.is_mouth) {
        let cell = nearest_cell(course.to.place, window.spacing);
        if bed.rect.contains(cell) {
            let open = most(
                window.parent.ground[cell.map(|x| x >> 1)],
                course.to.surface - FREEBOARD,
            );
            bed[cell] = least(bed[cell], open);
        }
    }
}

/// Spreads a body from where the coarser lattice has it over the cells that may be in it.
fn spread(window: &TileWindow<'_>, bodies: &mut Bodies, outlet: Outlet, mut is_free: Grid<bool>) {
    let parent = &window.parent.bodies;
    let Some(number) = parent.number_of(outlet) else {
        return;
    };

    let rect = window.rect();
    for (is_free, &number) in is_free.values.iter_mut().zip(&bodies.numbers.values) {
        *is_free &= number == 0;
    }
    let starts = parent
        .numbers
        .rect
        .cells()
        .filter(|&cell| parent.numbers[cell] == number);
    let starts = starts
        .map(|cell| cell.map(|x| 2 * x))
        .filter(|&cell| rect.contains(cell));

    bodies.fill(
        flood(&mut is_free, starts.map(|cell| rect.index(cell))),
        number,
    );
}

fn rims(window: &TileWindow<'_>, bodies: &Bodies) -> Grid {
    let rect = window.rect();
    let level = |body: Body| body.level + FREEBOARD;
    let mut rims = Grid::from_fn(rect, |cell| bodies.at(cell).map_or(NO_BOUND, level));

    let talus = window.settings.talus * window.spacing as f32;
    for step in 0..RIM_CELLS + SLOPE_CELLS {
        let fall = if step < RIM_CELLS { 0.0 } else { talus };
        rims = rims.spread_highest(fall);
    }
    rims
}
