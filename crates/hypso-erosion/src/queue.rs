//! A priority queue of cells by height, several times faster than a heap.

const BUCKETS: usize = 1 << 18;
const EMPTY: u32 = u32::MAX;

/// Heights fall into fine buckets, and a tree of bits finds the lowest that holds a cell. Within a bucket the order is
/// first in, first out, so level ground is crossed in rings.
pub(crate) struct HeightQueue {
    lowest: f32,
    scale: f32,
    /// The first and the last cell of each bucket.
    ends: Vec<[u32; 2]>,
    next: Vec<u32>,
    /// A bit for each bucket that holds a cell, then a bit for each word of those, and so on.
    occupied: [Vec<u64>; 3],
}

impl HeightQueue {
    /// For cells that have these heights. Each may be pushed once.
    pub(crate) fn new(heights: &[f32]) -> Self {
        let (lowest, highest) = heights.iter().fold((f32::MAX, f32::MIN), |(low, high), &h| (low.min(h), high.max(h)));
        Self {
            lowest,
            scale: (BUCKETS - 1) as f32 / (highest - lowest).max(1e-3),
            ends: vec![[EMPTY; 2]; BUCKETS],
            next: vec![EMPTY; heights.len()],
            occupied: [1, 64, 64 * 64].map(|words| vec![0; words]),
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: usize, height: f32) {
        let bucket = (((height - self.lowest) * self.scale) as u32 as usize).min(BUCKETS - 1);
        let [first, last] = &mut self.ends[bucket];
        if *first == EMPTY {
            *first = cell as u32;
            for (words, shift) in self.occupied.iter_mut().zip([12, 6, 0]) {
                words[bucket >> shift >> 6] |= 1 << (bucket >> shift & 63);
            }
        } else {
            self.next[*last as usize] = cell as u32;
        }
        *last = cell as u32;
    }

    #[inline]
    pub(crate) fn pop(&mut self) -> Option<usize> {
        if self.occupied[0][0] == 0 {
            return None;
        }
        let bucket = self.occupied.iter().fold(0, |word, words| word * 64 + words[word].trailing_zeros() as usize);
        let [first, last] = &mut self.ends[bucket];
        let cell = *first;
        if cell != *last {
            *first = self.next[cell as usize];
            return Some(cell as usize);
        }
        *first = EMPTY;
        for (words, shift) in self.occupied.iter_mut().rev().zip([0, 6, 12]) {
            let word = &mut words[bucket >> shift >> 6];
            *word &= !(1 << (bucket >> shift & 63));
            if *word != 0 {
                break;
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
        let heights: Vec<f32> = (0..5000).map(|i| (i * 7919 % 1009) as f32 - 300.0).collect();
        let mut queue = HeightQueue::new(&heights);
        heights.iter().enumerate().for_each(|(cell, &height)| queue.push(cell, height));
        let mut expected: Vec<usize> = (0..heights.len()).collect();
        expected.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        assert_eq!(std::iter::from_fn(|| queue.pop()).collect::<Vec<_>>(), expected);
    }
}
