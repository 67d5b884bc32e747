//! Where a block of samples lies.

use std::borrow::Cow;

/// How far from the origin a moved position may lie. Scales compound, and must not reach infinity.
const FARTHEST: f64 = 1e15;

/// The positions of a block. They stay a grid for as long as they can, because noise is far faster on one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    /// East and south: one for each sample, or for a grid one for each column and row.
    pub axes: [Vec<f64>; 2],
    pub is_grid: bool,
}

impl Positions {
    pub(crate) fn len(&self) -> usize {
        self.axes[0].len() * if self.is_grid { self.axes[1].len() } else { 1 }
    }

    pub(crate) fn set(&mut self, axes: [&[f64]; 2], is_grid: bool) {
        self.set_each_axis(axes, is_grid, |_, coordinate| coordinate);
    }

    /// Moves each axis on its own, which keeps a grid a grid.
    pub(crate) fn set_each_axis(
        &mut self,
        axes: [&[f64]; 2],
        is_grid: bool,
        moved: impl Fn(usize, f64) -> f64,
    ) {
        self.is_grid = is_grid;
        for (axis, (own, coordinates)) in self.axes.iter_mut().zip(axes).enumerate() {
            own.clear();
            own.extend(
                coordinates
                    .iter()
                    .map(|&coordinate| bounded(moved(axis, coordinate))),
            );
        }
    }

    /// Sets each to `moved(index, x, z)` of the one in `from`.
    pub(crate) fn set_each_point(
        &mut self,
        from: &Self,
        moved: impl Fn(usize, f64, f64) -> [f64; 2],
    ) {
        self.is_grid = false;
        let [xs, zs] = &mut self.axes;
        xs.resize(from.len(), 0.0);
        zs.resize(from.len(), 0.0);
        from.for_each(|i, x, z| [xs[i], zs[i]] = moved(i, x, z).map(bounded));
    }

    pub(crate) fn slices(&self) -> [&[f64]; 2] {
        [&self.axes[0], &self.axes[1]]
    }

    /// The same with one coordinate on each axis for every sample.
    pub(crate) fn as_points(&self) -> Cow<'_, Self> {
        if !self.is_grid {
            return Cow::Borrowed(self);
        }
        let [xs, zs] = &self.axes;
        let each_row = zs
            .iter()
            .flat_map(|&z| std::iter::repeat_n(z, xs.len()))
            .collect();
        Cow::Owned(Self {
            axes: [xs.repeat(zs.len()), each_row],
            is_grid: false,
        })
    }

    #[inline]
    pub(crate) fn for_each(&self, mut visit: impl FnMut(usize, f64, f64)) {
        let [xs, zs] = &self.axes;
        if self.is_grid {
            for (row, &z) in zs.iter().enumerate() {
                xs.iter()
                    .enumerate()
                    .for_each(|(column, &x)| visit(row * xs.len() + column, x, z));
            }
        } else {
            xs.iter()
                .zip(zs)
                .enumerate()
                .for_each(|(i, (&x, &z))| visit(i, x, z));
        }
    }
}

/// NaN goes to one end.
#[inline]
fn bounded(coordinate: f64) -> f64 {
    let low = if coordinate < FARTHEST {
        coordinate
    } else {
        FARTHEST
    };
    if low > -FARTHEST { low } else { -FARTHEST }
}
