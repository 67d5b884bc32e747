//! Where the water goes.

use rayon::prelude::*;

use crate::Map;
use crate::queue::HeightQueue;

/// The eight neighbours, in an order in which `7 - i` is the opposite of `i`.
const STEPS: [(isize, isize); 8] = [
    (-1, -1),
    (0, -1),
    (1, -1),
    (-1, 0),
    (1, 0),
    (-1, 1),
    (0, 1),
    (1, 1),
];
const DIAGONAL: f32 = std::f32::consts::SQRT_2;
pub(crate) const LENGTHS: [f32; 8] = [DIAGONAL, 1.0, DIAGONAL, 1.0, 1.0, DIAGONAL, 1.0, DIAGONAL];
const OUTLET: u8 = 8;
const UNSEEN: u8 = 0x80;
/// Cells between looks at whether to go on.
const PATIENCE: usize = 1 << 18;

/// A tree of flow from every cell to an outlet.
pub(crate) struct Drainage {
    side: usize,
    /// Every cell that is no outlet, each after its receiver.
    order: Vec<u32>,
    /// For each cell, an index into [`STEPS`], or [`OUTLET`].
    steps: Vec<u8>,
}

/// One cell's way out.
pub(crate) struct Link {
    pub cell: usize,
    pub receiver: usize,
    /// In cells.
    pub length: f32,
}

fn offsets(side: usize) -> [isize; 8] {
    STEPS.map(|(x, y)| y * side as isize + x)
}

/// The neighbour one step from a cell, if the grid has it.
#[inline]
pub(crate) fn neighbour(side: usize, x: usize, y: usize, step: usize) -> Option<usize> {
    let (x, y) = (
        x.wrapping_add_signed(STEPS[step].0),
        y.wrapping_add_signed(STEPS[step].1),
    );
    (x < side && y < side).then(|| y * side + x)
}

impl Drainage {
    /// Each cell drains to the neighbour that reached it, as the land is visited from the outlets, lowest cell first.
    /// Pits are not filled first: that would make flats, and flats make straight rivers. The way out of a pit leads
    /// uphill, over its lowest pass.
    pub(crate) fn flood(
        heights: &Map,
        is_outlet: impl Fn(usize, usize) -> bool + Sync,
        go_on: &dyn Fn() -> bool,
    ) -> Option<Self> {
        let side = heights.side();
        let mut steps = vec![UNSEEN; side * side];
        steps.par_chunks_mut(side).enumerate().for_each(|(y, row)| {
            (0..side)
                .filter(|&x| is_outlet(x, y))
                .for_each(|x| row[x] = OUTLET);
        });
        let mut queue = HeightQueue::new(&heights.values);
        for cell in (0..side * side).filter(|&cell| steps[cell] == OUTLET) {
            if (0..8).any(|step| {
                neighbour(side, cell % side, cell / side, step)
                    .is_some_and(|near| steps[near] == UNSEEN)
            }) {
                queue.push(cell, heights.values[cell]);
            }
        }
        let (offsets, mut on_border) = (offsets(side), vec![0u64; (side * side).div_ceil(64)]);
        for cell in heights.border().map(|(x, y)| y * side + x) {
            on_border[cell / 64] |= 1 << (cell % 64);
        }
        let mut order = Vec::with_capacity(side * side);
        // Cells of one height lie all over the grid. Reading round a whole bucket of them first lets the processor wait
        // for their memory all at once.
        let fetch = |steps: &[u8], cell: usize| {
            for near in [
                cell.saturating_sub(side),
                cell,
                (cell + side).min(steps.len() - 1),
            ] {
                std::hint::black_box((steps[near], heights.values[near]));
            }
        };
        while let Some(cell) = queue.pop(|&cell| fetch(&steps, cell as usize)) {
            if steps[cell] != OUTLET {
                order.push(cell as u32);
                if order.len() % PATIENCE == 0 && !go_on() {
                    return None;
                }
            }
            // Gathered as bits first: a branch for each neighbour would be mispredicted.
            let mut unseen = if on_border[cell / 64] >> (cell % 64) & 1 == 1 {
                let is_unseen = |step| {
                    neighbour(side, cell % side, cell / side, step)
                        .is_some_and(|near| steps[near] == UNSEEN)
                };
                (0..8).fold(0, |unseen, step| {
                    unseen | u32::from(is_unseen(step)) << step
                })
            } else {
                let (above, row, below) = (
                    &steps[cell - side - 1..][..3],
                    &steps[cell - 1..][..3],
                    &steps[cell + side - 1..][..3],
                );
                let around = u64::from_le_bytes([
                    above[0], above[1], above[2], row[0], row[2], below[0], below[1], below[2],
                ]);
                // The multiplication gathers the top bit of each byte.
                ((around & u64::from_le_bytes([UNSEEN; 8])).wrapping_mul(0x0002_0408_1020_4081)
                    >> 56) as u32
            };
            while unseen != 0 {
                let step = unseen.trailing_zeros() as usize;
                unseen &= unseen - 1;
                let near = cell.wrapping_add_signed(offsets[step]);
                steps[near] = 7 - step as u8;
                queue.push(near, heights.values[near]);
            }
        }
        go_on().then_some(Self { side, order, steps })
    }

    /// Lets each cell choose among its lower neighbours that were visited before it, by slope times a fixed random
    /// weight. Without the weights, rivers would follow the eight directions of the grid.
    pub(crate) fn wander(&mut self, heights: &Map, seed: u64) {
        let (side, inner) = (self.side, self.side - 2);
        let mut visited = vec![0i32; side * side];
        self.order
            .iter()
            .zip(1..)
            .for_each(|(&cell, turn)| visited[cell as usize] = turn);
        // Two words of random bytes a cell, and its best step so far.
        let scratch = || (vec![[0u32; 2]; inner], vec![0i32; inner]);
        self.steps
            .par_chunks_mut(side)
            .enumerate()
            .skip(1)
            .take(inner)
            .for_each_init(scratch, |(dice, best), (y, steps)| {
                let first = y * side + 1;
                for (x, (dice, best)) in dice.iter_mut().zip(best.iter_mut()).enumerate() {
                    let bits = hypso_noise::derive_seed(seed, (first + x) as u64);
                    (*dice, *best) = ([bits as u32, (bits >> 32) as u32], steps[x + 1].into());
                }
                let cells = |offset: isize| {
                    let first = first.wrapping_add_signed(offset);
                    heights.values[first..][..inner]
                        .iter()
                        .zip(&visited[first..][..inner])
                };
                for (step, offset) in offsets(side).into_iter().enumerate() {
                    for (((best, dice), (height, turn)), (near, near_turn)) in
                        best.iter_mut().zip(&*dice).zip(cells(0)).zip(cells(offset))
                    {
                        let roll = (if step < 4 { dice[0] } else { dice[1] } >> (step % 4 * 8)
                            & 255) as i32;
                        let pull = (height - near) * (roll + 25) as f32 * (1.0 / LENGTHS[step]);
                        // Positive floats order as their bits do, which leaves room for the step in the lowest three.
                        let bid = if (pull > 1e-9) & (near_turn < turn) {
                            pull.to_bits() as i32 & !7 | step as i32
                        } else {
                            0
                        };
                        *best = (*best).max(bid);
                    }
                }
                // Nothing is visited before an outlet, so it keeps its mark.
                steps[1..].iter_mut().zip(&*best).for_each(|(step, &best)| {
                    *step = if best > OUTLET.into() { best & 7 } else { best } as u8
                });
            });
    }

    /// Puts the cells in an order that still has each after its receiver, but runs row by row as far as it can. The
    /// order of height jumps all over the grid, and on a large one misses the cache at every step.
    pub(crate) fn order_by_rows(&mut self) {
        let (offsets, mut placed) = (
            offsets(self.side),
            self.steps
                .iter()
                .map(|&step| step == OUTLET)
                .collect::<Vec<_>>(),
        );
        self.order.clear();
        for mut cell in 0..self.steps.len() {
            let start = self.order.len();
            while !std::mem::replace(&mut placed[cell], true) {
                self.order.push(cell as u32);
                cell = cell.wrapping_add_signed(offsets[usize::from(self.steps[cell] & 7)]);
            }
            self.order[start..].reverse();
        }
    }

    /// From the outlets up. Reversed, from the ridges down.
    pub(crate) fn links(&self) -> impl DoubleEndedIterator<Item = Link> {
        let offsets = offsets(self.side);
        self.order.iter().map(move |&cell| {
            let (cell, step) = (cell as usize, usize::from(self.steps[cell as usize] & 7));
            Link {
                cell,
                receiver: cell.wrapping_add_signed(offsets[step]),
                length: LENGTHS[step],
            }
        })
    }

    pub(crate) fn is_outlet(&self, x: usize, y: usize) -> bool {
        self.steps[y * self.side + x] == OUTLET
    }

    /// The area that drains through each cell.
    pub(crate) fn areas(&self, spacing: f32) -> Map {
        let mut cells = vec![1u32; self.steps.len()];
        self.links()
            .rev()
            .for_each(|link| cells[link.receiver] += cells[link.cell]);
        Map::new(
            self.side,
            cells
                .into_iter()
                .map(|cells| cells as f32 * spacing * spacing)
                .collect(),
        )
    }

    /// The level to which water would stand over each cell.
    pub(crate) fn filled(&self, heights: &Map) -> Map {
        let mut levels = heights.clone();
        self.links().for_each(|link| {
            levels.values[link.cell] = levels.values[link.cell].max(levels.values[link.receiver])
        });
        levels
    }
}
