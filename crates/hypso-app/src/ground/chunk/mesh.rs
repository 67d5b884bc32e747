//! A chunk's mesh, measured from its corner.
//!
//! A vertex's position is on the ground. Its first texture coordinate is the height of the parent's
//! mesh, and the next pair are how far the water lifts it, at its own detail and its parent's.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::looks::rise;
use super::samples::Samples;
use crate::ground::quadtree::HeightRange;

/// Between these distances from a shore, the mesh rises from the bed to the water's surface.
const CELLS_FROM_SHORE: [f32; 2] = [0.4, 1.2];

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
    lifts: Vec<[f32; 2]>,
    indices: Vec<u16>,
}

impl MeshBuilder {
    pub(super) fn new(cells: usize, width: f32) -> Self {
        Self {
            cells,
            width,
            positions: Vec::new(),
            parent_heights: Vec::new(),
            lifts: Vec::new(),
            indices: Vec::with_capacity(3 * triangle_count(cells)),
        }
    }

    pub(super) fn add_ground(&mut self, own: &Samples, parent: &Samples) {
        let samples_a_cell = own.cells / self.cells;
        let [own, parent] = [own, parent].map(|samples| Corners {
            samples,
            samples_a_cell,
        });
        let cell_width = self.width / self.cells as f32;

        for row in 0..=self.cells {
            for column in 0..=self.cells {
                let east = column as f32 * cell_width;
                let south = row as f32 * cell_width;
                self.positions
                    .push(vec3(east, own.height([column, row]), south));

                let [one, other] = parent.round([column, row]);
                self.parent_heights
                    .push(parent.height(one).midpoint(parent.height(other)));
                let parent_lift = parent.lift(one).midpoint(parent.lift(other));
                self.lifts.push([own.lift([column, row]), parent_lift]);
            }
        }

        for row in 0..self.cells {
            for column in 0..self.cells {
                let north_west = self.vertex(column, row);
                let north_east = self.vertex(column + 1, row);
                let south_west = self.vertex(column, row + 1);
                let south_east = self.vertex(column + 1, row + 1);

                if own.splits_from_north_west([column, row]) {
                    self.add_triangle([north_west, south_west, south_east]);
                    self.add_triangle([north_west, south_east, north_east]);
                } else {
                    self.add_triangle([north_west, south_west, north_east]);
                    self.add_triangle([north_east, south_west, south_east]);
                }
            }
        }
    }

    /// Of the vertices so far, wherever they are in their slide to the parent.
    pub(super) fn heights(&self) -> HeightRange {
        let mut low = f32::MAX;
        let mut high = f32::MIN;
        for (index, [lift, parent_lift]) in self.lifts.iter().enumerate() {
            let (own, parent) = (self.positions[index].y, self.parent_heights[index]);
            low = low.min(own).min(parent);
            high = high.max(own + lift).max(parent + parent_lift);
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
            self.lifts.push(self.lifts[top]);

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
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_1, self.lifts)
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

/// Samples, as the corners of a mesh's cells. A corner or a cell is its column and row.
struct Corners<'a> {
    samples: &'a Samples,
    samples_a_cell: usize,
}

impl Corners<'_> {
    fn index(&self, corner: [usize; 2]) -> usize {
        let [column, row] = corner.map(|index| index * self.samples_a_cell);
        self.samples.index(column, row)
    }

    fn height(&self, corner: [usize; 2]) -> f32 {
        self.samples.surface.heights[self.index(corner)]
    }

    /// Up to the water's surface, unless a shore is within a cell: water would then be seen to
    /// climb the triangles that lead to dry ground.
    fn lift(&self, corner: [usize; 2]) -> f32 {
        let at = self.index(corner);
        let depth = self.samples.water_depths[at];
        if depth <= 0.0 {
            return 0.0;
        }

        let [east, south] = &self.samples.surface.gradients;
        let cell_width = self.samples.spacing * self.samples_a_cell as f32;
        let rise_a_cell = cell_width * vec2(east[at], south[at]).length();
        depth * rise(CELLS_FROM_SHORE, depth / rise_a_cell)
    }

    /// A cell is split along the diagonal that passes nearer the ground at its middle. That follows
    /// a crest, where the other would saw it.
    fn splits_from_north_west(&self, [column, row]: [usize; 2]) -> bool {
        let half = self.samples_a_cell / 2;
        let middle = self.index([column, row]) + half * (self.samples.stride() + 1);
        let miss = |one, other| {
            let on_diagonal = self.height(one).midpoint(self.height(other));
            (on_diagonal - self.samples.surface.heights[middle]).abs()
        };
        miss([column, row], [column + 1, row + 1]) <= miss([column + 1, row], [column, row + 1])
    }

    /// The two that a corner of a mesh twice as fine lies between: on an edge, or on a diagonal.
    fn round(&self, fine: [usize; 2]) -> [[usize; 2]; 2] {
        let [west, north] = fine.map(|index| index / 2);
        let [east, south] = fine.map(|index| index.div_ceil(2));

        if west == east || north == south || self.splits_from_north_west([west, north]) {
            [[west, north], [east, south]]
        } else {
            [[east, north], [west, south]]
        }
    }
}
