//! The built-in rocks: blocks with worn edges, and the pieces that have fallen from them. Lengths
//! are in metres.

use std::sync::Arc;

use bevy::prelude::*;

use super::FORMS;
use super::shape::{Shape, Vertex};
use crate::ground::art::ball::Ball;
use crate::ground::art::patterns::weathered_rock;
use crate::ground::art::picture::Picture;
use crate::ground::art::random::Random;

/// The middles and half sizes of each form's large pieces: a split block, a dome, a slab and a heap.
const PIECES: [&[[Vec3; 2]]; FORMS] = [
    &[
        [vec3(-0.3, 0.1, 0.0), vec3(0.8, 1.0, 0.85)],
        [vec3(0.62, 0.0, 0.15), vec3(0.55, 0.68, 0.7)],
    ],
    &[[vec3(0.0, 0.0, 0.0), vec3(1.15, 0.9, 0.9)]],
    &[
        [vec3(0.0, -0.05, 0.0), vec3(1.3, 0.6, 0.9)],
        [vec3(-0.35, 0.1, -0.3), vec3(0.8, 0.66, 0.6)],
    ],
    &[
        [vec3(0.2, 0.1, -0.3), vec3(0.72, 0.8, 0.62)],
        [vec3(-0.6, 0.0, 0.1), vec3(0.62, 0.55, 0.55)],
        [vec3(0.4, -0.05, 0.55), vec3(0.55, 0.45, 0.48)],
    ],
];
/// The small pieces round each.
const FRAGMENTS: usize = 4;
/// A piece's lower half is drawn out by this factor, so that it meets a slope.
const ROOTING: f32 = 1.5;
/// The flat faces of a piece, and how sharply they meet.
const FACES: usize = 22;
const SHARPNESS: i32 = 44;
/// Repeats of the texture in a metre.
const TEXTURE_DENSITY: f32 = 0.5;
/// Linear factors on the stone's colour.
const MOSS: Vec3 = vec3(0.62, 0.8, 0.36);

/// `color` is sRGB.
pub(super) fn boulders(color: [u8; 3], is_mossy: bool) -> [Shape; FORMS] {
    let textures: Arc<[Picture]> = [weathered_rock(color, is_mossy)].into();
    let random = &mut Random::new(4);

    PIECES.map(|large| {
        let mut pieces = large.to_vec();
        pieces.extend((0..FRAGMENTS).map(|_| {
            let level = random.on_circle() * random.between(1.0, 1.4);
            let size = random.between(0.1, 0.3) * (1.0 + 0.25 * random.on_sphere());
            [vec3(level.x, -0.03, level.y), size]
        }));

        let mut shape = Shape::new(textures.clone());
        for &piece in &pieces {
            add_piece(&mut shape, piece, random);
        }
        for vertex in &mut shape.vertices {
            weather(vertex, &pieces, is_mossy);
        }
        shape
    })
}

fn add_piece(shape: &mut Shape, [middle, size]: [Vec3; 2], random: &mut Random) {
    let ball = Ball::new((5.0 * size.max_element()) as u32);

    // Each is the plane where `face.dot(place)` is 1.
    let faces = [(); FACES].map(|()| random.on_sphere() / random.between(0.66, 1.0));
    let tilt = Quat::from_scaled_axis(0.3 * random.on_sphere());
    let color = Vec3::splat(random.between(0.88, 1.12));

    let vertex = |&direction: &Vec3| {
        let (place, normal) = on_faces(direction, &faces);
        let offset = tilt * (place * size);
        Vertex {
            position: middle + offset.with_y(offset.y.min(ROOTING * offset.y)),
            normal: (tilt * (normal / size)).normalize(),
            color,
            ..Vertex::PLAIN
        }
    };
    let vertices: Vec<_> = ball.corners.iter().map(vertex).collect();

    for triangle in ball.indices.as_chunks::<3>().0 {
        let corners = triangle.map(|index| vertices[index]);
        // From the side that it faces most, so that nothing stretches.
        let facing: Vec3 = corners.iter().map(|corner| corner.normal).sum();
        shape.add_polygon(corners.map(|corner| {
            let place = corner.position * TEXTURE_DENSITY * vec3(1.0, -1.0, 1.0);
            let uv = [place.zy(), place.xz(), place.xy()][facing.abs().max_position()];
            Vertex { uv, ..corner }
        }));
    }
}

/// Where a direction from the middle meets the faces, whose edges are rounded, and the normal there.
fn on_faces(direction: Vec3, faces: &[Vec3]) -> (Vec3, Vec3) {
    /// A ball a little wider than the faces closes any gap between them.
    const BALL: f32 = 0.88;

    let mut sum = 0.0;
    let mut normal = Vec3::ZERO;
    for &face in faces.iter().chain(&[BALL * direction]) {
        let nearness = face.dot(direction).max(0.0);
        sum += nearness.powi(SHARPNESS);
        normal += nearness.powi(SHARPNESS - 1) * face;
    }
    let distance = sum.powf(-1.0 / SHARPNESS as f32);
    (distance * direction, normal.normalize())
}

/// It is darker by the ground and between the pieces, and there moss grows.
fn weather(vertex: &mut Vertex, pieces: &[[Vec3; 2]], is_mossy: bool) {
    let before = vertex.position + 0.3 * vertex.normal;
    let cover = |&[middle, size]: &[Vec3; 2]| (1.25 - ((before - middle) / size).length()).max(0.0);
    let shelter: f32 = pieces.iter().map(cover).sum();
    vertex.openness = (0.42 + 0.75 * vertex.position.y - shelter).clamp(0.2, 0.82);

    let dampness = (0.75 - vertex.openness + 0.35 * vertex.normal.y.max(0.0) - 0.1).clamp(0.0, 0.7);
    vertex.color *= Vec3::ONE.lerp(MOSS, f32::from(is_mossy) * dampness);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cube_keeps_its_faces_and_loses_its_corners() {
        let cube = [Vec3::AXES, Vec3::AXES.map(|axis| -axis)].concat();
        let cube: Vec<_> = cube.into_iter().map(|face| 2.0 * face).collect();

        let (place, normal) = on_faces(vec3(0.2, 1.0, 0.0).normalize(), &cube);
        assert!(place.abs_diff_eq(vec3(0.1, 0.5, 0.0), 1e-4));
        assert!(normal.abs_diff_eq(Vec3::Y, 1e-4));
        assert!(on_faces(Vec3::ONE.normalize(), &cube).0.y < 0.49);
    }

    #[test]
    fn every_piece_is_closed_and_none_reaches_far() {
        // The areas of a closed surface cancel, as vectors.
        let area =
            |[a, b, c]: [Vertex; 3]| (b.position - a.position).cross(c.position - a.position);

        for shape in boulders([128; 3], true) {
            assert!(shape.triangles().map(area).sum::<Vec3>().length() < 1e-3);
            assert!(shape.vertices.iter().all(|it| it.position.length() < 2.5));
        }
    }
}
