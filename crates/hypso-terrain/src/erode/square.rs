//! Where an `Erode` layer works.

use crate::math::curves::smoothstep;
use crate::math::{Positions, Vectors, Window};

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

    /// For each position, 1 within the square, falling to 0 across the margin.
    pub(crate) fn presence(&self, vectors: Vectors, at: &Positions) -> Vec<f32> {
        let mut into_margin = Positions::default();
        into_margin.set_each_axis(at, |axis, at| {
            let beyond = ((at - self.center[axis]).abs() / self.size - 0.5).max(0.0);
            beyond / MARGIN
        });

        let fade = smoothstep(1.0, 0.0);
        let mut presence = vec![0.0; at.len()];
        into_margin.update(vectors, &mut presence, move |_, east, south| {
            let east = (east as f32).min(1.0);
            let south = (south as f32).min(1.0);
            fade((east * east + south * south).sqrt())
        });
        presence
    }
}
