//! The computation as a graph of operations, and the passes over it.

mod bounds;
pub(crate) mod gates;
mod nodes;
mod passes;

pub(crate) use bounds::{Bounds, BoundsTable};
pub(crate) use nodes::{Graph, Id, Node};
pub(crate) use passes::{CostMeter, Subgraph};
