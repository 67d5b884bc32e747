//! The lowest and highest ground, and what happens beyond a chosen range.

use std::io;

use hypso_terrain::{Terrain, Window};

use crate::bands::{Worker, heights};

/// What was seen of some heights, before they were held to a range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub lowest: f32,
    pub highest: f32,
    pub below: u64,
    pub above: u64,
}

impl Extent {
    pub(crate) const EMPTY: Self = Self {
        lowest: f32::INFINITY,
        highest: f32::NEG_INFINITY,
        below: 0,
        above: 0,
    };

    pub(crate) fn of(heights: &[f32]) -> Self {
        // Side by side, so that it compiles to vector instructions.
        const LANES: usize = 256;
        let (mut low, mut high) = ([f32::INFINITY; LANES], [f32::NEG_INFINITY; LANES]);
        for block in heights.chunks(LANES) {
            for ((low, high), &height) in low.iter_mut().zip(&mut high).zip(block) {
                *low = if *low < height { *low } else { height };
                *high = if *high > height { *high } else { height };
            }
        }
        let lowest = low.into_iter().fold(f32::INFINITY, f32::min);
        Self {
            lowest,
            highest: high.into_iter().fold(f32::NEG_INFINITY, f32::max),
            ..Self::EMPTY
        }
    }

    /// Measures the heights, and then holds them to the range.
    pub(crate) fn saturate(heights: &mut [f32], range: Option<[f32; 2]>) -> Self {
        let mut extent = Self::of(heights);
        if let Some([min, max]) =
            range.filter(|&[min, max]| extent.lowest < min || extent.highest > max)
        {
            for height in heights {
                extent.below += u64::from(*height < min);
                extent.above += u64::from(*height > max);
                *height = height.clamp(min, max);
            }
        }
        extent
    }

    pub(crate) fn include(&mut self, other: Self) {
        (self.lowest, self.highest) = (
            self.lowest.min(other.lowest),
            self.highest.max(other.highest),
        );
        (self.below, self.above) = (self.below + other.below, self.above + other.above);
    }
}

/// The most samples that are kept from finding the range, to save computing them again.
const MOST_KEPT: usize = 24 << 20;

/// Finds the extent of a window. With `keep`, a small one's bands of heights are returned too.
pub(crate) fn survey(
    worker: &Worker<'_>,
    window: &Window,
    keep: bool,
) -> io::Result<(Extent, Vec<Vec<f32>>)> {
    let keep = keep && window.size()[0] * window.size()[1] <= MOST_KEPT;
    let (mut extent, mut kept) = (Extent::EMPTY, Vec::new());
    let measure = |heights: Vec<f32>| (Extent::of(&heights), keep.then_some(heights));
    worker.stream(
        window,
        4,
        |sampler, band| Ok(measure(heights(sampler, &band.window))),
        |(band, heights)| {
            extent.include(band);
            kept.extend(heights);
            Ok(())
        },
    )?;
    Ok((extent, kept))
}

/// Round numbers that probably hold a window too large to survey: a coarse look at it, with room to spare.
pub(crate) fn suggest(terrain: &Terrain, whole: &Window) -> [f64; 2] {
    let [columns, rows] = whole.size();
    let step = columns.max(rows).div_ceil(512);
    let coarse = Window::new(
        whole.position(0, 0),
        whole.spacing() * step as f64,
        [columns / step + 1, rows / step + 1],
    );
    let extent = Extent::of(&heights(&mut terrain.sampler(), &coarse));
    let room = 0.1 * f64::from(extent.highest - extent.lowest) + 1.0;
    let round = 10f64.powi(room.log10() as i32);
    [
        ((f64::from(extent.lowest) - room) / round).floor() * round,
        ((f64::from(extent.highest) + room) / round).ceil() * round,
    ]
}
