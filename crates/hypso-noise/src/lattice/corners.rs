//! The random numbers at a cell's corners.

use fearless_simd::prelude::*;

use super::directions::DIRECTIONS;
use super::table::Entries;
use crate::MAX_DIMS;
use crate::simd::{ByteTable, Floats, Words, fma, lanes, splat};

/// Odd, with their bits well mixed. The first hashes a corner; all four draw its coordinates.
const MULTIPLIERS: [u32; MAX_DIMS] = [0x2c1b_3c6d, 0x297a_2d39, 0x7feb_352d, 0x846c_a68b];

/// Brings an `i32` to -1..=1.
const DRAW_SCALE: f32 = 1.0 / 2_147_483_648.0;

/// [`DIRECTIONS`], ready to be looked up in vectors.
const GRADIENTS: [[ByteTable; MAX_DIMS]; MAX_DIMS] = {
    let mut tables = [[ByteTable::new(&[0; 16]); MAX_DIMS]; MAX_DIMS];
    let mut table = 0;
    while table < MAX_DIMS {
        let mut axis = 0;
        while axis <= table {
            tables[table][axis] = ByteTable::new(&DIRECTIONS[table][axis]);
            axis += 1;
        }
        table += 1;
    }
    tables
};

/// One key an axis: a vector of lattice points.
type Corner<S> = [Words<S>; MAX_DIMS];

/// A lattice of some dimensions. Kernels are compiled again with this as a constant for the common
/// cases.
#[derive(Clone, Copy)]
pub(crate) struct LatticeView<'a> {
    pub dims: usize,
    /// `None` for the hashed lattice.
    pub table: Option<&'a Entries>,
}

impl LatticeView<'_> {
    #[inline(always)]
    pub(crate) const fn hashed(dims: usize) -> Self {
        Self { dims, table: None }
    }

    /// The corner's gradient. It is not of unit length: the octaves' gains see to that.
    #[inline(always)]
    pub(crate) fn gradient<S: Simd>(self, simd: S, corner: &Corner<S>) -> [Floats<S>; MAX_DIMS] {
        let mut gradient = [splat(simd, 0.0); MAX_DIMS];
        let identity = self.identity::<S>(corner);

        if let Some(table) = self.table {
            for axis in 0..self.dims {
                for lane in 0..lanes::<S>() {
                    let index = usize::from(identity[lane] as u8);
                    gradient[axis][lane] = table.gradients[index][axis];
                }
            }
        } else {
            // One multiplication mixes only the top bits well.
            let direction = (identity * MULTIPLIERS[0]) >> 28;
            for axis in 0..self.dims {
                gradient[axis] = GRADIENTS[self.dims - 1][axis].pick(simd, direction);
            }
        }
        gradient
    }

    /// The corner's value, in -1..=1.
    #[inline(always)]
    pub(crate) fn value<S: Simd>(self, corner: &Corner<S>) -> Floats<S> {
        if self.table.is_some() {
            let index: Floats<S> = self.identity::<S>(corner).cast_signed().to_float();
            fma(index, 2.0, -255.0) / 255.0
        } else {
            draw::<S>(self.hash::<S>(corner), 1)
        }
    }

    /// A well-mixed word for the corner, to [`draw`] from.
    #[inline(always)]
    pub(crate) fn hash<S: Simd>(self, corner: &Corner<S>) -> Words<S> {
        let hash = self.identity::<S>(corner) * MULTIPLIERS[0];
        hash ^ (hash >> 15)
    }

    /// The keys combined: not yet mixed on the hashed lattice, an index in a table.
    #[inline(always)]
    fn identity<S: Simd>(self, corner: &Corner<S>) -> Words<S> {
        let mut identity = corner[0];
        if let Some(table) = self.table {
            for lane in 0..lanes::<S>() {
                let mut index = 0u8;
                for axis in 0..self.dims {
                    let moved = index.wrapping_add(corner[axis][lane] as u8);
                    index = table.permutation[usize::from(moved)];
                }
                identity[lane] = index.into();
            }
        } else {
            for axis in 1..self.dims {
                identity ^= corner[axis];
            }
        }
        identity
    }
}

/// One of four independent numbers in -1..=1.
#[inline(always)]
pub(crate) fn draw<S: Simd>(hash: Words<S>, which: usize) -> Floats<S> {
    draw_unscaled::<S>(hash, which) * DRAW_SCALE
}

/// `from` moved by up to `most` either way, which is a power of two.
#[inline(always)]
pub(crate) fn jitter<S: Simd>(
    hash: Words<S>,
    which: usize,
    most: f32,
    from: Floats<S>,
) -> Floats<S> {
    fma(draw_unscaled::<S>(hash, which), most * DRAW_SCALE, from)
}

#[inline(always)]
fn draw_unscaled<S: Simd>(hash: Words<S>, which: usize) -> Floats<S> {
    (hash * MULTIPLIERS[which]).cast_signed().to_float()
}
