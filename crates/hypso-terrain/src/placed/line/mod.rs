//! Lines on the ground: `course` is a smooth curve through a config's points, `profile` gives it
//! heights, `pieces` makes it quick to find from a sample, and `banks` joins it to the ground.

mod banks;
mod course;
mod pieces;
mod profile;

pub(super) use banks::Banks;
pub(crate) use course::Course;
pub(super) use pieces::Line;
pub(super) use profile::{Span, falling, graded, worn};
