//! Finding the work that a mask can make needless.
//!
//! Where a `Mix` is all its first input, the nodes that only its second needs can be left out.

use super::nodes::Id;
use super::passes::Subgraph;
use crate::op::{Formula, Op};

/// The gates of a subgraph. Each is a `Mix`, and has that node's id.
pub(crate) struct Gates {
    /// For each node, the innermost gate that all its uses lead through.
    pub behind: Vec<Option<Id>>,
}

/// The places of a `Mix`'s inputs.
pub(crate) const FROM: usize = 0;
const TO: usize = 1;
pub(crate) const BY: usize = 2;

impl Gates {
    pub(crate) fn of(Subgraph { nodes, outputs }: &Subgraph) -> Self {
        let mut gates = Self {
            behind: vec![None; nodes.len()],
        };
        let mut is_used = vec![false; nodes.len()];
        for &output in outputs {
            is_used[output] = true;
        }

        for (id, node) in nodes.iter().enumerate().rev() {
            let is_mix = node.op == Op::Formula(Formula::Mix);
            for (place, &input) in node.inputs.iter().enumerate() {
                let through = if is_mix && place == TO {
                    Some(id)
                } else {
                    gates.behind[id]
                };
                gates.behind[input] = if std::mem::replace(&mut is_used[input], true) {
                    gates.shared(gates.behind[input], through)
                } else {
                    through
                };
            }
        }
        gates
    }

    /// The innermost gate that both are, or are behind. An outer gate has the greater id.
    fn shared(&self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        let [mut a, mut b] = [a?, b?];
        while a != b {
            [a, b] = [self.behind[a.min(b)]?, a.max(b)];
        }
        Some(a)
    }
}

/// Whether a `Mix` gives the bits of `from`, whatever it mixes that with. A -0 would take a sign
/// from the other.
pub(crate) fn is_shut(from: &[f32], by: &[f32]) -> bool {
    let is_minus_zero = |value: f32| value.to_bits() == (-0.0_f32).to_bits();
    !any(by, |by| by > 0.0) && !any(from, is_minus_zero)
}

/// It stops only between chunks, so that the loop is vectorised.
fn any(values: &[f32], test: impl Fn(f32) -> bool) -> bool {
    let is_in = |chunk: &[f32]| chunk.iter().fold(false, |is, &value| is | test(value));
    values.chunks(256).any(is_in)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::Graph;
    use crate::op::SurfacePart;

    #[test]
    fn a_node_is_behind_the_innermost_gate_that_all_its_uses_lead_through() {
        let mut graph = Graph::default();
        let ground = graph.add(Op::Surface(SurfacePart::Height), &[]);
        let shared = graph.formula(Formula::Abs, &[ground]);
        let own = graph.formula(Formula::Invert, &[shared]);
        let inner = graph.masked(shared, own, Some(ground));
        let outer = graph.masked(ground, inner, Some(ground));

        let gates = Gates::of(&Subgraph::simplified(&graph, &[outer]));
        assert_eq!(
            gates.behind,
            [None, Some(outer), Some(inner), Some(outer), None]
        );

        let gates = Gates::of(&Subgraph::simplified(&graph, &[outer, own]));
        assert_eq!(gates.behind, [None, None, None, Some(outer), None]);
    }

    #[test]
    fn a_gate_is_shut_only_where_no_bit_could_change() {
        assert!(is_shut(&[1.0, 0.0], &[-3.0, 0.0]));
        assert!(!is_shut(&[1.0, 0.0], &[0.0, 1e-30]));
        assert!(!is_shut(&[1.0, -0.0], &[0.0, 0.0]));
    }
}
