//! A chunk's mesh, measured from its corner.
//!
//! A vertex's position is on the ground. In place of a normal it has its position on the parent's
//! mesh. Its texture coordinates are how far the water lifts it, at its own detail and its parent's.

use bevy::asset::RenderAssetUsages;
use bevy::mesh::{Indices, PrimitiveTopology};
use bevy::prelude::*;

use super::corners::{Corners, Place, Seams, corners};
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
    parent_positions: Vec<Vec3>,
    lifts: Vec<[f32; 2]>,
    indices: Vec<u16>,
}

impl MeshBuilder {
    pub(super) fn new(cells: usize, width: f32) -> Self {
        Self {
            cells,
            width,
            positions: Vec::new(),
            parent_positions: Vec::new(),
            lifts: Vec::new(),
            indices: Vec::with_capacity(3 * triangle_count(cells)),
        }
    }

    /// The finest keep to their grid, which their turf stands on.
    pub(super) fn add_ground(&mut self, own: &Samples, parent: &Samples, is_finest: bool) {
        // Its children meet along its middle lines.
        let seams = Seams(self.cells / 2);
        let parent = Corners::on_crests(parent, self.cells / 2, seams);
        let own = match is_finest {
            true => Corners::on_grid(own, self.cells),
            false => Corners::on_crests(own, self.cells, seams),
        };

        for corner in corners(self.cells) {
            self.positions.push(position(&own, corner));

            let [one, other] = parent.round(corner);
            let on_parent = position(&parent, one).midpoint(position(&parent, other));
            self.parent_positions.push(on_parent);
            let parent_lift = lift(&parent, one).midpoint(lift(&parent, other));
            self.lifts.push([lift(&own, corner), parent_lift]);
        }

        for row in 0..self.cells {
            for column in 0..self.cells {
                let north_west = self.vertex(column, row);
                let north_east = self.vertex(column + 1, row);
                let south_west = self.vertex(column, row + 1);
                let south_east = self.vertex(column + 1, row + 1);

                if own.splits_from_north_west(Place::new(column, row)) {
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
            let (own, parent) = (self.positions[index].y, self.parent_positions[index].y);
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
            self.parent_positions
                .push(self.parent_positions[top] - Vec3::Y * depth);
            self.lifts.push(self.lifts[top]);

            let next = (step + 1) % rim.len();
            self.add_triangle([top, rim[next], first_hem + step]);
            self.add_triangle([rim[next], first_hem + next, first_hem + step]);
        }
    }

    pub(super) fn finish(self) -> Mesh {
        let usage = RenderAssetUsages::RENDER_WORLD;
        Mesh::new(PrimitiveTopology::TriangleList, usage)
            .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, self.positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_NORMAL, self.parent_positions)
            .with_inserted_attribute(Mesh::ATTRIBUTE_UV_0, self.lifts)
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

/// On the ground, from the chunk's corner.
fn position(corners: &Corners, corner: Place) -> Vec3 {
    let sample = corners.sample(corner);
    let across = sample.as_vec2() * corners.samples.spacing;
    vec3(
        across.x,
        corners.samples.height(sample.x, sample.y),
        across.y,
    )
}

/// Up to the water's surface, unless a shore is within a cell: water would then be seen to climb
/// the triangles that lead to dry ground.
fn lift(corners: &Corners, corner: Place) -> f32 {
    let samples = corners.samples;
    let sample = corners.sample(corner);
    let at = samples.index(sample.x, sample.y);
    let depth = samples.water_depths[at];
    if depth <= 0.0 {
        return 0.0;
    }

    let [east, south] = &samples.surface.gradients;
    let cell_width = samples.spacing * corners.samples_a_cell() as f32;
    let rise_a_cell = cell_width * vec2(east[at], south[at]).length();
    depth * rise(CELLS_FROM_SHORE, depth / rise_a_cell)
}
