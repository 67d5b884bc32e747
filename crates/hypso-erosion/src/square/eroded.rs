//! What the caller gets.

use crate::map::Map;

/// The water depth of dry land away from any shore.
pub const DRY: f32 = -2.0;

/// The eroded land, on the grid of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Eroded {
    /// The heights, in metres.
    pub heights: Map,
    /// The area that drains through each sample, in square metres.
    pub flow: Map,
    /// The thickness of sediment, in metres.
    pub deposits: Map,
    /// The depth of lakes and rivers, in metres. Along their shores it is negative: the way down
    /// to the water.
    pub water: Map,
}
