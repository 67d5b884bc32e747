//! How long each operation takes.
//!
//! This is apart from its cost, which decides whether a config is accepted and so may never rise.

use super::{Formula, Motion, Op, Shape};

// Nanoseconds a sample on one core with AVX2. `docs/performance.md` says how near they come.
/// What takes as long as it costs: mostly a few steps of vector arithmetic.
const A_UNIT_OF_COST: f64 = 1.0;
const POWER: f64 = 40.0;
const CURVE: f64 = 6.0;
const TERRACE: f64 = 5.0;
const SLOPE_MASK: f64 = 8.0;
const MOVE_EACH_POINT: f64 = 3.0;
const DISTANCE_TO_POINT: f64 = 2.0;
const DISTANCE_TO_LINE: f64 = 25.0;
const IMAGE: f64 = 40.0;
/// For each unit of a noise's cost, on a grid and off it, and for each of the gullies'.
const NOISE_ON_GRID: f64 = 1.0;
const NOISE_OFF_GRID: f64 = 3.0;
const GULLIES: f64 = 4.0;

impl Op {
    /// For one sample, roughly. `is_on_grid` tells whether the positions that it reads are a grid.
    pub(crate) fn nanoseconds(&self, is_on_grid: bool) -> f64 {
        match self {
            Self::Formula(Formula::Power { exponent }) => power(exponent.0),
            Self::Formula(Formula::Curve(_)) => CURVE,
            Self::Formula(Formula::Terrace { .. }) => TERRACE,
            Self::Formula(Formula::SlopeMask { .. }) => SLOPE_MASK,
            Self::Move(_) if self.keeps_grid() && is_on_grid => 0.0,
            Self::Move(_) => MOVE_EACH_POINT,
            Self::Shape(Shape::Distance { points }) if points.len() == 1 => DISTANCE_TO_POINT,
            Self::Shape(Shape::Distance { .. }) => DISTANCE_TO_LINE,
            Self::Shape(Shape::Area { .. }) if is_on_grid => DISTANCE_TO_LINE,
            Self::Shape(Shape::Cone { exponent, .. }) => DISTANCE_TO_POINT + power(exponent.0),
            Self::Shape(Shape::Image { .. }) => IMAGE,
            Self::Noise(_) if is_on_grid => NOISE_ON_GRID * self.cost(),
            Self::Noise(_) => NOISE_OFF_GRID * self.cost(),
            Self::Gullies(_) => GULLIES * self.cost(),
            _ => A_UNIT_OF_COST * self.cost(),
        }
    }

    /// Whether it gives positions that are a grid, if any that it reads are.
    pub(crate) fn keeps_grid(&self) -> bool {
        matches!(
            self,
            Self::Positions | Self::Move(Motion::Shift { .. } | Motion::Scale { .. })
        )
    }
}

/// A few exponents need only products and a square root.
fn power(exponent: f32) -> f64 {
    if [1.0, 1.5, 2.0, 3.0].contains(&exponent) {
        A_UNIT_OF_COST
    } else {
        POWER
    }
}
