//! Where the water goes.

use std::hint::black_box;

use hypso_noise::derive_seed;
use rayon::prelude::*;

use crate::map::Map;
use crate::neighbours::{LENGTHS, neighbour, offsets, opposite};
use crate::queue::HeightQueue;

/// The bits that hold one of the eight steps.
const STEP_BITS: u8 = 7;
/// In place of a step: water leaves the land here.
const OUTLET: u8 = 8;
/// In place of a step: the flood has not come here yet. Nothing else has the top bit.
const UNSEEN: u8 = 0x80;
/// Cells between looks at whether to go on: some milliseconds of work.
const CELLS_PER_CHECK: usize = 1 << 18;

/// Added to a random byte to weigh a step, so that weights differ by about 11 times at most.
const LEAST_WEIGHT: i32 = 25;
/// A weighted fall of no more than this many metres counts as level.
const LEAST_PULL: f32 = 1e-9;

/// A tree of flow from every cell to an outlet.
pub(super) struct Drainage {
    side: usize,
    /// Every cell that is no outlet, each after its receiver.
    order: Vec<u32>,
    /// For each cell, the step to its receiver, or [`OUTLET`].
    steps: Vec<u8>,
}

/// One cell's way out.
pub(super) struct Link {
    pub cell: usize,
    /// The neighbour that it drains to.
    pub receiver: usize,
    /// In cells.
    pub length: f32,
}

impl Drainage {
    /// Each cell drains to the neighbour that reached it, as the land is visited from the outlets,
    /// lowest cell first. Pits are not filled first: that would make flats, and flats make straight
    /// rivers. The way out of a pit leads uphill, over its lowest pass.
    pub(super) fn flood(
        heights: &Map,
        is_outlet: impl Fn(usize, usize) -> bool + Sync,
        go_on: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let side = heights.side();
        let offsets = offsets(side);
        let border = BorderCells::of(heights);
        let mut steps = mark_outlets(side, is_outlet);
        let mut queue = queue_outlets_beside_land(heights, &steps, &border);
        let mut order = Vec::with_capacity(side * side);

        while let Some(cell) = queue.pop(|cell| prefetch(heights, &steps, cell)) {
            if steps[cell] != OUTLET {
                order.push(cell as u32);
                if order.len() % CELLS_PER_CHECK == 0 && !go_on() {
                    return None;
                }
            }

            let mut unseen = unseen_round(cell, &steps, side, &border);
            while unseen != 0 {
                let step = unseen.trailing_zeros() as usize;
                unseen &= unseen - 1;

                let near = cell.wrapping_add_signed(offsets[step]);
                steps[near] = opposite(step) as u8;
                queue.push(near, heights.values[near]);
            }
        }
        go_on().then_some(Self { side, order, steps })
    }

    /// Lets each cell choose among its lower neighbours that were visited before it, by slope times
    /// a fixed random weight. Without the weights, rivers would follow the grid's eight directions.
    pub(super) fn wander(&mut self, heights: &Map, seed: u64) {
        let side = self.side;
        let inner = side - 2;

        // An outlet's turn is 0. Nothing comes before that, so it stays an outlet.
        let mut turns = vec![0; side * side];
        for (turn, &cell) in (1..).zip(&self.order) {
            turns[cell as usize] = turn;
        }

        let rows = self.steps.par_chunks_mut(side).enumerate();
        rows.skip(1).take(inner).for_each_init(
            || RowChoices::new(inner),
            |choices, (y, steps)| {
                let first = y * side + 1;
                choices.roll_dice(seed, first);
                choices.choose(&mut steps[1..=inner], heights, &turns, first);
            },
        );
    }

    /// Puts the cells in an order that still has each after its receiver, but runs row by row as
    /// far as it can. The order of height jumps all over the grid, and on a large one misses the
    /// cache at every step.
    pub(super) fn order_by_rows(&mut self) {
        let offsets = offsets(self.side);
        let mut placed: Vec<bool> = self.steps.iter().map(|&step| step == OUTLET).collect();

        self.order.clear();
        for mut cell in 0..self.steps.len() {
            // Follows the water down to a cell that has its place, and lists that way backwards.
            let start = self.order.len();
            while !placed[cell] {
                placed[cell] = true;
                self.order.push(cell as u32);
                cell = cell.wrapping_add_signed(offsets[self.step(cell)]);
            }
            self.order[start..].reverse();
        }
    }

    /// From the outlets up. Reversed, from the ridges down.
    pub(super) fn links(&self) -> impl DoubleEndedIterator<Item = Link> {
        let offsets = offsets(self.side);
        self.order.iter().map(move |&cell| {
            let cell = cell as usize;
            let step = self.step(cell);
            Link {
                cell,
                receiver: cell.wrapping_add_signed(offsets[step]),
                length: LENGTHS[step],
            }
        })
    }

    /// Of a cell that is no outlet. The mask spares a bounds check where it is used.
    #[inline]
    fn step(&self, cell: usize) -> usize {
        usize::from(self.steps[cell] & STEP_BITS)
    }

    #[inline]
    pub(super) fn is_outlet(&self, x: usize, y: usize) -> bool {
        self.steps[y * self.side + x] == OUTLET
    }

    /// Sets the map to 0 at every outlet.
    pub(super) fn clear_outlets(&self, map: &mut Map) {
        map.update(|x, y, value| if self.is_outlet(x, y) { 0.0 } else { value });
    }

    /// The area that drains through each cell, in square metres.
    pub(super) fn areas(&self, spacing: f32) -> Map {
        let mut counts = vec![1u32; self.steps.len()];
        for link in self.links().rev() {
            counts[link.receiver] += counts[link.cell];
        }

        let area = |count: u32| count as f32 * spacing * spacing;
        Map::new(self.side, counts.into_iter().map(area).collect())
    }

    /// The level to which water would stand over each cell.
    pub(super) fn filled(&self, heights: &Map) -> Map {
        let mut levels = heights.clone();
        for link in self.links() {
            levels.values[link.cell] = levels.values[link.cell].max(levels.values[link.receiver]);
        }
        levels
    }
}

/// [`OUTLET`] or [`UNSEEN`] for each cell.
fn mark_outlets(side: usize, is_outlet: impl Fn(usize, usize) -> bool + Sync) -> Vec<u8> {
    let mut steps = vec![UNSEEN; side * side];
    steps.par_chunks_mut(side).enumerate().for_each(|(y, row)| {
        for (x, step) in row.iter_mut().enumerate() {
            if is_outlet(x, y) {
                *step = OUTLET;
            }
        }
    });
    steps
}

/// Where the flood starts. The open sea would only slow it.
fn queue_outlets_beside_land(heights: &Map, steps: &[u8], border: &BorderCells) -> HeightQueue {
    let is_beside_land = |cell| unseen_round(cell, steps, heights.side(), border) != 0;

    let mut queue = HeightQueue::new(&heights.values);
    for (cell, &step) in steps.iter().enumerate() {
        if step == OUTLET && is_beside_land(cell) {
            queue.push(cell, heights.values[cell]);
        }
    }
    queue
}

/// Cells of one height lie all over the grid. Reading round a whole bucket of them first lets the
/// processor wait for their memory all at once.
#[inline]
fn prefetch(heights: &Map, steps: &[u8], cell: usize) {
    let above = cell.saturating_sub(heights.side());
    let below = (cell + heights.side()).min(steps.len() - 1);
    for near in [above, cell, below] {
        black_box((steps[near], heights.values[near]));
    }
}

/// A bit for each step that leads to an unseen cell. A branch for each would be mispredicted.
#[inline(always)]
fn unseen_round(cell: usize, steps: &[u8], side: usize, border: &BorderCells) -> u32 {
    if border.contains(cell) {
        unseen_round_border_cell(cell, steps, side)
    } else {
        unseen_round_inner_cell(cell, steps, side)
    }
}

fn unseen_round_border_cell(cell: usize, steps: &[u8], side: usize) -> u32 {
    let mut unseen = 0;
    for step in 0..8 {
        if neighbour(side, cell, step).is_some_and(|near| steps[near] == UNSEEN) {
            unseen |= 1 << step;
        }
    }
    unseen
}

#[inline(always)]
fn unseen_round_inner_cell(cell: usize, steps: &[u8], side: usize) -> u32 {
    /// Multiplying by this gathers the top bit of each byte in the top byte.
    const GATHER: u64 = 0x0002_0408_1020_4081;

    let above = &steps[cell - side - 1..][..3];
    let row = &steps[cell - 1..][..3];
    let below = &steps[cell + side - 1..][..3];
    let around = u64::from_le_bytes([
        above[0], above[1], above[2], row[0], row[2], below[0], below[1], below[2],
    ]);

    let top_bits = around & u64::from_le_bytes([UNSEEN; 8]);
    (top_bits.wrapping_mul(GATHER) >> 56) as u32
}

/// A bit for each cell, which is quicker to ask than a division for its row and column.
struct BorderCells(Vec<u64>);

impl BorderCells {
    fn of(map: &Map) -> Self {
        let mut words = vec![0; map.values.len().div_ceil(64)];
        for (x, y) in map.border() {
            let cell = y * map.side() + x;
            words[cell / 64] |= 1 << (cell % 64);
        }
        Self(words)
    }

    #[inline]
    fn contains(&self, cell: usize) -> bool {
        (self.0[cell / 64] >> (cell % 64)) & 1 == 1
    }
}

/// Scratch for choosing the steps of one row's inner cells. They try each step together, so that
/// the loops are vectorised.
struct RowChoices {
    /// For each cell, a random byte for each step.
    dice: Vec<[u32; 2]>,
    /// For each cell, its best [`bid`] so far.
    bids: Vec<i32>,
}

impl RowChoices {
    fn new(cells: usize) -> Self {
        Self {
            dice: vec![[0; 2]; cells],
            bids: vec![0; cells],
        }
    }

    fn roll_dice(&mut self, seed: u64, first_cell: usize) {
        for (x, dice) in self.dice.iter_mut().enumerate() {
            let bits = derive_seed(seed, (first_cell + x) as u64);
            *dice = [bits as u32, (bits >> 32) as u32];
        }
    }

    /// A cell with no lower neighbour whose turn came before its own keeps its step.
    fn choose(&mut self, steps: &mut [u8], heights: &Map, turns: &[i32], first_cell: usize) {
        let count = steps.len();
        let row_at = |offset: isize| {
            let first = first_cell.wrapping_add_signed(offset);
            let heights = &heights.values[first..][..count];
            heights.iter().zip(&turns[first..][..count])
        };

        self.bids.fill(0);
        for (step, offset) in offsets(heights.side()).into_iter().enumerate() {
            let choices = self.bids.iter_mut().zip(&self.dice);
            let pairs = row_at(0).zip(row_at(offset));
            for ((best, dice), ((height, turn), (near, near_turn))) in choices.zip(pairs) {
                let pull = (height - near) * weight(dice, step) * (1.0 / LENGTHS[step]);
                let allowed = (pull > LEAST_PULL) & (near_turn < turn);
                *best = (*best).max(if allowed { bid(pull, step) } else { 0 });
            }
        }

        for (step, &best) in steps.iter_mut().zip(&self.bids) {
            *step = if best > 0 {
                best as u8 & STEP_BITS
            } else {
                *step
            };
        }
    }
}

#[inline]
fn weight(&[low, high]: &[u32; 2], step: usize) -> f32 {
    let word = if step < 4 { low } else { high };
    let byte = (word >> (step % 4 * 8)) & 0xff;
    (byte as i32 + LEAST_WEIGHT) as f32
}

/// A pull and its step as one number. Positive floats order as their bits do, which leaves room
/// for the step in the lowest three.
#[inline]
fn bid(pull: f32, step: usize) -> i32 {
    (pull.to_bits() as i32 & !i32::from(STEP_BITS)) | step as i32
}
