//! The floors of the valleys.

use super::drainage::Drainage;
use super::scales::Scales;
use super::settings::Settings;
use crate::map::Map;

/// The thickness for each unit of [`stream_size`] at full deposition, as a share of what the
/// ground round about rises over one valley size. So floors are as wide in hills as in mountains.
const FILL: f32 = 0.075;
/// The [`stream_size`] below which a stream lays nothing down: about twice a channel head's area.
const SMALLEST_LAYING_STREAM: f32 = 1.2;
/// The slope of sediment that no stream crosses, as a share of the slope of the ground round
/// about. It is well below 1, so that sediment meets the hillside at an angle.
const STEEPEST_FILL: f32 = 0.3;
/// How quickly that slope eases with [`stream_size`], so that small streams build the steep fans.
const FILL_EASING: f32 = 2.0;

/// Each pass evens out streaks one more cell away.
const SMOOTHING_PASSES: usize = 2;
/// Sediment this many spacings thick is smoothed fully. Thinner sediment shows the rock's shape.
const FULLY_BURIED: f32 = 0.1;

/// Evens out the small dams that are left: halfway between filling up behind each and cutting
/// through it.
pub(super) fn make_rivers_fall(heights: &mut Map, drainage: &Drainage) {
    let filled = drainage.filled(heights);

    let cut = &mut heights.values;
    for link in drainage.links().rev() {
        cut[link.receiver] = cut[link.receiver].min(cut[link.cell]);
    }

    heights.update_with(&filled, f32::midpoint);
}

/// The thickness of sediment. A river buries its valley more deeply the more it drains, and the
/// fill runs gently up the side valleys and hillsides until it meets their rock: a level floor,
/// with fans where streams come in.
pub(super) fn thickness(
    rock: &Map,
    flow: &Map,
    ruggedness: Map,
    drainage: &Drainage,
    scales: &Scales,
    settings: &Settings,
) -> Map {
    let mut thickness = laid_by_streams(flow, &ruggedness, drainage, scales, settings);
    let rises = surface_rises(flow, ruggedness, scales, settings);
    spread_upstream(&mut thickness, rises, rock, drainage);
    without_streaks(thickness, rock, settings.spacing)
}

/// The fourth root of the drained area, where a channel's head is 1.
#[inline]
fn stream_size(area: f32, channel_area: f32) -> f32 {
    (area / channel_area).sqrt().sqrt()
}

/// What each cell's own stream would lay down there.
fn laid_by_streams(
    flow: &Map,
    ruggedness: &Map,
    drainage: &Drainage,
    scales: &Scales,
    settings: &Settings,
) -> Map {
    let channel_area = scales.channel_area;
    let fill = FILL * settings.deposition * settings.valley_size;

    let mut thickness = Map::combine([flow, ruggedness], move |[area, ruggedness]| {
        let excess = stream_size(area, channel_area) - SMALLEST_LAYING_STREAM;
        fill * ruggedness * excess.max(0.0)
    });
    drainage.clear_outlets(&mut thickness);
    thickness
}

/// How far the sediment's surface rises over one spacing, at each cell.
fn surface_rises(flow: &Map, ruggedness: Map, scales: &Scales, settings: &Settings) -> Map {
    let channel_area = scales.channel_area;
    let spacing = settings.spacing;

    let mut rises = ruggedness;
    rises.update_with(flow, move |ruggedness, area| {
        let easing = 1.0 + FILL_EASING * stream_size(area, channel_area);
        STEEPEST_FILL * ruggedness * spacing / easing
    });
    rises
}

/// Carries each cell's fill on upstream, and lets none thicken faster than its surface may rise.
fn spread_upstream(thickness: &mut Map, rises: Map, rock: &Map, drainage: &Drainage) {
    let thickness = &mut thickness.values;
    for link in drainage.links() {
        let below = thickness[link.receiver];
        let rise = rises.values[link.cell] * link.length;
        let rock_rise = rock.values[link.cell] - rock.values[link.receiver];

        let most = below + rise;
        let least = below - (rock_rise - rise).max(0.0);
        thickness[link.cell] = thickness[link.cell].min(most).max(least);
    }
}

/// Neighbours reach the river by different ways, which leaves streaks. This planes them down.
fn without_streaks(thickness: Map, rock: &Map, spacing: f32) -> Map {
    let mut surface = thickness;
    surface.update_with(rock, |thickness, rock| rock + thickness);

    for _ in 0..SMOOTHING_PASSES {
        let maps = [&surface, &surface.smoothed(), rock];
        surface = Map::combine(maps, move |[surface, smooth, rock]| {
            let buried = ((surface - rock) / (FULLY_BURIED * spacing)).min(1.0);
            let lowered = surface + buried * (smooth - surface).min(0.0);
            lowered.max(rock)
        });
    }

    surface.update_with(rock, |surface, rock| surface - rock);
    surface
}
