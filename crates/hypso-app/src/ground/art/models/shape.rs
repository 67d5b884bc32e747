//! Triangles that are drawn together.

use std::f32::consts::TAU;
use std::sync::Arc;

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use crate::ground::art::picture::Picture;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    /// In metres from the model's foot, with y up.
    pub position: Vec3,
    pub normal: Vec3,
    pub uv: Vec2,
    /// Linear. It multiplies the texture.
    pub color: Vec3,
    /// The share of the sky's light that reaches it.
    pub openness: f32,
    /// Whether it reads the second texture.
    pub is_bark: bool,
}

impl Vertex {
    pub(super) const PLAIN: Self = Self {
        position: Vec3::ZERO,
        normal: Vec3::Y,
        uv: Vec2::ZERO,
        color: Vec3::ONE,
        openness: 1.0,
        is_bark: false,
    };
}

/// One draw's worth of a model.
pub(in crate::ground) struct Shape {
    pub(super) vertices: Vec<Vertex>,
    pub(super) indices: Vec<u32>,
    /// As sRGB, with holes where alpha is low. Only a plant has a second, which is its bark.
    pub(super) textures: Arc<[Picture]>,
}

impl Shape {
    pub(super) fn new(textures: impl Into<Arc<[Picture]>>) -> Self {
        Self {
            vertices: Vec::new(),
            indices: Vec::new(),
            textures: textures.into(),
        }
    }

    /// The corners run round it.
    pub(super) fn add_polygon<const CORNERS: usize>(&mut self, corners: [Vertex; CORNERS]) {
        let first = self.vertices.len() as u32;
        self.vertices.extend(corners);

        for corner in 2..CORNERS as u32 {
            self.indices
                .extend([first, first + corner - 1, first + corner]);
        }
    }

    /// A tube of bark through two or more points, each with its radius.
    pub(super) fn add_limb(&mut self, points: &[(Vec3, f32)]) {
        let girth = TAU * points[points.len() / 2].1;
        let sides = (2.5 + 3.0 * girth).clamp(3.0, 8.0) as u32;
        let first = self.vertices.len() as u32;

        let mut turn = Quat::IDENTITY;
        let mut length = 0.0;
        for (at, &(middle, radius)) in points.iter().enumerate() {
            let [before, after] =
                [at.max(1) - 1, at + 1].map(|at| points[at.min(points.len() - 1)].0);
            // Turning each ring from the last keeps the tube from twisting.
            let along = (after - before).normalize_or(Vec3::Y);
            turn = Quat::from_rotation_arc((turn * Vec3::Y).normalize(), along) * turn;
            length += before.distance(middle);

            self.vertices.extend((0..=sides).map(|side| {
                let round = side as f32 / sides as f32;
                let normal = (turn * Quat::from_rotation_y(TAU * round) * Vec3::X).normalize();
                Vertex {
                    position: middle + normal * radius,
                    normal,
                    uv: vec2(round, length / (2.0 * girth)),
                    is_bark: true,
                    ..Vertex::PLAIN
                }
            }));
        }

        let ring = sides + 1;
        for joint in 0..points.len() as u32 - 1 {
            for corner in (first + joint * ring..).take(sides as usize) {
                let steps = [0, 1, ring, 1, ring + 1, ring];
                self.indices.extend(steps.map(|step| corner + step));
            }
        }
    }

    pub(super) fn triangles(&self) -> impl Iterator<Item = [Vertex; 3]> {
        let (triangles, _) = self.indices.as_chunks::<3>();
        (triangles.iter()).map(|corners| corners.map(|index| self.vertices[index as usize]))
    }

    pub(in crate::ground) fn mesh(&self) -> Mesh {
        let vertices = || self.vertices.iter();
        let positions: Vec<_> = vertices().map(|vertex| vertex.position).collect();
        let normals: Vec<_> = vertices().map(|vertex| vertex.normal).collect();
        let uvs: Vec<_> = vertices().map(|vertex| vertex.uv).collect();
        let layers: Vec<_> = vertices()
            .map(|vertex| [vertex.is_bark.into(), 0.0])
            .collect();
        let colors: Vec<_> = vertices()
            .map(|vertex| vertex.color.extend(vertex.openness))
            .collect();

        let usage = RenderAssetUsages::RENDER_WORLD;
        Mesh::new(PrimitiveTopology::TriangleList, usage)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, layers)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colors)
            .with_inserted_indices(Indices::U32(self.indices.clone()))
    }
}
