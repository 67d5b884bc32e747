//! The part of a graph that some outputs need, in order, with buffers reused.

use crate::graph::gates::{BY, FROM, Gates, is_shut};
use crate::graph::{Graph, Id, Subgraph};
use crate::math::{Positions, Vectors, bounded};
use crate::op::{Buffer, Context, Inputs, Op};

/// The samples of a block, if there are few buffers: a viewer's chunk with its rim fits in one.
const LARGEST_BLOCK: usize = 160 * 136;
/// The samples of a block, however many buffers there are: one vector of the widest SIMD.
const SMALLEST_BLOCK: usize = 16;
/// The samples in all the buffers of one thread, which bounds its memory.
const ALL_BUFFERS: usize = 1 << 22;

/// An operation, with the numbers of the buffers that it reads and writes.
struct Instruction {
    op: Op,
    inputs: Vec<usize>,
    output: usize,
    /// The innermost gate that can make it needless.
    behind: Option<Id>,
    /// The gates whose `from` and `by` are both known after it.
    decides: Vec<Id>,
}

pub(crate) struct Program {
    instructions: Vec<Instruction>,
    /// The buffer of each output.
    outputs: Vec<usize>,
    buffers: usize,
    vectors: Vectors,
    /// What one sample of a grid takes on one core, roughly.
    pub seconds: f64,
}

impl Program {
    pub(crate) fn new(graph: &Graph, outputs: &[Id]) -> Self {
        let subgraph = Subgraph::simplified(graph, outputs);
        let seconds = subgraph.seconds();
        let gates = Gates::of(&subgraph);
        let Subgraph { nodes, outputs } = subgraph;

        let mut is_gate = vec![false; nodes.len()];
        for &gate in gates.behind.iter().flatten() {
            is_gate[gate] = true;
        }

        // An output counts as a reader that never finishes, so its buffer is not reused.
        let mut readers_left = vec![0_usize; nodes.len()];
        for &read in nodes.iter().flat_map(|node| &node.inputs).chain(&outputs) {
            readers_left[read] += 1;
        }

        let mut instructions: Vec<Instruction> = Vec::new();
        let mut free = Vec::new();
        let mut buffers = 0;
        for (id, node) in nodes.into_iter().enumerate() {
            if is_gate[id] {
                let last = node.inputs[FROM].max(node.inputs[BY]);
                instructions[last].decides.push(id);
            }

            let output = free.pop().unwrap_or(buffers);
            buffers = buffers.max(output + 1);

            let mut inputs = Vec::new();
            for input in node.inputs {
                let buffer = instructions[input].output;
                inputs.push(buffer);
                readers_left[input] -= 1;
                if readers_left[input] == 0 {
                    free.push(buffer);
                }
            }
            instructions.push(Instruction {
                op: node.op,
                inputs,
                output,
                behind: gates.behind[id],
                decides: Vec::new(),
            });
        }

        let outputs = outputs.iter().map(|&id| instructions[id].output).collect();
        Self {
            instructions,
            outputs,
            buffers,
            vectors: graph.vectors,
            seconds,
        }
    }

    pub(super) fn ops(&self) -> impl Iterator<Item = &Op> {
        self.instructions.iter().map(|instruction| &instruction.op)
    }

    pub(super) fn output_count(&self) -> usize {
        self.outputs.len()
    }

    /// The most samples to run at once.
    pub(super) fn block_size(&self) -> usize {
        (ALL_BUFFERS / self.buffers.max(1)).clamp(SMALLEST_BLOCK, LARGEST_BLOCK)
    }

    /// Runs one block and returns each output's values, which mean nothing if the run was stopped.
    pub(super) fn run<'a>(
        &'a self,
        buffers: &'a mut Vec<Buffer>,
        block: &Positions,
        context: Context<'_>,
    ) -> impl Iterator<Item = &'a [f32]> + use<'a> {
        if buffers.len() < self.buffers {
            buffers.resize(self.buffers, Buffer::default());
        }

        let mut shut = vec![false; self.instructions.len()];
        for (id, instruction) in self.instructions.iter().enumerate() {
            if context.is_stopped() {
                break;
            }
            if self.is_needless(id, &shut) {
                continue;
            }

            let mut out = std::mem::take(&mut buffers[instruction.output]);
            let inputs = Inputs {
                block,
                buffers,
                slots: &instruction.inputs,
                context,
                vectors: self.vectors,
            };
            if shut[id] {
                let out = out.sized(block.len());
                let from = inputs.values(FROM);
                self.vectors.update(out, [from], |_, [from]| bounded(from));
            } else {
                instruction.op.run(&inputs, &mut out);
            }
            buffers[instruction.output] = out;

            for &gate in &instruction.decides {
                let values = |input: usize| &buffers[self.instructions[gate].inputs[input]].values;
                shut[gate] = !self.is_needless(gate, &shut) && is_shut(values(FROM), values(BY));
            }
        }

        self.outputs
            .iter()
            .map(|&slot| buffers[slot].values.as_slice())
    }

    fn is_needless(&self, id: Id, shut: &[bool]) -> bool {
        let behind = |&id: &Id| self.instructions[id].behind;
        std::iter::successors(behind(&id), behind).any(|gate| shut[gate])
    }
}
