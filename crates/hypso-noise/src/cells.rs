//! Splitting an f64 coordinate into a lattice cell and an f32 fraction, so that far places are as fine as near ones.
//!
//! A coordinate in cells is rounded to a fixed-point number with 23 bits of fraction. Its whole part becomes a *key*
//! for each lattice plane near the sample, and the lattice turns one key an axis into a corner's value.

use fearless_simd::prelude::*;

use crate::curves::Interpolation;
use crate::rng::{derive_seed, mix};
use crate::simd::{Floats, MAX_LANES, Words, fma, lanes, splat, vectorized};
use crate::{Lattice, MAX_DIMS, MAX_OCTAVES};

const FRACTION_BITS: u32 = 23;
const FRACTION_MASK: u32 = (1 << FRACTION_BITS) - 1;
const ONE_CELL: f64 = (1 << FRACTION_BITS) as f64;

/// Adding this to a small number leaves that number's fixed-point form in the low bits of the sum.
const MAGIC: f64 = 1.5 * (1u64 << (52 - FRACTION_BITS)) as f64;
/// What [`MAGIC`] itself contributes to the cell.
const MAGIC_CELL: u32 = (MAGIC.to_bits() >> FRACTION_BITS) as u32;
/// How many cells from the origin [`MAGIC`] serves, with room to spare.
const MAGIC_REACH: f64 = (1 << 27) as f64;

/// Odd and unrelated, so that no step along one axis undoes a step along another.
const STRIDES: [u32; MAX_DIMS] = [0x9e37_79b1, 0x85eb_ca77, 0xc2b2_ae3d, 0x27d4_eb2f];

/// Indices into [`Spot::keys`]: the planes on either side of the sample, and the next ones out.
pub(crate) const BEFORE: usize = 0;
pub(crate) const LOW: usize = 1;
pub(crate) const HIGH: usize = 2;
pub(crate) const AFTER: usize = 3;

/// Where a vector of samples lies along one axis.
#[derive(Clone, Copy)]
pub(crate) struct Spot<S: Simd> {
    /// The way across the cell, in 0..1.
    pub fraction: Floats<S>,
    /// The weight of the cell's high side.
    pub fade: Floats<S>,
    pub keys: [Words<S>; 4],
}

/// Where a vector of samples lies along every axis.
pub(crate) type Spots<'a, S> = [&'a Spot<S>; MAX_DIMS];

/// The same for a block of vectors, axis by axis.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a, S: Simd>([&'a [Spot<S>]; MAX_DIMS]);

impl<'a, S: Simd> Block<'a, S> {
    /// `spots` holds `dims` runs of equal length.
    #[inline(always)]
    pub(crate) fn new(spots: &'a [Spot<S>], dims: usize) -> Self {
        let vectors = spots.len() / dims;
        // Axes that the noise does not have repeat its last.
        let run = |axis: usize| &spots[axis.min(dims - 1) * vectors..][..vectors];
        Self([run(0), run(1), run(2), run(3)])
    }

    #[inline(always)]
    pub(crate) fn iter(self) -> impl Iterator<Item = Spots<'a, S>> {
        let [x, y, z, w] = self.0;
        x.iter()
            .zip(y)
            .zip(z)
            .zip(w)
            .map(|(((x, y), z), w)| [x, y, z, w])
    }
}

impl<S: Simd> Spot<S> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self {
            fraction: splat(simd, 0.0),
            fade: splat(simd, 0.0),
            keys: [Words::<S>::splat(simd, 0); 4],
        }
    }

    /// Writes one lane, all but its fade.
    #[inline(always)]
    pub(crate) fn set(&mut self, lane: usize, ruler: &Ruler, coordinate: f64, outer_keys: bool) {
        let (cell, fraction) = ruler.split(coordinate);
        self.fraction[lane] = fraction;
        for side in if outer_keys {
            BEFORE..=AFTER
        } else {
            LOW..=HIGH
        } {
            self.keys[side][lane] = ruler.key(cell.wrapping_add(side as i64 - LOW as i64));
        }
    }
}

/// The lattice planes of one octave along one axis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ruler {
    /// Cells a unit.
    pub frequency: f64,
    /// [`MAGIC`] plus the octave's shift. That is even in fixed point, so it never changes which way a tie is rounded.
    magic: f64,
    /// The cells after which it wraps.
    pub period: Option<i64>,
    stride: u32,
    /// Less what [`MAGIC_CELL`] adds to a key.
    salt: u32,
    /// Whether keys are scrambled. Reversing a key's bytes breaks up its even steps, which the one multiplication at
    /// the corner could not hide. A table takes them as they are.
    hashed: bool,
}

impl Ruler {
    pub(crate) fn new(seed: u64, axis: usize, frequency: f64, lattice: &Lattice) -> Self {
        let bits = derive_seed(seed, axis as u64);
        let hashed = matches!(lattice, Lattice::Hashed);
        // Between an eighth and seven eighths of a cell: Perlin noise is 0 on the lattice.
        let eighth = 1 << (FRACTION_BITS - 3);
        let shift = (eighth + (bits >> 32) as u32 % (6 * eighth)) & !1;
        let stride = if hashed { STRIDES[axis] } else { 1 };
        let salt = (bits as u32).wrapping_sub(MAGIC_CELL.wrapping_mul(stride));
        Self {
            frequency,
            magic: MAGIC + f64::from(shift) / ONE_CELL,
            period: None,
            stride,
            salt,
            hashed,
        }
    }

    /// Puts a lattice plane at 0.
    pub(crate) fn remove_shift(&mut self) {
        self.magic = MAGIC;
    }

    /// Makes a cell's number its index in a table.
    pub(crate) fn remove_salt(&mut self) {
        self.salt = MAGIC_CELL.wrapping_neg();
    }

    /// Whether [`NearRuler`] serves coordinates of up to this magnitude. It does not for NaN.
    #[inline(always)]
    pub(crate) fn is_near(&self, reach: f64) -> bool {
        reach * self.frequency < MAGIC_REACH
            && self.period.is_none()
            && cfg!(target_endian = "little")
    }

    #[inline(always)]
    pub(crate) fn near<S: Simd>(&self, simd: S) -> NearRuler<S> {
        NearRuler {
            frequency: [S::f64s::splat(simd, self.frequency); 2],
            magic: [S::f64s::splat(simd, self.magic); 2],
            salt: Words::<S>::splat(simd, self.salt),
            stride: self.stride,
            hashed: self.hashed,
        }
    }

    /// The cell and the fraction. Total: even NaN lands somewhere.
    #[inline(always)]
    pub(crate) fn split(&self, coordinate: f64) -> (i64, f32) {
        let cells = coordinate * self.frequency;
        let fixed = if cells.abs() < MAGIC_REACH {
            i128::from(
                coordinate.mul_add(self.frequency, MAGIC).to_bits() as i64 - MAGIC.to_bits() as i64,
            )
        } else {
            (cells * ONE_CELL).round_ties_even() as i128
        };
        let fixed = fixed.wrapping_add((self.magic.to_bits() - MAGIC.to_bits()).into());
        (
            (fixed >> FRACTION_BITS) as i64,
            (fixed as u32 & FRACTION_MASK) as f32 / ONE_CELL as f32,
        )
    }

    #[inline(always)]
    pub(crate) fn key(&self, cell: i64) -> u32 {
        let cell = self.period.map_or(cell, |period| cell.rem_euclid(period));
        let key = (cell as u32)
            .wrapping_add(MAGIC_CELL)
            .wrapping_mul(self.stride)
            .wrapping_add(self.salt);
        if !self.hashed {
            return key;
        }
        // Lap 0 holds all that the vector path reaches, and mixes to 0.
        let lap = cell.wrapping_add(1 << 28) >> 29;
        let lap = if lap == 0 { 0 } else { mix(lap as u64) };
        key.wrapping_add(lap as u32).swap_bytes() ^ (lap >> 32) as u32
    }
}

/// A [`Ruler`] in vectors, for coordinates that it finds near. The pairs hold the even lanes and the odd lanes.
#[derive(Clone, Copy)]
pub(crate) struct NearRuler<S: Simd> {
    frequency: [S::f64s; 2],
    magic: [S::f64s; 2],
    salt: Words<S>,
    stride: u32,
    hashed: bool,
}

impl<S: Simd> NearRuler<S> {
    /// The same, with what the hashed lattice has along `axis` as constants.
    #[inline(always)]
    pub(crate) fn hashed_along(self, axis: usize) -> Self {
        Self {
            stride: STRIDES[axis],
            hashed: true,
            ..self
        }
    }

    /// Its fade is left as the fraction. What the caller does not read is never computed.
    #[inline(always)]
    pub(crate) fn spot(&self, simd: S, [even, odd]: [S::f64s; 2]) -> Spot<S> {
        let even = fma(even, self.frequency[0], self.magic[0]).to_bits();
        let odd = fma(odd, self.frequency[1], self.magic[1]).to_bits();
        let is_even = S::mask32s::from_bitmask(simd, 0x5555);
        let low: Words<S> = is_even.select(even.bitcast::<Words<S>>(), (odd << 32).bitcast());
        let cell: Words<S> = is_even.select(
            (even >> FRACTION_BITS).bitcast::<Words<S>>(),
            (odd << (32 - FRACTION_BITS)).bitcast(),
        );
        let key = cell * self.stride + self.salt;
        let mut keys = [
            key - self.stride,
            key,
            key + self.stride,
            key + self.stride.wrapping_mul(2),
        ];
        if self.hashed {
            for key in &mut keys {
                *key = key.swap_bytes();
            }
        }
        let fraction = Floats::<S>::from_bits((low & FRACTION_MASK) | 1f32.to_bits()) - 1.0;
        Spot {
            fraction,
            fade: fraction,
            keys,
        }
    }
}

/// The rulers of all octaves along one axis of the hashed lattice, laid out to fill a vector's lanes.
#[derive(Debug, Default)]
pub(crate) struct RulersAbreast {
    frequency: [[f64; MAX_OCTAVES / 2]; 2],
    magic: [[f64; MAX_OCTAVES / 2]; 2],
    salt: [u32; MAX_OCTAVES],
}

impl RulersAbreast {
    pub(crate) fn new(rulers: impl Iterator<Item = Ruler>) -> Self {
        let mut all = Self::default();
        for (i, ruler) in rulers.enumerate() {
            (
                all.frequency[i % 2][i / 2],
                all.magic[i % 2][i / 2],
                all.salt[i],
            ) = (ruler.frequency, ruler.magic, ruler.salt);
        }
        all
    }

    /// One octave a lane, from octave `first` on.
    #[inline(always)]
    pub(crate) fn near<S: Simd>(&self, simd: S, axis: usize, first: usize) -> NearRuler<S> {
        macro_rules! halves {
            ($pair:expr) => {{
                let (from, to) = (first / 2, first / 2 + lanes::<S>() / 2);
                [
                    S::f64s::from_slice(simd, &$pair[0][from..to]),
                    S::f64s::from_slice(simd, &$pair[1][from..to]),
                ]
            }};
        }
        let salt = Words::<S>::from_slice(simd, &self.salt[first..first + lanes::<S>()]);
        let (frequency, magic) = (halves!(self.frequency), halves!(self.magic));
        NearRuler {
            frequency,
            magic,
            salt,
            stride: STRIDES[axis],
            hashed: true,
        }
    }
}

/// Coordinates along one axis, in vectors.
pub(crate) struct Coordinates<S: Simd> {
    /// The even lanes and the odd lanes: so parted, their 64-bit results merge into one vector without a shuffle.
    pub vectors: Vec<[S::f64s; 2]>,
    /// No less than the largest magnitude, or NaN if there is one.
    pub reach: f64,
}

impl<S: Simd> Coordinates<S> {
    pub(crate) fn new() -> Self {
        Self {
            vectors: Vec::new(),
            reach: 0.0,
        }
    }

    pub(crate) fn load(&mut self, simd: S, values: &[f64]) {
        vectorized!(simd, {
            self.vectors.resize(
                values.len().div_ceil(lanes::<S>()),
                [S::f64s::splat(simd, 0.0); 2],
            );
            // Magnitudes order as their bits do, and NaN lies above them all.
            let mut reach = S::i64s::splat(simd, 0);
            let whole = values.chunks_exact(lanes::<S>());
            if let (rest @ [_, ..], Some(last)) = (whole.remainder(), self.vectors.last_mut()) {
                let mut padded = [0.0; MAX_LANES];
                padded[..rest.len()].copy_from_slice(rest);
                *last = part(simd, &padded[..lanes::<S>()], &mut reach);
            }
            for (vector, values) in self.vectors.iter_mut().zip(whole) {
                *vector = part(simd, values, &mut reach);
            }
            self.reach = f64::from_bits(reach.reduce_max() as u64);
        });
    }
}

/// The even and the odd lanes of a vector's coordinates.
#[inline(always)]
fn part<S: Simd>(simd: S, values: &[f64], reach: &mut S::i64s) -> [S::f64s; 2] {
    let (low, high) = values.split_at(lanes::<S>() / 2);
    let (even, odd) = S::f64s::from_slice(simd, low).deinterleave(S::f64s::from_slice(simd, high));
    *reach = (*reach).max((even.abs() + odd.abs()).bitcast::<S::i64s>() & i64::MAX);
    [even, odd]
}

/// What a basis needs to know of a sample's place, besides the fraction and the two nearest keys.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub interpolation: Option<Interpolation>,
    pub outer_keys: bool,
}

/// Fills one spot for each vector of the coordinates.
pub(crate) fn locate<S: Simd>(
    simd: S,
    ruler: &Ruler,
    needs: Needs,
    coordinates: &Coordinates<S>,
    spots: &mut [Spot<S>],
) {
    let (ruler, vectors) = (*ruler, &coordinates.vectors[..]);
    let spots = &mut spots[..vectors.len()];
    let is_near = ruler.is_near(coordinates.reach);
    vectorized!(simd, {
        // The usual case gets a loop of its own, with no branch in it.
        if is_near
            && ruler.hashed
            && !needs.outer_keys
            && needs.interpolation == Some(Interpolation::Quintic)
        {
            let ruler = NearRuler {
                hashed: true,
                ..ruler.near(simd)
            };
            for (&vector, spot) in vectors.iter().zip(spots) {
                let Spot { fraction, keys, .. } = ruler.spot(simd, vector);
                (spot.fraction, spot.fade) =
                    (fraction, Interpolation::Quintic.fade(simd, fraction));
                (spot.keys[LOW], spot.keys[HIGH]) = (keys[LOW], keys[HIGH]);
            }
            return;
        }
        let near = ruler.near(simd);
        for (&vector, spot) in vectors.iter().zip(spots) {
            if is_near {
                *spot = near.spot(simd, vector);
            } else {
                for lane in 0..lanes::<S>() {
                    spot.set(lane, &ruler, vector[lane % 2][lane / 2], needs.outer_keys);
                }
            }
            if let Some(curve) = needs.interpolation {
                spot.fade = curve.fade(simd, spot.fraction);
            }
        }
    });
}
