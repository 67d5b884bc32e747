//! A priority queue of cells by height, several times faster than a heap.

use std::collections::VecDeque;

const MOST_BUCKETS: usize = 1 << 18;

/// Heights fall into fine buckets, and a tree of bits finds the lowest that holds a cell. Within a bucket the order is
/// first in, first out, so level ground is crossed in rings.
pub(crate) struct HeightQueue {
    lowest: f32,
    scale: f32,
    buckets: Vec<VecDeque<u32>>,
    /// A bit for each bucket that holds a cell, then a bit for each word of those, and so on.
    occupied: [Vec<u64>; 3],
    /// The buckets below this have been announced.
    announced: usize,
}

impl HeightQueue {
    /// For cells that have these heights.
    pub(crate) fn new(heights: &[f32]) -> Self {
        let (lowest, highest) = heights
            .iter()
            .fold((f32::MAX, f32::MIN), |(low, high), &h| {
                (low.min(h), high.max(h))
            });
        let buckets = (heights.len() / 24).clamp(1 << 13, MOST_BUCKETS);
        Self {
            lowest,
            scale: (buckets - 1) as f32 / (highest - lowest).max(1e-3),
            buckets: vec![VecDeque::new(); buckets],
            occupied: [1, 64, 64 * 64].map(|words| vec![0; words]),
            announced: 0,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: usize, height: f32) {
        let bucket =
            (((height - self.lowest) * self.scale) as u32 as usize).min(self.buckets.len() - 1);
        for (words, shift) in self.occupied.iter_mut().zip([12, 6, 0]) {
            words[bucket >> shift >> 6] |= 1 << (bucket >> shift & 63);
        }
        self.buckets[bucket].push_back(cell as u32);
    }

    /// On coming to a new bucket, it first calls `announce` with each of its cells.
    #[inline]
    pub(crate) fn pop(&mut self, announce: impl FnMut(&u32)) -> Option<usize> {
        if self.occupied[0][0] == 0 {
            return None;
        }
        let bucket = self.occupied.iter().fold(0, |word, words| {
            word * 64 + words[word].trailing_zeros() as usize
        });
        let cells = &mut self.buckets[bucket];
        if bucket >= self.announced {
            cells.iter().for_each(announce);
            self.announced = bucket + 1;
        }
        let cell = cells.pop_front()?;
        if cells.is_empty() {
            *cells = VecDeque::new();
            for (words, shift) in self.occupied.iter_mut().rev().zip([0, 6, 12]) {
                let word = &mut words[bucket >> shift >> 6];
                *word &= !(1 << (bucket >> shift & 63));
                if *word != 0 {
                    break;
                }
            }
        }
        Some(cell as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_come_out_lowest_first_and_ties_in_the_order_they_went_in() {
        let heights: Vec<f32> = (0..5000)
            .map(|i| (i * 7919 % 1009) as f32 - 300.0)
            .collect();
        let mut queue = HeightQueue::new(&heights);
        heights
            .iter()
            .enumerate()
            .for_each(|(cell, &height)| queue.push(cell, height));
        let mut expected: Vec<usize> = (0..heights.len()).collect();
        expected.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        assert_eq!(
            std::iter::from_fn(|| queue.pop(|_| {})).collect::<Vec<_>>(),
            expected
        );
    }
}
