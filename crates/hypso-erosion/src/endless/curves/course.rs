//! A river's course as a chain of smooth curves.
//!
//! A segment holds copies of both its ends, and whatever changes a vertex reads only that vertex
//! and its position. So segments that share a vertex still share it afterwards, in whichever tile
//! and order they are worked on, and no river can break.

use std::ops::Range;

use hypso_noise::derive_seed;

use crate::endless::lattice::filters::{least, most};
use crate::endless::lattice::grid::{Cell, Rect, floor};

/// East and south, in metres.
pub(crate) type Place = [f64; 2];

/// What lies at a cell or at the end of a river.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outlet {
    /// The sea.
    Sea,
    /// The lake with this identity.
    Lake(u64),
    /// Ground that the layer's mask leaves out.
    Outside,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub id: u64,
    pub place: Place,
    /// The way that the water runs, of length 1.
    pub heading: [f32; 2],
    /// The height of the water.
    pub surface: f32,
    /// Drained, in km².
    pub area: f32,
    /// The fall a metre.
    pub grade: f32,
    /// A mouth lies on a cell of its outlet, and never moves off it.
    pub is_mouth: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub from: Vertex,
    /// Where a tributary joins a river, this is the river's vertex with the tributary's heading.
    pub to: Vertex,
    /// The area that it drains where it ends, which for a tributary is less than its river's.
    pub end_area: f32,
    /// Where the river ends, if it does so with this segment.
    pub outlet: Option<Outlet>,
    /// Whether it builds land out into the sea.
    pub is_delta: bool,
    /// Whether it is one of the land's main valleys, which keep their heights even if they are dry.
    pub is_trunk: bool,
}

impl Segment {
    pub(crate) fn length(&self) -> f32 {
        length(offset(self.from.place, self.to.place))
    }

    /// Visits the cells of `rect` within `reach` cells of its straight line, and a few more.
    #[inline]
    pub(crate) fn each_cell(
        &self,
        rect: Rect,
        spacing: f64,
        reach: f32,
        mut visit: impl FnMut(usize, Nearest),
    ) {
        self.each_row(rect, spacing, reach, |cells, row| {
            for (step, cell) in cells.enumerate() {
                visit(cell, row.nearest(step));
            }
        });
    }

    /// The same cells a row at a time, with their indices, for loops that can be vectorised.
    #[inline(always)]
    pub(crate) fn each_row(
        &self,
        rect: Rect,
        spacing: f64,
        reach: f32,
        mut visit: impl FnMut(Range<usize>, Row),
    ) {
        let [from, to] = [self.from.place, self.to.place];
        let all = cells_near(from, to, spacing, reach);
        let near = all.overlap(&rect);
        if near.len() == 0 {
            return;
        }

        // Counted from a cell that does not depend on `rect`, so that every tile rounds alike.
        let corner = offset(from, all.first.map(|x| x as f64 * spacing));
        let spacing = spacing as f32;
        for row in near.first[1]..near.last()[1] + 1 {
            let start = rect.index([near.first[0], row]);
            let row = Row {
                line: offset(from, to),
                corner: [corner[0], corner[1] + (row - all.first[1]) as f32 * spacing],
                skipped: (near.first[0] - all.first[0]) as i32,
                spacing,
            };
            visit(start..start + near.size[0], row);
        }
    }

    /// The point of the curve at `t`, from 0 to 1, as an offset from its start, and its heading.
    ///
    /// The curve is a cubic whose handles make it a circle's arc where its two headings allow.
    pub(crate) fn curve(&self, t: f32) -> CurvePoint {
        let chord = offset(self.from.place, self.to.place);
        let along = unit(chord);
        let handle = |heading: [f32; 2]| {
            // A heading that points backward would make a loop.
            let reach = length(chord) / (1.5 * (1.0 + dot(heading, along).max(0.0)));
            heading.map(|part| part * reach)
        };
        let leave = handle(self.from.heading);
        let arrive = handle(self.to.heading);

        let s = 1.0 - t;
        let middle = [0, 1].map(|axis| chord[axis] - arrive[axis] - leave[axis]);
        let offset = [0, 1].map(|axis| {
            3.0 * s * t * (s * leave[axis] + t * (chord[axis] - arrive[axis]))
                + t * t * t * chord[axis]
        });
        let velocity = [0, 1]
            .map(|axis| s * s * leave[axis] + 2.0 * s * t * middle[axis] + t * t * arrive[axis]);
        CurvePoint {
            offset,
            heading: unit(velocity),
        }
    }

    /// The vertex halfway along the curve.
    pub(crate) fn middle(&self) -> Vertex {
        let point = self.curve(0.5);
        Vertex {
            id: derive_seed(self.from.id, self.to.id),
            place: moved(self.from.place, point.offset),
            heading: point.heading,
            surface: self.from.surface.midpoint(self.to.surface),
            area: self.from.area.midpoint(self.end_area),
            grade: self.from.grade,
            is_mouth: false,
        }
    }

    pub(crate) fn split_at(&self, middle: Vertex) -> [Self; 2] {
        let upper = Self {
            to: middle,
            end_area: middle.area,
            outlet: None,
            ..*self
        };
        [
            upper,
            Self {
                from: middle,
                ..*self
            },
        ]
    }
}

/// The valleys that cross a window.
pub(crate) struct Courses {
    pub all: Vec<Segment>,
    /// How many of them, from the first, the tile owns.
    pub owned: usize,
}

impl Courses {
    pub(crate) fn owned(&self) -> &[Segment] {
        &self.all[..self.owned]
    }
}

/// No segment that a lattice hands on is longer than this, in cells. It bounds how far a tile must
/// see.
pub(crate) const LONGEST: f32 = 2.5;

/// Adds a segment to a list, in as many parts as [`LONGEST`] asks for.
pub(crate) fn push_short(list: &mut Vec<Segment>, segment: Segment, spacing: f64) {
    if segment.length() > LONGEST * spacing as f32 {
        for half in segment.split_at(segment.middle()) {
            push_short(list, half, spacing);
        }
    } else {
        list.push(segment);
    }
}

/// The cells within `reach` cells of the box round a line.
#[inline]
pub(crate) fn cells_near(from: Place, to: Place, spacing: f64, reach: f32) -> Rect {
    let per_metre = 1.0 / spacing;
    let ends = |axis: usize| {
        let [a, b] = [from[axis] * per_metre, to[axis] * per_metre];
        if a < b { [a, b] } else { [b, a] }
    };
    let [west, east] = ends(0);
    let [north, south] = ends(1);
    Rect::around([west, north], [east, south], reach.into())
}

/// The cell that is nearest to a place.
#[inline]
pub(crate) fn nearest_cell(place: Place, spacing: f64) -> Cell {
    [
        floor(place[0] / spacing + 0.5),
        floor(place[1] / spacing + 0.5),
    ]
}

pub(crate) struct CurvePoint {
    pub offset: [f32; 2],
    pub heading: [f32; 2],
}

#[inline]
pub(crate) fn offset(from: Place, to: Place) -> [f32; 2] {
    [0, 1].map(|axis| (to[axis] - from[axis]) as f32)
}

#[inline]
pub(crate) fn moved(place: Place, by: [f32; 2]) -> Place {
    [0, 1].map(|axis| place[axis] + f64::from(by[axis]))
}

#[inline]
pub(crate) fn dot(a: [f32; 2], b: [f32; 2]) -> f32 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline]
pub(crate) fn length(vector: [f32; 2]) -> f32 {
    dot(vector, vector).sqrt()
}

/// East, if the vector has no length.
#[inline]
pub(crate) fn unit(vector: [f32; 2]) -> [f32; 2] {
    let length = length(vector);
    if length > 1e-12 {
        vector.map(|part| part / length)
    } else {
        [1.0, 0.0]
    }
}

/// A heading turned clockwise by the angle whose half has the tangent `turn`.
pub(crate) fn turned(heading: [f32; 2], turn: f32) -> [f32; 2] {
    let cos = (1.0 - turn * turn) / (1.0 + turn * turn);
    let sin = 2.0 * turn / (1.0 + turn * turn);
    [
        cos * heading[0] - sin * heading[1],
        sin * heading[0] + cos * heading[1],
    ]
}

/// The nearest point of a straight line to some place.
#[derive(Clone, Copy)]
pub(crate) struct Nearest {
    /// From 0 at the line's start to 1 at its end.
    pub along: f32,
    pub distance: f32,
}

impl Nearest {
    /// Both are offsets from the line's start.
    #[inline]
    pub(crate) fn new(line: [f32; 2], place: [f32; 2]) -> Self {
        let along = least(
            most(dot(place, line) * (1.0 / most(dot(line, line), 1e-12)), 0.0),
            1.0,
        );
        let distance = length([place[0] - line[0] * along, place[1] - line[1] * along]);
        Self { along, distance }
    }
}

/// A row of cells near a segment.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    line: [f32; 2],
    /// From the segment's start to a cell of the row, which lies so many cells before the first.
    corner: [f32; 2],
    skipped: i32,
    spacing: f32,
}

impl Row {
    /// For the cell that lies so many steps from the first.
    #[inline(always)]
    pub(crate) fn nearest(&self, step: usize) -> Nearest {
        let east = self.corner[0] + (self.skipped + step as i32) as f32 * self.spacing;
        Nearest::new(self.line, [east, self.corner[1]])
    }
}
