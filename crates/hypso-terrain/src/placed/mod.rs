//! Roads, rivers, lakes and sites.
//!
//! Each starts as a [`Plan`], which is the config's numbers. When the terrain is built, the plan
//! is surveyed once on the ground so far, and becomes a [`Thing`] with its own heights. From then
//! on it is a function of position and of the ground at that position.
//!
//! - `plane` is arithmetic on places, and `ground` is what a survey may ask.
//! - `patch` is a few samples that lie together, and `limits` keeps earthworks off their water.
//! - `line` has curves, their heights and their banks, and `route` finds a road's way.
//! - `kinds` has the four things, and `thing` what they share.
//! - `works` runs a [`Task`] over a block, with only the pieces that are near each patch.
//! - `waters` joins lakes and rivers with those of the `Rivers` layer, as lines and outlines.

mod ground;
mod kinds;
mod limits;
mod line;
mod misfit;
mod patch;
mod plane;
mod route;
mod thing;
mod waters;
mod works;

pub(crate) use ground::{Ground, Spot};
pub(crate) use kinds::{LakePlan, RiverPlan, RoadPlan, SitePlan, usual_river_depth};
pub use kinds::{Road, RoadPoint};
pub(crate) use line::Course;
pub(crate) use thing::{Plan, Thing};
pub(crate) use waters::{add_waters, inlets};
pub(crate) use works::{Task, Works};
