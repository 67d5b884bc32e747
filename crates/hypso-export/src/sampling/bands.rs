//! Working through a window in bands of rows: made on all cores, used in order, with few in memory
//! at once.

use std::io;

use hypso_terrain::Window;

use super::relay;

/// A band is about this many samples: a megabyte of heights, which stays in a core's cache.
const BAND_SAMPLES: usize = 1 << 18;
/// Its rows are a multiple of this, which is how EXR packs them.
pub(crate) const ROW_BLOCK: usize = 16;
/// The bytes of the bands that are being made or wait to be used.
const PENDING_BYTES: usize = 96 << 20;
/// The fewest such bands, so that even the widest are made side by side.
const MIN_PENDING: usize = 3;
/// The most for each thread: enough to even out slow and quick ones.
const MAX_PENDING_PER_THREAD: usize = 3;

/// Some rows of a window.
pub(crate) struct Band {
    pub first_row: usize,
    pub window: Window,
}

impl Band {
    /// From north to south.
    pub(crate) fn all_of(window: &Window) -> Vec<Self> {
        let [width, height] = window.size();
        let rows = rows_per_band(width);

        let band = |index: usize| {
            let first_row = index * rows;
            let size = [width, rows.min(height - first_row)];
            Self {
                first_row,
                window: window.part([0, first_row as i64], size),
            }
        };
        (0..height.div_ceil(rows)).map(band).collect()
    }

    /// Of some bands that run north or south.
    pub(super) fn northmost(bands: &[Self]) -> &Self {
        std::cmp::min_by_key(&bands[0], &bands[bands.len() - 1], |band| band.first_row)
    }
}

/// In a full one of these bands.
pub(super) fn samples_per_band(bands: &[Band]) -> usize {
    let [width, _] = bands[0].window.size();
    width * rows_per_band(width)
}

fn rows_per_band(width: usize) -> usize {
    (BAND_SAMPLES / width)
        .next_multiple_of(ROW_BLOCK)
        .max(ROW_BLOCK)
}

pub(super) fn sample_count(window: &Window) -> usize {
    let [width, height] = window.size();
    width * height
}

/// Calls `make` for each band, and `consume` with the results in order, both on any core.
///
/// `bytes_per_sample` is about how much memory `make` needs.
pub(super) fn make_in_order<T: Send>(
    bands: &[Band],
    bytes_per_sample: usize,
    make: impl Fn(&Band) -> io::Result<T> + Sync,
    mut consume: impl FnMut(T) -> io::Result<()> + Send,
) -> io::Result<()> {
    let threads = rayon::current_num_threads();
    if threads == 1 {
        return bands.iter().try_for_each(|band| consume(make(band)?));
    }

    let band_bytes = bytes_per_sample * samples_per_band(bands);
    let most = (PENDING_BYTES / band_bytes).clamp(MIN_PENDING, MAX_PENDING_PER_THREAD * threads);

    relay::run(bands.len(), most, |index| make(&bands[index]), consume)
}
