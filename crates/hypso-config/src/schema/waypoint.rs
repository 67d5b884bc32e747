//! The points that a road or a river passes through.

use super::from_value::FromValue;
use super::ranges::{COORDINATE, HEIGHT};
use crate::meta::Type;
use crate::tree::Value;

pub(super) const WAYPOINTS: Type = Type::List(&Type::Waypoint(&COORDINATE, &HEIGHT), 2);

/// A point of a `Road` or a `River`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Waypoint {
    /// East and south, in metres.
    pub place: [f64; 2],
    /// In metres, if it is fixed.
    pub height: Option<f64>,
}

impl FromValue for Waypoint {
    fn from_value(value: &Value) -> Self {
        let numbers = Vec::<f64>::from_value(value);
        Self {
            place: [numbers[0], numbers[1]],
            height: numbers.get(2).copied(),
        }
    }
}
