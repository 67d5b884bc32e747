//! Which cell drains into which, on one window of one lattice.

use std::f32::consts::FRAC_1_SQRT_2;

use fearless_simd::{Level, dispatch};

use super::grid::{Grid, Rect};

/// A forest: following the receivers from any cell leads to one that is its own.
pub(crate) struct Network {
    pub receivers: Grid<u32>,
    /// Every cell that drains into another, after all those that drain into it.
    downstream: Vec<u32>,
}

/// A cell, and the one that it drains into.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub cell: usize,
    pub receiver: usize,
}

/// Each inner cell's steepest way down. A cell with none, or for which `drains` is false, is its own
/// receiver.
///
/// `chance`, from 0 to 1, weighs each cell's diagonals so that on average water runs straight down
/// a slope, whichever way that faces. No diagonal counts for more than its drop, so no two cross.
pub(crate) fn steepest_descent(
    heights: &Grid,
    chance: &Grid,
    level: Level,
    drains: impl Fn(usize) -> bool,
) -> Grid<u32> {
    let mut receivers = dispatch!(level, _ => steepest_ways(heights, chance));
    for (cell, receiver) in receivers.values.iter_mut().enumerate() {
        *receiver = if drains(cell) { *receiver } else { cell as u32 };
    }
    receivers
}

#[inline(always)]
fn steepest_ways(heights: &Grid, chance: &Grid) -> Grid<u32> {
    let rect = heights.rect;
    let [width, height] = rect.size;
    let mut receivers = Grid::from_fn(rect, |cell| cell as u32);

    for row in 1..height - 1 {
        let first = row * width + 1;
        let line = |start: usize| &heights.values[start..][..width - 2];
        let starts = rect.neighbours(first);
        let neighbours: [&[f32]; 8] = std::array::from_fn(|way| line(starts[way]));
        let own = line(first);
        let chance = &chance.values[first..][..width - 2];
        let out = &mut receivers.values[first..][..width - 2];

        for x in 0..width - 2 {
            let diagonal = 1.0 / (2.0 - chance[x]);
            let mut steepest = 0.0;
            let mut start = first as u32;
            for way in 0..8 {
                let slope = (own[x] - neighbours[way][x]) * if way < 4 { 1.0 } else { diagonal };
                start = if slope > steepest {
                    starts[way] as u32
                } else {
                    start
                };
                steepest = if slope > steepest { slope } else { steepest };
            }
            out[x] = start.wrapping_add(x as u32);
        }
    }
    receivers
}

/// The `chance` at which [`steepest_descent`] is the plain steepest descent.
pub(crate) const EVEN_CHANCE: f32 = 2.0 - 1.0 / FRAC_1_SQRT_2;

impl Network {
    pub(crate) fn new(receivers: Grid<u32>) -> Self {
        // A cell counts itself, until the scan below has come to it.
        let mut waiting = vec![1_u8; receivers.values.len()];
        for &receiver in &receivers.values {
            waiting[receiver as usize] += 1;
        }

        // An end waits for itself a second time, so it is never listed.
        let mut downstream = Vec::with_capacity(waiting.len());
        for start in 0..waiting.len() {
            let mut cell = start;
            loop {
                waiting[cell] -= 1;
                if waiting[cell] > 0 {
                    break;
                }
                downstream.push(cell as u32);
                cell = receivers[cell] as usize;
            }
        }
        Self {
            receivers,
            downstream,
        }
    }

    pub(crate) fn rect(&self) -> Rect {
        self.receivers.rect
    }

    #[inline]
    pub(crate) fn receiver(&self, cell: usize) -> usize {
        self.receivers[cell] as usize
    }

    /// From the springs down. Reversed, from the outlets up.
    pub(crate) fn links(&self) -> impl DoubleEndedIterator<Item = Link> {
        self.downstream.iter().map(|&cell| Link {
            cell: cell as usize,
            receiver: self.receiver(cell as usize),
        })
    }

    /// Each cell's own amount, with that of all the cells that drain through it.
    pub(crate) fn accumulate(&self, mut amounts: Grid) -> Grid {
        for link in self.links() {
            amounts[link.receiver] += amounts[link.cell];
        }
        amounts
    }

    /// For each cell, the one at which its water stops.
    pub(crate) fn ends(&self) -> Grid<u32> {
        let mut ends = self.receivers.clone();
        for link in self.links().rev() {
            ends[link.cell] = ends[link.receiver];
        }
        ends
    }
}
