//! Fewer triangles within an error bound: a right-triangulated irregular network.
//!
//! The grid lies in the corner of a square whose side is a power of two. That is cut into two right
//! triangles, and a triangle is halved at the middle of its long side for as long as it strays too
//! far or sticks out of the grid. Halving one triangle halves its neighbour across that side too,
//! so the mesh has no cracks.

use std::collections::HashSet;
use std::io;

use super::geometry::CancelCheck;

/// A column and a row.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    x: i64,
    y: i64,
}

fn point(x: i64, y: i64) -> Point {
    Point { x, y }
}

impl Point {
    fn minus(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }

    fn dot(self, other: Self) -> i64 {
        self.x * other.x + self.y * other.y
    }
}

/// Its long side runs from `start` to `end`, and `apex` is its right angle.
#[derive(Clone, Copy)]
struct Triangle {
    start: Point,
    end: Point,
    apex: Point,
}

impl Triangle {
    fn new(start: Point, end: Point, apex: Point) -> Self {
        Self { start, end, apex }
    }

    fn corners(self) -> [Point; 3] {
        [self.start, self.end, self.apex]
    }

    /// Of its long side.
    fn middle(self) -> Point {
        point(
            (self.start.x + self.end.x) / 2,
            (self.start.y + self.end.y) / 2,
        )
    }

    fn is_half_a_cell(self) -> bool {
        let leg = self.start.minus(self.apex);
        leg.x.abs() + leg.y.abs() == 1
    }

    /// Of the box round it: the north-west corner with `min`, and the south-east with `max`.
    fn box_corner(self, pick: impl Fn(i64, i64) -> i64) -> Point {
        let [a, b, c] = self.corners();
        point(pick(pick(a.x, b.x), c.x), pick(pick(a.y, b.y), c.y))
    }
}

/// The triangles, as indices of samples. With `keep_border`, every sample on the border is a
/// vertex, so that tiles meet.
pub(super) fn triangles(
    heights: &[f32],
    size: [usize; 2],
    max_error: f32,
    keep_border: bool,
    check_cancelled: CancelCheck<'_>,
) -> io::Result<Vec<[u32; 3]>> {
    let mut network = Network::new(heights, size, max_error);
    if keep_border {
        network.add_border();
    }

    // A triangle that was halved for its neighbour's sake may have halves that stray further than
    // it did, so this goes on until a pass adds no vertex.
    loop {
        check_cancelled()?;
        network.has_grown = false;

        let mut triangles = Vec::new();
        for half in network.halves_of_the_square() {
            network.refine(half, &mut triangles);
        }
        if !network.has_grown {
            return Ok(triangles);
        }
    }
}

/// The vertices that have been chosen so far.
struct Network<'a> {
    heights: &'a [f32],
    /// The grid's last column and row.
    last: Point,
    /// Of the square, in cells.
    side: i64,
    /// In metres.
    max_error: f32,
    /// For each sample, whether it is a vertex.
    is_vertex: Vec<bool>,
    vertices_beyond_grid: HashSet<Point>,
    has_grown: bool,
}

impl<'a> Network<'a> {
    fn new(heights: &'a [f32], [width, height]: [usize; 2], max_error: f32) -> Self {
        Self {
            heights,
            last: point(width as i64 - 1, height as i64 - 1),
            side: (width.max(height) - 1).next_power_of_two() as i64,
            max_error,
            is_vertex: vec![false; heights.len()],
            vertices_beyond_grid: HashSet::new(),
            has_grown: false,
        }
    }

    fn halves_of_the_square(&self) -> [Triangle; 2] {
        let north_west = point(0, 0);
        let north_east = point(self.side, 0);
        let south_west = point(0, self.side);
        let south_east = point(self.side, self.side);
        [
            Triangle::new(south_east, north_west, south_west),
            Triangle::new(north_west, south_east, north_east),
        ]
    }

    fn is_in_grid(&self, at: Point) -> bool {
        at.x <= self.last.x && at.y <= self.last.y
    }

    /// Of a point in the grid.
    fn index(&self, at: Point) -> usize {
        (at.y * (self.last.x + 1) + at.x) as usize
    }

    fn height(&self, at: Point) -> f32 {
        self.heights[self.index(at)]
    }

    fn has(&self, at: Point) -> bool {
        if self.is_in_grid(at) {
            self.is_vertex[self.index(at)]
        } else {
            self.vertices_beyond_grid.contains(&at)
        }
    }

    fn add_border(&mut self) {
        for x in 0..=self.last.x {
            self.add(point(x, 0));
            self.add(point(x, self.last.y));
        }
        for y in 0..=self.last.y {
            self.add(point(0, y));
            self.add(point(self.last.x, y));
        }
    }

    /// Adds a vertex, and the right angles of the two triangles that it halves.
    fn add(&mut self, at: Point) {
        // The spacing of the coarsest lattice that the point lies on.
        let step = 1 << (at.x | at.y | self.side).trailing_zeros();
        let is_square_corner = step == self.side;
        let is_in_square = (0..=self.side).contains(&at.x) && (0..=self.side).contains(&at.y);
        if is_square_corner || !is_in_square || self.has(at) {
            return;
        }

        if self.is_in_grid(at) {
            let index = self.index(at);
            self.is_vertex[index] = true;
        } else {
            self.vertices_beyond_grid.insert(at);
        }
        self.has_grown = true;

        for apex in apexes_facing(at, step) {
            self.add(apex);
        }
    }

    /// Halves a triangle until its parts fit, and puts those in `out`.
    fn refine(&mut self, triangle: Triangle, out: &mut Vec<[u32; 3]>) {
        let north_west = triangle.box_corner(i64::min);
        let is_beyond_grid = north_west.x >= self.last.x || north_west.y >= self.last.y;
        if is_beyond_grid {
            return;
        }

        if self.fits(triangle) {
            out.push(triangle.corners().map(|corner| self.index(corner) as u32));
            return;
        }

        let middle = triangle.middle();
        self.add(middle);
        self.refine(Triangle::new(triangle.apex, triangle.start, middle), out);
        self.refine(Triangle::new(triangle.end, triangle.apex, middle), out);
    }

    fn fits(&self, triangle: Triangle) -> bool {
        if !self.is_in_grid(triangle.box_corner(i64::max)) {
            return false;
        }
        triangle.is_half_a_cell() || !(self.has(triangle.middle()) || self.strays(triangle))
    }

    /// Whether any sample under the triangle is further from it than is allowed.
    fn strays(&self, triangle: Triangle) -> bool {
        let Triangle { start, end, apex } = triangle;
        let to_start = start.minus(apex);
        let to_end = end.minus(apex);
        let leg_squared = to_start.dot(to_start);

        let apex_height = self.height(apex);
        let rise_to_start = f64::from(self.height(start) - apex_height);
        let rise_to_end = f64::from(self.height(end) - apex_height);

        let north_west = triangle.box_corner(i64::min);
        let south_east = triangle.box_corner(i64::max);
        for y in north_west.y..south_east.y + 1 {
            for x in north_west.x..south_east.x + 1 {
                // How far along each leg the sample lies, from 0 to `leg_squared`.
                let sample = point(x, y);
                let u = to_start.dot(sample.minus(apex));
                let v = to_end.dot(sample.minus(apex));
                if u < 0 || v < 0 || u + v > leg_squared {
                    continue;
                }

                let rise = (u as f64 * rise_to_start + v as f64 * rise_to_end) / leg_squared as f64;
                let error = f64::from(apex_height) + rise - f64::from(self.height(sample));
                if error.abs() > f64::from(self.max_error) {
                    return true;
                }
            }
        }
        false
    }
}

/// The right angles of the two triangles whose long side has its middle here.
fn apexes_facing(Point { x, y }: Point, step: i64) -> [Point; 2] {
    let is_between_columns = x & step != 0;
    let is_between_rows = y & step != 0;

    match (is_between_columns, is_between_rows) {
        (true, false) => [point(x, y - step), point(x, y + step)],
        (false, _) => [point(x - step, y), point(x + step, y)],
        (true, true) => {
            // The middle of a square, whose diagonal runs to the middle of the square twice its
            // size. The right angles are the ends of the other diagonal.
            let larger_middle = |at: i64| (at & !(4 * step - 1)) + 2 * step;
            let end = point(larger_middle(x), larger_middle(y));
            [point(end.x, 2 * y - end.y), point(2 * x - end.x, end.y)]
        }
    }
}
