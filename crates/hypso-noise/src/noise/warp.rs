//! Domain warp: pushing positions about with noise before another noise reads them.

use super::builder::NoiseBuilder;
use super::calls::Noise;
use crate::error::{BuildError, MAX_LENGTH, check};
use crate::rng::derive_seed;

/// Moves each point by one noise an axis, which bends whatever is sampled there.
///
/// ```
/// use hypso_noise::{Noise, Warp};
///
/// let marble = Noise::<2>::builder().wavelength(40.0).octaves(5).build()?;
/// let swirl = Warp::new(&Noise::builder().seed(1).wavelength(100.0).octaves(2), 60.0)?;
/// let value = marble.sample(swirl.point([10.0, 20.0]));
/// # Ok::<(), hypso_noise::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Warp<const N: usize> {
    pushes: Vec<Noise<N>>,
    distance: f64,
}

impl<const N: usize> Warp<N> {
    /// A warp by unrelated copies of `noise`, of up to `distance` along each axis.
    ///
    /// # Errors
    /// If the noise cannot be built, or the distance is negative or not finite.
    pub fn new(noise: &NoiseBuilder<N>, distance: f64) -> Result<Self, BuildError> {
        let push = |axis| {
            let seed = derive_seed(noise.0.seed, axis);
            noise.clone().seed(seed).build()
        };
        let pushes = (0..N as u64).map(push).collect::<Result<_, _>>()?;

        check("distance", distance, 0.0..=MAX_LENGTH)?;
        Ok(Self { pushes, distance })
    }

    /// Where one point goes.
    #[must_use]
    pub fn point(&self, point: [f64; N]) -> [f64; N] {
        std::array::from_fn(|axis| {
            point[axis] + f64::from(self.pushes[axis].sample(point)) * self.distance
        })
    }

    /// Moves scattered points, given as one slice of coordinates an axis.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn points(&self, coordinates: [&mut [f64]; N]) {
        let unmoved = coordinates.each_ref().map(|axis| &**axis);
        let pushes: [Vec<f32>; N] = std::array::from_fn(|axis| {
            let mut pushes = vec![0.0; unmoved[0].len()];
            self.pushes[axis].sample_points(unmoved, &mut pushes);
            pushes
        });

        for (coordinates, pushes) in coordinates.into_iter().zip(pushes) {
            for (coordinate, push) in coordinates.iter_mut().zip(pushes) {
                *coordinate += f64::from(push) * self.distance;
            }
        }
    }
}
