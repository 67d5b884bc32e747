//! Blurring, refining and reading between cells.
//!
//! Away from a grid's border, each result depends on the cells near it and not on where the grid
//! starts, so two grids agree to the bit where they overlap. A running sum would not.

use super::grid::{Grid, Rect};

impl Grid {
    /// How much each inner cell's surface rises over one cell, the steepest way.
    pub(crate) fn slopes(&self) -> Self {
        self.stencil(|_, [east, south, west, north, ..]| {
            let across = east - west;
            let down = south - north;
            0.5 * (across * across + down * down).sqrt()
        })
    }

    /// Raises each inner cell to its highest neighbour, less `fall` for each cell's width between.
    pub(crate) fn spread_highest(&self, fall: f32) -> Self {
        self.stencil(|own, [a, b, c, d, e, f, g, h]| {
            let straight = most(most(a, b), most(c, d)) - fall;
            let diagonal = most(most(e, f), most(g, h)) - fall * std::f32::consts::SQRT_2;
            most(own, most(straight, diagonal))
        })
    }

    /// A value from each inner cell's own and its neighbours'. The border copies the cells within.
    #[inline]
    fn stencil(&self, value: impl Fn(f32, [f32; 8]) -> f32) -> Self {
        let [width, height] = self.rect.size;
        let count = width - 2;
        let mut values = vec![0.0; width * height];

        for row in 1..height - 1 {
            let first = row * width + 1;
            let line = |first: usize| &self.values[first..][..count];
            let own = line(first);
            let starts = self.rect.neighbours(first);
            let around: [&[f32]; 8] = std::array::from_fn(|way| line(starts[way]));

            for (x, out) in values[first..][..count].iter_mut().enumerate() {
                *out = value(own[x], std::array::from_fn(|way| around[way][x]));
            }
            values[first - 1] = values[first];
            values[first + count] = values[first + count - 1];
        }

        values.copy_within(width..2 * width, 0);
        values.copy_within(
            (height - 2) * width..(height - 1) * width,
            (height - 1) * width,
        );
        Self::new(self.rect, values)
    }

    /// Each cell's mean with the two that lie `gap` away along each axis, weighted 1, 2, 1.
    pub(crate) fn smoothed(&self, gap: usize) -> Self {
        let [width, height] = self.rect.size;
        let mean = |before: f32, own: f32, after: f32| 0.25 * (before + after) + 0.5 * own;
        let row = |row: usize| &self.values[row.min(height - 1) * width..][..width];

        let mut values = Vec::with_capacity(self.values.len());
        let mut padded = vec![0.0; width + 2 * gap];
        for y in 0..height {
            let rows = row(y.saturating_sub(gap))
                .iter()
                .zip(row(y))
                .zip(row(y + gap));
            for (out, ((&above, &own), &below)) in padded[gap..].iter_mut().zip(rows) {
                *out = mean(above, own, below);
            }

            let (west_end, east_end) = (padded[gap], padded[gap + width - 1]);
            padded[..gap].fill(west_end);
            padded[gap + width..].fill(east_end);

            let columns = padded.iter().zip(&padded[gap..]).zip(&padded[2 * gap..]);
            values.extend(columns.map(|((&west, &own), &east)| mean(west, own, east)));
        }
        Self::new(self.rect, values)
    }

    /// The mean over a tent that reaches `reach` cells each way, which is a power of two from 2 up.
    pub(crate) fn blurred(&self, reach: usize) -> Self {
        let mut blurred = self.smoothed(1);
        for step in 1..reach.ilog2() {
            blurred = blurred.smoothed(1 << step);
        }
        blurred
    }

    /// The same surface over `rect` of a lattice twice as fine, by a cubic through the cells. This
    /// grid must reach one cell beyond those that enclose `rect`.
    pub(crate) fn refined_cubic(&self, rect: Rect) -> Self {
        self.refined(rect, |[a, b, c, d]| 0.5625 * (b + c) - 0.0625 * (a + d))
    }

    /// As [`Self::refined_cubic`], but it never overshoots.
    pub(crate) fn refined_linear(&self, rect: Rect) -> Self {
        self.refined(rect, |[_, b, c, _]| 0.5 * (b + c))
    }

    /// `between` gives the value between the middle two of four cells in a line.
    fn refined(&self, rect: Rect, between: impl Fn([f32; 4]) -> f32) -> Self {
        let source = rect.coarser(2).grown(1);
        let row = |y: i64| &self.values[self.rect.index([source.first[0], y])..][..source.size[0]];

        let mut values = Vec::with_capacity(rect.len());
        let mut line = Vec::new();
        let mut pairs = Vec::new();
        for y in rect.first[1]..=rect.last()[1] {
            line.clear();
            if y % 2 == 0 {
                line.extend_from_slice(row(y >> 1));
            } else {
                let [a, b, c, d] = [-1, 0, 1, 2].map(|step| row((y >> 1) + step));
                line.extend((0..source.size[0]).map(|x| between([a[x], b[x], c[x], d[x]])));
            }

            // Each enclosing cell, and the value after it.
            pairs.clear();
            pairs.extend(
                line.array_windows()
                    .map(|&cells| [cells[1], between(cells)]),
            );
            pairs.push([line[line.len() - 2]; 2]);

            let skipped = (rect.first[0] & 1) as usize;
            values.extend_from_slice(&pairs.as_flattened()[skipped..][..rect.size[0]]);
        }
        Self::new(rect, values)
    }
}

#[inline]
pub(crate) fn lerp(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}

/// 0 up to `from` and 1 from `to` on, level at both.
#[inline]
pub(crate) fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// The lesser. Unlike `f32::min` it is one instruction, and gives 0 or -0 alike on every system.
#[inline(always)]
pub(crate) fn least(a: f32, b: f32) -> f32 {
    if a < b { a } else { b }
}

/// The greater: see [`least`].
#[inline(always)]
pub(crate) fn most(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}
