//! The classic lattice: a permutation and a table of gradients.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::MAX_DIMS;
use crate::error::BuildError;
use crate::rng::derive_seed;

/// How long the longest gradient may be: far from where an f32 overflows or loses precision.
const LONGEST_GRADIENT: RangeInclusive<f64> = 1e-6..=1e6;
/// How far out a random point must lie, in radii of the ball, to give a precise direction.
const MIN_RADIUS: f64 = 0.01;

/// 256 gradients, and the permutation that picks one for each lattice point.
///
/// The point `(x, y, z)` has gradient number `p[p[p[x] + y] + z]`, with every index taken modulo
/// 256.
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
    /// A table from your own numbers. Fewer than 256 gradients are repeated to fill it, and they
    /// may have any length.
    ///
    /// # Errors
    /// If a number is missing from the permutation, or the gradients are not 1 to 256 finite
    /// vectors of which one has a length.
    pub fn new<const N: usize>(
        permutation: [u8; 256],
        gradients: &[[f32; N]],
    ) -> Result<Self, BuildError> {
        const { assert!(N >= 1 && N <= MAX_DIMS, "a table has 1 to 4 dimensions") };

        if let Some(missing) = (0..=255).find(|number| !permutation.contains(number)) {
            return Err(BuildError::NotAPermutation(missing));
        }

        let lengths = gradients
            .iter()
            .map(|gradient| length(&gradient.map(f64::from)));
        let longest = lengths.fold(0.0, f64::max);
        let finite = gradients.as_flattened().iter().all(|g| g.is_finite());
        if gradients.len() > 256 || !finite || !LONGEST_GRADIENT.contains(&longest) {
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
            let other = draw() % (i as u64 + 1);
            permutation.swap(i, other as usize);
        }

        let gradients = std::array::from_fn(|_| random_direction(dims, &mut draw));
        Self(Arc::new(Entries {
            permutation,
            gradients,
            dims,
            longest: 1.0,
        }))
    }
}

/// Points of the cube outside its ball are drawn again, or the diagonals would be favoured.
fn random_direction(dims: usize, draw: &mut impl FnMut() -> u64) -> [f32; MAX_DIMS] {
    loop {
        let mut point = [0.0; MAX_DIMS];
        point[..dims].fill_with(|| draw() as i64 as f64 / i64::MAX as f64);

        let radius = length(&point);
        if (MIN_RADIUS..=1.0).contains(&radius) {
            return point.map(|x| (x / radius) as f32);
        }
    }
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}
