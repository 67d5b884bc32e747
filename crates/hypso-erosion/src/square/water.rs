//! The rivers' beds, the water in them, and the shores of all water.

use super::drainage::Drainage;
use super::eroded::{DRY, Eroded};
use super::scales::Scales;
use super::settings::Settings;
use crate::map::Map;
use crate::neighbours::{LENGTHS, neighbour, neighbours};

/// A river has water in it where it drains this many times the area of a channel's head.
const RIVER_AREA: f32 = 30.0;
/// A bank runs this many metres for each that it rises, so a deeper river is also wider.
const BANK_RUN: f32 = 12.0;
/// The share of a bed's depth that water fills. The rest shows as a bank.
const FULLNESS: f32 = 0.8;
/// A dry cell stands at least this many metres above the water beside it, so that it stays dry.
const LOWEST_SHORE: f32 = 0.05;

/// Each river lies in a bed of its own, which also keeps it winding across a level floor.
pub(super) fn bed_depths(
    flow: &Map,
    drainage: &Drainage,
    scales: &Scales,
    settings: &Settings,
) -> Map {
    let river_area = RIVER_AREA * scales.channel_area;
    let bed_depth = scales.bed_depth;

    let mut depths = Map::combine([flow], move |[area]| {
        let excess = (area / river_area - 1.0).max(0.0);
        excess.sqrt().sqrt() * bed_depth
    });
    drainage.clear_outlets(&mut depths);
    spread_to_banks(&mut depths, settings.spacing);
    depths
}

/// Spreads each river's depth outward, ring by ring, until its banks reach the surface.
fn spread_to_banks(depths: &mut Map, spacing: f32) {
    let side = depths.side();
    let depths = &mut depths.values;
    let bank_rises = LENGTHS.map(|length| length * spacing / BANK_RUN);

    let mut ring: Vec<usize> = (0..side * side)
        .filter(|&cell| depths[cell] > 0.0)
        .collect();
    while !ring.is_empty() {
        for cell in std::mem::take(&mut ring) {
            for (step, rise) in bank_rises.into_iter().enumerate() {
                let depth = depths[cell] - rise;
                if let Some(near) = neighbour(side, cell, step)
                    && depth > depths[near]
                {
                    depths[near] = depth;
                    ring.push(near);
                }
            }
        }
    }
}

/// Turns the depths of the beds into those of their water.
pub(super) fn fill_beds(mut depths: Map) -> Map {
    depths.update(|_, _, bed| if bed > 0.0 { FULLNESS * bed } else { DRY });
    depths
}

/// Gives dry cells beside water the (negative) depth of that water's surface, so that a shore lies
/// between samples where the ground meets it, and not in steps.
pub(super) fn mark_shores(eroded: &mut Eroded) {
    let Eroded { heights, water, .. } = eroded;
    let side = water.side();
    let mean_around = water.smoothed();

    *water = Map::from_fn(side, |x, y| {
        let depth = water.at(x, y);
        if depth > 0.0 || mean_around.at(x, y) == DRY {
            return depth;
        }

        let lowest_surface = neighbours(side, y * side + x)
            .filter(|&near| water.values[near] > 0.0)
            .map(|near| heights.values[near] + water.values[near])
            .reduce(f32::min);
        match lowest_surface {
            Some(surface) => (surface - heights.at(x, y)).min(-LOWEST_SHORE),
            None => DRY,
        }
    });
}
