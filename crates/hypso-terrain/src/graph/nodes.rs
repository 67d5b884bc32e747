//! Building a graph. Two operations that would give the same result are one node.

use std::collections::HashMap;

use crate::cache::{Fingerprint, fingerprint};
use crate::math::Vectors;
use crate::op::{Exact, Formula, Motion, Op};

/// A node's place in its graph.
pub(crate) type Id = usize;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub op: Op,
    pub inputs: Vec<Id>,
}

/// A node always comes after its inputs.
#[derive(Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// Of each node and all that feeds it.
    fingerprints: Vec<Fingerprint>,
    known: HashMap<Node, Id>,
    /// What its programs run with.
    pub vectors: Vectors,
}

impl Graph {
    pub(crate) fn new(vectors: Vectors) -> Self {
        Self {
            vectors,
            ..Self::default()
        }
    }

    pub(crate) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// Stands for these nodes' results, whatever graph they are in.
    pub(crate) fn fingerprint(&self, ids: &[Id]) -> Fingerprint {
        let each: Vec<_> = ids.iter().map(|&id| self.fingerprints[id]).collect();
        fingerprint(each)
    }

    pub(crate) fn add(&mut self, op: Op, inputs: &[Id]) -> Id {
        let node = Node {
            op,
            inputs: inputs.to_vec(),
        };
        if let Some(&id) = self.known.get(&node) {
            return id;
        }

        let id = self.nodes.len();
        self.fingerprints
            .push(fingerprint((&node.op, self.fingerprint(inputs))));
        self.known.insert(node.clone(), id);
        self.nodes.push(node);
        id
    }

    pub(crate) fn constant(&mut self, value: f64) -> Id {
        self.add(Op::Constant(Exact(value as f32)), &[])
    }

    pub(crate) fn formula(&mut self, formula: Formula, inputs: &[Id]) -> Id {
        self.add(Op::Formula(formula), inputs)
    }

    pub(crate) fn moved(&mut self, motion: Motion, at: Id) -> Id {
        self.add(Op::Move(motion), &[at])
    }

    /// `from` where `mask` is 0 or less, and `to` where it is 1 or more or there is none.
    pub(crate) fn masked(&mut self, from: Id, to: Id, mask: Option<Id>) -> Id {
        match mask {
            Some(mask) => self.formula(Formula::Mix, &[from, to, mask]),
            None => to,
        }
    }
}
