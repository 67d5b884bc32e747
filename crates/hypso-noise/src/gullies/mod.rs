//! Gullies as a function of position and slope. The idea is from Clay John, Fewes and Rune Skovbo
//! Johansen.
//!
//! Each point of a jittered lattice offers stripes that run down the slope. Blended, their cosine
//! cuts the gullies and their sine is the gullies' side slope. That slope is added to the ground's,
//! so the next octave branches off them.

mod cut;
mod stripes;

use fearless_simd::prelude::*;

use crate::cells::{
    AxisPosition, BLOCK, BasisNeeds, Coordinates, LatticePlanes, locate_block, vectors_in_block,
};
use crate::error::{BuildError, MAX_LENGTH, check};
use crate::lattice::Lattice;
use crate::rng::derive_seed;
use crate::simd::{Backend, SimdLevel, lanes, store_some, vectorized, with_simd};
use cut::Cut;
use stripes::CELL;

/// Each octave's depth over the one before. Just under a half, so finer gullies are a little less
/// steep.
const PERSISTENCE: f32 = 0.46;
/// The rounding of the sharpest gullies, as a share of a stripe's amplitude. It keeps a crest's
/// slope continuous.
const MIN_ROUNDING: f32 = 0.01;

/// Stripes reach in from the cells around, and have weights of their own.
const NEEDS: BasisNeeds = BasisNeeds {
    interpolation: None,
    outer_keys: true,
};

/// Branching gullies that run down a slope, between sharp crests.
///
/// ```
/// use hypso_noise::{Ground, Gullies};
///
/// let gullies = Gullies::new(7, 300.0, 60.0, 4, 0.7)?;
/// // A hillside that falls to the east.
/// let hillside = Ground::new([&[-0.5; 3], &[0.0; 3]], &[0.0; 3]);
/// let mut change = [0.0; 3];
/// gullies.sample_points([&[0.0; 3], &[0.0, 100.0, 200.0]], hillside, &mut change);
/// assert!(change.iter().all(|change| change.abs() < 60.0));
/// # Ok::<(), hypso_noise::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Gullies {
    octaves: Vec<[LatticePlanes; 2]>,
    wavelength: f64,
    depth: f32,
    /// Rounds crests and floors.
    rounding: f32,
    backend: Backend,
}

/// The ground that gullies are cut into, at each point.
#[derive(Clone, Copy, Debug)]
pub struct Ground<'a> {
    gradient: [&'a [f32]; 2],
    convexity: &'a [f32],
}

impl<'a> Ground<'a> {
    /// `gradient` should be smooth at the gullies' scale. Where it is level, gullies give way to
    /// `convexity`: 1 makes a crest, as suits a summit, -1 a floor, and 0 leaves the ground alone.
    pub fn new(gradient: [&'a [f32]; 2], convexity: &'a [f32]) -> Self {
        Self {
            gradient,
            convexity,
        }
    }
}

impl Gullies {
    /// The largest gullies lie `wavelength` apart and are `depth` deep. Each further octave is half
    /// the size. `sharpness` runs from 0, for round crests and floors, to 1.
    ///
    /// # Errors
    /// If a number is out of range. There may be 1 to 16 octaves.
    pub fn new(
        seed: u64,
        wavelength: f64,
        depth: f64,
        octaves: u32,
        sharpness: f64,
    ) -> Result<Self, BuildError> {
        check("wavelength", wavelength, 1e-3..=MAX_LENGTH)?;
        check("depth", depth, 0.0..=1e9)?;
        check("octaves", octaves.into(), 1.0..=16.0)?;
        check("sharpness", sharpness, 0.0..=1.0)?;

        let planes_of = |octave: u32| {
            let seed = derive_seed(seed, octave.into());
            let frequency = f64::from(1 << octave) / (wavelength * f64::from(CELL));
            [0, 1].map(|axis| LatticePlanes::new(seed, axis, frequency, &Lattice::Hashed))
        };
        let bluntness = 1.0 - sharpness as f32;
        Ok(Self {
            octaves: (0..octaves).map(planes_of).collect(),
            wavelength,
            depth: depth as f32,
            rounding: MIN_ROUNDING + bluntness * bluntness,
            backend: Backend::best(None),
        })
    }

    /// Uses no instructions above this level. The values do not change.
    #[must_use]
    pub fn simd_limit(self, limit: SimdLevel) -> Self {
        Self {
            backend: Backend::best(Some(limit)),
            ..self
        }
    }

    /// These gullies without the octaves that lie closer together than `length`.
    #[must_use]
    pub fn without_detail_below(&self, length: f64) -> Self {
        let is_wide_enough = |octave: &usize| self.wavelength >= length * f64::from(1 << octave);
        let kept = (0..self.octaves.len()).take_while(is_wide_enough).count();
        Self {
            octaves: self.octaves[..kept].to_vec(),
            ..*self
        }
    }

    /// Writes what the gullies add to the height at each point. It averages about 0.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn sample_points(&self, coordinates: [&[f64]; 2], ground: Ground<'_>, out: &mut [f32]) {
        let [xs, ys] = coordinates;
        let [east, south] = ground.gradient;
        for length in [
            xs.len(),
            ys.len(),
            east.len(),
            south.len(),
            ground.convexity.len(),
        ] {
            assert_eq!(length, out.len(), "every slice needs one item a point");
        }

        with_simd!(self.backend, simd => self.carve(simd, coordinates, ground, out));
    }

    fn carve<S: Simd>(
        &self,
        simd: S,
        coordinates: [&[f64]; 2],
        ground: Ground<'_>,
        out: &mut [f32],
    ) {
        let vectors = vectors_in_block::<S>(out.len());
        let mut positions = vec![AxisPosition::zero(simd); 2 * vectors];
        let mut cuts = vec![Cut::zero(simd); vectors];
        let mut axes = [Coordinates::new(), Coordinates::new()];

        for (block, out) in out.chunks_mut(BLOCK).enumerate() {
            let start = block * BLOCK;
            let end = start + out.len();
            for axis in 0..2 {
                axes[axis].load(simd, &coordinates[axis][start..end]);
            }

            let [east, south] = ground.gradient;
            let vectors = cuts.iter_mut().zip((start..end).step_by(lanes::<S>()));
            vectorized!(simd, {
                for (cut, first) in vectors {
                    let gradient = [&east[first..], &south[first..]];
                    *cut = Cut::begin(simd, gradient, &ground.convexity[first..]);
                }
            });

            let positions = &mut positions[..2 * vectors_in_block::<S>(out.len())];
            let mut depth = self.depth;
            for planes in &self.octaves {
                let located = locate_block(simd, planes, NEEDS, &axes, positions);
                let vectors = cuts.iter_mut().zip(located.iter());
                vectorized!(simd, {
                    for (cut, at) in vectors {
                        cut.add_octave(simd, &at, depth, self.rounding);
                    }
                });
                depth *= PERSISTENCE;
            }

            for (cut, out) in cuts.iter().zip(out.chunks_mut(lanes::<S>())) {
                store_some::<S>(cut.height, out);
            }
        }
    }
}
