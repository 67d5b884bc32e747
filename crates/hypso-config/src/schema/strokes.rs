//! What the viewer's brush writes.

use super::declare::records;
use super::ranges::{LENGTH, POSITION, SCALAR, SHARE, number};
use crate::meta::Type;

records! {
    /// One stroke of a round, soft brush. It has its full effect along the middle of a straight
    /// line, and builds up where it comes back over itself.
    Stroke {
        /// What it adds to the field.
        add: f64 = number(-1e9, 1e9, (-100.0, 100.0)).default("0"),
        /// A value that it first brings the field toward: 1 paints a mask, and 0 erases it.
        toward: Option<f64> = SCALAR.optional("1"),
        /// How much of the way to `toward` it goes.
        opacity: f64 = SHARE.default("1"),
        /// How far from its line it reaches.
        radius: f64 = LENGTH.required("200").unit("m"),
        /// The line's corners. One alone is a dab.
        points: Vec<[f64; 2]> = Type::List(&POSITION, 1).required("[(0, 0)]").unit("m"),
    }
}
