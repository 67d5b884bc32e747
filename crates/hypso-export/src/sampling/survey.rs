//! Finding the lowest and highest ground, before anything is written.

use std::io;

use hypso_terrain::Window;

use super::bands::Band;
use super::kept::KeptHeights;
use super::streamer::{BandStreamer, sample_heights};
use crate::plan::{Grid, Tile};
use crate::range::Extent;

/// A range is suggested from about this many samples a side, which take a moment.
const COARSE_SIDE: usize = 512;
/// Or this many, where there are rivers.
const COARSE_SIDE_WITH_RIVERS: usize = 128;
/// The width of a closer look at the middle, in river tiles. A look at all of a vast export drops
/// even the mountains.
const CLOSER_TILES: f64 = 16.0;
/// The room at each end for the peaks that a coarse look misses, as a share of the relief.
const MARGIN_SHARE: f64 = 0.1;
/// And in metres, so that level ground gets some too.
const MARGIN_METRES: f64 = 1.0;

/// Measures one tile's heights, and adds them to any that are `kept`.
pub(crate) fn survey(
    streamer: &BandStreamer<'_>,
    grid: &Grid,
    tile: Option<Tile>,
    mut kept: Option<&mut KeptHeights>,
) -> io::Result<Extent> {
    let measure =
        |heights: Vec<f32>, band: &Band| Ok((Extent::of(&heights), band.first_row, heights));

    let mut extent = Extent::EMPTY;
    let consume = |(band_extent, first_row, heights)| {
        extent.include(band_extent);
        match &mut kept {
            Some(kept) => kept.keep((tile, first_row), heights),
            None => Ok(()),
        }
    };
    streamer.stream_heights(&grid.window(tile), measure, consume)?;
    Ok(extent)
}

/// Round numbers that probably hold a grid too large to survey, as `--range` takes them.
pub(crate) fn suggest_range(streamer: &BandStreamer<'_>, grid: &Grid) -> io::Result<String> {
    let extent = coarse_extent(streamer, grid);
    streamer.progress.check_cancelled()?;

    let margin = MARGIN_SHARE * f64::from(extent.highest - extent.lowest) + MARGIN_METRES;
    let unit = 10f64.powi(margin.log10() as i32);
    let min = ((f64::from(extent.lowest) - margin) / unit).floor() * unit;
    let max = ((f64::from(extent.highest) + margin) / unit).ceil() * unit;
    Ok(format!("{min},{max}"))
}

fn coarse_extent(streamer: &BandStreamer<'_>, grid: &Grid) -> Extent {
    let mut sampler = streamer.new_sampler();
    let Some(tile_width) = sampler.river_tile_width() else {
        let coarse = thinned(&grid.whole(), COARSE_SIDE);
        return Extent::of(&sample_heights(&mut sampler, &coarse));
    };

    let middle = Grid {
        size: grid.size.min(CLOSER_TILES * tile_width),
        ..*grid
    };
    let mut extent = Extent::EMPTY;
    for part in [grid, &middle] {
        // At full detail, this would make every river tile of the whole.
        let coarse = thinned(&part.whole(), COARSE_SIDE_WITH_RIVERS);
        sampler.drop_detail_below(coarse.spacing());
        extent.include(Extent::of(&sample_heights(&mut sampler, &coarse)));
    }
    extent
}

/// The same ground with no more than about `side` samples a side.
fn thinned(window: &Window, side: usize) -> Window {
    let [columns, rows] = window.size();
    let step = columns.max(rows).div_ceil(side);

    Window::new(
        window.position(0, 0),
        window.spacing() * step as f64,
        [columns / step + 1, rows / step + 1],
    )
}
