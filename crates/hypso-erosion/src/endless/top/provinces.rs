//! Sharing the world out into provinces, whose borders are watersheds.
//!
//! A cell's province is found by following the land downhill for a bounded number of steps: first
//! on the top lattice, to the bottom of its own hollow, and from there on a far coarser and smoother
//! one. The square in which that walk ends names the province. So a cell's province depends on the
//! land near it alone, and a whole large basin shares one.

use super::threads::both;
use crate::endless::input::{self, Input};
use crate::endless::lattice::filters::most;
use crate::endless::lattice::grid::{Cell, Grid, Rect};
use crate::endless::lattice::network::{EVEN_CHANCE, steepest_descent};
use crate::endless::lattice::random;
use crate::endless::settings::{Land, SeedUse, Settings};

/// The top cells along one side of a coarse cell.
const COARSE: i64 = 16;
/// The coarse cells along one side of a province's square.
const SQUARE: i64 = 24;
/// The steps of the walk on the top lattice, and of that on the coarse one. Each is a power of two.
/// A hillside that is longer than the first may be cut by a border.
const TOP_WALK: i64 = 64;
const COARSE_WALK: i64 = 16;
/// The reach of the blur on the coarse lattice, in its cells. Smaller hollows do not end a walk.
const BLUR: usize = 4;
/// How far noise shifts the step from one lattice to the other, in top cells. It keeps the borders
/// on level land off the coarse lattice's lines.
const SHIFT: i64 = 10;
/// The cells round its own that a province keeps, for blurs to read.
const MARGIN: i64 = 4;

/// East and south, in squares. The world's origin is in the middle of one.
pub(crate) type ProvinceKey = [i64; 2];

/// Every province that owns a cell of `rect`.
pub(crate) fn provinces_near(rect: Rect, land: &dyn Land, settings: &Settings) -> Vec<ProvinceKey> {
    let heights = input::heights(land, settings.spacing(0), rect.grown(TOP_WALK + 1));
    let mut keys = owners(&heights, land, settings, |owner| owner)
        .cropped(rect)
        .values;
    keys.dedup();
    keys.sort_unstable();
    keys.dedup();
    keys
}

/// The cells that a province owns, and the land over the rectangle round them.
pub(super) fn territory(
    key: ProvinceKey,
    land: &dyn Land,
    settings: &Settings,
) -> Option<(Grid<bool>, Input)> {
    let square = Rect {
        first: key.map(|x| x * SQUARE - SQUARE / 2),
        size: [SQUARE as usize; 2],
    };
    let coarse = coarse_owners(square.grown(COARSE_WALK), land, settings);
    let reach = Rect::enclosing(coarse.rect.cells().filter(|&cell| coarse[cell] == key))?;
    let reach = Rect::spanning(
        reach.first.map(|x| x * COARSE),
        reach.last().map(|x| x * COARSE),
    );
    let reach = reach.grown(COARSE / 2 + SHIFT + TOP_WALK + MARGIN);

    // A walk that meets the border is too far out to get back, so it does no harm that it stops there.
    let input = Input::read(land, settings, 0, reach);
    let owned = owners(&input.heights, land, settings, |owner| owner == key);

    let rect = Rect::enclosing(row_ends(&owned))?.grown(MARGIN);
    // Only now, since every province must see the same watersheds.
    let input = input.cropped(rect).with_inlets(land, settings.spacing(0));
    Some((owned.cropped(rect), input))
}

/// The first and the last cell of each row that is set.
fn row_ends(grid: &Grid<bool>) -> impl Iterator<Item = Cell> {
    let width = grid.rect.size[0];
    let rows = grid.values.chunks(width).enumerate();
    rows.flat_map(move |(row, values)| {
        let ends = [
            values.iter().position(|&is_set| is_set),
            values.iter().rposition(|&is_set| is_set),
        ];
        ends.into_iter()
            .flatten()
            .map(move |column| grid.rect.cell(row * width + column))
    })
}

/// What `tell` makes of the province of each cell of the top lattice whose walk stays within
/// `heights`.
fn owners<T: Copy + Send>(
    heights: &Grid,
    land: &dyn Land,
    settings: &Settings,
    tell: impl Fn(ProvinceKey) -> T + Sync,
) -> Grid<T> {
    let (ends, owner_at) = both(
        || walk_ends(&dry(heights, settings), TOP_WALK, settings),
        || coarse_owners_over(heights.rect, land, settings, &tell),
    );
    ends.map(|end| owner_at[end as usize])
}

/// The same for the province that each cell of the top lattice would name if its walk ended there.
fn coarse_owners_over<T: Copy>(
    walked: Rect,
    land: &dyn Land,
    settings: &Settings,
    tell: impl Fn(ProvinceKey) -> T,
) -> Grid<T> {
    let shifts = [SeedUse::BorderEast, SeedUse::BorderSouth]
        .map(|axis| random::smooth(settings.seed(axis, 0), walked, 2.0 * COARSE as f64, 3));
    let coarse = coarse_owners(walked.grown(SHIFT).coarser(COARSE), land, settings);
    Grid::from_cells(walked, |cell| {
        let nearest = |axis: usize| {
            let shift = (shifts[axis][cell].clamp(-1.0, 1.0) * SHIFT as f32) as i64;
            (cell[axis] + shift + COARSE / 2).div_euclid(COARSE)
        };
        tell(coarse[[nearest(0), nearest(1)]])
    })
}

/// The province of each cell of a rectangle of the coarse lattice.
fn coarse_owners(rect: Rect, land: &dyn Land, settings: &Settings) -> Grid<ProvinceKey> {
    let walked = rect.grown(COARSE_WALK + 1 + BLUR as i64);
    let heights = input::heights(land, settings.spacing(0) * COARSE as f64, walked);
    let ends = walk_ends(
        &dry(&heights, settings).blurred(BLUR),
        COARSE_WALK,
        settings,
    );

    Grid::from_cells(rect, |cell| {
        let end = walked.cell(ends[cell] as usize);
        end.map(|x| (x + SQUARE / 2).div_euclid(SQUARE))
    })
}

/// The sea is level, so a walk ends at the coast.
fn dry(heights: &Grid, settings: &Settings) -> Grid {
    heights.map(|height| most(height, settings.sea()))
}

/// Where so many steps downhill lead from each cell.
fn walk_ends(heights: &Grid, steps: i64, settings: &Settings) -> Grid<u32> {
    let chance = Grid::filled(heights.rect, EVEN_CHANCE);
    let mut ends = steepest_descent(heights, &chance, settings.simd_level(), |_| true);
    for _ in 0..steps.ilog2() {
        ends = ends.map(|halfway| ends[halfway as usize]);
    }
    ends
}
