//! Reading the result of an `Erode` layer anywhere.

use hypso_erosion::{Eroded, Map};

use super::square::Square;
use crate::cache::Fingerprint;
use crate::math::{Positions, Vectors};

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

/// An area at some positions.
pub(crate) struct Reading<'a> {
    area: &'a ErodedArea,
    vectors: Vectors,
    /// In columns and rows of the maps.
    at: Positions,
}

impl ErodedArea {
    pub(crate) fn reading(&self, vectors: Vectors, positions: &Positions) -> Reading<'_> {
        let middle = (self.before.side() / 2) as f64;
        let mut at = Positions::default();
        at.set_each_axis(positions, |axis, x| {
            (x - self.square.center[axis]) / self.spacing + middle
        });

        Reading {
            area: self,
            vectors,
            at,
        }
    }
}

impl Reading<'_> {
    /// The eroded heights, where those so far are `heights`. With `is_fine`, what they have between
    /// the grid's samples is kept, though less on sediment and not under water.
    pub(crate) fn heights(&self, heights: &[f32], is_fine: bool) -> Vec<f32> {
        let ErodedArea { before, after, .. } = self.area;
        let mut eroded = self.cubic(&after.heights);
        if !is_fine {
            return eroded;
        }

        let burying = BURYING_DEPTH * self.area.spacing as f32;
        let smooth = self.cubic(before);
        let water = self.linear(&after.water);
        let deposits = self.linear(&after.deposits);
        self.vectors.update(
            &mut eroded,
            [heights, &smooth, &water, &deposits],
            move |eroded, [height, smooth, water, deposits]| {
                let dryness = (-water).clamp(0.0, 1.0);
                let buried = (deposits / burying).min(MOST_BURIED);
                eroded + (height - smooth) * dryness / (1.0 + buried)
            },
        );
        eroded
    }

    /// Water depth is negative on dry land.
    pub(crate) fn map(&self, map: ErosionMap) -> Vec<f32> {
        let ErodedArea { before, after, .. } = self.area;
        match map {
            ErosionMap::Flow => {
                let mut flow = self.linear(&after.flow);
                let in_km2 = |flow, []: [f32; 0]| flow * KM2_PER_M2;
                self.vectors.update(&mut flow, [], in_km2);
                flow
            }
            ErosionMap::Wear => {
                let mut wear = self.linear(before);
                self.vectors.update(
                    &mut wear,
                    [&self.linear(&after.heights), &self.linear(&after.deposits)],
                    |before, [after, deposits]| (before - after + deposits).max(0.0),
                );
                wear
            }
            ErosionMap::Deposits => self.linear(&after.deposits),
            ErosionMap::WaterDepth => self.cubic(&after.water),
        }
    }

    fn cubic(&self, map: &Map) -> Vec<f32> {
        if self.at.is_grid {
            return map.cubic_on_grid(self.at.slices());
        }
        self.each(|x, y| map.cubic(x, y))
    }

    fn linear(&self, map: &Map) -> Vec<f32> {
        if self.at.is_grid {
            return map.linear_on_grid(self.at.slices());
        }
        self.each(|x, y| map.linear(x, y))
    }

    fn each(&self, value: impl Fn(f64, f64) -> f32) -> Vec<f32> {
        let [xs, ys] = self.at.slices();
        xs.iter().zip(ys).map(|(&x, &y)| value(x, y)).collect()
    }
}
