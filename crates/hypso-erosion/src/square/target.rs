//! The input on one grid: the shape to steer toward, and the places that may not move.

use super::scales::Scales;
use super::settings::Settings;
use crate::map::Map;

pub(super) struct Target {
    pub heights: Map,
    exposure: Option<Map>,
    /// Water leaves over the parts of the border that are no higher.
    outlet_height: f32,
    sea: f32,
}

impl Target {
    pub(super) fn new(
        heights: Map,
        exposure: Option<Map>,
        scales: &Scales,
        settings: &Settings,
    ) -> Self {
        // A coarse grid may miss every low part of the border, and water must leave somewhere.
        let border = heights.border().map(|(x, y)| heights.at(x, y));
        let lowest = border.fold(f32::MAX, f32::min);

        Self {
            heights,
            exposure,
            outlet_height: lowest.max(scales.border_median),
            sea: settings.sea(),
        }
    }

    /// The height of the ground, or of the sea over it.
    #[inline]
    pub(super) fn surface(&self, x: usize, y: usize) -> f32 {
        self.heights.at(x, y).max(self.sea)
    }

    /// Whether water leaves the land here.
    #[inline]
    pub(super) fn is_outlet(&self, x: usize, y: usize) -> bool {
        let height = self.heights.at(x, y);
        height <= self.sea || (self.heights.is_border(x, y) && height <= self.outlet_height)
    }

    /// From 0 to 1: how firmly a cell is held. That compounds over the passes, so it is a fourth
    /// power: only what is nearly unexposed is held at all firmly.
    #[inline]
    pub(super) fn protection(&self, cell: usize) -> f32 {
        let Some(exposure) = &self.exposure else {
            return 0.0;
        };
        let covered = 1.0 - exposure.values[cell].clamp(0.0, 1.0);
        (covered * covered) * (covered * covered)
    }

    /// Returns outlets and protected ground to the input's heights, and the sea to its surface.
    pub(super) fn hold(&self, heights: &mut Map) {
        heights.update(|x, y, height| {
            let held = if self.is_outlet(x, y) {
                1.0
            } else {
                self.protection(y * self.heights.side() + x)
            };
            height * (1.0 - held) + self.surface(x, y) * held
        });
    }

    /// Frees the rest.
    pub(super) fn into_heights(self) -> Map {
        self.heights
    }
}
