//! What roads, rivers, lakes and sites have in common.

use super::ground::Ground;
use super::kinds::{Basin, Channel, LakePlan, RiverPlan, Road, RoadPlan, Roadway, Site, SitePlan};
use super::limits::Shore;
use super::misfit::Misfit;
use super::patch::{Lanes, Patch};
use super::plane::Bounds;

/// A layer's numbers, checked.
pub(crate) enum Plan {
    Road(RoadPlan),
    River(RiverPlan),
    Lake(LakePlan),
    Site(SitePlan),
}

impl Plan {
    pub(crate) fn is_water(&self) -> bool {
        matches!(self, Self::River(_) | Self::Lake(_))
    }

    /// How far to the side of a road's line it may meet what was built before, in metres.
    pub(crate) fn half_width(&self) -> f64 {
        match self {
            Self::Road(road) => road.width / 2.0,
            _ => 0.0,
        }
    }

    /// Of one sample, in octaves of noise. Pieces of a line count only where they are near.
    pub(crate) fn cost(&self) -> f64 {
        match self {
            Self::Site(SitePlan {
                corners: Some(corners),
                ..
            }) => 0.25 * corners.len() as f64,
            _ => 0.25,
        }
    }

    /// Fits it to the ground. `id` tells its water from all other. `None` if that was cancelled.
    pub(crate) fn survey(&self, ground: &mut dyn Ground, id: u64) -> Option<Thing> {
        Some(Thing(match self {
            Self::Road(plan) => Kind::Road(plan.survey(ground)?),
            Self::River(plan) => Kind::River(plan.survey(ground, id)?),
            Self::Lake(plan) => Kind::Lake(plan.survey(ground, id)?),
            Self::Site(plan) => Kind::Site(plan.survey(ground)?),
        }))
    }
}

/// A plan that has been fitted to the ground.
pub(crate) struct Thing(pub(super) Kind);

pub(super) enum Kind {
    Road(Roadway),
    River(Channel),
    Lake(Basin),
    Site(Site),
}

impl Thing {
    pub(crate) fn as_road(&self, name: Option<String>) -> Option<Road> {
        let Kind::Road(road) = &self.0 else {
            return None;
        };
        Some(Road {
            name,
            width: road.width,
            points: road.points.clone(),
        })
    }

    pub(crate) fn misfit(&self) -> Option<&Misfit> {
        match &self.0 {
            Kind::Road(road) => road.misfit.as_ref(),
            Kind::River(river) => river.misfit.as_ref(),
            Kind::Lake(_) | Kind::Site(_) => None,
        }
    }

    /// The width of its water's rim, if it has water.
    pub(super) fn rim_width(&self) -> Option<f32> {
        match &self.0 {
            Kind::River(river) => Some(river.rim.width),
            Kind::Lake(lake) => Some(lake.rim.width),
            Kind::Road(_) | Kind::Site(_) => None,
        }
    }

    /// The land that drains through its water, in km²: a lake's own, and for a river as much as
    /// makes a stream of the `Rivers` layer so wide by default.
    pub(super) fn drained_area(&self) -> f32 {
        match &self.0 {
            Kind::River(river) => river.drained_area,
            Kind::Lake(lake) => std::f32::consts::PI * lake.radius * lake.radius * 1e-6,
            Kind::Road(_) | Kind::Site(_) => 0.0,
        }
    }

    /// Adds the pieces that matter within some bounds, and says whether the thing does. It matters
    /// as far as its banks go, and `extra` metres further.
    ///
    /// `among` are those that were found for wider bounds.
    pub(super) fn find(
        &self,
        among: Option<&[u32]>,
        bounds: &Bounds,
        extra: f32,
        found: &mut Vec<u32>,
    ) -> bool {
        let reaches = |own: &Bounds| own.grown(extra.into()).meets(bounds);
        let before = found.len();

        match (&self.0, among) {
            (Kind::Site(site), _) => return reaches(&site.bounds),
            (Kind::Lake(lake), _) if !reaches(&lake.line.bounds) => {}
            (Kind::Lake(lake), Some(among)) => lake.line.sift_nearest(among, bounds, found),
            (Kind::Lake(lake), None) => found.extend(0..lake.line.len() as u32),
            (Kind::Road(Roadway { banks, .. }) | Kind::River(Channel { banks, .. }), _) => {
                match among {
                    Some(among) => banks.line.sift(among, bounds, extra, found),
                    None if reaches(&banks.line.bounds) => banks.line.find(bounds, extra, found),
                    None => {}
                }
            }
        }
        found.len() > before
    }

    /// How a patch lies to its water, if it has any.
    pub(super) fn shore(&self, pieces: &[u32], patch: &Patch) -> Option<Shore> {
        match &self.0 {
            Kind::River(river) => Some(river.shore(pieces, patch)),
            Kind::Lake(lake) => Some(lake.shore(pieces, patch)),
            Kind::Road(_) | Kind::Site(_) => None,
        }
    }

    /// The distance from each sample to its edge, or at most 0 within that.
    pub(super) fn outside(&self, pieces: &[u32], patch: &Patch) -> Lanes {
        match &self.0 {
            Kind::Road(road) => {
                let distances = road.banks.line.feet(pieces, patch).distances;
                distances.map(|distance| distance - road.width / 2.0)
            }
            Kind::River(river) => river.shore(pieces, patch).outside,
            Kind::Lake(lake) => lake.shore(pieces, patch).outside,
            Kind::Site(site) => site.outside(patch),
        }
    }
}
