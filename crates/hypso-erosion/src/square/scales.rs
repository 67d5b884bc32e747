//! Measuring the input, so that the same settings suit hills and high mountains.

use super::settings::Settings;
use crate::map::Map;

/// In metres. It keeps level ground from dividing by zero.
const LEAST_RELIEF: f32 = 1e-3;
/// The side of the square that feeds a channel's head, in valley sizes. It sets how densely
/// channels lie.
const CHANNEL_HEAD_SIDE: f32 = 0.34;
/// The slope of a channel's head, as a multiple of the relief over the grid's width. Slopes ease
/// downstream, so a river must start well above the mean slope to fall by the whole relief.
const HEAD_STEEPNESS: f32 = 5.0;
/// The blur of the ruggedness, in valley sizes. It evens out the shapes that valleys replace.
const RUGGEDNESS_BLUR: f32 = 0.5;

/// The depth of a small river's bed, in valley sizes.
const BED_DEPTH: f32 = 0.002;
/// For that depth, a valley counts as this many reliefs wide at most, so plains keep shallow beds.
const WIDEST_VALLEY_IN_RELIEFS: f32 = 2.0;
/// And as this many metres at most, so a small river's bed is never deeper than 3 m.
const WIDEST_VALLEY: f32 = 1500.0;

/// The sizes of this landscape, from which the rates follow. The sea counts as level ground.
pub(super) struct Scales {
    /// The lowest height, in metres.
    pub lowest: f32,
    /// From the lowest height to the highest, in metres.
    pub relief: f32,
    /// The median height along the border, in metres.
    pub border_median: f32,
    /// The drained area at which a hillside becomes a channel, in square metres.
    pub channel_area: f32,
    /// Of a small river, in metres.
    pub bed_depth: f32,
    /// The slope of a channel's head under an uplift of 1.
    pub head_slope: f32,
    /// How steep the input is round each place. Hillsides get about that slope, so plains stay
    /// plains.
    pub ruggedness: Map,
}

impl Scales {
    pub(super) fn measure(ground: &Map, spacing: f32, settings: &Settings) -> Self {
        let mut surface = ground.clone();
        surface.update(|_, _, height| height.max(settings.sea()));

        let lowest = surface.values.iter().copied().fold(f32::MAX, f32::min);
        let highest = surface.values.iter().copied().fold(f32::MIN, f32::max);
        let relief = (highest - lowest).max(LEAST_RELIEF);

        let width = spacing * ground.side() as f32;
        let head_side = CHANNEL_HEAD_SIDE * settings.valley_size;
        let valley_width = settings
            .valley_size
            .min(WIDEST_VALLEY_IN_RELIEFS * relief)
            .min(WIDEST_VALLEY);
        let blur = RUGGEDNESS_BLUR * settings.valley_size / spacing;

        Self {
            lowest,
            relief,
            border_median: border_median(&surface),
            channel_area: head_side * head_side,
            bed_depth: BED_DEPTH * valley_width,
            head_slope: HEAD_STEEPNESS * relief / width,
            ruggedness: slopes(&surface, spacing).blurred(blur),
        }
    }
}

fn border_median(heights: &Map) -> f32 {
    let mut border: Vec<f32> = heights.border().map(|(x, y)| heights.at(x, y)).collect();
    border.sort_by(f32::total_cmp);
    border[border.len() / 2]
}

/// Rise over run at each sample, from its four neighbours.
fn slopes(heights: &Map, spacing: f32) -> Map {
    let last = heights.side() - 1;
    let before = |i: usize| i.saturating_sub(1);
    let after = |i: usize| (i + 1).min(last);

    Map::from_fn(heights.side(), |x, y| {
        let east = heights.at(after(x), y) - heights.at(before(x), y);
        let south = heights.at(x, after(y)) - heights.at(x, before(y));
        (east * east + south * south).sqrt() / (2.0 * spacing)
    })
}
