//! Values that follow from other values at the same sample.

use super::parameters::{Exact, Keyed};
use crate::math::curves::{hold, mix, raise, slope_mask, smooth_max, smoothstep, terrace, within};
use crate::math::{Spline, Vectors, bounded};

/// A function of its inputs, which each variant's comment names in order. Where there is no
/// comment, it has one input and means what the config's field of that name means.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Formula {
    /// Two terms.
    Sum,
    /// Two factors.
    Product,
    /// Two values.
    Min,
    /// Two values.
    Max,
    /// From, to, and how far between them.
    Mix,

    Abs,
    Invert,
    Power {
        exponent: Exact<f32>,
    },
    Clamp {
        min: Exact<f32>,
        max: Exact<f32>,
    },
    /// A value, which gives `to + (value - from) * scale`.
    Remap {
        from: Exact<f64>,
        to: Exact<f64>,
        scale: Exact<f64>,
    },
    Smoothstep {
        from: Exact<f64>,
        to: Exact<f64>,
    },
    Curve(Keyed<CurveSpec, Spline>),
    /// A distance. The result is 1 within `reach`, and 0 from `falloff` further on.
    Near {
        reach: Exact<f64>,
        falloff: Exact<f64>,
    },

    /// The height so far, and a field that is first multiplied by `metres`.
    Join {
        join: Join,
        metres: Exact<f32>,
    },
    /// The height so far.
    Terrace {
        step: Exact<f64>,
        offset: Exact<f64>,
        sharpness: Exact<f64>,
    },

    /// The height that `Rivers` left, the height after the later layers, and how far the one may
    /// move toward the other.
    Hold,

    /// The heights at a triangle's west and east corners. The result is their difference, scaled.
    EastSlope {
        scale: Exact<f32>,
    },
    /// The heights at a triangle's north, west and east corners.
    SouthSlope {
        scale: Exact<f32>,
    },
    /// The heights at a triangle's three corners and its middle. The result is within -1..1.
    Convexity {
        scale: Exact<f32>,
    },
    /// The slopes to the east and to the south. `from` and `to` are in degrees.
    SlopeMask {
        from: Exact<f64>,
        to: Exact<f64>,
    },
}

/// How a layer joins the height so far with a height of its own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Join {
    Add,
    Multiply,
    Replace,
    SmoothMax { smoothing: Exact<f32> },
    SmoothMin { smoothing: Exact<f32> },
}

#[derive(PartialEq, Eq, Hash)]
pub(crate) struct CurveSpec {
    points: Vec<Exact<[f64; 2]>>,
    extends: bool,
}

/// What a formula reads.
#[derive(Clone, Copy)]
pub(crate) struct Operands<'a, 'b> {
    pub vectors: Vectors,
    /// Gives the values of an input, by its number.
    pub values: &'a dyn Fn(usize) -> &'b [f32],
}

impl Formula {
    /// A [`Spline`]. The error is an input that is given twice.
    pub(crate) fn curve(points: &[[f64; 2]], extends: bool) -> Result<Self, f64> {
        let spec = CurveSpec {
            points: points.iter().copied().map(Exact).collect(),
            extends,
        };
        let spline = Keyed::make(spec, |spec| {
            let points = spec.points.iter().map(|point| point.0).collect();
            Spline::new(points, spec.extends)
        })?;
        Ok(Self::Curve(spline))
    }

    pub(crate) fn run(&self, inputs: Operands<'_, '_>, out: &mut [f32]) {
        match *self {
            Self::Sum => each(inputs, out, |[a, b]| a + b),
            Self::Product => each(inputs, out, |[a, b]| a * b),
            Self::Min => each(inputs, out, |[a, b]| if a < b { a } else { b }),
            Self::Max => each(inputs, out, |[a, b]| if a > b { a } else { b }),
            Self::Mix => each(inputs, out, |[from, to, by]| mix(from, to, by)),

            Self::Abs => each(inputs, out, |[value]| value.abs()),
            Self::Invert => each(inputs, out, |[value]| 1.0 - value),
            Self::Power { exponent } => {
                out.copy_from_slice((inputs.values)(0));
                raise(inputs.vectors, out, exponent.0);
            }
            Self::Clamp { min, max } => {
                each(inputs, out, move |[value]| within(value, min.0, max.0))
            }
            Self::Remap { from, to, scale } => each(inputs, out, move |[value]| {
                (to.0 + (f64::from(value) - from.0) * scale.0) as f32
            }),
            Self::Smoothstep { from, to } => {
                let step = smoothstep(from.0, to.0);
                each(inputs, out, move |[value]| step(value));
            }
            Self::Curve(ref curve) => curve.value().fill(inputs.vectors, (inputs.values)(0), out),
            Self::Near { reach, falloff } => {
                let step = smoothstep(-reach.0 - falloff.0, -reach.0);
                each(inputs, out, move |[distance]| step(-distance));
            }

            Self::Join { join, metres } => join.run(metres.0, inputs, out),
            Self::Terrace {
                step,
                offset,
                sharpness,
            } => {
                let cut = terrace(step.0, offset.0, sharpness.0);
                each(inputs, out, move |[height]| cut(height));
            }

            Self::Hold => each(inputs, out, |[held, later, leeway]| {
                hold(held, later, leeway)
            }),

            Self::EastSlope { scale } => {
                each(inputs, out, move |[west, east]| (east - west) * scale.0)
            }
            Self::SouthSlope { scale } => each(inputs, out, move |[north, west, east]| {
                ((west - north) + (east - north)) * scale.0
            }),
            Self::Convexity { scale } => each(inputs, out, move |[a, b, c, middle]| {
                let bulge = ((middle - a) + (middle - b) + (middle - c)) * scale.0;
                bulge / (1.0 + bulge * bulge).sqrt()
            }),
            Self::SlopeMask { from, to } => each(inputs, out, slope_mask(from.0, to.0)),
        }
    }
}

impl Join {
    fn run(self, metres: f32, inputs: Operands<'_, '_>, out: &mut [f32]) {
        match self {
            Self::Add => each(inputs, out, joined(metres, |height, term| height + term)),
            Self::Multiply => each(
                inputs,
                out,
                joined(metres, |height, factor| height * factor),
            ),
            Self::Replace => each(inputs, out, joined(metres, |_, target| target)),
            Self::SmoothMax { smoothing } => {
                let raise = move |height, floor| smooth_max(height, floor, smoothing.0);
                each(inputs, out, joined(metres, raise));
            }
            Self::SmoothMin { smoothing } => {
                let lower = move |height: f32, top: f32| -smooth_max(-height, -top, smoothing.0);
                each(inputs, out, joined(metres, lower));
            }
        }
    }
}

fn joined(metres: f32, join: impl Fn(f32, f32) -> f32) -> impl Fn([f32; 2]) -> f32 {
    // Adding 0 turns -0 into 0.
    move |[height, field]| join(height, metres * field) + 0.0
}

/// Applies `formula` at each sample.
fn each<const N: usize>(
    inputs: Operands<'_, '_>,
    out: &mut [f32],
    formula: impl Fn([f32; N]) -> f32,
) {
    inputs.vectors.update(
        out,
        std::array::from_fn(inputs.values),
        #[inline(always)]
        move |_, values| bounded(formula(values)),
    );
}
