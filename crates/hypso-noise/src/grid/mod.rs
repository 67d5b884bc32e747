//! Sampling regular grids.

mod fused;
mod rows;
mod strip;

use crate::noise::Recipe;
use crate::simd::with_simd;
use crate::{Basis, Fractal, MAX_DIMS, points};

/// A regular grid of samples. Along each axis, sample `i` lies at `origin + (first + i) * spacing`.
///
/// To cut a large grid into chunks, keep the origin and change `first`. A chunk with an origin of its own would round
/// its positions differently, and not quite meet its neighbour.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Grid<const N: usize> {
    size: [usize; N],
    origin: [f64; N],
    spacing: [f64; N],
    first: [i64; N],
}

impl<const N: usize> Grid<N> {
    /// This many samples along each axis, one unit apart, from the origin on.
    pub fn new(size: [usize; N]) -> Self {
        Self {
            size,
            origin: [0.0; N],
            spacing: [1.0; N],
            first: [0; N],
        }
    }

    /// Where the sample of index 0 lies.
    pub fn origin(self, origin: [f64; N]) -> Self {
        Self { origin, ..self }
    }

    /// The step from one sample to the next.
    pub fn spacing(self, spacing: [f64; N]) -> Self {
        Self { spacing, ..self }
    }

    /// The index of the first sample.
    pub fn first(self, first: [i64; N]) -> Self {
        Self { first, ..self }
    }

    /// The coordinates of the samples along each axis.
    #[must_use]
    pub fn axes(&self) -> [Vec<f64>; N] {
        std::array::from_fn(|axis| {
            let (origin, first, spacing) =
                (self.origin[axis], self.first[axis], self.spacing[axis]);
            (0..self.size[axis])
                .map(|i| origin + first.wrapping_add(i as i64) as f64 * spacing)
                .collect()
        })
    }
}

pub(crate) fn fill(recipe: &Recipe, axes: &[&[f64]], out: &mut [f32]) {
    if out.is_empty() {
        return;
    }
    let rows_share_cells = recipe.dims >= 2
        && recipe.placement.is_none()
        && matches!(recipe.basis, Basis::Perlin | Basis::Value)
        && recipe.summation.fractal != Fractal::SlopeDamped;
    if rows_share_cells {
        with_simd!(recipe.backend, simd => fused::fill(simd, recipe, axes, out));
    } else {
        fill_as_points(recipe, axes, out);
    }
}

fn fill_as_points(recipe: &Recipe, axes: &[&[f64]], out: &mut [f32]) {
    let mut coordinates: [Vec<f64>; MAX_DIMS] = Default::default();
    let width = axes[0].len();
    let rows_at_once = (16 * points::BLOCK).div_ceil(width);
    for (batch, out) in out.chunks_mut(rows_at_once * width).enumerate() {
        coordinates.iter_mut().for_each(Vec::clear);
        for row in (batch * rows_at_once..).take(out.len() / width) {
            coordinates[0].extend_from_slice(axes[0]);
            for (coordinates, coordinate) in
                coordinates[1..].iter_mut().zip(unravel(row, &axes[1..]))
            {
                coordinates.extend(std::iter::repeat_n(coordinate, width));
            }
        }
        points::values(
            recipe,
            &coordinates.each_ref().map(Vec::as_slice)[..axes.len()],
            out,
        );
    }
}

/// The coordinates of the sample at `index`, with the first axis running fastest.
fn unravel(mut index: usize, axes: &[&[f64]]) -> impl Iterator<Item = f64> {
    axes.iter().map(move |axis| {
        let coordinate = axis[index % axis.len()];
        index /= axis.len();
        coordinate
    })
}

/// Lengthens a vector whose items are all written before they are read.
fn make_room<T: Clone>(items: &mut Vec<T>, count: usize, blank: impl FnOnce() -> T) {
    if items.len() < count {
        items.resize(count, blank());
    }
}
