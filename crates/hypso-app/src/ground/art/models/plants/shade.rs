//! How much of the sky each part of a plant sees through its foliage, and from which side.

use bevy::math::{Vec2, Vec3, vec3};

use super::GOLDEN_ANGLE;
use crate::ground::art::models::shape::Shape;

/// Along each side of the box round the plant.
const CELLS: usize = 14;
const RAYS: usize = 20;
/// The share of a sheet's area that stops light, over all the ways that it may face.
const OPACITY: f32 = 0.2;
/// Other plants hide more of the sky from a trunk.
const UNDER_NEIGHBOURS: f32 = 0.55;
/// How far a leaf's normal turns toward the light that reaches it.
const TURNING: f32 = 2.6;

/// Sets every vertex's openness, and turns the normals of the foliage outward.
pub(super) fn bake(shape: &mut Shape) {
    let foliage = Foliage::of(shape);
    let rays: [_; RAYS] = std::array::from_fn(|ray| {
        let up = 1.0 - 2.0 * (ray as f32 + 0.5) / RAYS as f32;
        let level = Vec2::from_angle(GOLDEN_ANGLE * ray as f32) * (1.0 - up * up).sqrt();
        vec3(level.x, up, level.y)
    });

    for vertex in &mut shape.vertices {
        let mut openness = 0.0;
        let mut brightest = Vec3::ZERO;
        for ray in rays {
            let clearness = foliage.clearness(vertex.position, ray) / RAYS as f32;
            // The ground gives less light than the sky. The weights' mean is 1.
            openness += clearness * (1.0 + 0.7 * ray.y);
            brightest += clearness * ray;
        }

        vertex.openness = (1.15 * openness).min(1.0);
        if vertex.is_bark {
            vertex.openness *= UNDER_NEIGHBOURS;
        } else {
            let turned = vertex.normal + TURNING * brightest / (0.15 + openness);
            vertex.normal = turned.normalize_or(Vec3::Y);
        }
    }
}

/// The share of the light that is stopped in a metre, for each cell of a box.
struct Foliage {
    corner: Vec3,
    cell: Vec3,
    thickness: Vec<f32>,
}

impl Foliage {
    fn of(shape: &Shape) -> Self {
        let places = || shape.vertices.iter().map(|vertex| vertex.position);
        let corner = places().fold(Vec3::MAX, Vec3::min);
        let mut foliage = Self {
            corner,
            cell: (places().fold(Vec3::MIN, Vec3::max) - corner) / CELLS as f32,
            thickness: vec![0.0; CELLS.pow(3)],
        };

        let volume = foliage.cell.element_product();
        for corners in shape.triangles().filter(|corners| !corners[0].is_bark) {
            let [a, b, c] = corners.map(|corner| corner.position);
            let area = (b - a).cross(c - a).length() / 2.0;
            for corner in [a, b, c] {
                if let Some(cell) = foliage.cell_at(corner.midpoint((a + b + c) / 3.0)) {
                    foliage.thickness[cell] += OPACITY * area / 3.0 / volume;
                }
            }
        }
        foliage
    }

    fn cell_at(&self, place: Vec3) -> Option<usize> {
        let cell = (place - self.corner) / self.cell;
        let is_within = cell.min_element() >= 0.0 && cell.max_element() < CELLS as f32;
        let [x, y, z] = cell.to_array().map(|part| part as usize);
        is_within.then_some((y * CELLS + z) * CELLS + x)
    }

    /// The share of the light from one way that reaches a place.
    fn clearness(&self, place: Vec3, toward: Vec3) -> f32 {
        let step = (toward / self.cell).length().recip();
        let cells = (1..).map_while(|at| self.cell_at(place + (at as f32 - 0.3) * step * toward));
        (-step * cells.map(|cell| self.thickness[cell]).sum::<f32>()).exp()
    }
}

#[cfg(test)]
mod tests {
    use super::super::Species;

    #[test]
    fn the_top_of_a_crown_is_open_and_its_heart_is_dark() {
        let [oak, ..] = Species::Oak.grow();
        let leaves = || oak.vertices.iter().filter(|vertex| !vertex.is_bark);
        let top = leaves().max_by(|a, b| a.position.y.total_cmp(&b.position.y));
        let top = top.unwrap();

        assert!(top.openness > 0.8 && top.normal.y > 0.5);
        assert!(leaves().any(|vertex| vertex.openness < 0.35));
    }
}
