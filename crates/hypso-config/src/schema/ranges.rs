//! The ranges of numbers that many keys share.

use crate::meta::{Limits, Type};

/// A number from `min` to `max`, whose slider spans `usual`.
pub(super) const fn number(min: f64, max: f64, usual: (f64, f64)) -> Type {
    Type::Number(Limits { min, max, usual })
}

/// A whole number from `min` to `max`, whose slider spans `usual`.
pub(super) const fn whole(min: f64, max: f64, usual: (f64, f64)) -> Type {
    Type::Whole(Limits { min, max, usual })
}

/// A distance in metres that is never 0, so that it can be divided by.
pub(super) const LENGTH: Type = number(0.001, 1e9, (10.0, 50_000.0));

/// A distance in metres that may be 0.
pub(super) const WIDTH: Type = number(0.0, 1e9, (0.0, 10_000.0));

/// Metres up.
pub(super) const HEIGHT: Type = number(-1e6, 1e6, (-1000.0, 3000.0));

/// Metres from the origin, along one axis.
pub(super) const COORDINATE: Type = number(-1e12, 1e12, (-10_000.0, 10_000.0));

/// Metres east and south.
pub(super) const POSITION: Type = Type::Pair(&COORDINATE, &COORDINATE);

/// A field's value, which has no unit.
pub(super) const SCALAR: Type = number(-1e9, 1e9, (-1.0, 1.0));

/// From none to all.
pub(super) const SHARE: Type = number(0.0, 1.0, (0.0, 1.0));

/// Degrees clockwise, up to ten turns either way.
pub(super) const TURN: Type = number(-3600.0, 3600.0, (-180.0, 180.0));

/// Degrees from level.
pub(super) const STEEPNESS: Type = number(0.0, 90.0, (0.0, 90.0));

/// How far a blur reaches, in metres.
pub(super) const BLUR_RADIUS: Type = number(0.0, 1e7, (0.0, 1000.0));

/// The thickness of a bed of rock, in metres.
pub(super) const BED: Type = number(0.05, 1e5, (2.0, 200.0));

/// Degrees by which beds of rock fall.
pub(super) const DIP: Type = number(0.0, 85.0, (0.0, 45.0));

/// How far beds of rock wave, in beds.
pub(super) const FOLDING: Type = number(0.0, 100.0, (0.0, 20.0));
