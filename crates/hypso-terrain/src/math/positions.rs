//! Where a block of samples lies.

use super::Vectors;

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

    /// Sets one axis to `moved(x, z)` of each of `from`. Do so for both.
    pub(crate) fn set_axis_by_point(
        &mut self,
        vectors: Vectors,
        axis: usize,
        from: &Self,
        moved: impl Fn(f64, f64) -> f64,
    ) {
        self.is_grid = false;
        let own = &mut self.axes[axis];
        own.resize(from.len(), 0.0);
        from.update(vectors, own, move |_, x, z| within_world(moved(x, z)));
    }

    /// Sets each to the one in `from`, less `distance` times its pushes east and south.
    pub(crate) fn set_pushed(
        &mut self,
        vectors: Vectors,
        from: &Self,
        distance: f64,
        pushes: [&[f32]; 2],
    ) {
        self.set_axis_by_point(vectors, 0, from, |x, _| x);
        self.set_axis_by_point(vectors, 1, from, |_, z| z);
        for (own, push) in self.axes.iter_mut().zip(pushes) {
            vectors.update(own, [push], move |at, [push]| {
                within_world(at - distance * f64::from(push))
            });
        }
    }

    /// Adds one to positions that are no grid.
    pub(crate) fn push(&mut self, [x, z]: [f64; 2]) {
        self.axes[0].push(x);
        self.axes[1].push(z);
    }

    pub(crate) fn slices(&self) -> [&[f64]; 2] {
        [&self.axes[0], &self.axes[1]]
    }

    /// Sets each of `out` to `value(itself, x, z)`, in loops that are vectorised.
    #[inline(never)]
    pub(crate) fn update<T: Copy>(
        &self,
        vectors: Vectors,
        out: &mut [T],
        value: impl Fn(T, f64, f64) -> T,
    ) {
        let [xs, zs] = self.slices();
        let is_grid = self.is_grid;
        vectors.run(
            #[inline(always)]
            move || {
                if is_grid {
                    for (row, &z) in out.chunks_exact_mut(xs.len().max(1)).zip(zs) {
                        for (out, &x) in row.iter_mut().zip(xs) {
                            *out = value(*out, x, z);
                        }
                    }
                } else {
                    for ((out, &x), &z) in out.iter_mut().zip(xs).zip(zs) {
                        *out = value(*out, x, z);
                    }
                }
            },
        );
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
