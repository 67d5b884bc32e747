//! The classic lattice: a permutation and a table of gradients.

use std::sync::Arc;

use crate::rng::derive_seed;
use crate::{BuildError, MAX_DIMS};

/// 256 gradients, and the permutation that picks one for each lattice point.
///
/// The point `(x, y, z)` has gradient number `p[p[p[x] + y] + z]`, with every index taken modulo 256.
#[derive(Clone, Debug, PartialEq)]
pub struct Table(pub(crate) Arc<Entries>);

#[derive(Debug, PartialEq)]
pub(crate) struct Entries {
    pub permutation: [u8; 256],
    pub gradients: [[f32; MAX_DIMS]; 256],
    pub dims: usize,
    /// The length of the longest gradient.
    pub longest: f64,
}

impl Table {
    /// A table from your own numbers. Fewer than 256 gradients are repeated to fill it, and they may have any length.
    ///
    /// # Errors
    /// If a number is missing from the permutation, or the gradients are not 1 to 256 finite vectors of which one has
    /// a length.
    pub fn new<const N: usize>(
        permutation: [u8; 256],
        gradients: &[[f32; N]],
    ) -> Result<Self, BuildError> {
        const { assert!(N >= 1 && N <= MAX_DIMS, "a table has 1 to 4 dimensions") };
        if let Some(missing) = (0..=255).find(|number| !permutation.contains(number)) {
            return Err(BuildError::NotAPermutation(missing));
        }
        let length = |gradient: &[f32; N]| {
            gradient
                .iter()
                .map(|&g| f64::from(g) * f64::from(g))
                .sum::<f64>()
                .sqrt()
        };
        let longest = gradients.iter().map(length).fold(0.0, f64::max);
        let finite = gradients.as_flattened().iter().all(|g| g.is_finite());
        if gradients.len() > 256 || !finite || !(1e-6..=1e6).contains(&longest) {
            return Err(BuildError::Gradients);
        }
        let mut filled = [[0.0; MAX_DIMS]; 256];
        for (entry, gradient) in filled.iter_mut().zip(gradients.iter().cycle()) {
            entry[..N].copy_from_slice(gradient);
        }
        Ok(Self(Arc::new(Entries {
            permutation,
            gradients: filled,
            dims: N,
            longest,
        })))
    }

    pub(crate) fn from_seed(seed: u64, dims: usize) -> Self {
        let mut drawn = 0;
        let mut draw = || {
            drawn += 1;
            derive_seed(seed, drawn)
        };
        let mut permutation = std::array::from_fn(|i| i as u8);
        for i in (1..256).rev() {
            permutation.swap(i, (draw() % (i as u64 + 1)) as usize);
        }
        let gradients = std::array::from_fn(|_| {
            // Points of the cube outside its ball are drawn again, or the diagonals would be favoured.
            loop {
                let mut point = [0.0; MAX_DIMS];
                point[..dims].fill_with(|| draw() as i64 as f64 / i64::MAX as f64);
                let length = point.iter().map(|x| x * x).sum::<f64>().sqrt();
                if (0.01..=1.0).contains(&length) {
                    break point.map(|x| (x / length) as f32);
                }
            }
        });
        Self(Arc::new(Entries {
            permutation,
            gradients,
            dims,
            longest: 1.0,
        }))
    }
}
