//! Pictures of a model from all round, which stand in for it at a distance.

use std::f32::consts::TAU;

use bevy::prelude::*;

use super::Bounds;
use super::shape::{Shape, Vertex};
use crate::ground::art::picture::{Picture, SOLID, solid};

/// The views round the model, and the rows of them from level upward, as in `objects.wgsl`.
const VIEWS_A_SIDE: usize = 4;
/// In radians, from one row to the next.
const ELEVATION_STEP: f32 = 0.44;
/// Texels along a side of one view.
const VIEW_SIDE: usize = 128;
/// In widths of a texture. A model's leaves thicken with distance, and one reading would be sparser.
const SECOND_LOOK: Vec2 = vec2(0.011, 0.017);
const SIDE: usize = VIEWS_A_SIDE * VIEW_SIDE;

pub(in crate::ground) struct Views {
    /// As sRGB, with the outline in alpha.
    pub colors: Picture,
    /// Right, up and toward the viewer, with the openness in alpha.
    pub normals: Picture,
}

impl Views {
    pub(super) fn draw(shapes: &[Shape], bounds: Bounds) -> Self {
        let mut views = Self {
            colors: Picture::filled(SIDE, [0; 4]),
            normals: Picture::filled(SIDE, [128, 160, 230, 190]),
        };

        for row in 0..VIEWS_A_SIDE {
            for column in 0..VIEWS_A_SIDE {
                let mut view = View::new([column, row], bounds, &mut views);
                for shape in shapes {
                    for triangle in shape.triangles() {
                        view.draw(triangle, &shape.textures[usize::from(triangle[0].is_bark)]);
                    }
                }
            }
        }

        views.colors.color_holes();
        views
    }
}

/// One view being drawn, with parallel rays.
struct View<'a> {
    views: &'a mut Views,
    /// Of its first texel in the pictures.
    first: usize,
    from_model: Quat,
    center: Vec3,
    half_size: Vec2,
    /// How near the viewer each texel's surface is.
    nearness: Vec<f32>,
}

impl<'a> View<'a> {
    fn new([column, row]: [usize; 2], bounds: Bounds, views: &'a mut Views) -> Self {
        let azimuth = TAU * column as f32 / VIEWS_A_SIDE as f32;
        let elevation = ELEVATION_STEP * row as f32;
        let half_height = bounds.half_height * elevation.cos() + bounds.radius * elevation.sin();

        Self {
            views,
            first: VIEW_SIDE * (row * SIDE + column),
            from_model: Quat::from_rotation_x(elevation) * Quat::from_rotation_y(-azimuth),
            center: bounds.middle * Vec3::Y,
            half_size: vec2(bounds.radius, half_height),
            nearness: vec![f32::MIN; VIEW_SIDE * VIEW_SIDE],
        }
    }

    fn draw(&mut self, corners: [Vertex; 3], texture: &Picture) {
        let seen = corners.map(|corner| self.from_model * (corner.position - self.center));
        let [a, b, c] = seen.map(|point| {
            (vec2(point.x, -point.y) / self.half_size + 1.0) * (VIEW_SIDE / 2) as f32 - 0.5
        });
        let area = (b - a).perp_dot(c - a);

        let first = a.min(b).min(c).ceil().as_uvec2();
        let last = a
            .max(b)
            .max(c)
            .as_uvec2()
            .min(UVec2::splat(VIEW_SIDE as u32 - 1));
        for row in first.y..=last.y {
            for column in first.x..=last.x {
                let [a, b, c] = [a, b, c].map(|corner| corner - uvec2(column, row).as_vec2());
                let shares = vec3(b.perp_dot(c), c.perp_dot(a), a.perp_dot(b)) / area;
                let nearness = shares.dot(Vec3::from(seen.map(|point| point.z)));

                let at = row as usize * VIEW_SIDE + column as usize;
                if shares.cmpge(Vec3::ZERO).all() && nearness > self.nearness[at] {
                    // Most of a sheet of leaves is holes, so those are found first.
                    let uv = blend_uv(&corners, shares);
                    let texels = [uv, uv + SECOND_LOOK].map(|uv| texture.at(uv));
                    if let Some(texel) = texels.into_iter().find(|texel| texel[3] >= SOLID) {
                        self.nearness[at] = nearness;
                        self.plot(at, blend_shading(&corners, shares), texel);
                    }
                }
            }
        }
    }

    fn plot(&mut self, at: usize, point: Vertex, texel: [u8; 4]) {
        // Near enough to sRGB's curve for a tint.
        let tint = point.color.map(f32::sqrt);
        let color = Vec4::from(texel.map(f32::from)).truncate() * tint;
        let normal = self.from_model * point.normal.normalize_or(Vec3::Y);
        let normal = (0.5 * normal + 0.5).extend(point.openness) * 255.0;

        let at = self.first + at / VIEW_SIDE * SIDE + at % VIEW_SIDE;
        self.views.colors.texels[at] = solid(color);
        self.views.normals.texels[at] = normal.to_array().map(|part| part as u8);
    }
}

fn blend_uv([a, b, c]: &[Vertex; 3], shares: Vec3) -> Vec2 {
    a.uv * shares.x + b.uv * shares.y + c.uv * shares.z
}

fn blend_shading([a, b, c]: &[Vertex; 3], shares: Vec3) -> Vertex {
    Vertex {
        position: mat3(a.position, b.position, c.position) * shares,
        normal: mat3(a.normal, b.normal, c.normal) * shares,
        color: mat3(a.color, b.color, c.color) * shares,
        openness: vec3(a.openness, b.openness, c.openness).dot(shares),
        ..*a
    }
}
