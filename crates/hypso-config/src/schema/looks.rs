//! How the sky is drawn, and a material close up.

use super::declare::{choice, records};
use super::ranges::number;
use crate::meta::Type;

choice!(LOOK = Look: Grass, Rock, Scree, Sand, Snow, Road, Soil);

/// A built-in pattern for the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Look {
    /// Blades in tufts.
    Grass,
    /// Crags and cracks.
    Rock,
    /// Broken stones.
    Scree,
    /// Ripples.
    Sand,
    /// Drifts.
    Snow,
    /// Packed gravel.
    Road,
    /// Clods and small stones.
    Soil,
}

choice!(SKY = Sky: Fair, Clear, Space);

/// What is over the terrain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sky {
    /// Blue, with a few clouds.
    Fair,
    /// Blue.
    Clear,
    /// Black, with no haze and no dusk.
    Space,
}

records! {
    /// Pictures that the viewer repeats over a material. Exports use the material's `color`.
    Texture {
        /// A picture that tiles, relative to the config.
        color: String = Type::Text.required(r#""moss.png""#).path(),
        /// Its normal map, in which green points up the picture.
        normals: Option<String> = Type::Text.optional(r#""moss_normal.png""#).path(),
        /// The width of ground that one tile covers.
        size: f64 = number(0.01, 1e5, (0.5, 20.0)).default("4").unit("m"),
    }
}
