//! What can be sampled over a grid.

use hypso_terrain::{Sampler, Terrain, Window};

/// Something that a terrain has at each place. A sample's values lie together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// In metres.
    Height,
    /// A unit vector, from each sample's neighbours: east, up and south.
    Normal,
    /// The metres of sea, lake or river over the ground, as [`Sampler::water_depths`] has them. It
    /// is negative on dry land.
    WaterDepth,
    /// A weight for each of [`Terrain::materials`]. They sum to 1.
    Weights,
    /// The ground's sRGB red, green and blue, from 0 to 1.
    Color,
}

impl Quantity {
    /// How many values it has at each sample.
    pub fn channels(self, terrain: &Terrain) -> usize {
        match self {
            Self::Height | Self::WaterDepth => 1,
            Self::Normal | Self::Color => 3,
            Self::Weights => terrain.materials().len(),
        }
    }

    pub(crate) fn fill(self, sampler: &mut Sampler, window: &Window, out: &mut [f32]) {
        match self {
            Self::Height => sampler.heights(window, out),
            Self::Normal => {
                let surface = sampler.surface(window);
                for (sample, normal) in out.as_chunks_mut().0.iter_mut().enumerate() {
                    *normal = surface.normal(sample);
                }
            }
            Self::WaterDepth => {
                sampler.heights(window, out);
                let depths = sampler.water_depths(window, out);
                out.copy_from_slice(&depths);
            }
            Self::Weights => {
                let weights = sampler.surface(window).weights;
                for (sample, values) in out.chunks_mut(weights.len()).enumerate() {
                    for (value, material) in values.iter_mut().zip(&weights) {
                        *value = material[sample];
                    }
                }
            }
            Self::Color => {
                let colors = sampler.surface(window).colors;
                for (value, &byte) in out.iter_mut().zip(colors.as_flattened()) {
                    *value = f32::from(byte) / 255.0;
                }
            }
        }
    }
}
