//! An image as numbers: filling its gaps, and reading between its pixels.

use hypso_config::schema::fields::Outside;
use hypso_erosion::bicubic;

/// Values row by row, from the north-west. NaN marks a gap.
pub(crate) struct Raster {
    pub width: usize,
    pub height: usize,
    pub values: Vec<f32>,
    /// Holds what is read between pixels to 0..1: a cubic would put a rim and a moat round a
    /// painted edge.
    pub is_unsigned: bool,
}

impl Raster {
    /// Gives each gap the value of a half-sized copy that has none, which is the mean of what is
    /// known round it. Returns whether anything was known.
    pub(super) fn fill_gaps(&mut self) -> bool {
        let gaps = self.values.iter().filter(|value| value.is_nan()).count();
        if gaps == 0 || gaps == self.values.len() {
            return gaps == 0;
        }

        let mut half = self.halved();
        half.fill_gaps();

        let in_half = |index: usize| (index as f64 - 0.5) / 2.0;
        for (cell, value) in self.values.iter_mut().enumerate() {
            if value.is_nan() {
                *value = half.sample(
                    in_half(cell % self.width),
                    in_half(cell / self.width),
                    Outside::Edge,
                );
            }
        }
        true
    }

    /// Each pixel is the mean of those of four that are known, or a gap if none is.
    fn halved(&self) -> Self {
        let width = self.width.div_ceil(2);
        let height = self.height.div_ceil(2);

        let mean = |cell: usize| {
            let four = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[right, down]| {
                let x = (cell % width * 2 + right).min(self.width - 1);
                let y = (cell / width * 2 + down).min(self.height - 1);
                self.at(x, y)
            });
            let known = four.into_iter().filter(|value| !value.is_nan());
            known.clone().sum::<f32>() / known.count() as f32
        };

        Self {
            width,
            height,
            values: (0..width * height).map(mean).collect(),
            ..*self
        }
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

        let repeats = outside == Outside::Repeat;
        let columns = taps(x, self.width, repeats);
        let rows = taps(y, self.height, repeats);
        let value = bicubic(columns, rows, |x, y| self.at(x, y));

        if self.is_unsigned {
            value.clamp(0.0, 1.0)
        } else {
            value
        }
    }
}

/// The four pixels round a place along one axis, and how far it lies between the middle two.
#[inline]
fn taps(at: f64, count: usize, repeats: bool) -> ([usize; 4], f32) {
    let last = count as i64 - 1;
    let at = if repeats {
        at.rem_euclid(count as f64)
    } else {
        at.clamp(0.0, last as f64)
    };
    let whole = at as i64;

    let pixel = |index: i64| {
        if repeats {
            index.rem_euclid(last + 1)
        } else {
            index.clamp(0, last)
        }
    };
    let pixels = [-1, 0, 1, 2].map(|step| pixel(whole + step) as usize);
    (pixels, (at - whole as f64) as f32)
}
