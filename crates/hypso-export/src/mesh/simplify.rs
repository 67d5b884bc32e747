//! Fewer triangles within an error bound: a right-triangulated irregular network.
//!
//! The grid lies in the corner of a square whose side is a power of two. That is cut into two right triangles, and a
//! triangle is halved at the middle of its long side for as long as it strays too far or sticks out of the grid.
//! Halving one triangle halves its neighbour across that side too, so the mesh has no cracks.

use std::collections::HashSet;
use std::io;

type Point = [i64; 2];
/// The two ends of the long side, and then the right angle.
type Triangle = [Point; 3];

struct Network<'a> {
    heights: &'a [f32],
    /// The last column and row.
    last: Point,
    side: i64,
    bound: f32,
    /// The vertices in use, within the grid and beyond it.
    inside: Vec<bool>,
    outside: HashSet<Point>,
    changed: bool,
}

/// With `keep_border`, every sample on the border is a vertex, so that tiles meet.
pub(super) fn triangles(
    heights: &[f32],
    [width, height]: [usize; 2],
    bound: f32,
    keep_border: bool,
    go_on: &dyn Fn() -> io::Result<()>,
) -> io::Result<Vec<[u32; 3]>> {
    let (last, side) = (
        [width as i64 - 1, height as i64 - 1],
        (width.max(height) - 1).next_power_of_two() as i64,
    );
    let mut network = Network {
        heights,
        last,
        side,
        bound,
        inside: vec![false; heights.len()],
        outside: HashSet::new(),
        changed: false,
    };
    if keep_border {
        (0..=last[0])
            .flat_map(|x| [[x, 0], [x, last[1]]])
            .for_each(|point| network.add(point));
        (0..=last[1])
            .flat_map(|y| [[0, y], [last[0], y]])
            .for_each(|point| network.add(point));
    }
    // A triangle that was halved for its neighbour's sake may have halves that stray further than it did.
    loop {
        go_on()?;
        let mut triangles = Vec::new();
        network.changed = false;
        network.refine([[side, side], [0, 0], [0, side]], &mut triangles);
        network.refine([[0, 0], [side, side], [side, 0]], &mut triangles);
        if !network.changed {
            return Ok(triangles);
        }
    }
}

impl Network<'_> {
    fn index(&self, [x, y]: Point) -> Option<usize> {
        (x <= self.last[0] && y <= self.last[1]).then(|| (y * (self.last[0] + 1) + x) as usize)
    }

    fn has(&self, point: Point) -> bool {
        self.index(point)
            .map_or_else(|| self.outside.contains(&point), |index| self.inside[index])
    }

    /// Adds a vertex, and the right angles of the two triangles that it halves.
    fn add(&mut self, point: Point) {
        let [x, y] = point;
        let step = 1 << (x | y | self.side).trailing_zeros();
        if step == self.side
            || point.iter().any(|at| !(0..=self.side).contains(at))
            || self.has(point)
        {
            return;
        }
        match self.index(point) {
            Some(index) => self.inside[index] = true,
            None => _ = self.outside.insert(point),
        }
        self.changed = true;
        let right_angles = match (x & step != 0, y & step != 0) {
            (true, false) => [[x, y - step], [x, y + step]],
            (false, _) => [[x - step, y], [x + step, y]],
            (true, true) => {
                // The middle of a square, whose diagonal runs to the middle of the square twice its size.
                let [cx, cy] = point.map(|at| (at & !(4 * step - 1)) + 2 * step);
                [[cx, 2 * y - cy], [2 * x - cx, cy]]
            }
        };
        right_angles.into_iter().for_each(|point| self.add(point));
    }

    fn refine(&mut self, triangle: Triangle, out: &mut Vec<[u32; 3]>) {
        if (0..2).any(|axis| {
            triangle
                .iter()
                .all(|corner| corner[axis] >= self.last[axis])
        }) {
            return;
        }
        let [a, b, c] = triangle;
        let middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
        let is_smallest = (a[0] - c[0]).abs() + (a[1] - c[1]).abs() == 1;
        if let [Some(i), Some(j), Some(k)] = triangle.map(|corner| self.index(corner))
            && (is_smallest
                || !(self.has(middle)
                    || self.strays(triangle, [i, j, k].map(|index| self.heights[index]))))
        {
            return out.push([i, j, k].map(|index| index as u32));
        }
        self.add(middle);
        self.refine([c, a, middle], out);
        self.refine([b, c, middle], out);
    }

    /// Whether any sample under the triangle is further from it than the bound.
    fn strays(&self, triangle: Triangle, heights: [f32; 3]) -> bool {
        let [a, b, c] = triangle;
        let legs = [a, b].map(|end| [end[0] - c[0], end[1] - c[1]]);
        let squared = legs[0][0].pow(2) + legs[0][1].pow(2);
        let [xs, ys] = [0, 1]
            .map(|axis| a[axis].min(b[axis]).min(c[axis])..=a[axis].max(b[axis]).max(c[axis]));
        let [to_a, to_b, base] =
            [heights[0] - heights[2], heights[1] - heights[2], heights[2]].map(f64::from);
        ys.flat_map(|y| xs.clone().map(move |x| [x, y]))
            .any(|[x, y]| {
                let [u, v] = legs.map(|leg| leg[0] * (x - c[0]) + leg[1] * (y - c[1]));
                let error = || {
                    base + (u as f64 * to_a + v as f64 * to_b) / squared as f64
                        - f64::from(self.heights[(y * (self.last[0] + 1) + x) as usize])
                };
                u >= 0 && v >= 0 && u + v <= squared && error().abs() > f64::from(self.bound)
            })
    }
}
