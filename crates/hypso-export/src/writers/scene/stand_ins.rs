//! Plain models of the built-in objects, to be swapped for the game's own.
//!
//! Each reaches under the ground, as an engine's terrain is straight between samples and objects
//! stand at the exact height.

use std::f32::consts::TAU;

use hypso_terrain::{Model, Scatter, Terrain};

use super::model::Part;

const SIDES: u32 = 7;
/// Every other corner of a ring is drawn in by this share, so that nothing looks turned on a lathe.
const RAGGEDNESS: f32 = 0.14;

/// A part that is round about the vertical.
struct Shape {
    name: &'static str,
    color: [u8; 3],
    /// Radii and heights in metres, from the bottom up.
    outline: &'static [[f32; 2]],
}

pub(super) struct StandIn {
    /// In its file's name.
    pub name: &'static str,
    shapes: &'static [Shape],
}

const TRUNK: Shape = Shape {
    name: "bark",
    color: [82, 62, 46],
    outline: &[[0.45, -2.0], [0.25, 5.0]],
};

static CONIFER: StandIn = StandIn {
    name: "conifer",
    shapes: &[
        TRUNK,
        Shape {
            name: "needles",
            color: [40, 72, 44],
            outline: &[
                [0.0, 3.0],
                [3.8, 2.5],
                [1.7, 8.0],
                [2.9, 7.5],
                [0.9, 12.5],
                [1.9, 12.0],
                [0.0, 18.0],
            ],
        },
    ],
};

static BROADLEAF: StandIn = StandIn {
    name: "broadleaf",
    shapes: &[
        TRUNK,
        Shape {
            name: "leaves",
            color: [70, 106, 46],
            outline: &[
                [0.0, 3.5],
                [3.6, 4.5],
                [5.2, 7.5],
                [4.6, 10.5],
                [2.6, 13.0],
                [0.0, 14.0],
            ],
        },
    ],
};

static PALM: StandIn = StandIn {
    name: "palm",
    shapes: &[
        Shape {
            outline: &[[0.3, -2.0], [0.15, 12.0]],
            ..TRUNK
        },
        Shape {
            name: "fronds",
            color: [84, 116, 50],
            outline: &[[0.0, 11.5], [4.2, 10.5], [2.6, 13.0], [0.0, 13.5]],
        },
    ],
};

static SHRUB: StandIn = StandIn {
    name: "shrub",
    shapes: &[Shape {
        name: "twigs",
        color: [84, 104, 54],
        outline: &[[0.5, -0.8], [1.3, 0.5], [1.0, 1.3], [0.0, 1.8]],
    }],
};

static ROCK: StandIn = StandIn {
    name: "rock",
    shapes: &[Shape {
        name: "stone",
        color: [122, 117, 110],
        outline: &[[0.8, -1.0], [1.3, 0.2], [0.8, 1.1], [0.0, 1.4]],
    }],
};

impl StandIn {
    pub(super) fn of(scatter: &Scatter) -> &'static Self {
        match scatter.likeness {
            Model::Conifer => &CONIFER,
            Model::Palm => &PALM,
            Model::Shrub => &SHRUB,
            Model::Rock => &ROCK,
            _ => &BROADLEAF,
        }
    }

    /// Each that a terrain needs, once.
    pub(super) fn all_for(terrain: &Terrain) -> Vec<&'static Self> {
        let mut all: Vec<_> = terrain.scatters().iter().map(Self::of).collect();
        all.sort_by_key(|stand_in| stand_in.name);
        all.dedup_by_key(|stand_in| stand_in.name);
        all
    }

    pub(super) fn parts(&self) -> Vec<Part> {
        self.shapes.iter().map(Shape::part).collect()
    }
}

impl Shape {
    fn part(&self) -> Part {
        let mut part = Part {
            name: self.name,
            color: self.color,
            roughness: 1.0,
            ..Part::default()
        };

        for (ring, &[low, high]) in (0..).zip(self.outline.array_windows()) {
            for side in 0..SIDES {
                let next = (side + 1) % SIDES;
                let [a, b] = [side, next].map(|side| corner(low, ring, side));
                let [d, c] = [side, next].map(|side| corner(high, ring + 1, side));
                add_facet(&mut part, [a, b, c]);
                add_facet(&mut part, [a, c, d]);
            }
        }
        part
    }
}

/// Sides are counted counter-clockwise from above.
fn corner([radius, height]: [f32; 2], ring: u32, side: u32) -> [f32; 3] {
    let radius = radius * (1.0 - RAGGEDNESS * ((ring + side) % 2) as f32);
    let (sine, cosine) = libm::sincosf(TAU * side as f32 / SIDES as f32);
    [radius * cosine, height, -radius * sine]
}

/// A flat triangle. One with no area, as at a tip, is left out.
fn add_facet(part: &mut Part, corners: [[f32; 3]; 3]) {
    let edge = |to: usize| [0, 1, 2].map(|axis| corners[to][axis] - corners[0][axis]);
    let [u, v] = [edge(1), edge(2)];
    let cross = [[1, 2], [2, 0], [0, 1]].map(|[i, j]| u[i] * v[j] - u[j] * v[i]);
    let length = cross.iter().map(|part| part * part).sum::<f32>().sqrt();

    if length > 0.0 {
        let normal = cross.map(|part| part / length);
        let vertices = corners.map(|corner| part.add_vertex(corner, normal));
        part.add_polygon(&vertices);
    }
}
