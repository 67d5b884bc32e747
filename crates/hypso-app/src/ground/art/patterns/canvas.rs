//! A pattern in the making. Lengths are in widths of the tile, which wraps round.

use bevy::math::{IVec2, Vec2};

use super::SIDE;
use super::noise::{Map, index};
use crate::ground::art::picture::Picture;

/// Every channel is stored with this standard deviation, out of 255, as in `patterns.wgsl`. The
/// shader says how strong each pattern is.
const STORED_DEVIATION: f32 = 40.0;

pub(super) struct Canvas {
    pub heights: Map,
    /// Darker and lighter.
    pub shades: Map,
    /// Cooler and warmer.
    pub hues: Map,
}

/// What a stamp leaves on one texel.
pub(super) struct Mark {
    pub height: f32,
    pub shade: f32,
    pub hue: f32,
}

impl Canvas {
    pub(super) fn flat(height: f32) -> Self {
        Self {
            heights: Map::from_fn(|_| height),
            shades: Map::from_fn(|_| 0.0),
            hues: Map::from_fn(|_| 0.0),
        }
    }

    /// Paints a shape wherever it stands above what is there. `mark` is given offsets from `center`.
    pub(super) fn stamp(&mut self, center: Vec2, radius: f32, mark: impl Fn(Vec2) -> Option<Mark>) {
        let first = ((center - radius) * SIDE as f32).floor().as_ivec2();
        let last = ((center + radius) * SIDE as f32).ceil().as_ivec2();

        for row in first.y..=last.y {
            for column in first.x..=last.x {
                let texel = IVec2::new(column, row);
                let at = index(texel);
                if let Some(mark) = mark(texel.as_vec2() / SIDE as f32 - center)
                    && mark.height > self.heights.0[at]
                {
                    self.heights.0[at] = mark.height;
                    self.shades.0[at] = mark.shade;
                    self.hues.0[at] = mark.hue;
                }
            }
        }
    }

    pub(super) fn finish(self) -> Picture {
        self.finish_within(f32::INFINITY)
    }

    /// With no slope steeper than so many metres a metre.
    pub(super) fn finish_within(self, steepest: f32) -> Picture {
        let slope = |step: IVec2| {
            let rise = |texel| self.heights.at(texel + step) - self.heights.at(texel - step);
            Map::from_fn(|texel| (rise(texel) * SIDE as f32 / 2.0).clamp(-steepest, steepest))
        };
        store([slope(IVec2::X), slope(IVec2::Y), self.shades, self.hues])
    }
}

/// One canvas's in each channel.
pub(super) fn store_heights(canvases: [&Canvas; 4]) -> Picture {
    to_bytes(canvases.map(|canvas| canvas.heights.clone().standardized()))
}

/// From the slope along and down the tile, the shade and the hue.
pub(super) fn store([along, down, shades, hues]: [Map; 4]) -> Picture {
    let [along, down] = [along, down].map(Map::centered);
    let slope_deviation = along.deviation().hypot(down.deviation()) / 2f32.sqrt();

    to_bytes([
        along * slope_deviation.recip(),
        down * slope_deviation.recip(),
        shades.standardized(),
        hues.standardized(),
    ])
}

fn to_bytes(channels: [Map; 4]) -> Picture {
    let byte = |value: f32| (128.0 + STORED_DEVIATION * value) as u8;
    let texel = |at: usize| channels.each_ref().map(|channel| byte(channel.0[at]));

    Picture {
        side: SIDE,
        texels: (0..SIDE * SIDE).map(texel).collect(),
    }
}
