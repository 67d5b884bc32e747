//! The computation as a graph of steps on whole blocks. Two steps that would give the same result are one node.

use std::collections::HashMap;
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use crate::positions::Positions;
use crate::program::Inputs;

pub(crate) type Id = usize;
/// Stands for a step and all that feeds it, from one compilation to the next.
pub(crate) type Fingerprint = u128;

/// What the caller of a program supplies.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Given {
    Positions,
    /// The finished height and its two derivatives, which materials read.
    Surface(usize),
}

type Kernel<Out> = Arc<dyn Fn(&Inputs<'_>, &mut Out) + Send + Sync>;

#[derive(Clone)]
pub(crate) enum Step {
    Given(Given),
    Values(Kernel<[f32]>),
    Positions(Kernel<Positions>),
}

impl Step {
    pub(crate) fn values(kernel: impl Fn(&Inputs<'_>, &mut [f32]) + Send + Sync + 'static) -> Self {
        Self::Values(Arc::new(kernel))
    }
}

pub(crate) struct Node {
    pub step: Step,
    pub inputs: Vec<Id>,
    pub fingerprint: Fingerprint,
}

/// No value grows beyond this, so none becomes infinite or NaN.
const LARGEST: f32 = 1e9;
/// The cost of arithmetic on one sample, where an octave of noise costs 1.
const ARITHMETIC: f64 = 0.25;

/// A node always comes after its inputs.
#[derive(Default)]
pub(crate) struct Graph {
    pub nodes: Vec<Node>,
    known: HashMap<Fingerprint, Id>,
    /// Of one sample, in octaves of noise.
    pub cost: f64,
}

pub(crate) fn fingerprint(of: impl Hash) -> Fingerprint {
    let mut hasher = DefaultHasher::new();
    of.hash(&mut hasher);
    let low = hasher.finish();
    hasher.write_u8(1);
    u128::from(hasher.finish()) << 64 | u128::from(low)
}

impl Graph {
    /// `name` must tell this step from every other that could have the same inputs.
    pub(crate) fn add(
        &mut self,
        name: impl fmt::Debug,
        inputs: &[Id],
        cost: f64,
        step: Step,
    ) -> Id {
        let sources: Vec<_> = inputs
            .iter()
            .map(|&input| self.nodes[input].fingerprint)
            .collect();
        let fingerprint = fingerprint((format!("{name:?}"), sources));
        *self.known.entry(fingerprint).or_insert_with(|| {
            self.cost += cost;
            self.nodes.push(Node {
                step,
                inputs: inputs.to_vec(),
                fingerprint,
            });
            self.nodes.len() - 1
        })
    }

    pub(crate) fn given(&mut self, given: Given) -> Id {
        self.add(given, &[], 0.0, Step::Given(given))
    }

    pub(crate) fn constant(&mut self, value: f64) -> Id {
        self.map(("constant", value), [], move |[]| value as f32)
    }

    /// A value from the inputs' values at the same sample.
    pub(crate) fn map<const N: usize>(
        &mut self,
        name: impl fmt::Debug,
        inputs: [Id; N],
        value: impl Fn([f32; N]) -> f32 + Send + Sync + 'static,
    ) -> Id {
        let kernel = move |inputs: &Inputs<'_>, out: &mut [f32]| {
            let inputs: [&[f32]; N] =
                std::array::from_fn(|input| &inputs.values(input)[..out.len()]);
            for (i, out) in out.iter_mut().enumerate() {
                *out =
                    value(std::array::from_fn(|input| inputs[input][i])).clamp(-LARGEST, LARGEST);
            }
        };
        self.add(name, &inputs, ARITHMETIC, Step::values(kernel))
    }

    /// A value from the position.
    pub(crate) fn place(
        &mut self,
        name: impl fmt::Debug,
        at: Id,
        cost: f64,
        value: impl Fn(f64, f64) -> f32 + Send + Sync + 'static,
    ) -> Id {
        let kernel = move |inputs: &Inputs<'_>, out: &mut [f32]| {
            inputs
                .positions(0)
                .for_each(|i, x, z| out[i] = value(x, z).clamp(-LARGEST, LARGEST));
        };
        self.add(name, &[at], cost, Step::values(kernel))
    }

    /// Positions from those of the first input.
    pub(crate) fn moved(
        &mut self,
        name: impl fmt::Debug,
        inputs: &[Id],
        kernel: impl Fn(&Inputs<'_>, &mut Positions) + Send + Sync + 'static,
    ) -> Id {
        self.add(
            name,
            inputs,
            2.0 * ARITHMETIC,
            Step::Positions(Arc::new(kernel)),
        )
    }

    /// Positions whose every axis depends on that axis alone.
    pub(crate) fn moved_by_axis(
        &mut self,
        name: impl fmt::Debug,
        at: Id,
        moved: impl Fn(usize, f64) -> f64 + Send + Sync + 'static,
    ) -> Id {
        self.moved(name, &[at], move |inputs, out| {
            let from = inputs.positions(0);
            out.set_each_axis(from.slices(), from.is_grid, &moved);
        })
    }

    /// `from` where `by` is 0 or less, and `to` where it is 1 or more.
    pub(crate) fn mix(&mut self, from: Id, to: Id, by: Id) -> Id {
        self.map("mix", [from, to, by], |[from, to, by]| {
            let by = by.clamp(0.0, 1.0);
            if by < 1.0 {
                from + (to - from) * by
            } else {
                to
            }
        })
    }
}
