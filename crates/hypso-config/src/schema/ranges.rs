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
