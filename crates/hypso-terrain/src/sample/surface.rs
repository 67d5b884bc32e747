//! Heights with their slopes, materials and colours.

use crate::math::{Window, bounded};

/// The ground over a [`Window`], row by row.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Surface {
    /// In metres.
    pub heights: Vec<f32>,
    /// The rise a metre to the east and to the south, from each sample's neighbours.
    pub gradients: [Vec<f32>; 2],
    /// One map for each of [`crate::Terrain::materials`]. At each sample they sum to 1.
    pub weights: Vec<Vec<f32>>,
    /// As sRGB.
    pub colors: Vec<[u8; 3]>,
}

impl Surface {
    /// The unit normal at a sample: east, up and south.
    pub fn normal(&self, sample: usize) -> [f32; 3] {
        let east = self.gradients[0][sample];
        let south = self.gradients[1][sample];
        let up = 1.0 / (east * east + south * south + 1.0).sqrt();
        [-east * up, up, -south * up]
    }

    /// Its heights and gradients, from the heights over the window and one sample round it.
    pub(super) fn from_heights_around(window: &Window, around: &[f32]) -> Self {
        let [width, height] = window.size();
        let scale = (0.5 / window.spacing()) as f32;
        let slope = |(before, after): (&f32, &f32)| bounded((after - before) * scale);

        let mut surface = Self::default();
        for row in 0..height {
            let from = |column: usize, down: usize| {
                &around[(row + down) * (width + 2) + column..][..width]
            };
            let [east, south] = &mut surface.gradients;

            surface.heights.extend_from_slice(from(1, 1));
            east.extend(from(0, 1).iter().zip(from(2, 1)).map(slope));
            south.extend(from(1, 0).iter().zip(from(1, 2)).map(slope));
        }
        surface
    }
}
