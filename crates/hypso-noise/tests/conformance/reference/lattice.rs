//! The random numbers at the lattice points.

use super::directions::DIRECTIONS;
use crate::custom_table;

const STRIDES: [u32; 4] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d, 0x27d4_eb2f];
const MULTIPLIERS: [u32; 4] = [0x2c1b_3c6d, 0x297a_2d39, 0x7feb_352d, 0x846c_a68b];

pub struct RandomLattice {
    pub is_table: bool,
    /// Random bits for each axis.
    pub bits: Vec<u64>,
    /// The cells after which each axis wraps.
    pub periods: Vec<Option<i64>>,
}

impl RandomLattice {
    pub fn value(&self, point: &[i64]) -> f64 {
        if self.is_table {
            self.table_index(point) as f64 / 127.5 - 1.0
        } else {
            draw(self.hash(point), 1)
        }
    }

    /// Scaled so that the longest gradient has unit length.
    pub fn gradient(&self, point: &[i64]) -> Vec<f64> {
        let dims = point.len();
        if self.is_table {
            return table_gradient(self.table_index(point), dims);
        }

        let direction = self.identity(point).wrapping_mul(MULTIPLIERS[0]) as usize >> 28;
        let axes = DIRECTIONS[dims - 1].iter();
        let gradient: Vec<f64> = axes.map(|axis| axis[direction].into()).collect();
        gradient.iter().map(|g| g / length(&gradient)).collect()
    }

    pub fn hash(&self, point: &[i64]) -> u32 {
        let hash = self.identity(point).wrapping_mul(MULTIPLIERS[0]);
        hash ^ (hash >> 15)
    }

    fn identity(&self, point: &[i64]) -> u32 {
        if self.is_table {
            return self.table_index(point) as u32;
        }

        let mut identity = 0;
        for (axis, cell) in self.wrapped(point).enumerate() {
            let lap = (cell + (1 << 28)).div_euclid(1 << 29);
            let scramble = mix(lap as u64);
            let key = (cell as u32)
                .wrapping_mul(STRIDES[axis])
                .wrapping_add(self.bits[axis] as u32);
            identity ^= key.wrapping_add(scramble as u32).swap_bytes() ^ (scramble >> 32) as u32;
        }
        identity
    }

    fn table_index(&self, point: &[i64]) -> usize {
        let mut index = 0;
        for (axis, cell) in self.wrapped(point).enumerate() {
            let salted = cell + i64::from(self.bits[axis] as u8);
            index = custom_table::permutation(index + salted.rem_euclid(256) as usize);
        }
        index
    }

    fn wrapped(&self, point: &[i64]) -> impl Iterator<Item = i64> {
        let cells = point.iter().zip(&self.periods);
        cells.map(|(&cell, period)| period.map_or(cell, |period| cell.rem_euclid(period)))
    }
}

/// One of four numbers in -1..=1.
pub fn draw(hash: u32, which: usize) -> f64 {
    let signed = hash.wrapping_mul(MULTIPLIERS[which]) as i32;
    f64::from(signed) / 2f64.powi(31)
}

pub fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

fn table_gradient(index: usize, dims: usize) -> Vec<f64> {
    let unscaled = |index: usize| -> Vec<f64> {
        (0..dims)
            .map(|axis| custom_table::gradient(index, axis).into())
            .collect()
    };
    let longest = (0..custom_table::DISTINCT_GRADIENTS)
        .map(|index| length(&unscaled(index)))
        .fold(0.0, f64::max);
    unscaled(index).iter().map(|g| g / longest).collect()
}

fn mix(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
