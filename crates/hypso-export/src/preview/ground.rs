//! What a map knows of the terrain at each sample.

use std::io;

use hypso_terrain::{Sampler, Scatter, Window};

use super::objects;
use crate::sampling::{Band, BandStreamer, Layers};

/// About what a sample takes while its band is made, if there are few materials and scatters.
const SAMPLE_BYTES: usize = 96;

#[derive(Clone, Copy)]
pub(super) struct Ground {
    pub height: f32,
    /// The rise a metre to the east and to the south.
    pub gradient: [f32; 2],
    /// Of water. It is above 0 only within that.
    pub depth: f32,
    /// With the objects that are too small to draw one by one.
    pub color: [u8; 3],
}

/// Row by row.
pub(super) fn sample(streamer: &BandStreamer<'_>, window: &Window) -> io::Result<Vec<Ground>> {
    let scatters = streamer.terrain.scatters();
    let sample = |sampler: &mut Sampler, part: &Window| vec![sample_part(sampler, part, scatters)];
    let take = |mut layers: Layers<Ground>, _: &Band| Ok(layers.remove(0));

    let mut all = Vec::with_capacity(window.size().iter().product());
    streamer.stream(&Band::all_of(window), SAMPLE_BYTES, sample, take, |band| {
        all.extend(band);
        Ok(())
    })?;
    Ok(all)
}

fn sample_part(sampler: &mut Sampler, window: &Window, scatters: &[Scatter]) -> Vec<Ground> {
    let mut surface = sampler.surface(window);
    let depths = sampler.water_depths(window, &surface.heights);
    objects::tint(sampler, window, scatters, &mut surface.colors);

    let [east, south] = &surface.gradients;
    let ground = |sample: usize| Ground {
        height: surface.heights[sample],
        gradient: [east[sample], south[sample]],
        depth: depths[sample],
        color: surface.colors[sample],
    };
    (0..depths.len()).map(ground).collect()
}
