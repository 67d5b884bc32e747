//! The lowest ground that climbs from the outlets at each cell's own slope.
//!
//! It is the solution of the eikonal equation, so a hillside is as steep whichever way it faces, and
//! two hillsides meet in a sharp ridge. Every cell ends above a neighbour, so every cell drains.

use fearless_simd::{Level, dispatch};

use crate::endless::lattice::filters::{least, most};
use crate::endless::lattice::grid::Grid;

/// The height of a cell that the climb has not reached. Its square is finite.
pub(super) const UNREACHED: f32 = 1e18;
/// Each sweep carries the climb at least one cell further, and no cell is this far from an outlet.
const MOST_SWEEPS: usize = 48;
/// A cell is lowered only by more than this share of its rise. Less would only keep the sweeps going.
const LEAST_CHANGE: f32 = 0.01;

/// How each cell climbs. From a neighbour at `below` it rises by `pull * (aim - below)`, held
/// between `least_rise` and `most_rise`, or by up to `fan_rise` to get on top of a `fan`. It never
/// ends under `bound`.
pub(super) struct Slopes<'a> {
    pub aim: &'a Grid,
    pub pull: &'a Grid,
    pub least_rise: &'a Grid,
    pub most_rise: &'a Grid,
    pub fan: &'a Grid,
    pub fan_rise: f32,
    pub bound: &'a Grid,
}

/// Lowers `heights` until they are settled. An outlet starts at its bound, and all else unreached.
pub(super) fn settle(heights: &mut Grid, slopes: &Slopes<'_>, level: Level) {
    dispatch!(level, _ => sweep(heights, slopes));
}

#[inline(always)]
fn sweep(heights: &mut Grid, slopes: &Slopes<'_>) {
    let [width, rows] = heights.rect.size;
    let mut is_stale = vec![true; rows];
    let mut lowered = vec![0.0; width - 2];

    for sweep in 0..MOST_SWEEPS {
        let mut has_changed = false;
        for step in 1..rows - 1 {
            let row = if sweep % 2 == 0 {
                step
            } else {
                rows - 1 - step
            };
            if !std::mem::take(&mut is_stale[row]) {
                continue;
            }

            let first = row * width + 1;
            if lower_row(heights, slopes, first, &mut lowered) {
                heights.values[first..][..width - 2].copy_from_slice(&lowered);
                is_stale[row - 1..=row + 1].fill(true);
                has_changed = true;
            }
        }
        if !has_changed {
            break;
        }
    }
}

/// Writes the new heights of the cells from `first` on, and returns whether any is lower.
#[inline(always)]
fn lower_row(heights: &Grid, slopes: &Slopes<'_>, first: usize, out: &mut [f32]) -> bool {
    let count = out.len();
    let width = heights.rect.size[0];
    let all = heights.values.as_slice();
    let own = &all[first..][..count];
    let east = &all[first + 1..][..count];
    let west = &all[first - 1..][..count];
    let north = &all[first - width..][..count];
    let south = &all[first + width..][..count];
    let north_west = &all[first - width - 1..][..count];
    let north_east = &all[first - width + 1..][..count];
    let south_west = &all[first + width - 1..][..count];
    let south_east = &all[first + width + 1..][..count];

    let aim = &slopes.aim.values[first..][..count];
    let pull = &slopes.pull.values[first..][..count];
    let least_rise = &slopes.least_rise.values[first..][..count];
    let most_rise = &slopes.most_rise.values[first..][..count];
    let fan = &slopes.fan.values[first..][..count];
    let fan_rise = slopes.fan_rise;
    let bound = &slopes.bound.values[first..][..count];

    let mut lowered = 0_u32;
    for x in 0..count {
        let straight = Pair::new(least(east[x], west[x]), least(north[x], south[x]));
        let diagonal = Pair::new(
            least(north_west[x], south_east[x]),
            least(north_east[x], south_west[x]),
        );

        let below = least(straight.lower, diagonal.lower);
        let rise = most(
            least(pull[x] * (aim[x] - below), most_rise[x]),
            least_rise[x],
        );
        let height = least(
            straight.climbed(rise),
            diagonal.climbed(std::f32::consts::SQRT_2 * rise),
        );
        let height = most(most(height, least(fan[x], below + fan_rise)), bound[x]);

        let is_lower = height < own[x] - LEAST_CHANGE * rise;
        out[x] = if is_lower { height } else { own[x] };
        lowered += u32::from(is_lower);
    }
    lowered > 0
}

/// The lower neighbour along each of two axes at right angles.
#[derive(Clone, Copy)]
struct Pair {
    lower: f32,
    gap: f32,
}

impl Pair {
    #[inline(always)]
    fn new(a: f32, b: f32) -> Self {
        Self {
            lower: least(a, b),
            gap: (a - b).abs(),
        }
    }

    /// The height of a plane through both that rises by `rise` over their distance from the cell.
    #[inline(always)]
    fn climbed(self, rise: f32) -> f32 {
        let gap = least(self.gap, rise);
        self.lower + 0.5 * (gap + (2.0 * rise * rise - gap * gap).sqrt())
    }
}
