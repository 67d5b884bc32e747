//! The layers that are placed by clicking the ground.

use bevy::math::{DVec2, DVec3, Vec3Swizzles};
use hypso_config::{Config, Diagnostic};

use crate::studio::panels::writing::{WORKS, add_layer, line_as_ron, place_as_ron, round_length};

/// What a click makes has this share of its distance as its radius.
const CLICKED_SIZE: f64 = 0.08;
/// The height of a hill or a ridge, over how far it reaches: flanks of 30° at their steepest.
const STEEPNESS: f64 = 0.4;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum RoundKind {
    Lake,
    Site,
    Hill,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LineKind {
    Road,
    River,
    Ridge,
    Plateau,
}

/// A config with a new layer, and the path of that.
pub(super) type Placed = Result<(Config, Vec<usize>), Diagnostic>;

/// A size that suits the view, for something that is `distance` from the camera.
pub(super) fn size_at(distance: f64) -> f64 {
    round_length(CLICKED_SIZE * distance).max(1.0)
}

/// Shapes go before what is cut into the ground, and before the brush's smoothing.
pub(super) fn add_shape(config: &Config, ron: &str) -> Placed {
    add_layer(config, ron, &[WORKS, &["Blur"]].concat())
}

impl RoundKind {
    pub(super) fn place(self, config: &Config, center: DVec3, radius: f64) -> Placed {
        let circle = format!("center: {}, radius: {radius}", place_as_ron(center.xz()));

        match self {
            // A river can meet only an earlier lake at its level.
            Self::Lake => add_layer(
                config,
                &format!("Lake({circle})"),
                &["Road", "River", "Flatten"],
            ),
            Self::Site => add_layer(config, &format!("Flatten({circle})"), &["Road"]),
            Self::Hill => {
                let height = round_length(STEEPNESS * radius);
                let field = format!("Smoothstep(of: Cone({circle}))");
                add_shape(
                    config,
                    &format!(r#"Add(name: "hill", height: {height}, of: {field})"#),
                )
            }
        }
    }
}

impl LineKind {
    pub(super) fn fewest_corners(self) -> usize {
        if self == Self::Plateau { 3 } else { 2 }
    }

    /// `size` is from [`size_at`].
    pub(super) fn place(self, config: &Config, corners: &[DVec3], size: f64) -> Placed {
        let places: Vec<DVec2> = corners.iter().map(|corner| corner.xz()).collect();
        let points = format!("points: {}", line_as_ron(&places));

        match self {
            // Roads come last, so that they cross the water.
            Self::Road => add_layer(config, &format!("Road({points})"), &[]),
            Self::River => add_layer(config, &format!("River({points})"), &["Road"]),
            Self::Ridge => {
                let height = round_length(STEEPNESS * size);
                let field = format!("Path({points}, width: 0, falloff: {size})");
                add_shape(
                    config,
                    &format!(r#"Add(name: "ridge", height: {height}, of: {field})"#),
                )
            }
            Self::Plateau => {
                let highest = corners.iter().map(|it| it.y).fold(f64::MIN, f64::max);
                let height = round_length(highest + STEEPNESS * size / 2.0);
                let mask = format!("Polygon({points}, falloff: {size})");
                let layer = format!(r#"Blend(name: "plateau", height: {height}, mask: {mask})"#);
                add_shape(config, &layer)
            }
        }
    }
}
