//! The cheapest way over a grid, by A*.
//!
//! Each way carries the road's own height, which follows the ground no faster than the grade allows,
//! and pays for the cut or fill between the two. So a bump is cut through, and a hillside is climbed
//! at a slant. Turning costs too, which makes the slants long.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::land::Land;
use crate::placed::ground::Ground;
use crate::placed::plane::{Bounds, Place, apart, heading, turn};

/// The longest move along each axis, in cells. It gives 48 headings.
const REACH: usize = 4;
/// A cell keeps its best way for each quarter of the compass.
const SECTORS: usize = 4;
/// How far a route may stray from the box round its ends: as a share of their distance, of the
/// length that its climb needs, and in hairpin radii.
const MARGINS: [f64; 3] = [0.6, 0.15, 12.0];
/// The climb adds no more to that than this many times the distance.
const WIDEST_MARGIN: f64 = 4.0;
/// Cut or fill of this many metres, and this share of a cell, doubles the cost of a metre.
const TOLERATED: [f32; 2] = [2.0, 0.06];
/// What a metre at the full grade costs more than a level one.
const CLIMB_TOLL: f32 = 0.6;
/// A turn costs the square of its angle times this many hairpin radii.
const TURN_TOLL: f64 = 4.0;
/// In radians.
const SHARPEST_TURN: f64 = 2.9;
/// The share of the earthworks that it would take to get back to the ground which a way is charged
/// in advance, and at its end.
const DEBTS: [f32; 2] = [0.4, 2.0];

/// From one of a road's points to the next.
pub(super) struct Leg {
    pub ends: [Place; 2],
    pub heights: [f64; 2],
    /// The heading at the end of the leg before.
    pub arrival: Option<Place>,
    pub grade: f64,
    /// Of a hairpin.
    pub radius: f64,
}

struct Move {
    /// In cells of the grid.
    jump: isize,
    cells: [f32; 2],
    heading: Place,
    sector: usize,
    /// Each step ends between two cells, so far toward the second.
    steps: Vec<([isize; 2], f32)>,
    /// In metres.
    step_length: f32,
}

#[derive(Clone, Copy)]
struct Way {
    cost: f32,
    /// With what it is sure to cost yet. Settled ways have [`SETTLED`].
    outlook: f32,
    height: f32,
    last_move: u8,
    before: u32,
}

const SETTLED: f32 = -1.0;
const UNREACHED: Way = Way {
    cost: 0.0,
    outlook: f32::INFINITY,
    height: 0.0,
    last_move: 0,
    before: 0,
};

/// The corners of a leg's route, with both its ends. `None` if the work is cancelled.
pub(super) fn cheapest(leg: &Leg, ground: &mut dyn Ground) -> Option<Vec<Place>> {
    let [from, to] = leg.ends;
    let distance = apart(from, to);
    if distance < 2.0 * leg.radius {
        return Some(vec![from, to]);
    }

    let climb = (leg.heights[1] - leg.heights[0]).abs() / leg.grade;
    let margin = (MARGINS[0] * distance)
        .max((MARGINS[1] * climb).min(WIDEST_MARGIN * distance))
        .max(MARGINS[2] * leg.radius);
    let land = Land::new(Bounds::around(leg.ends).grown(margin), from, leg.radius);

    let mut search = Search::new(leg, land);
    let end = search.run(ground)?;
    Some(search.corners(end))
}

struct Search<'a> {
    leg: &'a Leg,
    land: Land,
    goal: usize,
    moves: Vec<Move>,
    /// From each move to each, and last from the leg before.
    turn_costs: Vec<Vec<f32>>,
    ways: Vec<Way>,
    open: BinaryHeap<Reverse<(u32, u32)>>,
}

impl<'a> Search<'a> {
    fn new(leg: &'a Leg, land: Land) -> Self {
        let moves = moves(&land);
        let turn_cost = |from: Option<Place>, to: &Move| {
            let angle = from.map_or(0.0, |from| turn(from, to.heading));
            if angle > SHARPEST_TURN {
                return f32::INFINITY;
            }
            (TURN_TOLL * leg.radius * angle * angle) as f32
        };
        let headings = moves.iter().map(|one| Some(one.heading));
        let turn_costs = headings
            .chain([leg.arrival])
            .map(|from| moves.iter().map(|to| turn_cost(from, to)).collect())
            .collect();

        Self {
            leg,
            goal: land.nearest(leg.ends[1]),
            ways: vec![UNREACHED; land.cells.len() * SECTORS],
            open: BinaryHeap::new(),
            land,
            moves,
            turn_costs,
        }
    }

    fn start(&self) -> usize {
        self.land.nearest(self.leg.ends[0]) * SECTORS
    }

    /// Returns the way that reaches the goal.
    fn run(&mut self, ground: &mut dyn Ground) -> Option<usize> {
        let start = self.start();
        self.ways[start] = Way {
            outlook: 0.0,
            height: self.leg.heights[0] as f32,
            last_move: self.moves.len() as u8,
            ..UNREACHED
        };
        self.open.push(Reverse((0, start as u32)));

        while let Some(Reverse((_, way))) = self.open.pop() {
            let way = way as usize;
            if std::mem::replace(&mut self.ways[way].outlook, SETTLED) == SETTLED {
                continue;
            }

            let cell = way / SECTORS;
            if cell == self.goal {
                return Some(way);
            }

            let [columns, rows] = self.land.size;
            let at = [cell % columns, cell / columns];
            if (REACH..columns - REACH).contains(&at[0]) && (REACH..rows - REACH).contains(&at[1]) {
                self.land.sample(at, REACH, ground)?;
                self.go_on(way, at);
            }
        }
        // Only ground so wild that its costs overflow has no way. The road then goes straight.
        Some(start)
    }

    /// Tries every move from the end of a way.
    fn go_on(&mut self, from: usize, at: [usize; 2]) {
        let (way, cell) = (self.ways[from], from / SECTORS);
        let spacing = self.land.spacing as f32;
        let grade = self.leg.grade as f32;
        let tolerated = TOLERATED[0] + TOLERATED[1] * spacing;
        let per_square = 1.0 / (tolerated * tolerated);
        let debt = |gap: f32| gap * gap * gap * per_square / (3.0 * grade);

        let columns = self.land.size[0];
        let to_goal = [self.goal % columns, self.goal / columns];
        let to_goal = [0, 1].map(|axis| to_goal[axis] as f32 - at[axis] as f32);

        for (number, step) in self.moves.iter().enumerate() {
            let end = cell.wrapping_add_signed(step.jump);
            let next = end * SECTORS + step.sector;
            let mut cost = way.cost + self.turn_costs[usize::from(way.last_move)][number];
            if cost >= self.ways[next].outlook {
                continue;
            }

            let rise = grade * step.step_length;
            let per_rise = CLIMB_TOLL / (rise * rise);
            let (mut height, mut gap) = (way.height, 0.0);
            for &(cells, share) in &step.steps {
                let [a, b] = cells.map(|by| self.land.cells[cell.wrapping_add_signed(by)]);
                let ground = a.height + (b.height - a.height) * share;
                let toll = a.toll + (b.toll - a.toll) * share;

                let climbed = (ground - height).max(-rise).min(rise);
                height += climbed;
                gap = (ground - height).abs();
                let effort = gap * gap * per_square + climbed * climbed * per_rise;
                cost += step.step_length * (1.0 + toll + effort);
            }

            let [east, south] = [0, 1].map(|axis| to_goal[axis] - step.cells[axis]);
            let to_climb = (self.leg.heights[1] as f32 - height).abs();
            let ahead = (spacing * (east * east + south * south).sqrt()).max(to_climb / grade);
            let owed = if end == self.goal {
                DEBTS[1] * debt(to_climb)
            } else {
                DEBTS[0] * debt(gap)
            };

            let outlook = cost + owed + ahead;
            if outlook < self.ways[next].outlook {
                self.ways[next] = Way {
                    cost,
                    outlook,
                    height,
                    last_move: number as u8,
                    before: from as u32,
                };
                self.open.push(Reverse((outlook.to_bits(), next as u32)));
            }
        }
    }

    fn corners(&self, end: usize) -> Vec<Place> {
        let mut corners = vec![self.leg.ends[1]];
        let mut way = end;
        while way != self.start() {
            way = self.ways[way].before as usize;
            corners.push(self.land.place(way / SECTORS));
        }

        corners.truncate((corners.len() - 1).max(1));
        corners.push(self.leg.ends[0]);
        corners.reverse();
        corners
    }
}

/// To each cell within reach that no nearer one lies in line with.
fn moves(land: &Land) -> Vec<Move> {
    let reach = REACH as isize;
    let cells = (-reach..=reach).flat_map(|south| (-reach..=reach).map(move |east| [east, south]));
    let is_first = |cells: &[isize; 2]| (2..=reach).all(|by| cells.iter().any(|x| x % by != 0));
    let jump = |[east, south]: [isize; 2]| south * land.size[0] as isize + east;

    let to = |cells: [isize; 2]| {
        let count = cells[0].abs().max(cells[1].abs());
        // Along one axis each step ends on a cell.
        let step = |done: isize| {
            let low = cells.map(|x| (x * done).div_euclid(count));
            let parts = cells.map(|x| (x * done).rem_euclid(count));
            let high = [0, 1].map(|axis| low[axis] + parts[axis].signum());
            let share = (parts[0] + parts[1]) as f32 / count as f32;
            ([jump(low), jump(high)], share)
        };

        let way = cells.map(|x| x as f64);
        Move {
            jump: jump(cells),
            cells: cells.map(|x| x as f32),
            heading: heading([0.0; 2], way),
            sector: usize::from(cells[0] > cells[1]) + 2 * usize::from(cells[0] > -cells[1]),
            steps: (1..=count).map(step).collect(),
            step_length: (apart([0.0; 2], way) * land.spacing / count as f64) as f32,
        }
    };
    cells.filter(is_first).map(to).collect()
}
