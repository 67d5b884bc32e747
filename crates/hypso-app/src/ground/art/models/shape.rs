//! Triangles that share one texture.

use std::f32::consts::TAU;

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
}

/// One draw's worth of a model.
pub(in crate::ground) struct Shape {
    pub(super) vertices: Vec<Vertex>,
    pub(super) indices: Vec<u32>,
    /// As sRGB, with holes where alpha is low.
    pub texture: Picture,
}

impl Shape {
    pub(super) fn new(texture: Picture) -> Self {
        Self {
            vertices: Vec::new(),
            indices: Vec::new(),
            texture,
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

    /// A tube that narrows from one end to the other, with the texture between two columns.
    pub(super) fn add_limb(&mut self, ends: [Vec3; 2], radii: [f32; 2], columns: [f32; 2]) {
        /// In metres. Thicker limbs get more sides.
        const THICK: f32 = 0.15;
        /// Limbs stand within the crown.
        const OPENNESS: f32 = 0.7;

        let sides = if radii[0] > THICK { 7 } else { 3 };
        let turn = Quat::from_rotation_arc(Vec3::Y, (ends[1] - ends[0]).normalize());
        let repeats = ends[0].distance(ends[1]) / (8.0 * radii[0]);

        let corner = |side: usize, end: usize| {
            let (sine, cosine) = (TAU * side as f32 / sides as f32).sin_cos();
            let normal = turn * vec3(cosine, 0.0, sine);
            Vertex {
                position: ends[end] + normal * radii[end],
                normal,
                uv: vec2(columns[side % 2], end as f32 * repeats),
                color: Vec3::ONE,
                openness: OPENNESS,
            }
        };
        for side in 0..sides {
            let corners = [(side, 0), (side, 1), (side + 1, 1), (side + 1, 0)];
            self.add_polygon(corners.map(|(side, end)| corner(side, end)));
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
        let colors: Vec<_> = vertices()
            .map(|vertex| vertex.color.extend(vertex.openness))
            .collect();

        let usage = RenderAssetUsages::RENDER_WORLD;
        Mesh::new(PrimitiveTopology::TriangleList, usage)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, normals)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, uvs)
            .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, colors)
            .with_inserted_indices(Indices::U32(self.indices.clone()))
    }
}
