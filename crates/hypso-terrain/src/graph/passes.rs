//! Passes over a graph's nodes. None changes a bit of any result.

use super::nodes::{Graph, Id, Node};
use crate::math::{Vectors, bounded};
use crate::op::{Exact, Op, Operands};

/// Sums the cost of a graph as it grows, so that compiling can stop as soon as it is too much.
#[derive(Default)]
pub(crate) struct CostMeter {
    counted: usize,
    total: f64,
}

impl CostMeter {
    /// Of one sample, in octaves of noise.
    pub(crate) fn total(&mut self, graph: &Graph) -> f64 {
        for node in &graph.nodes()[self.counted..] {
            self.total += node.op.cost();
        }
        self.counted = graph.nodes().len();
        self.total
    }
}

/// The nodes that some outputs need, each after its inputs.
pub(crate) struct Subgraph {
    pub nodes: Vec<Node>,
    pub outputs: Vec<Id>,
}

impl Subgraph {
    /// Runs every pass.
    pub(crate) fn simplified(graph: &Graph, outputs: &[Id]) -> Self {
        let mut needed = drop_unused(graph.nodes(), outputs);
        fold_constants(&mut needed.nodes);
        drop_unused(&needed.nodes, &needed.outputs)
    }

    /// What one sample of a grid takes on one core, roughly.
    pub(crate) fn seconds(&self) -> f64 {
        let mut is_grid: Vec<bool> = Vec::new();
        let mut nanoseconds = 0.0;

        for node in &self.nodes {
            let is_on_grid = node.inputs.first().is_none_or(|&at| is_grid[at]);
            nanoseconds += node.op.nanoseconds(is_on_grid);
            is_grid.push(is_on_grid && node.op.keeps_grid());
        }
        nanoseconds / 1e9
    }
}

fn drop_unused(nodes: &[Node], outputs: &[Id]) -> Subgraph {
    let mut is_used = vec![false; nodes.len()];
    for &output in outputs {
        is_used[output] = true;
    }
    for (id, node) in nodes.iter().enumerate().rev() {
        if is_used[id] {
            for &input in &node.inputs {
                is_used[input] = true;
            }
        }
    }

    let mut kept = Vec::new();
    let mut new_ids = vec![0; nodes.len()];
    for (id, node) in nodes.iter().enumerate().filter(|&(id, _)| is_used[id]) {
        new_ids[id] = kept.len();
        let inputs = node.inputs.iter().map(|&input| new_ids[input]).collect();
        kept.push(Node {
            op: node.op.clone(),
            inputs,
        });
    }

    let outputs = outputs.iter().map(|&output| new_ids[output]).collect();
    Subgraph {
        nodes: kept,
        outputs,
    }
}

/// Replaces each formula of constants by its value, which the formula's own code computes.
fn fold_constants(nodes: &mut [Node]) {
    for id in 0..nodes.len() {
        let Op::Formula(formula) = &nodes[id].op else {
            continue;
        };
        let constant = |&input: &Id| match nodes[input].op {
            Op::Constant(Exact(value)) => Some([bounded(value)]),
            _ => None,
        };
        let Some(inputs) = nodes[id]
            .inputs
            .iter()
            .map(constant)
            .collect::<Option<Vec<_>>>()
        else {
            continue;
        };

        let mut value = [0.0];
        let operands = Operands {
            vectors: Vectors::Baseline,
            values: &|input| &inputs[input],
        };
        formula.run(operands, &mut value);
        nodes[id] = Node {
            op: Op::Constant(Exact(value[0])),
            inputs: Vec::new(),
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::op::{Formula, Shape};

    fn ramp(graph: &mut Graph, length: f64) -> Id {
        let at = graph.add(Op::Positions, &[]);
        let ramp = Shape::Ramp {
            from: Exact([0.0, 0.0]),
            to: Exact([length, 0.0]),
        };
        graph.add(Op::Shape(ramp), &[at])
    }

    #[test]
    fn operations_are_one_node_only_if_every_bit_is_the_same() {
        let mut graph = Graph::default();

        assert_eq!(ramp(&mut graph, 5.0), ramp(&mut graph, 5.0));
        assert_ne!(ramp(&mut graph, 5.0), ramp(&mut graph, 5.0_f64.next_up()));
        assert_ne!(graph.constant(0.0), graph.constant(-0.0));
    }

    #[test]
    fn constants_are_folded_and_what_no_output_needs_is_dropped() {
        let mut graph = Graph::default();
        ramp(&mut graph, 1.0);
        let terms = [graph.constant(2.0), graph.constant(3.0)];
        let five = graph.formula(Formula::Sum, &terms);
        let square = graph.formula(Formula::Product, &[five, five]);
        let slope = ramp(&mut graph, 2.0);
        let output = graph.formula(Formula::Product, &[square, slope]);

        let Subgraph { nodes, outputs } = Subgraph::simplified(&graph, &[output]);

        // The positions, 25, one ramp and the product.
        assert_eq!(nodes.len(), 4);
        let factor = nodes[outputs[0]].inputs[0];
        assert!(nodes[factor].op == Op::Constant(Exact(25.0)));
    }

    #[test]
    fn a_shared_node_costs_once() {
        let mut graph = Graph::default();
        let mut meter = CostMeter::default();

        ramp(&mut graph, 1.0);
        let one = meter.total(&graph);
        ramp(&mut graph, 1.0);
        assert_eq!(meter.total(&graph), one);

        ramp(&mut graph, 2.0);
        assert_eq!(meter.total(&graph), 2.0 * one);
    }
}
