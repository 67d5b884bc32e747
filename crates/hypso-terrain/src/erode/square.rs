//! Where an `Erode` layer works.

use crate::math::Window;
use crate::math::curves::smoothstep;

/// The margin on each side, across which erosion fades out, as a share of the square's size.
const MARGIN: f64 = 1.0 / 8.0;

#[derive(Clone, Copy)]
pub(crate) struct Square {
    pub center: [f64; 2],
    pub size: f64,
}

impl Square {
    /// The samples of a grid with this many cells across the square, and of its margin.
    pub(crate) fn grid(&self, cells: usize) -> Window {
        let corner = self.center.map(|center| center - self.size / 2.0);
        let inner = Window::new(corner, self.size / cells as f64, [cells + 1; 2]);

        let margin = (cells as f64 * MARGIN) as usize;
        inner.part([-(margin as i64); 2], [cells + 2 * margin + 1; 2])
    }

    /// 1 within the square, falling to 0 across the margin.
    #[inline]
    pub(super) fn presence(&self, x: f64, z: f64) -> f32 {
        let into_margin = |at: f64, center: f64| {
            let beyond = ((at - center).abs() / self.size - 0.5).max(0.0);
            ((beyond / MARGIN) as f32).min(1.0)
        };
        let east = into_margin(x, self.center[0]);
        let south = into_margin(z, self.center[1]);

        smoothstep(1.0, 0.0)((east * east + south * south).sqrt())
    }
}
