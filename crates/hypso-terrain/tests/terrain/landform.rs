//! How river-cut a heightmap is. It shares no code with the erosion that it judges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::SQRT_2;
use std::iter::successors;

/// Heights are in whole micrometres, so that they can be ordered and a filled pit can slope by one
/// a cell.
const METRE: i64 = 1_000_000;
/// Channels drain at least this many square metres.
const CHANNEL_AREA: f64 = 250_000.0;
/// A channel lies under less water than this when the pits are full.
const CHANNEL_FLOODING: i64 = METRE / 100;
/// And it is steeper than this, so that the logarithm of its slope means something.
const CHANNEL_SLOPE: f64 = 1e-4;
/// A channel is straight if it keeps one direction for this many cells.
const STRAIGHT_CELLS: usize = 8;

/// A power law is fitted through the medians of this many bins, so that all sizes count alike.
const BINS: usize = 12;
/// A bin with fewer points has no steady median, and is left out.
const FEWEST_IN_BIN: usize = 20;

#[derive(Debug)]
pub struct Landform {
    /// The share of the land that lies over a metre below where it would spill.
    pub pits: f64,
    /// Along channels, slope goes as area to the minus this power.
    pub concavity: f64,
    /// And length as area to this power.
    pub hack: f64,
    /// The share of channels that are straight.
    pub straight: f64,
}

pub fn measure(heights: &[f32], spacing: f64) -> Landform {
    measure_with_outlets(heights, spacing, |_| false)
}

/// Water leaves over the border, and at the cells that `is_outlet` picks.
pub fn measure_with_outlets(
    heights: &[f32],
    spacing: f64,
    is_outlet: impl Fn(usize) -> bool,
) -> Landform {
    let land = FilledLand::new(heights, spacing, is_outlet);
    let rivers = Rivers::on(&land);
    let slope = |cell: usize| land.slope(cell, rivers.receiver[cell]);

    let is_channel = |&cell: &usize| {
        land.flooding(cell) < CHANNEL_FLOODING
            && rivers.area[cell] >= CHANNEL_AREA
            && slope(cell) > CHANNEL_SLOPE
    };
    let channels: Vec<usize> = land.rising.iter().copied().filter(is_channel).collect();
    let power_of_area = |quantity: &dyn Fn(usize) -> f64| {
        let point = |&cell: &usize| Point {
            x: rivers.area[cell].ln(),
            y: quantity(cell).ln(),
        };
        fitted_slope(&bin_medians(channels.iter().map(point).collect()))
    };

    Landform {
        pits: share(&land.rising, |cell| land.flooding(cell) > METRE),
        concavity: -power_of_area(&slope),
        hack: power_of_area(&|cell| rivers.length[cell]),
        straight: share(&channels, |cell| rivers.runs_straight(cell)),
    }
}

fn share(cells: &[usize], counts: impl Fn(usize) -> bool) -> f64 {
    cells.iter().filter(|&&cell| counts(cell)).count() as f64 / cells.len() as f64
}

fn neighbours(cell: usize, side: usize) -> impl Iterator<Item = usize> {
    let span = move |at: usize| at.saturating_sub(1)..(at + 2).min(side);
    span(cell / side)
        .flat_map(move |y| span(cell % side).map(move |x| y * side + x))
        .filter(move |&near| near != cell)
}

/// A heightmap with every pit filled until it spills.
struct FilledLand {
    side: usize,
    spacing: f64,
    ground: Vec<i64>,
    /// Of the ground, or of the water over it.
    level: Vec<i64>,
    /// The cells inside the border, by level.
    rising: Vec<usize>,
}

impl FilledLand {
    fn new(heights: &[f32], spacing: f64, is_outlet: impl Fn(usize) -> bool) -> Self {
        let side = heights.len().isqrt();
        let is_border = |cell: usize| neighbours(cell, side).count() < 8 || is_outlet(cell);
        let in_micrometres = |&height: &f32| (f64::from(height) * METRE as f64) as i64;
        let ground: Vec<i64> = heights.iter().map(in_micrometres).collect();

        // Water rises from the border, and takes the lowest cell of its shore each time.
        let mut level = ground.clone();
        let mut seen: Vec<bool> = (0..ground.len()).map(is_border).collect();
        let mut shore: BinaryHeap<_> = (0..ground.len())
            .filter(|&cell| seen[cell])
            .map(|cell| Reverse((level[cell], cell)))
            .collect();
        let mut rising = Vec::new();

        while let Some(Reverse((water, cell))) = shore.pop() {
            if !is_border(cell) {
                rising.push(cell);
            }
            for near in neighbours(cell, side) {
                if !seen[near] {
                    seen[near] = true;
                    level[near] = ground[near].max(water + 1);
                    shore.push(Reverse((level[near], near)));
                }
            }
        }

        Self {
            side,
            spacing,
            ground,
            level,
            rising,
        }
    }

    /// The depth of water over a cell.
    fn flooding(&self, cell: usize) -> i64 {
        self.level[cell] - self.ground[cell]
    }

    /// Between two neighbours, in metres.
    fn distance(&self, a: usize, b: usize) -> f64 {
        let diagonal = a % self.side != b % self.side && a / self.side != b / self.side;
        self.spacing * if diagonal { SQRT_2 } else { 1.0 }
    }

    /// Positive downhill.
    fn slope(&self, from: usize, to: usize) -> f64 {
        let fall = (self.level[from] - self.level[to]) as f64 / METRE as f64;
        fall / self.distance(from, to)
    }
}

/// What follows for each cell if water takes the steepest way down.
struct Rivers {
    /// The neighbour that it drains to. A cell of the border is its own.
    receiver: Vec<usize>,
    /// What drains through it, in square metres.
    area: Vec<f64>,
    /// Of the longest stream that reaches it, in metres.
    length: Vec<f64>,
}

impl Rivers {
    fn on(land: &FilledLand) -> Self {
        let cells = land.level.len();
        let mut receiver: Vec<usize> = (0..cells).collect();
        let mut area = vec![land.spacing * land.spacing; cells];
        let mut length = vec![0f64; cells];

        for &cell in land.rising.iter().rev() {
            let below = neighbours(cell, land.side)
                .max_by(|&a, &b| land.slope(cell, a).total_cmp(&land.slope(cell, b)))
                .unwrap();
            receiver[cell] = below;
            area[below] += area[cell];
            length[below] = length[below].max(length[cell] + land.distance(cell, below));
        }

        Self {
            receiver,
            area,
            length,
        }
    }

    fn runs_straight(&self, first: usize) -> bool {
        let direction = |cell: usize| self.receiver[cell].wrapping_sub(cell);
        successors(Some(first), |&cell| Some(self.receiver[cell]))
            .take(STRAIGHT_CELLS)
            .all(|cell| direction(cell) == direction(first))
    }
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// One point for each well-filled bin along x.
fn bin_medians(points: Vec<Point>) -> Vec<Point> {
    let low = points.iter().map(|point| point.x).fold(f64::MAX, f64::min);
    let high = points.iter().map(|point| point.x).fold(f64::MIN, f64::max);

    let mut bins = vec![Vec::new(); BINS];
    for point in points {
        let bin = ((point.x - low) / (high - low) * BINS as f64) as usize;
        bins[bin.min(BINS - 1)].push(point);
    }

    bins.iter()
        .filter(|bin| bin.len() >= FEWEST_IN_BIN)
        .map(|bin| Point {
            x: median(bin.iter().map(|point| point.x).collect()),
            y: median(bin.iter().map(|point| point.y).collect()),
        })
        .collect()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Of the line of least squares.
fn fitted_slope(points: &[Point]) -> f64 {
    let mean =
        |of: &dyn Fn(&Point) -> f64| points.iter().map(of).sum::<f64>() / points.len() as f64;
    let mean_x = mean(&|point| point.x);
    let mean_y = mean(&|point| point.y);

    let covariance = mean(&|point| (point.x - mean_x) * (point.y - mean_y));
    let variance = mean(&|point| (point.x - mean_x).powi(2));
    covariance / variance
}
