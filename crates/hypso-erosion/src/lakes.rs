//! Basins that are kept, and the water in them.

use crate::drainage::{Drainage, neighbour};
use crate::{Eroded, Map, Settings};

/// The depth of water if every basin were full.
fn ponds(ground: &Map, settings: &Settings, go_on: &dyn Fn() -> bool) -> Option<Map> {
    let drainage = Drainage::flood(
        ground,
        |x, y| ground.is_border(x, y) || ground.at(x, y) <= settings.sea(),
        go_on,
    )?;
    let mut depths = drainage.filled(ground);
    depths.update_with(ground, |level, height| level - height);
    Some(depths)
}

/// Calls `visit` with the cells of each pond.
fn for_each_pond(depths: &Map, mut visit: impl FnMut(&[usize])) {
    let side = depths.side();
    let mut unseen: Vec<bool> = depths.values.iter().map(|&depth| depth > 0.0).collect();
    let mut cells = Vec::new();
    for first in 0..side * side {
        if !std::mem::take(&mut unseen[first]) {
            continue;
        }
        cells.clear();
        cells.push(first);
        let mut done = 0;
        while let Some(&cell) = cells.get(done) {
            let around = (0..8).filter_map(|step| neighbour(side, cell % side, cell / side, step));
            cells.extend(around.filter(|&near| std::mem::take(&mut unseen[near])));
            done += 1;
        }
        visit(&cells);
    }
}

/// The depths of the basins that become lakes, if there are any.
pub(crate) fn basins_to_keep(ground: &Map, settings: &Settings) -> Option<Map> {
    if settings.lakes <= 0.0 {
        return None;
    }
    let depths = ponds(ground, settings, &|| true)?;
    let mut basins = Vec::new();
    for_each_pond(&depths, |cells| {
        if cells.len() >= 12 {
            basins.push((
                cells.iter().map(|&cell| depths.values[cell]).sum::<f32>(),
                cells.to_vec(),
            ));
        }
    });
    basins.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut kept = Map::from_fn(ground.side(), |_, _| 0.0);
    for (_, cells) in basins
        .iter()
        .take((settings.lakes * settings.lakes * basins.len() as f32).ceil() as usize)
    {
        cells
            .iter()
            .for_each(|&cell| kept.values[cell] = depths.values[cell]);
    }
    (!basins.is_empty()).then(|| kept.smoothed())
}

/// Sinks the kept basins into the eroded land, and fills each up to where it spills.
pub(crate) fn flood(
    eroded: &mut Eroded,
    basins: &Map,
    settings: &Settings,
    go_on: &dyn Fn() -> bool,
) -> Option<()> {
    // A lake's bed stays above the sea, or it would be taken for the sea.
    let shallowest = settings.sea() + 0.01;
    eroded.heights.update_with(basins, |height, depth| {
        (height - depth).max(height.min(shallowest))
    });
    let depths = ponds(&eroded.heights, settings, go_on)?;
    for_each_pond(&depths, |cells| {
        if cells.iter().any(|&cell| basins.values[cell] > 0.0) {
            cells
                .iter()
                .for_each(|&cell| eroded.water.values[cell] = depths.values[cell]);
        }
    });
    Some(())
}
