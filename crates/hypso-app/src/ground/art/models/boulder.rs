//! The built-in rock: a ball with flat faces cut from it.

use bevy::mesh::{SphereKind, SphereMeshBuilder};
use bevy::prelude::*;

use super::shape::{Shape, Vertex};
use crate::ground::art::patterns;
use crate::ground::art::picture::Picture;
use crate::ground::art::random::Random;

/// In metres, before it is cut.
const RADII: Vec3 = vec3(1.35, 1.0, 1.05);
/// In metres: most of its lower half is in the ground.
const CENTER_HEIGHT: f32 = 0.2;
const CUTS: usize = 26;
/// Repeats of the texture in a metre.
const TEXTURE_DENSITY: f32 = 0.3;

/// `color` is sRGB.
pub(super) fn boulder(color: [u8; 3]) -> Shape {
    let random = &mut Random::new(4);
    let cuts: Vec<_> = (0..CUTS)
        .map(|_| random.on_sphere() / random.between(0.62, 0.92))
        .collect();
    let carve = |direction: Vec3| {
        let beyond = cuts.iter().map(|cut| cut.dot(direction));
        RADII * direction / beyond.fold(1.0, f32::max) + CENTER_HEIGHT * Vec3::Y
    };

    let ball = SphereMeshBuilder::new(1.0, SphereKind::Ico { subdivisions: 4 }).build();
    let mut shape = Shape::new(texture(color));
    for triangle in ball.triangles().expect("a sphere is made of them") {
        shape.add_polygon(face(triangle.vertices.map(carve)));
    }
    shape
}

fn face(corners: [Vec3; 3]) -> [Vertex; 3] {
    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    let normal = normal.normalize();

    corners.map(|position| {
        // From the side that it faces most, so that nothing stretches.
        let planes = [position.zy(), position.xz(), position.xy()];
        Vertex {
            position,
            normal: (normal + 0.6 * position.normalize()).normalize(),
            uv: TEXTURE_DENSITY * planes[normal.abs().max_position()],
            color: Vec3::ONE,
            openness: (0.25 + 0.9 * position.y).clamp(0.1, 0.9),
        }
    })
}

fn texture(color: [u8; 3]) -> Picture {
    /// How far the pattern's shade, and its relief as lit from above, change the colour.
    const CONTRAST: f32 = 0.4;

    let mut picture = patterns::rock();
    for texel in &mut picture.texels {
        let [_, slope, shade, _] = texel.map(|part| f32::from(part) / 128.0 - 1.0);
        let brightness = 1.0 + CONTRAST * (shade - 0.6 * slope);

        let [red, green, blue] = color.map(|part| (f32::from(part) * brightness) as u8);
        *texel = [red, green, blue, u8::MAX];
    }
    picture
}
