//! Cutting points into blocks.

use fearless_simd::prelude::*;

use crate::MAX_DIMS;
use crate::cells::Coordinates;
use crate::plan::Plan;
use crate::simd::vectorized;

/// Calls `visit` with each block's first index and its coordinates along the lattice's axes.
/// A block has up to `size` points.
pub(super) fn for_each_block<S: Simd>(
    simd: S,
    plan: &Plan,
    coordinates: &[&[f64]],
    size: usize,
    mut visit: impl FnMut(usize, &[Coordinates<S>]),
) {
    let count = coordinates[0].len();
    let dims = plan.dims;
    let mut axes: [Coordinates<S>; MAX_DIMS] = std::array::from_fn(|_| Coordinates::new());
    let mut placed = Vec::new();

    for start in (0..count).step_by(size) {
        let block = start..count.min(start + size);
        let points: [&[f64]; MAX_DIMS] =
            std::array::from_fn(|axis| &coordinates[axis.min(dims - 1)][block.clone()]);

        for axis in 0..dims {
            if let Some(matrix) = &plan.placement {
                placed.resize(block.len(), 0.0);
                let out = &mut placed[..];
                vectorized!(simd, matrix.apply(axis, &points[..dims], out));
                axes[axis].load(simd, &placed);
            } else {
                axes[axis].load(simd, points[axis]);
            }
        }
        visit(start, &axes[..dims]);
    }
}
