//! Gullies as a function of position and slope. The idea is from Clay John, Fewes and Rune Skovbo
//! Johansen.
//!
//! Each point of a jittered lattice offers stripes that run down the slope. Blended, their cosine
//! cuts the gullies and their sine is the gullies' side slope. That slope is added to the ground's,
//! so the next octave branches off them.

mod cut;
mod grid;
mod points;
mod stripes;

use crate::cells::{BasisNeeds, LatticePlanes};
use crate::error::{BuildError, MAX_LENGTH, check};
use crate::lattice::Lattice;
use crate::rng::derive_seed;
use crate::simd::{Backend, SimdLevel, with_simd};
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

    fn has(&self, points: usize) -> bool {
        let [east, south] = self.gradient;
        [east, south, self.convexity].map(<[f32]>::len) == [points; 3]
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
        assert!(
            xs.len() == out.len() && ys.len() == out.len() && ground.has(out.len()),
            "every slice needs one item a point"
        );
        with_simd!(self.backend, simd => self.carve_points(simd, coordinates, ground, out));
    }

    /// As [`Self::sample_points`], at every x with every y, with x running fastest. It gives the same
    /// bits, and is faster.
    ///
    /// # Panics
    /// If `ground` and `out` do not have one value for each sample.
    pub fn sample_axes(&self, axes: [&[f64]; 2], ground: Ground<'_>, out: &mut [f32]) {
        assert!(
            axes[0].len().checked_mul(axes[1].len()) == Some(out.len()) && ground.has(out.len()),
            "the ground and the output need one value for each sample of the grid"
        );
        with_simd!(self.backend, simd => self.carve_grid(simd, axes, ground, out));
    }
}
