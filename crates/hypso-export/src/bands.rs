//! Working through a window in bands of rows: made on all cores, used in order, with few in memory at once.

use std::io;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use hypso_terrain::{Sampler, Terrain, Window};
use rayon::prelude::*;

use crate::output::CANCELLED;

/// A band is about this many samples.
const BAND: usize = 1 << 18;
/// Its rows are a multiple of this, which is how EXR packs them.
pub(crate) const ROW_BLOCK: usize = 16;
/// The bytes of the bands being made. As many again are being written.
const IN_FLIGHT: usize = 48 << 20;

pub(crate) struct Worker<'a> {
    pub terrain: &'a Terrain,
    /// Idle ones, with their working memory.
    samplers: Mutex<Vec<Sampler>>,
    progress: &'a (dyn Fn(f32) -> bool + Sync),
    done: AtomicU64,
    total: u64,
}

/// Some rows of a window.
pub(crate) struct Band {
    pub first_row: usize,
    pub window: Window,
}

pub(crate) fn rows_in_band(width: usize) -> usize {
    (BAND / width).next_multiple_of(ROW_BLOCK).max(ROW_BLOCK)
}

impl<'a> Worker<'a> {
    /// `total` is the samples that all calls to [`Self::stream`] will cover.
    pub(crate) fn new(
        terrain: &'a Terrain,
        total: u64,
        progress: &'a (dyn Fn(f32) -> bool + Sync),
    ) -> Self {
        Self {
            terrain,
            samplers: Mutex::default(),
            progress,
            done: AtomicU64::new(0),
            total,
        }
    }

    /// Counts samples as done, and fails if the export has been cancelled.
    pub(crate) fn advance(&self, samples: usize) -> io::Result<()> {
        let done = self.done.fetch_add(samples as u64, Ordering::Relaxed) + samples as u64;
        if (self.progress)((done as f32 / self.total as f32).min(1.0)) {
            Ok(())
        } else {
            Err(CANCELLED.into())
        }
    }

    /// `bytes` is about how much `make` needs for each sample.
    pub(crate) fn stream<T: Send>(
        &self,
        window: &Window,
        bytes: usize,
        make: impl Fn(&mut Sampler, &Band) -> io::Result<T> + Sync,
        mut consume: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<()> {
        let [width, height] = window.size();
        let rows = rows_in_band(width);
        let make = |&first_row: &usize| {
            let rows = rows.min(height - first_row);
            self.advance(0)?;
            let idle = || self.samplers.lock().unwrap_or_else(PoisonError::into_inner);
            let mut sampler = idle().pop().unwrap_or_else(|| self.terrain.sampler());
            let made = make(
                &mut sampler,
                &Band {
                    first_row,
                    window: window.part([0, first_row as i64], [width, rows]),
                },
            );
            idle().push(sampler);
            self.advance(width * rows).and(made)
        };
        let first_rows: Vec<usize> = (0..height).step_by(rows).collect();
        let threads = rayon::current_num_threads();
        if threads == 1 {
            return first_rows
                .iter()
                .try_for_each(|first_row| consume(make(first_row)?));
        }
        let mut ready = Vec::new();
        for batch in first_rows.chunks((IN_FLIGHT / (bytes * width * rows)).clamp(2, 4 * threads)) {
            let mut next = Vec::new();
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next = batch.par_iter().map(make).collect());
                ready
                    .drain(..)
                    .try_for_each(|made: io::Result<T>| consume(made?))
            })?;
            ready = next;
        }
        ready.into_iter().try_for_each(|made| consume(made?))
    }
}

pub(crate) fn heights(sampler: &mut Sampler, window: &Window) -> Vec<f32> {
    let mut heights = vec![0.0; window.size()[0] * window.size()[1]];
    sampler.heights(window, &mut heights);
    heights
}
