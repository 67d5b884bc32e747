//! `Blur`, the fields that tell how the ground lies, and landforms.
//!
//! A blur and a stamp read a field at positions of their own. So that field is compiled over the
//! plain positions, and becomes a program within their operation.

mod blur;
mod lie;
mod stamps;
mod strata;

use std::sync::Arc;

use hypso_config::Span;

use super::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;
use crate::op::{Inner, Op, Profile, Shaping};
use crate::program::Program;

/// Making a program from a graph of so many nodes takes as long as looking at one plain field.
const NODES_A_VISIT: usize = 50;

impl Compiler<'_> {
    /// The same field's scope over the plain positions, without what is finer than `detail`.
    fn inner_scope(&mut self, scope: Scope, detail: f64) -> Compiling<Scope> {
        if scope.moved_by.is_none() {
            return self.smoothed(scope, detail);
        }

        Ok(Scope {
            at: self.graph.add(Op::Positions, &[]),
            detail,
            ..scope
        })
    }

    fn inner(&mut self, output: Id, span: Span) -> Compiling<Inner> {
        if let Some(inner) = self.inners.get(&output) {
            return Ok(inner.clone());
        }
        self.spend(self.graph.nodes().len() / NODES_A_VISIT, span)?;

        let inner = Inner {
            source: self.graph.fingerprint(&[output]),
            program: Arc::new(Program::new(&self.graph, &[output])),
        };
        self.inners.insert(output, inner.clone());
        Ok(inner)
    }

    fn shaping(&mut self, shaping: Shaping, inputs: &[Id]) -> Id {
        self.graph.add(Op::Shaping(shaping), inputs)
    }

    fn profile(&mut self, profile: Profile, inputs: &[Id]) -> Id {
        self.shaping(Shaping::Profile(profile), inputs)
    }
}
