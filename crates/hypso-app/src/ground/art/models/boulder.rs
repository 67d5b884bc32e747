//! The built-in rock: a split block, and the pieces that have fallen from it. Lengths are in metres.

use bevy::prelude::*;

use super::shape::{Shape, Vertex};
use crate::ground::art::patterns;
use crate::ground::art::picture::Picture;
use crate::ground::art::random::Random;

/// The middle of each piece and its half sizes.
const PIECES: [[Vec3; 2]; 7] = [
    [vec3(-0.2, 0.2, 0.0), vec3(0.85, 0.85, 0.8)],
    [vec3(0.6, 0.05, 0.15), vec3(0.6, 0.66, 0.68)],
    [vec3(-0.55, -0.05, -0.62), vec3(0.6, 0.48, 0.45)],
    [vec3(-0.9, -0.05, 0.55), vec3(0.36, 0.36, 0.33)],
    [vec3(0.45, -0.05, -0.8), vec3(0.3, 0.26, 0.27)],
    [vec3(0.05, -0.05, 0.98), vec3(0.27, 0.2, 0.2)],
    [vec3(1.25, -0.05, -0.3), vec3(0.17, 0.18, 0.2)],
];
/// A piece reaches this far down, so that it meets a slope.
const ROOT_DEPTH: f32 = 1.1;
/// Of a piece, for each metre of its half height.
const CHIPS: f32 = 44.0;
/// Repeats of the texture in a metre.
const TEXTURE_DENSITY: f32 = 0.3;

/// `color` is sRGB.
pub(super) fn boulder(color: [u8; 3]) -> Shape {
    let random = &mut Random::new(4);
    let mut shape = Shape::new(texture(color));

    for [middle, size] in PIECES {
        let cuts = cuts(size, random);
        let brightness = random.between(0.85, 1.15);

        for (at, &cut) in cuts.iter().enumerate() {
            let others = cuts[..at].iter().chain(&cuts[at + 1..]);
            let outline = others.fold(wide_square(cut), |outline, &other| clip(&outline, other));
            let shade = brightness * random.between(0.92, 1.08);
            let corner = |at: usize| vertex(middle, outline[at], cut.normalize(), shade);

            for last in 2..outline.len() {
                shape.add_polygon([0, last - 1, last].map(corner));
            }
        }
    }
    shape
}

/// The faces of a crooked block with chipped edges. Each is the plane where `cut.dot(place)` is 1.
fn cuts(size: Vec3, random: &mut Random) -> Vec<Vec3> {
    let turn = Quat::from_rotation_y(random.signed());
    let mut cuts = vec![Vec3::NEG_Y / ROOT_DEPTH];

    for side in [Vec3::Y, Vec3::X, Vec3::NEG_X, Vec3::Z, Vec3::NEG_Z] {
        let leaning = turn * side + 0.25 * random.on_sphere() + 0.2 * Vec3::Y;
        cuts.push(leaning.normalize() / size / 0.88);
    }
    for _ in 0..(CHIPS * size.y) as usize {
        let outward = random.on_sphere();
        cuts.push(outward.with_y(outward.y.abs()) / size / random.between(0.88, 1.1));
    }
    cuts
}

/// In a cut's plane, and wider than any piece.
fn wide_square(cut: Vec3) -> Vec<Vec3> {
    let (across, along) = cut.normalize().any_orthonormal_pair();
    let corners = [across, along, -across, -along];
    (corners.map(|corner| cut / cut.length_squared() + 10.0 * corner)).to_vec()
}

/// What a cut leaves of an outline.
fn clip(outline: &[Vec3], cut: Vec3) -> Vec<Vec3> {
    let mut left = Vec::new();
    for (&from, &to) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let [start, end] = [from, to].map(|corner| cut.dot(corner) - 1.0);
        if start < 0.0 {
            left.push(from);
        }
        if (start < 0.0) != (end < 0.0) {
            left.push(from.lerp(to, start / (start - end)));
        }
    }
    left
}

/// `offset` is from the `middle` of its piece.
fn vertex(middle: Vec3, offset: Vec3, facing: Vec3, shade: f32) -> Vertex {
    let position = middle + offset;
    // From the side that it faces most, so that nothing stretches.
    let planes = [position.zy(), position.xz(), position.xy()];

    Vertex {
        position,
        normal: (facing + 0.45 * offset.with_y(offset.y.max(0.0)).normalize()).normalize(),
        uv: TEXTURE_DENSITY * planes[facing.abs().max_position()],
        color: Vec3::splat(shade),
        openness: (0.5 + 0.6 * position.y).clamp(0.35, 0.85),
    }
}

fn texture(color: [u8; 3]) -> Picture {
    /// How far the pattern's shade, and its relief as lit from above, change the colour.
    const CONTRAST: f32 = 0.5;

    let mut picture = patterns::rock();
    for texel in &mut picture.texels {
        let [_, slope, shade, _] = texel.map(|part| f32::from(part) / 128.0 - 1.0);
        let brightness = 1.0 + CONTRAST * (shade - 0.6 * slope);

        let [red, green, blue] = color.map(|part| (f32::from(part) * brightness) as u8);
        *texel = [red, green, blue, u8::MAX];
    }
    picture
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cut_leaves_what_is_on_the_near_side() {
        let triangle = [Vec3::ZERO, 4.0 * Vec3::X, 4.0 * Vec3::Y];

        assert_eq!(
            clip(&triangle, Vec3::X),
            [Vec3::ZERO, Vec3::X, vec3(1.0, 3.0, 0.0), 4.0 * Vec3::Y]
        );
        assert_eq!(clip(&triangle, Vec3::NEG_X), triangle);
    }

    #[test]
    fn every_piece_is_closed_and_none_reaches_far() {
        let shape = boulder([128; 3]);
        // The areas of a closed surface cancel, as vectors.
        let area =
            |[a, b, c]: [Vertex; 3]| (b.position - a.position).cross(c.position - a.position);

        assert!(shape.triangles().map(area).sum::<Vec3>().length() < 1e-3);
        assert!(shape.vertices.iter().all(|it| it.position.length() < 2.5));
    }
}
