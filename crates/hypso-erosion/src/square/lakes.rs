//! Basins that are kept, and the water in them.

use super::drainage::Drainage;
use super::eroded::Eroded;
use super::settings::Settings;
use crate::map::Map;
use crate::neighbours::neighbours;

/// In cells of the surveyed grid. A smaller hollow has too little shape to make a lake.
const SMALLEST_BASIN: usize = 12;
/// A lake's bed stays this many metres above the sea, or it would be taken for the sea.
const SEA_CLEARANCE: f32 = 0.01;

struct Basin {
    /// The sum of its cells' depths.
    volume: f32,
    cells: Vec<usize>,
}

/// The depths of the basins that become lakes, if there are any.
pub(super) fn basins_to_keep(ground: &Map, settings: &Settings) -> Option<Map> {
    if settings.lakes <= 0.0 {
        return None;
    }

    let depths = pond_depths(ground, settings, &|| true)?;
    let mut basins = Vec::new();
    for_each_pond(&depths, |cells| {
        if cells.len() >= SMALLEST_BASIN {
            basins.push(Basin {
                volume: cells.iter().map(|&cell| depths.values[cell]).sum(),
                cells: cells.to_vec(),
            });
        }
    });
    if basins.is_empty() {
        return None;
    }

    // The largest come first and hold most of the water, so the setting is squared.
    basins.sort_by(|a, b| b.volume.total_cmp(&a.volume));
    let share = settings.lakes * settings.lakes;
    basins.truncate((share * basins.len() as f32).ceil() as usize);

    let mut kept = Map::from_fn(ground.side(), |_, _| 0.0);
    for cell in basins.into_iter().flat_map(|basin| basin.cells) {
        kept.values[cell] = depths.values[cell];
    }
    Some(kept.smoothed())
}

/// Lets rivers cross each kept basin at the height of its rim. [`flood`] gives its depth back.
pub(super) fn fill_to_rims(heights: &mut Map, basins: &Map) {
    let basins = basins.resized(heights.side());
    heights.update_with(&basins, |height, depth| height + depth.max(0.0));
}

/// Sinks the kept basins into the eroded land, and fills each up to where it spills.
pub(super) fn flood(
    eroded: &mut Eroded,
    basins: &Map,
    settings: &Settings,
    go_on: &dyn Fn() -> bool,
) -> Option<()> {
    let basins = basins.resized(eroded.heights.side());
    let lowest_bed = settings.sea() + SEA_CLEARANCE;
    eroded.heights.update_with(&basins, |height, depth| {
        (height - depth).max(height.min(lowest_bed))
    });

    let depths = pond_depths(&eroded.heights, settings, go_on)?;
    for_each_pond(&depths, |cells| {
        let is_kept = cells.iter().any(|&cell| basins.values[cell] > 0.0);
        if is_kept {
            for &cell in cells {
                eroded.water.values[cell] = depths.values[cell];
            }
        }
    });
    Some(())
}

/// The depth of water if every basin were full.
fn pond_depths(ground: &Map, settings: &Settings, go_on: &dyn Fn() -> bool) -> Option<Map> {
    let is_outlet = |x, y| ground.is_border(x, y) || ground.at(x, y) <= settings.sea();
    let drainage = Drainage::flood(ground, is_outlet, go_on)?;

    let mut depths = drainage.filled(ground);
    depths.update_with(ground, |level, height| level - height);
    Some(depths)
}

/// Calls `visit` with the cells of each pond.
fn for_each_pond(depths: &Map, mut visit: impl FnMut(&[usize])) {
    let mut unseen: Vec<bool> = depths.values.iter().map(|&depth| depth > 0.0).collect();
    let mut pond = Vec::new();

    for first in 0..unseen.len() {
        if !unseen[first] {
            continue;
        }
        unseen[first] = false;
        pond.clear();
        pond.push(first);

        // The list is its own queue: it grows until every cell in it has been looked round.
        let mut done = 0;
        while let Some(&cell) = pond.get(done) {
            for near in neighbours(depths.side(), cell) {
                if unseen[near] {
                    unseen[near] = false;
                    pond.push(near);
                }
            }
            done += 1;
        }
        visit(&pond);
    }
}
