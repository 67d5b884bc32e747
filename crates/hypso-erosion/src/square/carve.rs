//! One pass, which moves a grid toward the shape that its rivers would give it.

use super::drainage::Drainage;
use super::land::Land;
use super::scales::Scales;
use super::settings::Settings;
use super::slump::slump;
use crate::map::Map;

/// The share of the way to its steady height that a cell moves in one pass. Part of the way lets
/// the rivers change course before their valleys are deep.
const RELAXATION: f32 = 0.45;
/// The share of the input's own slope that a hilltop gets. The uplift gives it the rest.
const INHERITED_SLOPE: f32 = 0.8;

/// How much more steeply ground climbs for each whole relief by which it lies below the input.
/// Above the input it climbs less steeply, which keeps the input's valleys open.
const CATCH_UP: f32 = 5.0;
/// The least factor on a slope from that, so that ground never stops climbing from its river.
const SLOWEST_CLIMB: f32 = 0.58;
/// The greatest, so that rivers still cut through the input's ridges.
const FASTEST_CLIMB: f32 = 1.35;

/// The share of the way to its neighbours' mean that a hilltop creeps in one pass. A little rounds
/// off the grid's own angles and leaves the ridges sharp.
const CREEP: f32 = 0.12;
/// A cell that drains this many cells creeps half as much: channels keep themselves clear.
const HILLSIDE_CELLS: f32 = 40.0;

/// The finest level that is steered. Finer ones move too little ground to stray.
const LAST_STEERED: usize = 4;
/// The blur of the error that is steered by, in valley sizes. Valleys must not count as errors.
const STEERING_BLUR: f32 = 0.8;
/// The fewest samples of the error across that blur. It is so smooth that a coarse grid serves.
const SAMPLES_PER_BLUR: usize = 4;
/// The error that gets the greatest correction, as a share of the relief.
const FULL_ERROR: f32 = 0.5;
/// Steering multiplies the uplift, so it must stay clear of 0 to be able to come back.
const LEAST_UPLIFT: f32 = 0.08;
/// Keeps the uplift from growing for ever where the talus slope holds the land down.
const MOST_UPLIFT: f32 = 3.6;

/// Returns the drainage that it followed, unless `go_on` stopped it.
pub(super) fn pass(
    land: &mut Land,
    scales: &Scales,
    settings: &Settings,
    go_on: &dyn Fn() -> bool,
) -> Option<Drainage> {
    let mut drainage = Drainage::flood(&land.heights, |x, y| land.target.is_outlet(x, y), go_on)?;
    drainage.wander(&land.heights, land.seed);
    drainage.order_by_rows();

    land.heights = eroded_heights(land, &drainage, scales, settings);
    land.target.hold(&mut land.heights);

    if land.level <= LAST_STEERED {
        steer(land, scales, settings);
    }
    Some(drainage)
}

fn eroded_heights(land: &Land, drainage: &Drainage, scales: &Scales, settings: &Settings) -> Map {
    let areas = drainage.areas(land.spacing);
    let rises = steady_rises(land, &areas, scales, settings);

    let mut heights = climb_from_outlets(land, rises, drainage, scales);
    slump(&mut heights, &land.hardness, settings.talus, land.spacing);
    heights.update_with(&land.heights, |steady, now| {
        now + RELAXATION * (steady - now)
    });

    creep(&heights, &areas, land.spacing)
}

/// For each cell, how far above its receiver it would come to lie, over one spacing.
fn steady_rises(land: &Land, areas: &Map, scales: &Scales, settings: &Settings) -> Map {
    // Copied into the closure, so that its loop is vectorised.
    let channel_area = scales.channel_area;
    let head_slope = scales.head_slope;
    let talus = settings.talus;
    let spacing = land.spacing;

    let maps = [areas, &land.uplift, &land.ruggedness, &land.hardness];
    Map::combine(maps, move |[area, uplift, ruggedness, hardness]| {
        // Slopes ease as a power of the area. Square roots are exact on every system, so the
        // exponents are eighths: 3/4 for hillsides, and 3/8 for rivers.
        let smallness = channel_area / (channel_area + area);
        let hillside = (smallness * smallness.sqrt()).sqrt();
        let river = hillside.sqrt();

        let slope = head_slope * uplift * river + INHERITED_SLOPE * ruggedness * hillside;
        level_off_at_one(slope / talus) * talus * hardness * spacing
    })
}

/// About `value` while that is small, and never above 1.
#[inline]
fn level_off_at_one(value: f32) -> f32 {
    let square = value * value;
    value / (1.0 + square * square).sqrt().sqrt()
}

/// Adds up the rises from the outlets to the ridges, which gives the steady heights.
fn climb_from_outlets(land: &Land, rises: Map, drainage: &Drainage, scales: &Scales) -> Map {
    // In place: each cell holds its rise until its turn comes, and its height from then on.
    let mut steady = rises;
    steady.update(|x, y, rise| {
        if drainage.is_outlet(x, y) {
            land.heights.at(x, y)
        } else {
            rise
        }
    });

    let catch_up_per_metre = CATCH_UP / scales.relief;
    for link in drainage.links() {
        let rise = steady.values[link.cell] * link.length;
        let below = steady.values[link.receiver];
        let target = land.target.heights.values[link.cell];

        let climb = 1.0 + (target - below) * catch_up_per_metre;
        let height = below + rise * climb.clamp(SLOWEST_CLIMB, FASTEST_CLIMB);

        let held = land.target.protection(link.cell);
        steady.values[link.cell] = height * (1.0 - held) + target * held;
    }
    steady
}

/// The heights after soil has crept down the hillsides.
fn creep(heights: &Map, areas: &Map, spacing: f32) -> Map {
    let hillside_area = HILLSIDE_CELLS * spacing * spacing;
    let maps = [heights, &heights.smoothed(), areas];
    Map::combine(maps, move |[height, smooth, area]| {
        let share = CREEP * hillside_area / (hillside_area + area);
        height + (smooth - height) * share
    })
}

/// Raises the uplift where the land lies below the input, and lowers it where it lies above.
fn steer(land: &mut Land, scales: &Scales, settings: &Settings) {
    let cells = land.heights.side() - 1;
    let blur = STEERING_BLUR * settings.valley_size / land.spacing;
    let stride = error_stride(cells, blur);

    let errors = Map::from_fn(cells / stride + 1, |column, row| {
        let x = column * stride;
        let y = row * stride;
        land.target.surface(x, y) - land.heights.at(x, y)
    });
    let errors = errors.blurred(blur / stride as f32);

    land.uplift.update(|x, y, uplift| {
        let error = errors.linear(x as f64 / stride as f64, y as f64 / stride as f64);
        let push = (error / (FULL_ERROR * scales.relief)).clamp(-1.0, 1.0);
        // Close to e^push, in arithmetic that is the same on every system.
        let steered = uplift * (2.0 + push) / (2.0 - push);
        steered.clamp(LEAST_UPLIFT, MOST_UPLIFT)
    });
}

/// The greatest power of two that samples the blur finely enough, divides the cells, and leaves
/// at least two of them.
fn error_stride(cells: usize, blur: f32) -> usize {
    let wanted = (blur as usize / SAMPLES_PER_BLUR).max(1).ilog2();
    let possible = cells.trailing_zeros().min((cells / 2).ilog2());
    1 << wanted.min(possible)
}
