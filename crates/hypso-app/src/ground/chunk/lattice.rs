//! Values that change slowly, sampled more coarsely than a chunk's texels.

use hypso_terrain::Window;

use crate::ground::quadtree::ChunkKey;

/// The points of a world-wide grid that a chunk's texels depend on.
pub(super) struct Lattice {
    pub window: Window,
    /// The chunk's corner and its width, in the grid's cells from the window's first point.
    corner: [f64; 2],
    width: f64,
}

/// The first of the three points that a texel is blended from, and their weights.
type Blend = (usize, [f32; 3]);

impl Lattice {
    /// `spacing` is a power of two, so that neighbouring chunks agree to the bit.
    pub(super) fn under(key: ChunkKey, spacing: f64) -> Self {
        let corner = key.corner() / spacing;
        let width = key.width() / spacing;
        let first = (corner + 0.5).floor() - 1.0;
        let last = (corner + width + 0.5).floor() + 1.0;

        let size = (last - first + 1.0).to_array().map(|count| count as usize);
        let grid = Window::new([0.0; 2], spacing, size);
        Self {
            window: grid.part(first.as_i64vec2().to_array(), size),
            corner: (corner - first).to_array(),
            width,
        }
    }

    /// A smooth surface over the values, at the corners of so many cells along the chunk's side.
    pub(super) fn spread(&self, values: &[f32], cells: usize) -> Vec<f32> {
        let [columns, rows] = self.corner.map(|corner| self.blends(corner, cells));
        let stride = self.window.size()[0];

        let mut spread = Vec::with_capacity(columns.len() * rows.len());
        let mut line = vec![0.0; stride];
        for (top, [upper, middle, lower]) in rows {
            for (column, value) in line.iter_mut().enumerate() {
                let at = |row: usize| values[(top + row) * stride + column];
                *value = upper * at(0) + middle * at(1) + lower * at(2);
            }
            spread.extend(columns.iter().map(|&(left, [west, middle, east])| {
                west * line[left] + middle * line[left + 1] + east * line[left + 2]
            }));
        }
        spread
    }

    /// Those of a quadratic B-spline.
    fn blends(&self, corner: f64, cells: usize) -> Vec<Blend> {
        let blend = |cell: usize| {
            let place = corner + self.width * cell as f64 / cells as f64 + 0.5;
            let share = place.fract() as f32;
            let before = 0.5 * (1.0 - share) * (1.0 - share);
            let after = 0.5 * share * share;
            (place as usize - 1, [before, 1.0 - before - after, after])
        };
        (0..=cells).map(blend).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_plane_is_spread_exactly_whether_the_lattice_is_finer_or_wider_than_the_chunk() {
        let key = ChunkKey {
            level: 1,
            index: [-3, 7],
        };
        let plane = |[east, south]: [f64; 2]| (2.0 * east - south) as f32;

        for spacing in [4.0, 256.0] {
            let lattice = Lattice::under(key, spacing);
            let [columns, rows] = lattice.window.size();
            let place = |at: usize| lattice.window.position(at % columns, at / columns);
            let values: Vec<_> = (0..columns * rows).map(place).map(plane).collect();

            let spread = lattice.spread(&values, 16);
            assert!((spread[0] - plane([-96.0, 224.0])).abs() < 1e-3);
            assert!((spread[17 * 5 + 16] - plane([-64.0, 234.0])).abs() < 1e-3);
        }
    }
}
