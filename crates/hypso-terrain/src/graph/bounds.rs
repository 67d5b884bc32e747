//! The values that a node can take, as far as can be told without sampling it.

use super::nodes::{Graph, Id, Node};
use crate::math::{LARGEST, Vectors};
use crate::op::{Formula, Op, Operands, Shape};

/// Every value lies within these, but for rounding. They serve only for warnings.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Bounds {
    pub low: f32,
    pub high: f32,
}

impl Bounds {
    const ANY: Self = Self::new(-LARGEST, LARGEST);
    const SHARE: Self = Self::new(0.0, 1.0);

    const fn new(low: f32, high: f32) -> Self {
        Self { low, high }
    }

    pub(crate) fn is_level(self) -> bool {
        self.low == self.high
    }

    /// The least by which any value differs from `value`.
    pub(crate) fn gap_to(self, value: f32) -> f32 {
        (self.low - value).max(value - self.high).max(0.0)
    }
}

/// The bounds of a graph's nodes, which keep up as it grows.
#[derive(Default)]
pub(crate) struct BoundsTable(Vec<Bounds>);

impl BoundsTable {
    pub(crate) fn of(&mut self, graph: &Graph, id: Id) -> Bounds {
        while self.0.len() <= id {
            let bounds = self.of_node(&graph.nodes()[self.0.len()]);
            self.0.push(bounds);
        }
        self.0[id]
    }

    fn of_node(&self, node: &Node) -> Bounds {
        match &node.op {
            Op::Constant(value) => Bounds::new(value.0, value.0),
            Op::Noise(_) => Bounds::new(-1.0, 1.0),
            Op::Shape(Shape::Cone { .. } | Shape::Ramp { .. }) => Bounds::SHARE,
            Op::Shape(Shape::Distance { .. }) => Bounds::new(0.0, LARGEST),
            Op::Formula(formula) => {
                let inputs: Vec<_> = node.inputs.iter().map(|&input| self.0[input]).collect();
                of_formula(formula, &inputs)
            }
            _ => Bounds::ANY,
        }
    }
}

fn of_formula(formula: &Formula, inputs: &[Bounds]) -> Bounds {
    match formula {
        Formula::Sum
        | Formula::Product
        | Formula::Min
        | Formula::Max
        | Formula::Mix
        | Formula::Invert
        | Formula::Power { .. }
        | Formula::Clamp { .. }
        | Formula::Remap { .. }
        | Formula::Smoothstep { .. }
        | Formula::Near { .. }
        | Formula::Terrace { .. }
        | Formula::Join { .. } => at_corners(formula, inputs),

        Formula::Abs => Bounds::new(inputs[0].gap_to(0.0), at_corners(formula, inputs).high),
        Formula::SlopeMask { .. } => Bounds::SHARE,
        _ => Bounds::ANY,
    }
}

/// For a formula that goes one way in each input while the others stay: its extremes are where
/// each input is at one of its own.
fn at_corners(formula: &Formula, inputs: &[Bounds]) -> Bounds {
    const MOST_CORNERS: usize = 8;

    let ends = |(input, bounds): (usize, &Bounds)| -> [f32; MOST_CORNERS] {
        std::array::from_fn(|corner| [bounds.low, bounds.high][corner >> input & 1])
    };
    let corners: Vec<_> = inputs.iter().enumerate().map(ends).collect();

    let mut values = [0.0; MOST_CORNERS];
    let operands = Operands {
        vectors: Vectors::default(),
        values: &|input| &corners[input],
    };
    formula.run(operands, &mut values);
    Bounds {
        low: values.into_iter().fold(LARGEST, f32::min),
        high: values.into_iter().fold(-LARGEST, f32::max),
    }
}
