//! Reading the result of an `Erode` layer anywhere.

use hypso_erosion::{Eroded, Map};

use super::square::Square;
use crate::cache::Fingerprint;

/// The sediment that halves the input's fine detail, as a share of the grid's spacing.
const BURYING_DEPTH: f32 = 0.1;
/// Sediment counts as this many such depths at most, so that some detail always shows.
const MOST_BURIED: f32 = 4.0;
const KM2_PER_M2: f32 = 1e-6;

/// What erosion leaves besides heights. Each is 0 where no `Rivers` or `Erode` layer acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErosionMap {
    /// The area that drains through a place, in km².
    Flow,
    /// The depth of ground taken away, in metres.
    Wear,
    /// The thickness of sediment, in metres.
    Deposits,
    /// The depth of lakes and rivers, in metres.
    WaterDepth,
}

impl ErosionMap {
    /// In the order of their numbers.
    pub(crate) const ALL: [Self; 4] = [Self::Flow, Self::Wear, Self::Deposits, Self::WaterDepth];
}

/// The result of an `Erode` layer.
pub(crate) struct ErodedArea {
    pub fingerprint: Fingerprint,
    pub square: Square,
    /// Of the maps' samples, in metres.
    pub spacing: f64,
    pub before: Map,
    pub after: Eroded,
}

impl ErodedArea {
    /// 1 within the square, falling to 0 across its margin.
    #[inline]
    pub(crate) fn presence(&self, x: f64, z: f64) -> f32 {
        self.square.presence(x, z)
    }

    #[inline]
    fn on_grid(&self, x: f64, z: f64) -> [f64; 2] {
        let middle = (self.before.side() / 2) as f64;
        let [east, south] = self.square.center;
        [
            (x - east) / self.spacing + middle,
            (z - south) / self.spacing + middle,
        ]
    }

    /// The eroded height, where the height so far is `height`. With `is_fine`, what that has
    /// between the grid's samples is kept, though less on sediment and not under water.
    #[inline]
    pub(crate) fn height(&self, x: f64, z: f64, height: f32, is_fine: bool) -> f32 {
        let [x, y] = self.on_grid(x, z);
        let eroded = self.after.heights.cubic(x, y);
        if !is_fine {
            return eroded;
        }

        let detail = height - self.before.cubic(x, y);
        let dryness = (-self.after.water.linear(x, y)).clamp(0.0, 1.0);
        let buried = self.after.deposits.linear(x, y) / (BURYING_DEPTH * self.spacing as f32);
        eroded + detail * dryness / (1.0 + buried.min(MOST_BURIED))
    }

    /// Water depth is negative on dry land.
    #[inline]
    pub(crate) fn map(&self, map: ErosionMap, x: f64, z: f64) -> f32 {
        let [x, y] = self.on_grid(x, z);
        let after = &self.after;
        match map {
            ErosionMap::Flow => after.flow.linear(x, y) * KM2_PER_M2,
            ErosionMap::Wear => {
                let lowered = self.before.linear(x, y) - after.heights.linear(x, y);
                (lowered + after.deposits.linear(x, y)).max(0.0)
            }
            ErosionMap::Deposits => after.deposits.linear(x, y),
            ErosionMap::WaterDepth => after.water.cubic(x, y),
        }
    }
}
