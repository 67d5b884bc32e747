//! Sampling regular grids: by the `fused` path where rows can share their cells, and else as
//! points.

mod fused;
mod layout;
mod rows;
mod scratch;
mod strip;

pub use layout::Grid;

use super::points;
use crate::MAX_DIMS;
use crate::basis::Basis;
use crate::cells::BLOCK;
use crate::fractal::Fractal;
use crate::plan::Plan;
use crate::simd::with_simd;
use layout::coordinates_of;

/// About how many points go into one call: enough to pay for its setting up.
const POINTS_AT_ONCE: usize = 16 * BLOCK;

pub(crate) fn fill(plan: &Plan, axes: &[&[f64]], out: &mut [f32]) {
    if out.is_empty() {
        return;
    }

    let rows_share_cells = plan.dims >= 2
        && plan.placement.is_none()
        && matches!(plan.basis, Basis::Perlin | Basis::Value)
        && plan.summation.fractal != Fractal::SlopeDamped;
    if rows_share_cells {
        with_simd!(plan.backend, simd => fused::fill(simd, plan, axes, out));
    } else {
        fill_as_points(plan, axes, out);
    }
}

fn fill_as_points(plan: &Plan, axes: &[&[f64]], out: &mut [f32]) {
    let width = axes[0].len();
    let rows_at_once = POINTS_AT_ONCE.div_ceil(width);
    let mut coordinates: [Vec<f64>; MAX_DIMS] = Default::default();

    for (batch, out) in out.chunks_mut(rows_at_once * width).enumerate() {
        for along_axis in &mut coordinates {
            along_axis.clear();
        }

        let [xs, others @ ..] = &mut coordinates;
        let first_row = batch * rows_at_once;
        for row in first_row..first_row + out.len() / width {
            xs.extend_from_slice(axes[0]);
            for (along_axis, coordinate) in others.iter_mut().zip(coordinates_of(row, &axes[1..])) {
                along_axis.extend(std::iter::repeat_n(coordinate, width));
            }
        }

        let slices = coordinates.each_ref().map(Vec::as_slice);
        points::values(plan, &slices[..axes.len()], out);
    }
}
