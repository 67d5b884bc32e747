//! A table whose gradients are not of unit length, made by formulas that the reference can read
//! too.

use hypso_noise::Table;

/// After this many, the gradients repeat.
pub const DISTINCT_GRADIENTS: usize = 23;

pub fn permutation(index: usize) -> usize {
    (index * index * 2 + index * 57 + 13) % 256
}

pub fn gradient(index: usize, axis: usize) -> f32 {
    let step = (index * (7 + 12 * axis) + axis * 5) % DISTINCT_GRADIENTS;
    step as f32 / 11.0 - 1.0
}

pub fn table<const N: usize>() -> Table {
    let gradients: Vec<[f32; N]> = (0..256)
        .map(|i| std::array::from_fn(|axis| gradient(i, axis)))
        .collect();
    Table::new(std::array::from_fn(|i| permutation(i) as u8), &gradients).unwrap()
}
