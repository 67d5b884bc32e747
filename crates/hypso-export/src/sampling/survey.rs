//! Finding the lowest and highest ground, before anything is written.

use std::io;

use hypso_terrain::{Sampler, Terrain, Window};

use super::bands::{Band, BandStreamer, sample_count, sample_heights};
use crate::range::Extent;

/// The most samples that are kept, to save computing them again: 96 MB, which holds 4097².
const MAX_KEPT_SAMPLES: usize = 24 << 20;

/// A range is suggested from about this many samples a side, which take a moment.
const COARSE_SIDE: usize = 512;
/// The room at each end for the peaks that a coarse look misses, as a share of the relief.
const MARGIN_SHARE: f64 = 0.1;
/// And in metres, so that level ground gets some too.
const MARGIN_METRES: f64 = 1.0;

/// What a pass over a window found.
pub(crate) struct Survey {
    pub extent: Extent,
    /// The heights of each band, or nothing if they were not kept.
    pub bands: Vec<Vec<f32>>,
}

impl Survey {
    /// With `keep`, a small window's heights are kept.
    pub(crate) fn of(streamer: &BandStreamer<'_>, window: &Window, keep: bool) -> io::Result<Self> {
        let keep = keep && sample_count(window) <= MAX_KEPT_SAMPLES;
        let measure = |sampler: &mut Sampler, band: &Band| {
            let heights = sample_heights(sampler, &band.window);
            Ok((Extent::of(&heights), keep.then_some(heights)))
        };

        let mut survey = Self {
            extent: Extent::EMPTY,
            bands: Vec::new(),
        };
        streamer.stream(window, size_of::<f32>(), measure, |(extent, kept)| {
            survey.extent.include(extent);
            survey.bands.extend(kept);
            Ok(())
        })?;
        Ok(survey)
    }
}

/// Round numbers that probably hold a window too large to survey, as `--range` takes them.
pub(crate) fn suggest_range(terrain: &Terrain, whole: &Window) -> String {
    let [columns, rows] = whole.size();
    let step = columns.max(rows).div_ceil(COARSE_SIDE);
    let coarse = Window::new(
        whole.position(0, 0),
        whole.spacing() * step as f64,
        [columns / step + 1, rows / step + 1],
    );
    let extent = Extent::of(&sample_heights(&mut terrain.sampler(), &coarse));

    let margin = MARGIN_SHARE * f64::from(extent.highest - extent.lowest) + MARGIN_METRES;
    let unit = 10f64.powi(margin.log10() as i32);
    let min = ((f64::from(extent.lowest) - margin) / unit).floor() * unit;
    let max = ((f64::from(extent.highest) + margin) / unit).ceil() * unit;
    format!("{min},{max}")
}
