//! Level sites.

use crate::math::geometry::{distance, distance_to_area};
use crate::placed::ground::Ground;
use crate::placed::limits::{FAR, Limits, eased, most};
use crate::placed::patch::{Lanes, PATCH, Patch};
use crate::placed::plane::{Bounds, Place, moved, offset};

/// The ground is sampled at so many places along each side of a site's bounds.
const SAMPLES: usize = 17;
/// A bank that is left to itself is this many times as wide as it is high: at most 27° steeper
/// than the land.
const BANK_RUN: f32 = 3.0;
/// It is at least this wide, and at most, in metres.
const BANK_WIDTHS: [f32; 2] = [8.0, 1e5];

#[derive(Clone)]
pub(crate) struct SitePlan {
    pub center: Place,
    pub radius: f64,
    /// In place of the circle.
    pub corners: Option<Vec<Place>>,
    pub height: Option<f64>,
    pub falloff: Option<f64>,
}

pub(in crate::placed) struct Site {
    plan: SitePlan,
    height: f32,
    falloff: f32,
    /// Round its banks.
    pub bounds: Bounds,
}

impl SitePlan {
    pub(in crate::placed) fn survey(&self, ground: &mut dyn Ground) -> Option<Site> {
        let bounds = match &self.corners {
            Some(corners) => Bounds::around(corners.iter().copied()),
            None => Bounds::around([self.center]).grown(self.radius),
        };

        let size = offset(bounds.low, bounds.high);
        let grid = (0..SAMPLES * SAMPLES).map(|index| {
            let shares = [index % SAMPLES, index / SAMPLES];
            let step = [0, 1].map(|axis| size[axis] * (shares[axis] as f64 + 0.5));
            moved(bounds.low, step, 1.0 / SAMPLES as f64)
        });
        let mut places: Vec<_> = grid.filter(|&place| self.outside(place) <= 0.0).collect();
        // A thin outline may slip between them all.
        if places.is_empty() {
            places = self.corners.clone().unwrap_or_else(|| vec![self.center]);
        }

        // A vast site must not make `Rivers` work out all its ground.
        let spacing = size[0].max(size[1]) / SAMPLES as f64;
        let heights = ground.heights(&places, if spacing > 100.0 { spacing } else { 0.0 })?;
        let mean = heights.iter().copied().map(f64::from).sum::<f64>() / heights.len() as f64;
        let height = self.height.unwrap_or(mean) as f32;

        let gap = heights.iter().map(|h| (h - height).abs()).fold(0.0, most);
        let usual = (BANK_WIDTHS[0] + BANK_RUN * gap).min(BANK_WIDTHS[1]);
        let falloff = self.falloff.map_or(usual, |falloff| falloff as f32);
        Some(Site {
            plan: self.clone(),
            height,
            falloff: most(falloff, 1e-6),
            bounds: bounds.grown(f64::from(falloff) + 1.0),
        })
    }

    /// The distance to its edge, or at most 0 within it.
    fn outside(&self, [x, z]: Place) -> f64 {
        match &self.corners {
            Some(corners) => distance_to_area(corners, x, z),
            None => distance(self.center, x, z) - self.radius,
        }
    }
}

impl Site {
    pub(in crate::placed) fn outside(&self, patch: &Patch) -> Lanes {
        let mut outside = [FAR; PATCH];
        for lane in patch.lanes() {
            outside[lane] = self.plan.outside(patch.place(lane)) as f32;
        }
        outside
    }

    pub(in crate::placed) fn shape(&self, patch: &Patch, limits: &Limits, heights: &mut Lanes) {
        let outside = self.outside(patch);
        for lane in patch.lanes() {
            let ground = heights[lane];
            let kept = eased(outside[lane] / self.falloff);
            if kept < 1.0 {
                let wanted = self.height + (ground - self.height) * kept;
                heights[lane] = limits.allowed(lane, ground, wanted);
            }
        }
    }
}
