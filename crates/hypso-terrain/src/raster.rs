//! An image as numbers: filling its gaps, and reading between its pixels.

use hypso_config::schema::fields::Outside;
use hypso_erosion::bicubic;

/// Values row by row, from the north-west. NaN marks a gap.
pub(crate) struct Raster {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
    /// Holds what is read between pixels to 0..1: a cubic would put a rim and a moat round a painted edge.
    pub is_unsigned: bool,
}

impl Raster {
    /// Gives each gap the value of a half-sized copy that has none, which is the mean of what is known round it.
    /// Returns whether anything was known.
    pub(crate) fn fill_gaps(&mut self) -> bool {
        let gaps = self.values.iter().filter(|value| value.is_nan()).count();
        if gaps == 0 || gaps == self.values.len() {
            return gaps == 0;
        }
        let (width, height) = (self.width.div_ceil(2), self.height.div_ceil(2));
        let mean = |cell: usize| {
            let at = |(dx, dy)| {
                self.at(
                    (cell % width * 2 + dx as usize).min(self.width - 1),
                    (cell / width * 2 + dy as usize).min(self.height - 1),
                )
            };
            let known = [(0u8, 0u8), (1, 0), (0, 1), (1, 1)]
                .map(at)
                .into_iter()
                .filter(|value| !value.is_nan());
            known.clone().sum::<f32>() / known.count() as f32
        };
        let mut half = Self {
            width,
            height,
            values: (0..width * height).map(mean).collect(),
            ..*self
        };
        half.fill_gaps();
        for (cell, value) in self
            .values
            .iter_mut()
            .enumerate()
            .filter(|(_, value)| value.is_nan())
        {
            let [x, y] = [cell % self.width, cell / self.width].map(|i| (i as f64 - 0.5) / 2.0);
            *value = half.sample(x, y, Outside::Edge);
        }
        true
    }

    fn at(&self, x: usize, y: usize) -> f32 {
        self.values[y * self.width + x]
    }

    /// The value at a place counted in pixels from the middle of the first one.
    pub(crate) fn sample(&self, x: f64, y: f64, outside: Outside) -> f32 {
        let is_inside = |at: f64, count: usize| (-0.5..=count as f64 - 0.5).contains(&at);
        if outside == Outside::Zero && !(is_inside(x, self.width) && is_inside(y, self.height)) {
            return 0.0;
        }
        let taps = |at: f64, count: usize| {
            let (repeat, last) = (outside == Outside::Repeat, count as i64 - 1);
            let at = if repeat {
                at.rem_euclid(count as f64)
            } else {
                at.clamp(0.0, last as f64)
            };
            let index = |i: i64| if repeat { i.rem_euclid(last + 1) } else { i.clamp(0, last) } as usize;
            (
                [-1, 0, 1, 2].map(|step| index(at as i64 + step)),
                (at - at as i64 as f64) as f32,
            )
        };
        let value = bicubic(taps(x, self.width), taps(y, self.height), |x, y| {
            self.at(x, y)
        });
        if self.is_unsigned {
            value.clamp(0.0, 1.0)
        } else {
            value
        }
    }
}
