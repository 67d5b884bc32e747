//! The four kinds of thing. Each file has a plan, its survey, and what it does to the ground.

mod lake;
mod river;
mod road;
mod site;

pub(super) use lake::Basin;
pub(crate) use lake::LakePlan;
pub(super) use river::Channel;
pub(crate) use river::{RiverPlan, usual_river_depth};
pub(crate) use road::RoadPlan;
pub(super) use road::Roadway;
pub use road::{Road, RoadPoint};
pub(super) use site::Site;
pub(crate) use site::SitePlan;
