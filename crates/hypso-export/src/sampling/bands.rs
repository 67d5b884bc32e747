//! Working through a window in bands of rows: made on all cores, used in order, with few in memory
//! at once.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hypso_terrain::{Sampler, Terrain, Window};
use rayon::prelude::*;

use crate::error::CANCELLED;

/// A band is about this many samples: a megabyte of heights, which stays in a core's cache.
const BAND_SAMPLES: usize = 1 << 18;
/// Its rows are a multiple of this, which is how EXR packs them.
pub(crate) const ROW_BLOCK: usize = 16;
/// The bytes of the bands being made. As many again are being written.
const BATCH_BYTES: usize = 48 << 20;
/// The fewest bands in a batch, so that even the widest are made side by side.
const MIN_BATCH_BANDS: usize = 2;
/// The most bands in a batch for each thread: enough to even out slow and quick ones.
const MAX_BANDS_PER_THREAD: usize = 4;

/// Some rows of a window.
pub(crate) struct Band {
    /// How many bands come before it.
    pub index: usize,
    pub first_row: usize,
    pub window: Window,
}

impl Band {
    /// From north to south.
    fn all_of(window: &Window) -> Vec<Self> {
        let [width, height] = window.size();
        let rows = rows_per_band(width);

        let band = |index: usize| {
            let first_row = index * rows;
            let size = [width, rows.min(height - first_row)];
            Self {
                index,
                first_row,
                window: window.part([0, first_row as i64], size),
            }
        };
        (0..height.div_ceil(rows)).map(band).collect()
    }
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

pub(crate) fn sample_heights(sampler: &mut Sampler, window: &Window) -> Vec<f32> {
    let mut heights = vec![0.0; sample_count(window)];
    sampler.heights(window, &mut heights);
    heights
}

/// Streams the bands of every window in an export, and tells how far it has come.
pub(crate) struct BandStreamer<'a> {
    pub terrain: &'a Terrain,
    /// Kept for their working memory.
    idle_samplers: Mutex<Vec<Sampler>>,
    progress: &'a (dyn Fn(f32) -> bool + Sync),
    samples_done: AtomicU64,
    total_samples: u64,
}

impl<'a> BandStreamer<'a> {
    /// `total_samples` is what all calls to [`Self::stream`] will cover.
    pub(crate) fn new(
        terrain: &'a Terrain,
        total_samples: u64,
        progress: &'a (dyn Fn(f32) -> bool + Sync),
    ) -> Self {
        Self {
            terrain,
            idle_samplers: Mutex::default(),
            progress,
            samples_done: AtomicU64::new(0),
            total_samples,
        }
    }

    /// Fails if the export has been cancelled.
    pub(crate) fn check_cancelled(&self) -> io::Result<()> {
        self.advance(0)
    }

    /// Calls `make` for each band on any core, and `consume` with the results in order.
    ///
    /// `bytes_per_sample` is about how much memory `make` needs.
    pub(crate) fn stream<T: Send>(
        &self,
        window: &Window,
        bytes_per_sample: usize,
        make: impl Fn(&mut Sampler, &Band) -> io::Result<T> + Sync,
        mut consume: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let bands = Band::all_of(window);
        let make = |band: &Band| self.make_band(band, &make);

        let threads = rayon::current_num_threads();
        if threads == 1 {
            return bands.iter().try_for_each(|band| consume(make(band)?));
        }

        let [width, _] = window.size();
        let band_bytes = bytes_per_sample * width * rows_per_band(width);
        let most_bands = MAX_BANDS_PER_THREAD * threads;
        let batch_bands = (BATCH_BYTES / band_bytes).clamp(MIN_BATCH_BANDS, most_bands);

        // This thread consumes one batch while the pool makes the next.
        let mut ready: Vec<io::Result<T>> = Vec::new();
        for batch in bands.chunks(batch_bands) {
            let mut next = Vec::new();
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next = batch.par_iter().map(make).collect());
                ready.drain(..).try_for_each(|made| consume(made?))
            })?;
            ready = next;
        }
        ready.into_iter().try_for_each(|made| consume(made?))
    }

    fn make_band<T>(
        &self,
        band: &Band,
        make: impl Fn(&mut Sampler, &Band) -> io::Result<T>,
    ) -> io::Result<T> {
        self.check_cancelled()?;

        let idle = self.idle_samplers().pop();
        let mut sampler = idle.unwrap_or_else(|| self.terrain.sampler());
        let made = make(&mut sampler, band);
        self.idle_samplers().push(sampler);

        self.advance(sample_count(&band.window))?;
        made
    }

    fn idle_samplers(&self) -> MutexGuard<'_, Vec<Sampler>> {
        self.idle_samplers
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// Counts samples as done, and fails if the export has been cancelled.
    fn advance(&self, samples: usize) -> io::Result<()> {
        let samples = samples as u64;
        let done = self.samples_done.fetch_add(samples, Ordering::Relaxed) + samples;
        let share = (done as f32 / self.total_samples as f32).min(1.0);

        if (self.progress)(share) {
            Ok(())
        } else {
            Err(CANCELLED.into())
        }
    }
}
