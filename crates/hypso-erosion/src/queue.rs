//! A priority queue of cells by height, several times faster than a heap.

use std::collections::VecDeque;

/// More buckets order the cells more finely, and fewer stay in the cache.
const CELLS_PER_BUCKET: usize = 24;
/// Small grids get this many all the same: they settle the large valleys.
const FEWEST_BUCKETS: usize = 1 << 13;
/// As many as a [`BucketSet`] holds.
const MOST_BUCKETS: usize = 64 * 64 * 64;
/// In metres. It keeps level ground from dividing by zero.
const LEAST_RANGE: f32 = 1e-3;

/// Heights fall into fine buckets. Within a bucket the order is first in, first out, so level
/// ground is crossed in rings.
pub(crate) struct HeightQueue {
    lowest: f32,
    buckets_per_metre: f32,
    buckets: Vec<VecDeque<u32>>,
    occupied: BucketSet,
    /// The buckets below this have been announced.
    announced: usize,
}

impl HeightQueue {
    /// For cells that have these heights.
    pub(crate) fn new(heights: &[f32]) -> Self {
        let lowest = heights.iter().copied().fold(f32::MAX, f32::min);
        let highest = heights.iter().copied().fold(f32::MIN, f32::max);

        let buckets = (heights.len() / CELLS_PER_BUCKET).clamp(FEWEST_BUCKETS, MOST_BUCKETS);
        Self {
            lowest,
            buckets_per_metre: (buckets - 1) as f32 / (highest - lowest).max(LEAST_RANGE),
            buckets: vec![VecDeque::new(); buckets],
            occupied: BucketSet::new(),
            announced: 0,
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: usize, height: f32) {
        // A float turns into a u32 faster than into a usize.
        let bucket = ((height - self.lowest) * self.buckets_per_metre) as u32 as usize;
        let bucket = bucket.min(self.buckets.len() - 1);

        self.occupied.insert(bucket);
        self.buckets[bucket].push_back(cell as u32);
    }

    /// On coming to a new bucket, it first calls `announce` with each of its cells.
    #[inline]
    pub(crate) fn pop(&mut self, mut announce: impl FnMut(usize)) -> Option<usize> {
        let bucket = self.occupied.lowest()?;
        let cells = &mut self.buckets[bucket];

        if bucket >= self.announced {
            for &cell in &*cells {
                announce(cell as usize);
            }
            self.announced = bucket + 1;
        }

        let cell = cells.pop_front()?;
        if cells.is_empty() {
            // Gives its memory back.
            *cells = VecDeque::new();
            self.occupied.remove(bucket);
        }
        Some(cell as usize)
    }
}

/// A set of buckets as a tree of bits, which finds its lowest in three steps.
struct BucketSet {
    /// A bit for each word of `branches` that is not 0.
    root: u64,
    /// A bit for each word of `leaves` that is not 0.
    branches: Vec<u64>,
    /// A bit for each bucket.
    leaves: Vec<u64>,
}

impl BucketSet {
    fn new() -> Self {
        Self {
            root: 0,
            branches: vec![0; 64],
            leaves: vec![0; 64 * 64],
        }
    }

    #[inline]
    fn insert(&mut self, bucket: usize) {
        let leaf = bucket / 64;
        let branch = leaf / 64;

        self.leaves[leaf] |= 1 << (bucket % 64);
        self.branches[branch] |= 1 << (leaf % 64);
        self.root |= 1 << branch;
    }

    #[inline]
    fn remove(&mut self, bucket: usize) {
        let leaf = bucket / 64;
        let branch = leaf / 64;

        self.leaves[leaf] &= !(1 << (bucket % 64));
        if self.leaves[leaf] == 0 {
            self.branches[branch] &= !(1 << (leaf % 64));
            if self.branches[branch] == 0 {
                self.root &= !(1 << branch);
            }
        }
    }

    #[inline]
    fn lowest(&self) -> Option<usize> {
        if self.root == 0 {
            return None;
        }
        let branch = self.root.trailing_zeros() as usize;
        let leaf = branch * 64 + self.branches[branch].trailing_zeros() as usize;
        Some(leaf * 64 + self.leaves[leaf].trailing_zeros() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_come_out_lowest_first_and_ties_in_the_order_they_went_in() {
        let scrambled = |cell: usize| (cell * 7919 % 1009) as f32 - 300.0;
        let heights: Vec<f32> = (0..5000).map(scrambled).collect();

        let mut queue = HeightQueue::new(&heights);
        for (cell, &height) in heights.iter().enumerate() {
            queue.push(cell, height);
        }
        let popped: Vec<usize> = std::iter::from_fn(|| queue.pop(|_| {})).collect();

        let mut expected: Vec<usize> = (0..heights.len()).collect();
        expected.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
        assert_eq!(popped, expected);
    }
}
