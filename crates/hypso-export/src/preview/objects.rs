//! Trees and rocks: one by one where a map is near enough, and else as a mottled tint.

use std::f32::consts::PI;
use std::hash::{DefaultHasher, Hash, Hasher};

use hypso_terrain::{Model, Object, Sampler, Scatter, Window};

use super::Drawing;
use super::canvas::{Color, mix, to_bytes};
use super::relief::Lighting;
use crate::sampling::BandStreamer;

/// Objects are drawn one by one where their spacing is at least this many samples.
const LEAST_SPACING: f64 = 3.0;
/// As on any map, a symbol is larger than life: up to this share of the spacing, and this factor.
const SYMBOL_SPACINGS: f32 = 0.6;
const MOST_ENLARGEMENT: f32 = 2.0;
/// No crown's radius is over this many spacings, which bounds how often a pixel is painted.
const MOST_SPACINGS: f32 = 1.5;
/// How much brighter or darker one sample of a tint, or one object, may be.
const MOTTLE: f32 = 0.3;
/// How much brighter a crown's sunny edge is than its middle.
const ROUNDNESS: f32 = 0.55;
const SHADOW: Color = [8.0, 16.0, 24.0];
const SHADOW_OPACITY: f32 = 0.35;

/// What stands for a scatter's objects.
struct Symbol {
    color: Color,
    /// At a scale of 1, in metres.
    radius: f32,
}

impl Symbol {
    fn of(scatter: &Scatter) -> Self {
        let (color, radius): (_, f32) = match scatter.likeness {
            Model::Conifer => ([36.0, 70.0, 46.0], 3.4),
            Model::Palm => ([84.0, 116.0, 50.0], 3.6),
            Model::Shrub => ([88.0, 108.0, 56.0], 1.2),
            Model::Rock => ([140.0, 136.0, 128.0], 1.0),
            _ => ([56.0, 96.0, 44.0], 4.6),
        };
        let roomy = SYMBOL_SPACINGS * scatter.spacing as f32;

        Self {
            color,
            radius: roomy.clamp(radius, MOST_ENLARGEMENT * radius),
        }
    }
}

fn is_drawn_singly(scatter: &Scatter, window: &Window) -> bool {
    scatter.spacing >= LEAST_SPACING * window.spacing()
}

/// Covers the colours as much as the objects that are not drawn singly would.
pub(super) fn tint(
    sampler: &mut Sampler,
    window: &Window,
    scatters: &[Scatter],
    colors: &mut [[u8; 3]],
) {
    if scatters
        .iter()
        .all(|scatter| is_drawn_singly(scatter, window))
    {
        return;
    }

    let [columns, _] = window.size();
    for (scatter, densities) in scatters.iter().zip(sampler.densities(window)) {
        if is_drawn_singly(scatter, window) {
            continue;
        }
        let symbol = Symbol::of(scatter);
        let radius = symbol.radius * (scatter.scale[0] + scatter.scale[1]) / 2.0;
        let full_cover = PI * radius * radius * scatter.per_square_metre() as f32;

        for (sample, (color, density)) in colors.iter_mut().zip(densities).enumerate() {
            if density > 0.0 {
                let brightness = mottle(window.position(sample % columns, sample / columns));
                let cover = (full_cover * density * (1.0 + SHADOW_OPACITY)).min(1.0);
                let own = symbol.color.map(|part| part * brightness);
                *color = to_bytes(mix(color.map(f32::from), own, cover));
            }
        }
    }
}

/// Draws the objects that [`tint`] leaves, on a canvas that has a pixel for each sample.
pub(super) fn draw_each(
    streamer: &BandStreamer<'_>,
    window: &Window,
    lighting: &Lighting,
    canvas: &mut Drawing,
) {
    let [columns, rows] = window.size();
    let corners = [
        window.position(0, 0),
        window.position(columns - 1, rows - 1),
    ];
    let spacing = window.spacing();
    let mut sampler = streamer.new_sampler();

    // The smallest first, so that trees stand over bushes.
    let mut scatters: Vec<_> = streamer.terrain.scatters().iter().enumerate().collect();
    scatters.retain(|(_, scatter)| is_drawn_singly(scatter, window));
    scatters.sort_by(|(_, a), (_, b)| Symbol::of(a).radius.total_cmp(&Symbol::of(b).radius));

    for (index, scatter) in scatters {
        let symbol = Symbol::of(scatter);
        let objects = sampler.objects_of(index, corners);
        let widest = MOST_SPACINGS * scatter.spacing as f32;
        let crown = |object: &Object| Crown {
            middle: [object.east - corners[0][0], object.south - corners[0][1]]
                .map(|metres| (metres / spacing) as f32 + 0.5),
            radius: (symbol.radius * object.scale).min(widest) / spacing as f32,
        };

        for object in &objects {
            crown(object).cast_shadow(canvas);
        }
        for object in &objects {
            let crown = crown(object);
            let [column, row] = crown.middle.map(|samples| samples as usize);
            let light = lighting.at(row * columns + column);
            let brightness = mottle([object.east, object.south]);
            crown.paint(
                [0, 1, 2].map(|part| symbol.color[part] * light[part] * brightness),
                canvas,
            );
        }
    }
}

/// One object, in samples.
struct Crown {
    middle: [f32; 2],
    radius: f32,
}

impl Crown {
    fn cast_shadow(&self, canvas: &mut Drawing) {
        let end = self.middle.map(|samples| samples + 0.7 * self.radius);
        let opacity = SHADOW_OPACITY * self.radius.min(1.0);
        canvas.stroke([self.middle, end], 1.7 * self.radius, SHADOW, opacity);
    }

    fn paint(&self, color: Color, canvas: &mut Drawing) {
        let reach = self.radius + 0.5;
        let bounds = [-reach, reach].map(|offset| self.middle.map(|samples| samples + offset));

        canvas.cover(bounds, |[x, y]| {
            let east = x - self.middle[0];
            let south = y - self.middle[1];
            let brightness = 1.0 - ROUNDNESS * (east + south) / (1.4 * reach);
            let share = reach - (east * east + south * south).sqrt();
            (color.map(|part| part * brightness), share)
        });
    }
}

/// A factor near 1 that depends on a place alone.
fn mottle(place: [f64; 2]) -> f32 {
    let mut hasher = DefaultHasher::new();
    place.map(f64::to_bits).hash(&mut hasher);

    1.0 + MOTTLE * f32::from(hasher.finish() as i8) / 128.0
}
