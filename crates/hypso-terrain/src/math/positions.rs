//! Where a block of samples lies.

use std::borrow::Cow;

/// How far from the origin a moved position may lie, in metres. Scales compound, and must not reach
/// infinity.
const FARTHEST: f64 = 1e15;

/// The positions of a block. They stay a grid for as long as they can, because noise is far faster
/// on one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Positions {
    /// East and south: one for each sample, or for a grid one for each column and row.
    pub axes: [Vec<f64>; 2],
    pub is_grid: bool,
}

impl Positions {
    pub(crate) fn len(&self) -> usize {
        let [xs, zs] = &self.axes;
        if self.is_grid {
            xs.len() * zs.len()
        } else {
            xs.len()
        }
    }

    /// Sets each coordinate to `moved(axis, coordinate)` of the one in `from`. That keeps a grid a
    /// grid.
    pub(crate) fn set_each_axis(&mut self, from: &Self, moved: impl Fn(usize, f64) -> f64) {
        self.is_grid = from.is_grid;
        for (axis, own) in self.axes.iter_mut().enumerate() {
            own.clear();
            own.extend(
                from.axes[axis]
                    .iter()
                    .map(|&x| within_world(moved(axis, x))),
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

        from.for_each(|i, x, z| [xs[i], zs[i]] = moved(i, x, z).map(within_world));
    }

    /// Adds one to positions that are no grid.
    pub(crate) fn push(&mut self, [x, z]: [f64; 2]) {
        self.axes[0].push(x);
        self.axes[1].push(z);
    }

    pub(crate) fn slices(&self) -> [&[f64]; 2] {
        [&self.axes[0], &self.axes[1]]
    }

    /// The same with one coordinate on each axis for every sample.
    pub(crate) fn as_points(&self) -> Cow<'_, Self> {
        if !self.is_grid {
            return Cow::Borrowed(self);
        }

        let [columns, rows] = &self.axes;
        let xs = columns.repeat(rows.len());
        let zs = rows
            .iter()
            .flat_map(|&z| std::iter::repeat_n(z, columns.len()));
        Cow::Owned(Self {
            axes: [xs, zs.collect()],
            is_grid: false,
        })
    }

    /// Calls `visit(index, x, z)` for each, row by row.
    #[inline]
    pub(crate) fn for_each(&self, mut visit: impl FnMut(usize, f64, f64)) {
        let [xs, zs] = &self.axes;
        if self.is_grid {
            for (row, &z) in zs.iter().enumerate() {
                for (column, &x) in xs.iter().enumerate() {
                    visit(row * xs.len() + column, x, z);
                }
            }
        } else {
            for (i, (&x, &z)) in xs.iter().zip(zs).enumerate() {
                visit(i, x, z);
            }
        }
    }
}

/// NaN goes to one end.
#[inline]
fn within_world(coordinate: f64) -> f64 {
    let low = if coordinate < FARTHEST {
        coordinate
    } else {
        FARTHEST
    };
    if low > -FARTHEST { low } else { -FARTHEST }
}
