//! The last steps: valley floors, and the rivers' beds in them.

use crate::carve::{Land, Scales};
use crate::drainage::{Drainage, LENGTHS, neighbour};
use crate::{Eroded, Map, Settings};

/// The water depth of dry land away from any shore.
pub const DRY: f32 = -2.0;
/// A river has water in it where it drains this many times the area of a channel's head.
const RIVER_AREA: f32 = 30.0;

pub(crate) fn settle(
    land: Land,
    drainage: &Drainage,
    scales: &Scales,
    settings: &Settings,
) -> Eroded {
    let flow = drainage.areas(settings.spacing);
    let (mut heights, input, ruggedness) = land.into_parts();
    make_rivers_fall(&mut heights, drainage);
    let deposits = bury(&heights, &flow, ruggedness, drainage, scales, settings);

    // Each river lies in a bed of its own, which also keeps it winding across a level floor.
    let mut water = Map::from_fn(flow.side(), |x, y| {
        let size = (flow.at(x, y) / (RIVER_AREA * scales.channel_area) - 1.0)
            .max(0.0)
            .sqrt()
            .sqrt();
        if drainage.is_outlet(x, y) {
            0.0
        } else {
            size * scales.bed_depth
        }
    });
    widen(&mut water, settings);
    heights.update(|x, y, height| match input.at(x, y) {
        sea_floor if sea_floor <= settings.sea() => sea_floor,
        _ => (height + deposits.at(x, y) - water.at(x, y)).max(settings.sea().next_up()),
    });
    water.update(|_, _, bed| if bed > 0.0 { 0.8 * bed } else { DRY });
    Eroded {
        heights,
        flow,
        deposits,
        water,
    }
}

/// Evens out the small dams that are left: halfway between filling up behind each and cutting through it.
fn make_rivers_fall(heights: &mut Map, drainage: &Drainage) {
    let filled = drainage.filled(heights);
    for link in drainage.links().rev() {
        heights.values[link.receiver] =
            heights.values[link.receiver].min(heights.values[link.cell]);
    }
    heights.update_with(&filled, f32::midpoint);
}

/// The thickness of sediment. A river buries its valley more deeply the more it drains, and the fill runs gently up
/// the side valleys and hillsides until it meets their rock: a level floor, with fans where streams come in.
fn bury(
    heights: &Map,
    flow: &Map,
    ruggedness: Map,
    drainage: &Drainage,
    scales: &Scales,
    settings: &Settings,
) -> Map {
    let (channel_area, spacing, fill) = (
        scales.channel_area,
        settings.spacing,
        0.075 * settings.deposition * settings.valley_size,
    );
    let size = move |area: f32| (area / channel_area).sqrt().sqrt();
    let mut thickness = Map::combine([flow, &ruggedness], move |[area, rugged]| {
        fill * rugged * (size(area) - 1.2).max(0.0)
    });
    thickness.update(|x, y, wanted| {
        if drainage.is_outlet(x, y) {
            0.0
        } else {
            wanted
        }
    });
    // The smaller the stream, the steeper its sediment lies.
    let mut rises = ruggedness;
    rises.update_with(flow, |rugged, area| {
        0.3 * rugged * spacing / (1.0 + 2.0 * size(area))
    });
    for link in drainage.links() {
        let (below, rise) = (
            thickness.values[link.receiver],
            rises.values[link.cell] * link.length,
        );
        let rock_rise = heights.values[link.cell] - heights.values[link.receiver];
        let reaching_up = below - (rock_rise - rise).max(0.0);
        thickness.values[link.cell] = thickness.values[link.cell]
            .min(below + rise)
            .max(reaching_up);
    }
    drop(rises);
    // Neighbours reach the river by different ways, which leaves streaks.
    let mut surface = thickness;
    surface.update_with(heights, |thickness, rock| rock + thickness);
    for _ in 0..2 {
        surface = Map::combine(
            [&surface, &surface.smoothed(), heights],
            move |[surface, smooth, rock]| {
                let buried = ((surface - rock) / (0.1 * spacing)).min(1.0);
                (surface + buried * (smooth - surface).min(0.0)).max(rock)
            },
        );
    }
    surface.update_with(heights, |surface, rock| surface - rock);
    surface
}

/// Spreads each river's depth to its banks, which slope at 1 in 12.
fn widen(depths: &mut Map, settings: &Settings) {
    let side = depths.side();
    let mut front: Vec<usize> = (0..side * side)
        .filter(|&cell| depths.values[cell] > 0.0)
        .collect();
    while !front.is_empty() {
        let mut next = Vec::new();
        for (cell, step) in front
            .into_iter()
            .flat_map(|cell| (0..8).map(move |step| (cell, step)))
        {
            let Some(near) = neighbour(side, cell % side, cell / side, step) else {
                continue;
            };
            let depth = depths.values[cell] - LENGTHS[step] * settings.spacing / 12.0;
            if depth > depths.values[near] {
                depths.values[near] = depth;
                next.push(near);
            }
        }
        front = next;
    }
}

/// Gives dry cells beside water the (negative) depth of that water's surface, so that a shore lies between samples
/// where the ground meets it, and not in steps.
pub(crate) fn mark_shores(eroded: &mut Eroded) {
    let Eroded { heights, water, .. } = eroded;
    let (side, around) = (water.side(), water.smoothed());
    *water = Map::from_fn(side, |x, y| {
        if water.at(x, y) > 0.0 || around.at(x, y) == DRY {
            return water.at(x, y);
        }
        let wet = (0..8)
            .filter_map(|step| neighbour(side, x, y, step))
            .filter(|&near| water.values[near] > 0.0);
        let surface = wet
            .map(|near| heights.values[near] + water.values[near])
            .reduce(f32::min);
        surface.map_or(DRY, |surface| (surface - heights.at(x, y)).min(-0.05))
    });
}
