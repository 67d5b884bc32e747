//! The part of a graph that some outputs need, in order, with buffers reused.

use std::sync::Arc;

use crate::erosion::ErodedArea;
use crate::graph::{Given, Graph, Id, Step};
use crate::positions::Positions;

/// The samples of a block, if there are few buffers.
const BLOCK: usize = 160 * 136;
/// The samples in all the buffers of one worker, if there are many.
const ALL_BUFFERS: usize = 1 << 22;

#[derive(Clone, Default)]
pub(crate) struct Buffer {
    values: Vec<f32>,
    positions: Positions,
}

/// What is the same for every step of a run.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// Features smaller than this many metres may be left out.
    pub detail: f64,
    pub eroded: &'a [Arc<ErodedArea>],
    /// See [`Given::Surface`].
    pub surface: [&'a [f32]; 3],
}

/// What one step may read.
pub(crate) struct Inputs<'a> {
    buffers: &'a [Buffer],
    slots: &'a [usize],
    pub context: Context<'a>,
}

impl Inputs<'_> {
    pub(crate) fn values(&self, input: usize) -> &[f32] {
        &self.buffers[self.slots[input]].values
    }

    pub(crate) fn positions(&self, input: usize) -> &Positions {
        &self.buffers[self.slots[input]].positions
    }
}

struct Instruction {
    step: Step,
    inputs: Vec<usize>,
    output: usize,
}

pub(crate) struct Program {
    instructions: Vec<Instruction>,
    outputs: Vec<usize>,
    buffers: usize,
}

impl Program {
    pub(crate) fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let mut last_reader = vec![None; graph.nodes.len()];
        outputs
            .iter()
            .for_each(|&output| last_reader[output] = Some(usize::MAX));
        for (id, node) in graph.nodes.iter().enumerate().rev() {
            if last_reader[id].is_some() {
                node.inputs
                    .iter()
                    .for_each(|&input| _ = last_reader[input].get_or_insert(id));
            }
        }
        let (mut instructions, mut slots, mut free, mut buffers) =
            (Vec::new(), vec![0; graph.nodes.len()], Vec::new(), 0);
        for (id, node) in graph.nodes.iter().enumerate() {
            if last_reader[id].is_none() {
                continue;
            }
            slots[id] = free.pop().unwrap_or(buffers);
            buffers = buffers.max(slots[id] + 1);
            let inputs = node.inputs.iter().map(|&input| slots[input]).collect();
            instructions.push(Instruction {
                step: node.step.clone(),
                inputs,
                output: slots[id],
            });
            let finished = node
                .inputs
                .iter()
                .filter(|&&input| last_reader[input].take_if(|reader| *reader == id).is_some());
            free.extend(finished.map(|&input| slots[input]));
        }
        Self {
            instructions,
            outputs: outputs.iter().map(|&output| slots[output]).collect(),
            buffers,
        }
    }

    pub(crate) fn outputs(&self) -> usize {
        self.outputs.len()
    }

    /// The most samples to run at once.
    pub(crate) fn block(&self) -> usize {
        (ALL_BUFFERS / self.buffers.max(1)).clamp(16, BLOCK)
    }

    /// Runs one block and returns each output's values.
    pub(crate) fn run<'a>(
        &'a self,
        buffers: &'a mut Vec<Buffer>,
        positions: &Positions,
        context: Context<'_>,
    ) -> impl Iterator<Item = &'a [f32]> + use<'a> {
        buffers.resize(buffers.len().max(self.buffers), Buffer::default());
        for instruction in &self.instructions {
            let mut out = std::mem::take(&mut buffers[instruction.output]);
            let inputs = Inputs {
                buffers,
                slots: &instruction.inputs,
                context,
            };
            match &instruction.step {
                Step::Given(Given::Positions) => {
                    out.positions.set(positions.slices(), positions.is_grid)
                }
                Step::Given(Given::Surface(part)) => {
                    context.surface[*part].clone_into(&mut out.values)
                }
                Step::Positions(kernel) => kernel(&inputs, &mut out.positions),
                Step::Values(kernel) => {
                    out.values.resize(positions.len(), 0.0);
                    kernel(&inputs, &mut out.values);
                }
            }
            buffers[instruction.output] = out;
        }
        self.outputs
            .iter()
            .map(|&slot| buffers[slot].values.as_slice())
    }
}
