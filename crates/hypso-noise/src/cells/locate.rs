//! From coordinates to positions in the lattice, by whichever way serves them.

use fearless_simd::prelude::*;

use super::coordinates::Coordinates;
use super::curves::Interpolation;
use super::near::NearPlanes;
use super::planes::LatticePlanes;
use super::position::{AxisPosition, BlockPositions, HIGH, LOW};
use crate::simd::{lanes, vectorized};

/// The points in a block: few enough that what passes between steps stays in the first-level cache.
pub(crate) const BLOCK: usize = 512;

/// The vectors in the first block of `points` points.
pub(crate) fn vectors_in_block<S: Simd>(points: usize) -> usize {
    points.min(BLOCK).div_ceil(lanes::<S>())
}

/// What a basis needs to know of a sample's position, besides the fraction and the two nearest
/// keys.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BasisNeeds {
    pub interpolation: Option<Interpolation>,
    pub outer_keys: bool,
}

/// Fills one position for each vector of the coordinates.
pub(crate) fn locate<S: Simd>(
    simd: S,
    planes: &LatticePlanes,
    needs: BasisNeeds,
    coordinates: &Coordinates<S>,
    positions: &mut [AxisPosition<S>],
) {
    let planes = *planes;
    let vectors = &coordinates.vectors[..];
    let positions = &mut positions[..vectors.len()];
    let is_near = planes.is_near(coordinates.reach);

    vectorized!(simd, {
        // The usual case gets a loop of its own, with no branch in it.
        let is_quintic = needs.interpolation == Some(Interpolation::Quintic);
        if is_near && planes.hashed && !needs.outer_keys && is_quintic {
            let mut near = NearPlanes::new(simd, &planes);
            near.hashed = true;
            for (&vector, position) in vectors.iter().zip(positions) {
                let found = near.locate(simd, vector);
                position.fraction = found.fraction;
                position.fade = Interpolation::Quintic.fade(simd, found.fraction);
                position.keys[LOW] = found.keys[LOW];
                position.keys[HIGH] = found.keys[HIGH];
            }
            return;
        }

        let near = NearPlanes::new(simd, &planes);
        for (vector, position) in vectors.iter().zip(positions) {
            if is_near {
                *position = near.locate(simd, *vector);
            } else {
                for lane in 0..lanes::<S>() {
                    planes.locate_lane(vector.lane(lane), needs.outer_keys, position, lane);
                }
            }
            if let Some(curve) = needs.interpolation {
                position.fade = curve.fade(simd, position.fraction);
            }
        }
    });
}

/// [`locate`] along every axis. `positions` has one for each axis and vector.
pub(crate) fn locate_block<'a, S: Simd>(
    simd: S,
    planes: &[LatticePlanes],
    needs: BasisNeeds,
    axes: &[Coordinates<S>],
    positions: &'a mut [AxisPosition<S>],
) -> BlockPositions<'a, S> {
    let vectors = positions.len() / axes.len();
    for (axis, coordinates) in axes.iter().enumerate() {
        let run = &mut positions[axis * vectors..];
        locate(simd, &planes[axis], needs, coordinates, run);
    }
    BlockPositions::new(positions, axes.len())
}
