//! How river-cut a heightmap is. It shares no code with the erosion that it judges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Channels drain at least this many square metres.
const CHANNEL: f64 = 250_000.0;

#[derive(Debug)]
pub struct Landform {
    /// The share of the land that lies over a metre below where it would spill.
    pub pits: f64,
    /// Along channels, slope goes as area to the minus this power.
    pub concavity: f64,
    /// And length as area to this power.
    pub hack: f64,
    /// The share of channels that go on for eight cells in one direction.
    pub straight: f64,
}

fn neighbours(cell: usize, side: usize) -> impl Iterator<Item = usize> {
    let (x, y) = (cell % side, cell / side);
    let span = move |at: usize| at.saturating_sub(1)..(at + 2).min(side);
    span(y)
        .flat_map(move |y| span(x).map(move |x| y * side + x))
        .filter(move |&near| near != cell)
}

/// The slope of a line through the medians of twelve bins, on logarithmic axes.
fn exponent(points: &[[f64; 2]]) -> f64 {
    let points: Vec<[f64; 2]> = points.iter().map(|point| point.map(f64::ln)).collect();
    let [low, high] = [f64::min, f64::max]
        .map(|pick: fn(f64, f64) -> f64| points.iter().map(|point| point[0]).reduce(pick).unwrap());
    let mut bins = vec![Vec::new(); 12];
    points.iter().for_each(|point| {
        bins[(((point[0] - low) / (high - low) * 12.0) as usize).min(11)].push(*point)
    });
    let median = |bin: &Vec<[f64; 2]>, axis: usize| {
        let mut values: Vec<f64> = bin.iter().map(|point| point[axis]).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let medians: Vec<_> = bins
        .iter()
        .filter(|bin| bin.len() >= 20)
        .map(|bin| [median(bin, 0), median(bin, 1)])
        .collect();
    let mean =
        |of: &dyn Fn(&[f64; 2]) -> f64| medians.iter().map(of).sum::<f64>() / medians.len() as f64;
    let (x, y) = (mean(&|point| point[0]), mean(&|point| point[1]));
    mean(&|point| (point[0] - x) * (point[1] - y)) / mean(&|point| (point[0] - x).powi(2))
}

pub fn measure(heights: &[f32], spacing: f64) -> Landform {
    let side = heights.len().isqrt();
    let is_border = |cell: usize| neighbours(cell, side).count() < 8;
    // Micrometres, so that they can be ordered and a filled pit can slope by one a cell.
    let ground: Vec<i64> = heights
        .iter()
        .map(|&height| (f64::from(height) * 1e6) as i64)
        .collect();
    let mut level: Vec<Option<i64>> = (0..ground.len())
        .map(|cell| is_border(cell).then_some(ground[cell]))
        .collect();
    let mut shore: BinaryHeap<_> = (0..ground.len())
        .filter_map(|cell| Some(Reverse((level[cell]?, cell))))
        .collect();
    let mut rising = Vec::new();
    while let Some(Reverse((water, cell))) = shore.pop() {
        rising.extend((!is_border(cell)).then_some(cell));
        for near in neighbours(cell, side) {
            if level[near].is_none() {
                shore.push(Reverse((
                    *level[near].insert(ground[near].max(water + 1)),
                    near,
                )));
            }
        }
    }
    let level: Vec<i64> = level.into_iter().flatten().collect();

    let distance = |a: usize, b: usize| {
        spacing
            * if a % side == b % side || a / side == b / side {
                1.0
            } else {
                2f64.sqrt()
            }
    };
    let fall = |from: usize, to: usize| (level[from] - level[to]) as f64 / 1e6 / distance(from, to);
    let mut receiver: Vec<usize> = (0..level.len()).collect();
    let (mut area, mut length) = (
        vec![spacing * spacing; level.len()],
        vec![0f64; level.len()],
    );
    for &cell in rising.iter().rev() {
        let to = neighbours(cell, side)
            .max_by(|&a, &b| fall(cell, a).total_cmp(&fall(cell, b)))
            .unwrap();
        receiver[cell] = to;
        area[to] += area[cell];
        length[to] = length[to].max(length[cell] + distance(cell, to));
    }

    let is_channel = |&&cell: &&usize| {
        level[cell] - ground[cell] < 10_000
            && area[cell] >= CHANNEL
            && fall(cell, receiver[cell]) > 1e-4
    };
    let channels: Vec<usize> = rising.iter().filter(is_channel).copied().collect();
    let runs_straight = |&&first: &&usize| {
        let way = |cell: usize| receiver[cell].wrapping_sub(cell);
        std::iter::successors(Some(first), |&cell| Some(receiver[cell]))
            .take(8)
            .all(|cell| way(cell) == way(first))
    };
    let against_area = |of: &dyn Fn(usize) -> f64| {
        exponent(
            &channels
                .iter()
                .map(|&cell| [area[cell], of(cell)])
                .collect::<Vec<_>>(),
        )
    };
    Landform {
        pits: rising
            .iter()
            .filter(|&&cell| level[cell] - ground[cell] > 1_000_000)
            .count() as f64
            / rising.len() as f64,
        concavity: -against_area(&|cell| fall(cell, receiver[cell])),
        hack: against_area(&|cell| length[cell]),
        straight: channels.iter().filter(runs_straight).count() as f64 / channels.len() as f64,
    }
}
