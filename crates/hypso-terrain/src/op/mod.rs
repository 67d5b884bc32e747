//! The operations that a terrain is computed by, as plain data.
//!
//! An operation holds every parameter that its result depends on, and derives its equality and its
//! hash from them. So two that are equal give the same bits. Each family has a file, which says
//! what its members compute and cost.
//!
//! Costs are those of one sample, where an octave of 2D noise costs 1. `time` says how long
//! each really takes.

mod erosion;
mod formula;
mod inputs;
mod motion;
mod noise;
mod parameters;
mod placed;
mod rivers;
mod shape;
mod shaping;
mod strokes;
mod time;

pub(crate) use erosion::ErosionOp;
pub(crate) use formula::{Formula, Join, Operands};
pub(crate) use inputs::{Buffer, Context, Inputs, SurfacePart};
pub(crate) use motion::Motion;
pub(crate) use noise::{GulliesOp, GulliesSpec, NoiseOp, NoiseSpec};
pub(crate) use parameters::{Exact, Keyed};
pub(crate) use placed::PlacedOp;
pub(crate) use rivers::RiversOp;
pub(crate) use shape::Shape;
pub(crate) use shaping::{
    BlurLattice, BlurOp, Evaluate, Inner, Profile, Shaping, StampsOp, StrataOp, StrataUse,
};
pub(crate) use strokes::{StrokeSpec, StrokesOp};

use crate::math::bounded;

/// The cost of a little arithmetic.
const ARITHMETIC: f64 = 0.25;

/// One step on a whole block of samples. It gives either positions or values.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// The positions that the caller asks for.
    Positions,
    /// Other positions, from those of the first input.
    Move(Motion),

    /// A part of the finished surface, which the caller supplies for materials to read.
    Surface(SurfacePart),
    /// The same value everywhere.
    Constant(Exact<f32>),
    /// A value from the inputs' values at the same sample.
    Formula(Formula),
    /// A value from the positions of the one input.
    Shape(Shape),
    /// A blur, stamps, beds of rock, or a formula that goes with them.
    Shaping(Shaping),
    /// Brush strokes over a value.
    Strokes(StrokesOp),
    /// Noise at the positions of the one input.
    Noise(NoiseOp),
    /// What gullies add. It reads positions, the slopes to the east and south, and the convexity.
    Gullies(GulliesOp),
    /// What an `Erode` layer made of a value. It reads positions, and the value before.
    Erosion(ErosionOp),
    /// What the `Rivers` layer made.
    Rivers(RiversOp),
    /// What roads, rivers, lakes and sites made.
    Placed(PlacedOp),
}

impl Op {
    pub(crate) fn cost(&self) -> f64 {
        match self {
            Self::Positions | Self::Surface(_) => 0.0,
            Self::Constant(_) | Self::Formula(_) => ARITHMETIC,
            Self::Move(_) => 2.0 * ARITHMETIC,
            Self::Shape(shape) => shape.cost(),
            Self::Shaping(shaping) => shaping.cost(),
            Self::Strokes(strokes) => strokes.cost(),
            Self::Noise(noise) => noise.cost(),
            Self::Gullies(gullies) => gullies.cost(),
            Self::Erosion(erosion) => erosion.cost(),
            Self::Rivers(rivers) => rivers.cost(),
            Self::Placed(placed) => placed.cost.0,
        }
    }

    /// Computes one block.
    pub(crate) fn run(&self, inputs: &Inputs<'_>, out: &mut Buffer) {
        let samples = inputs.block.len();
        match self {
            Self::Positions => out.positions.set_each_axis(inputs.block, |_, x| x),
            Self::Move(motion) => motion.run(inputs, &mut out.positions),
            Self::Surface(part) => {
                inputs.context.surface[*part as usize].clone_into(&mut out.values)
            }
            Self::Constant(Exact(value)) => out.sized(samples).fill(bounded(*value)),
            Self::Formula(formula) => {
                let operands = Operands {
                    vectors: inputs.vectors,
                    values: &|input| inputs.values(input),
                };
                formula.run(operands, out.sized(samples));
            }
            Self::Shape(shape) => shape.run(inputs, out.sized(samples)),
            Self::Strokes(strokes) => strokes.run(inputs, out.sized(samples)),
            Self::Shaping(shaping) => shaping.run(inputs, out.sized(samples)),
            Self::Noise(noise) => noise.run(inputs, out.sized(samples)),
            Self::Gullies(gullies) => gullies.run(inputs, out.sized(samples)),
            Self::Erosion(erosion) => erosion.run(inputs, out.sized(samples)),
            Self::Rivers(rivers) => rivers.run(inputs, out.sized(samples)),
            Self::Placed(placed) => placed.run(inputs, out.sized(samples)),
        }
    }
}
