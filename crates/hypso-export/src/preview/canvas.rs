//! Painting on a drawing. Places are in pixels from its north-west corner, so the first pixel's
//! middle is (0.5, 0.5).

use super::Drawing;

/// Red, green and blue as sRGB, from 0 to 255.
pub(super) type Color = [f32; 3];

/// The part of a drawing between two corners.
type Bounds = [[f32; 2]; 2];

pub(super) fn mix(from: Color, to: Color, share: f32) -> Color {
    [0, 1, 2].map(|part| from[part] + (to[part] - from[part]) * share)
}

pub(super) fn to_bytes(color: Color) -> [u8; 3] {
    color.map(|part| (part + 0.5) as u8)
}

impl Drawing {
    /// Each square of so many pixels a side becomes one.
    pub(super) fn shrunk(self, factor: usize) -> Self {
        let size = self.size.map(|side| side / factor);
        let average = |index: usize| {
            let first = index / size[0] * factor * self.size[0] + index % size[0] * factor;
            let mut sum = [0.0; 3];
            for row in 0..factor {
                for pixel in &self.pixels[first + row * self.size[0]..][..factor] {
                    sum = [0, 1, 2].map(|part| sum[part] + f32::from(pixel[part]));
                }
            }
            to_bytes(sum.map(|part| part / (factor * factor) as f32))
        };

        let pixels = (0..size[0] * size[1]).map(average).collect();
        Self { size, pixels }
    }

    /// Covers each pixel within the bounds as `paint` says for its middle: with a colour, and by a
    /// share that is clamped to 0..1.
    pub(super) fn cover(&mut self, [from, to]: Bounds, paint: impl Fn([f32; 2]) -> (Color, f32)) {
        let along =
            |axis: usize| from[axis] as usize..self.size[axis].min(to[axis].ceil() as usize);
        let columns = along(0);

        for row in along(1) {
            for column in columns.clone() {
                let (color, share) = paint([column as f32 + 0.5, row as f32 + 0.5]);
                let pixel = &mut self.pixels[row * self.size[0] + column];
                *pixel = to_bytes(mix(pixel.map(f32::from), color, share.clamp(0.0, 1.0)));
            }
        }
    }

    /// A straight line with round ends.
    pub(super) fn stroke(&mut self, [from, to]: Bounds, width: f32, color: Color, opacity: f32) {
        let reach = width / 2.0 + 0.5;
        let least = [0, 1].map(|axis| from[axis].min(to[axis]) - reach);
        let most = [0, 1].map(|axis| from[axis].max(to[axis]) + reach);

        let run = [to[0] - from[0], to[1] - from[1]];
        let length_squared = (run[0] * run[0] + run[1] * run[1]).max(f32::MIN_POSITIVE);
        self.cover([least, most], |[x, y]| {
            let offset = [x - from[0], y - from[1]];
            let along = (offset[0] * run[0] + offset[1] * run[1]) / length_squared;
            let [across, down] =
                [0, 1].map(|axis| offset[axis] - run[axis] * along.clamp(0.0, 1.0));

            let distance = (across * across + down * down).sqrt();
            (color, (reach - distance).min(1.0) * opacity)
        });
    }

    /// Copies another drawing, which must fit, with its corner at a column and a row.
    pub(super) fn paste(&mut self, other: &Self, [left, top]: [usize; 2]) {
        for (row, pixels) in other.pixels.chunks(other.size[0]).enumerate() {
            let start = (top + row) * self.size[0] + left;
            self.pixels[start..][..pixels.len()].copy_from_slice(pixels);
        }
    }
}
