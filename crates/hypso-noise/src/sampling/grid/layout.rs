//! Where a grid's samples lie.

/// A regular grid of samples. Along each axis, sample `i` lies at `origin + (first + i) * spacing`.
///
/// To cut a large grid into chunks, keep the origin and change `first`. A chunk with an origin of
/// its own would round its positions differently, and not quite meet its neighbour.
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
            let coordinate = |i: usize| {
                let index = self.first[axis].wrapping_add(i as i64);
                self.origin[axis] + index as f64 * self.spacing[axis]
            };
            (0..self.size[axis]).map(coordinate).collect()
        })
    }
}

/// The coordinates of the sample at `index`, with the first axis running fastest.
pub(super) fn coordinates_of(mut index: usize, axes: &[&[f64]]) -> impl Iterator<Item = f64> {
    axes.iter().map(move |axis| {
        let coordinate = axis[index % axis.len()];
        index /= axis.len();
        coordinate
    })
}
