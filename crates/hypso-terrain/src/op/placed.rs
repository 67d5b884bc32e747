//! Reading roads, rivers, lakes and sites.

use std::ops::Range;

use super::inputs::Inputs;
use super::parameters::Exact;
use crate::cache::Fingerprint;
use crate::placed::{Task, Works};

/// Its inputs are positions, and then those of its task.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct PlacedOp {
    pub task: Task,
    /// Which of the placed layers that are on.
    pub chosen: Range<usize>,
    /// Of the last of them, and so of all before it.
    pub source: Fingerprint,
    /// Whether thin things are drawn as wide as the samples lie apart. That is for maps alone.
    pub is_map: bool,
    /// What the last of them costs. The others were counted as they came.
    pub cost: Exact<f64>,
}

impl PlacedOp {
    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let context = inputs.context;
        let others = (2..inputs.slots.len()).map(|input| inputs.values(input));

        let works = Works {
            vectors: inputs.vectors,
            task: self.task,
            things: context.placed,
            chosen: self.chosen.clone(),
            spacing: if self.is_map { context.spacing } else { 0.0 } as f32,
            inputs: &others.collect::<Vec<_>>(),
        };
        works.run(inputs.positions(0), inputs.values(1), out);
    }
}
