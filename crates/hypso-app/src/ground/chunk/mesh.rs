//! A chunk's mesh, measured from its corner.
//!
//! Each vertex has the height of the parent's mesh as its first texture coordinate.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::samples::Samples;
use crate::ground::quadtree::HeightRange;

/// The triangles of a mesh with this many cells along a side: two for each cell of the ground,
/// and two for each cell's width of the skirt.
pub(in crate::ground) fn triangle_count(cells: usize) -> usize {
    2 * (cells * cells + 4 * cells)
}

/// How far the skirt of a chunk this wide hangs.
pub(super) fn skirt_depth(width: f32) -> f32 {
    width / 3.0
}

pub(super) struct MeshBuilder {
    cells: usize,
    /// In metres.
    width: f32,
    positions: Vec<Vec3>,
    parent_heights: Vec<f32>,
    indices: Vec<u16>,
}

impl MeshBuilder {
    pub(super) fn new(cells: usize, width: f32) -> Self {
        Self {
            cells,
            width,
            positions: Vec::new(),
            parent_heights: Vec::new(),
            indices: Vec::with_capacity(3 * triangle_count(cells)),
        }
    }

    pub(super) fn add_ground(&mut self, own: &Samples, parent: &Samples) {
        let samples_a_cell = own.cells / self.cells;
        let cell_width = self.width / self.cells as f32;
        let height = |samples: &Samples, column: usize, row: usize| {
            samples.height(column * samples_a_cell, row * samples_a_cell)
        };

        for row in 0..=self.cells {
            for column in 0..=self.cells {
                let east = column as f32 * cell_width;
                let south = row as f32 * cell_width;
                self.positions
                    .push(vec3(east, height(own, column, row), south));

                // Between two of the parent's vertices: on an edge, or on a cell's diagonal.
                let north_west = height(parent, column / 2, row / 2);
                let south_east = height(parent, column.div_ceil(2), row.div_ceil(2));
                self.parent_heights.push(north_west.midpoint(south_east));
            }
        }

        for row in 0..self.cells {
            for column in 0..self.cells {
                let north_west = self.vertex(column, row);
                let north_east = self.vertex(column + 1, row);
                let south_west = self.vertex(column, row + 1);
                let south_east = self.vertex(column + 1, row + 1);
                self.add_triangle([north_west, south_west, south_east]);
                self.add_triangle([north_west, south_east, north_east]);
            }
        }
    }

    /// Of the vertices so far, wherever they are in their slide to the parent.
    pub(super) fn heights(&self) -> HeightRange {
        let mut low = f32::MAX;
        let mut high = f32::MIN;
        for (position, &parent) in self.positions.iter().zip(&self.parent_heights) {
            low = low.min(position.y).min(parent);
            high = high.max(position.y).max(parent);
        }
        HeightRange { low, high }
    }

    /// A skirt hides the gaps beside a neighbour that is still from before an edit, or two levels
    /// coarser.
    pub(super) fn add_skirt(&mut self) {
        let depth = skirt_depth(self.width);
        let rim = self.rim();
        let first_hem = self.positions.len();

        for (step, &top) in rim.iter().enumerate() {
            self.positions.push(self.positions[top] - Vec3::Y * depth);
            self.parent_heights.push(self.parent_heights[top] - depth);

            let next = (step + 1) % rim.len();
            self.add_triangle([top, rim[next], first_hem + step]);
            self.add_triangle([rim[next], first_hem + next, first_hem + step]);
        }
    }

    pub(super) fn finish(self) -> Mesh {
        let heights = self.parent_heights.iter();
        let coordinates: Vec<_> = heights.map(|&height| [height, 0.0]).collect();

        let usage = RenderAssetUsages::RENDER_WORLD;
        Mesh::new(PrimitiveTopology::TriangleList, usage)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, coordinates)
            .with_inserted_indices(Indices::U16(self.indices))
    }

    /// The vertices round the ground's edge, clockwise from the north-west corner.
    fn rim(&self) -> Vec<usize> {
        let last = self.cells;
        let north = (0..last).map(|step| self.vertex(step, 0));
        let east = (0..last).map(|step| self.vertex(last, step));
        let south = (0..last).map(|step| self.vertex(last - step, last));
        let west = (0..last).map(|step| self.vertex(0, last - step));
        north.chain(east).chain(south).chain(west).collect()
    }

    fn vertex(&self, column: usize, row: usize) -> usize {
        row * (self.cells + 1) + column
    }

    fn add_triangle(&mut self, vertices: [usize; 3]) {
        self.indices.extend(vertices.map(|vertex| vertex as u16));
    }
}
