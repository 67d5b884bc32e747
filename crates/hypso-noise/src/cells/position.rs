//! Where samples lie in the lattice.

use fearless_simd::prelude::*;

use crate::MAX_DIMS;
use crate::simd::{Floats, Words, splat};

/// Indices into [`AxisPosition::keys`]: the planes on either side of the sample, and the next ones
/// out.
pub(super) const BEFORE: usize = 0;
pub(crate) const LOW: usize = 1;
pub(crate) const HIGH: usize = 2;
pub(super) const AFTER: usize = 3;

/// Where a vector of samples lies along one axis.
#[derive(Clone, Copy)]
pub(crate) struct AxisPosition<S: Simd> {
    /// The way across the cell, in 0..1.
    pub fraction: Floats<S>,
    /// The weight of the cell's high side.
    pub fade: Floats<S>,
    pub keys: [Words<S>; 4],
}

/// Where a vector of samples lies along every axis.
pub(crate) type Position<'a, S> = [&'a AxisPosition<S>; MAX_DIMS];

/// The same for a block of vectors, axis by axis.
#[derive(Clone, Copy)]
pub(crate) struct BlockPositions<'a, S: Simd>([&'a [AxisPosition<S>]; MAX_DIMS]);

impl<'a, S: Simd> BlockPositions<'a, S> {
    /// `positions` holds `dims` runs of equal length.
    #[inline(always)]
    pub(crate) fn new(positions: &'a [AxisPosition<S>], dims: usize) -> Self {
        let vectors = positions.len() / dims;
        // Axes that the noise does not have repeat its last.
        let run = |axis: usize| &positions[axis.min(dims - 1) * vectors..][..vectors];
        Self([run(0), run(1), run(2), run(3)])
    }

    #[inline(always)]
    pub(crate) fn iter(self) -> impl Iterator<Item = Position<'a, S>> {
        let [x, y, z, w] = self.0;
        x.iter()
            .zip(y)
            .zip(z)
            .zip(w)
            .map(|(((x, y), z), w)| [x, y, z, w])
    }
}

impl<S: Simd> AxisPosition<S> {
    #[inline(always)]
    pub(crate) fn zero(simd: S) -> Self {
        Self {
            fraction: splat(simd, 0.0),
            fade: splat(simd, 0.0),
            keys: [Words::<S>::splat(simd, 0); 4],
        }
    }
}

/// What Perlin and value noise read of an [`AxisPosition`], to be kept in less room.
#[derive(Clone, Copy)]
pub(crate) struct InCell<S: Simd> {
    pub fraction: Floats<S>,
    pub fade: Floats<S>,
    pub low_key: Words<S>,
    pub high_key: Words<S>,
}

impl<S: Simd> InCell<S> {
    #[inline(always)]
    pub(crate) fn new(at: &AxisPosition<S>) -> Self {
        Self {
            fraction: at.fraction,
            fade: at.fade,
            low_key: at.keys[LOW],
            high_key: at.keys[HIGH],
        }
    }

    /// Its outer keys are stand-ins.
    #[inline(always)]
    pub(crate) fn position(&self) -> AxisPosition<S> {
        AxisPosition {
            fraction: self.fraction,
            fade: self.fade,
            keys: [self.low_key, self.low_key, self.high_key, self.high_key],
        }
    }
}
