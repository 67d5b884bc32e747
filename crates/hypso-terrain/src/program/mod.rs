//! Running a graph: `schedule` puts its operations in order, and `blocks` feeds them samples.

mod blocks;
mod inner;
mod schedule;

pub(crate) use blocks::Runner;
pub(crate) use schedule::Program;
