//! Gullies as a function of position and slope. The idea is from Clay John, Fewes and Rune Skovbo Johansen.
//!
//! Each point of a jittered lattice offers stripes that run down the slope. Blended, their cosine cuts the gullies and
//! their sine is the gullies' side slope. That slope is added to the ground's, so the next octave branches off them.

use fearless_simd::prelude::*;

use crate::builder::{LENGTHS, check};
use crate::cells::{Coordinates, Needs, Ruler, Spot, Spots};
use crate::lattice::{Space, jitter};
use crate::points::{BLOCK, locate_octave, vectors_for};
use crate::simd::{
    Backend, Floats, fma, lanes, load_some, splat, store_some, vectorized, with_simd,
};
use crate::{BuildError, Lattice, SimdLevel, derive_seed};

/// A lattice cell's side, in wavelengths. Larger cells give longer gullies, but they turn with the slope less well.
const CELL: f32 = 0.85;
/// Each octave's depth over the one before.
const PERSISTENCE: f32 = 0.46;
/// The tangent of the angle at which a branch leaves its gully.
const BRANCHING: f32 = 1.3;
/// The slope at which gullies have their full depth.
const FULL_SLOPE: f32 = 0.3;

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
    octaves: Vec<[Ruler; 2]>,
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
    /// `gradient` should be smooth at the gullies' scale. Where it is level, gullies give way to `convexity`: 1 makes a
    /// crest, as suits a summit, -1 a floor, and 0 leaves the ground alone.
    pub fn new(gradient: [&'a [f32]; 2], convexity: &'a [f32]) -> Self {
        Self {
            gradient,
            convexity,
        }
    }
}

/// What one octave hands to the next.
#[derive(Clone, Copy)]
struct Carving<S: Simd> {
    height: Floats<S>,
    gradient: [Floats<S>; 2],
    /// How much of an octave shows: none on level ground, nor on the crests and floors of earlier octaves.
    strength: Floats<S>,
    /// What shows in its place.
    otherwise: Floats<S>,
}

impl Gullies {
    /// The largest gullies lie `wavelength` apart and are `depth` deep. Each further octave is half the size.
    /// `sharpness` runs from 0, for round crests and floors, to 1.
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
        check("wavelength", wavelength, 1e-3..=*LENGTHS.end())?;
        check("depth", depth, 0.0..=1e9)?;
        check("octaves", octaves.into(), 1.0..=16.0)?;
        let blunt = 1.0 - check("sharpness", sharpness, 0.0..=1.0)? as f32;
        let rulers = |octave: u32| {
            let frequency = f64::from(1 << octave) / (wavelength * f64::from(CELL));
            [0, 1].map(|axis| {
                Ruler::new(
                    derive_seed(seed, octave.into()),
                    axis,
                    frequency,
                    &Lattice::Hashed,
                )
            })
        };
        let (octaves, rounding) = ((0..octaves).map(rulers).collect(), 0.01 + blunt * blunt);
        Ok(Self {
            octaves,
            wavelength,
            depth: depth as f32,
            rounding,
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
        let kept = (0..self.octaves.len())
            .take_while(|&octave| self.wavelength >= length * f64::from(1 << octave));
        Self {
            octaves: self.octaves[..kept.count()].to_vec(),
            ..*self
        }
    }

    /// Writes what the gullies add to the height at each point. It averages about 0.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn sample_points(&self, coordinates: [&[f64]; 2], ground: Ground<'_>, out: &mut [f32]) {
        let lengths = [
            coordinates.map(<[f64]>::len),
            ground.gradient.map(<[f32]>::len),
            [ground.convexity.len(); 2],
        ];
        assert_eq!(
            lengths,
            [[out.len(); 2]; 3],
            "every slice needs one item a point"
        );
        with_simd!(self.backend, simd => self.carve(simd, coordinates, ground, out));
    }

    fn carve<S: Simd>(
        &self,
        simd: S,
        coordinates: [&[f64]; 2],
        ground: Ground<'_>,
        out: &mut [f32],
    ) {
        let (vectors, zero) = (vectors_for::<S>(out.len()), splat(simd, 0.0));
        let mut spots = vec![Spot::zero(simd); 2 * vectors];
        let mut carvings = vec![
            Carving::<S> {
                height: zero,
                gradient: [zero; 2],
                strength: zero,
                otherwise: zero
            };
            vectors
        ];
        let mut axes = [Coordinates::new(), Coordinates::new()];
        let needs = Needs {
            interpolation: None,
            outer_keys: true,
        };
        for (start, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
            let spots = &mut spots[..2 * vectors_for::<S>(out.len())];
            for axis in 0..2 {
                axes[axis].load(simd, &coordinates[axis][start..][..out.len()]);
            }
            let starts = carvings
                .iter_mut()
                .zip((start..start + out.len()).step_by(lanes::<S>()));
            vectorized!(simd, {
                for (carving, first) in starts {
                    *carving = Carving::begin(simd, ground, first);
                }
            });
            let mut depth = self.depth;
            for rulers in &self.octaves {
                let pairs = carvings
                    .iter_mut()
                    .zip(locate_octave(simd, rulers, needs, &axes, spots).iter());
                vectorized!(simd, {
                    for (carving, at) in pairs {
                        carving.add_octave(simd, &at, depth, self.rounding);
                    }
                });
                depth *= PERSISTENCE;
            }
            for (carving, out) in carvings.iter().zip(out.chunks_mut(lanes::<S>())) {
                store_some::<S>(carving.height, out);
            }
        }
    }
}

/// Rises from 0 at 0, and levels off at 1.
#[inline(always)]
fn ease_out<S: Simd>(x: Floats<S>) -> Floats<S> {
    let x = x.min(1.0);
    x + x - x * x
}

#[inline(always)]
fn length<S: Simd>(vector: [Floats<S>; 2]) -> Floats<S> {
    fma(vector[0], vector[0], fma(vector[1], vector[1], 1e-20)).sqrt()
}

/// Held to `-limit..=limit`, with 0 for NaN.
#[inline(always)]
fn load_within<S: Simd>(simd: S, values: &[f32], limit: f32) -> Floats<S> {
    let values = load_some(simd, values);
    values
        .is_nan()
        .select(splat(simd, 0.0), values)
        .min(limit)
        .max(-limit)
}

impl<S: Simd> Carving<S> {
    #[inline(always)]
    fn begin(simd: S, ground: Ground<'_>, first: usize) -> Self {
        let [east, south] = ground.gradient;
        let gradient = [
            load_within(simd, &east[first..], 1e6),
            load_within(simd, &south[first..], 1e6),
        ];
        let steepness = length::<S>(gradient);
        Self {
            height: splat(simd, 0.0),
            gradient,
            strength: ease_out::<S>((steepness * (1.0 / FULL_SLOPE) - 1e-6).max(0.0)),
            otherwise: load_within(simd, &ground.convexity[first..], 1.0),
        }
    }

    #[inline(always)]
    fn add_octave(&mut self, simd: S, at: &Spots<'_, S>, depth: f32, rounding: f32) {
        let inverse = splat(simd, 1.0) / length::<S>(self.gradient);
        let across = [-self.gradient[1] * inverse, self.gradient[0] * inverse];
        let wave = stripes(simd, at, [across[0] * CELL, across[1] * CELL]);

        // Where neighbouring stripes cancel, the blend is short. Restoring its length only in part lets a gully end.
        let size = length::<S>(wave);
        let (cos, sin, fullness) = (wave[0] / size, wave[1] / size, ease_out::<S>(size * 1.4));
        let flank = fma(sin, sin, rounding * rounding).sqrt();
        let profile = cos * (1.0 + rounding) / (cos.abs() + flank) * fullness;
        let value = fma(profile - self.otherwise, self.strength, self.otherwise);
        self.height = fma(value, depth / 2.0, self.height);

        // Branches leave at one angle whatever the slope, and turn gradually across a crest or a floor.
        let side = sin / fma(sin, sin, 0.08).sqrt() * fullness * self.strength * -BRANCHING;
        for axis in 0..2 {
            self.gradient[axis] = fma(across[axis], side, self.gradient[axis] * inverse);
        }
        let on_flank = ease_out::<S>(sin.abs() * fullness * 1.15);
        // Finer octaves come back in part where the coarsest ones held them off.
        self.strength = fma(
            ease_out::<S>(self.strength) - self.strength,
            0.85,
            self.strength,
        ) * on_flank;
        self.otherwise = value;
    }
}

/// The blended cosine and sine of the stripes around each sample. `across` is in cycles a cell.
#[inline(always)]
fn stripes<S: Simd>(simd: S, at: &Spots<'_, S>, across: [Floats<S>; 2]) -> [Floats<S>; 2] {
    // No point beyond the 4 x 4 nearest comes closer than this.
    const REACH: f32 = 1.5;
    let (space, zero) = (
        Space {
            dims: 2,
            table: None,
        },
        splat(simd, 0.0),
    );
    let (mut cos, mut sin, mut total) = (zero, zero, splat(simd, 1e-12));
    for row in 0..4 {
        for column in 0..4 {
            let (x_key, y_key) = (at[0].keys[column], at[1].keys[row]);
            let hash = space.hash::<S>(&[x_key, y_key, x_key, y_key]);
            let x = jitter::<S>(hash, 0, 0.5, at[0].fraction + (1.0 - column as f32));
            let y = jitter::<S>(hash, 1, 0.5, at[1].fraction + (1.0 - row as f32));
            let bell = fma(fma(x, x, y * y), -1.0 / (REACH * REACH), 1.0).max(0.0);
            let weight = (bell * bell) * (bell * bell);

            // The half angle's cosine and sine, within 0.3%. Their products are smooth where the phase wraps.
            let phase = fma(x, across[0], y * across[1]);
            let phase = phase - phase.round_ties_even();
            let squared = phase * phase;
            let half_cos = fma(fma(squared, 3.6, -4.9), squared, 1.0);
            let half_sin = fma(fma(squared, 2.26, -5.13), squared, 3.141_25) * phase;
            let weighted = half_cos * weight;
            cos = fma(weighted, half_cos, cos);
            sin = fma(weighted, half_sin, sin);
            total += weight;
        }
    }
    let scale = splat(simd, 2.0) / total;
    [fma(cos, scale, -1.0), sin * scale]
}
