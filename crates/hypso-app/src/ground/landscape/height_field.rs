//! Heights in the form that physics engines take.

use bevy::math::{DVec2, DVec3};
use hypso_terrain::Window;

use super::Landscape;

/// A square of exact heights, for a height-field collider.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct HeightField {
    /// Its middle in the world, at height 0: where the collider goes.
    pub center: DVec3,
    /// From its first sample to its last, in metres.
    pub width: f64,
    /// In metres, as `heights[east][south]`, from the north-west corner.
    pub heights: Vec<Vec<f32>>,
}

impl Landscape {
    /// The ground round a place (east, south): `cells` along a side, each `spacing` metres wide.
    ///
    /// Samples lie on multiples of the spacing, so fields agree to the bit where they meet or
    /// overlap. It waits as [`Self::height`] does.
    pub fn height_field(&self, round: DVec2, spacing: f64, cells: usize) -> HeightField {
        let half = cells as f64 / 2.0;
        let first = (round / spacing - half).round();
        let side = cells + 1;
        let window = Window::new([0.0; 2], spacing, [side; 2])
            .part(first.as_i64vec2().to_array(), [side; 2]);

        let mut rows = vec![0.0; side * side];
        self.0.sampler().heights(&window, &mut rows);
        let column = |east: usize| rows[east..].iter().step_by(side).copied().collect();

        let center = (first + half) * spacing;
        HeightField {
            center: DVec3::new(center.x, 0.0, center.y),
            width: cells as f64 * spacing,
            heights: (0..side).map(column).collect(),
        }
    }
}
