//! Sampling the terrain for the writers.

use std::cell::Cell;
use std::io;
use std::sync::{Mutex, MutexGuard, PoisonError};

use hypso_terrain::{Sampler, Terrain, Waters, Window};
use rayon::prelude::*;

use super::bands::{Band, make_in_order, sample_count, samples_per_band};
use super::patches::{Layers, Patch, Strip};
use super::progress::Progress;
use crate::error::CANCELLED;

/// About what a height and its encoded copies take while a band is made.
pub(crate) const HEIGHT_BYTES: usize = 16;

/// A strip has the bands that would take this many bytes to make. It holds only their results,
/// which are about a quarter of that.
const STRIP_BYTES: usize = 128 << 20;

/// The work of a sample among rivers, where that of any other, or of reading one back, is 1.
const RIVER_SAMPLE_WORK: u64 = 16;

/// Streams the bands of every window in an export.
pub(crate) struct BandStreamer<'a> {
    pub terrain: &'a Terrain,
    pub progress: &'a Progress<'a>,
    /// Features smaller than this many metres are left out.
    detail: f64,
    river_tile_width: Option<f64>,
    /// Kept for their working memory.
    idle_samplers: Mutex<Vec<Sampler>>,
}

impl<'a> BandStreamer<'a> {
    pub(crate) fn new(terrain: &'a Terrain, detail: f64, progress: &'a Progress<'a>) -> Self {
        let mut streamer = Self {
            terrain,
            progress,
            detail,
            river_tile_width: None,
            idle_samplers: Mutex::default(),
        };
        streamer.river_tile_width = streamer.new_sampler().river_tile_width();
        streamer
    }

    /// What [`Progress`] counts for sampling one place.
    pub(crate) fn work_per_sample(has_rivers: bool) -> u64 {
        if has_rivers { RIVER_SAMPLE_WORK } else { 1 }
    }

    /// Calls `sample` for parts of the bands and `encode` for each whole one, and then `consume`
    /// with the results in order, all on any core. The bands may run north or south.
    ///
    /// `bytes_per_sample` is about how much memory the first two need.
    pub(crate) fn stream<S: Copy + Send + Sync, T: Send>(
        &self,
        bands: &[Band],
        bytes_per_sample: usize,
        sample: impl Fn(&mut Sampler, &Window) -> Layers<S> + Sync,
        encode: impl Fn(Layers<S>, &Band) -> io::Result<T> + Sync,
        mut consume: impl FnMut(T) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        let Some(tile_width) = self.river_tile_width else {
            let make = |band: &Band| encode(self.sample(&band.window, &sample)?, band);
            return make_in_order(bands, bytes_per_sample, make, consume);
        };

        let band_bytes = bytes_per_sample * samples_per_band(bands);
        for bands in bands.chunks((STRIP_BYTES / band_bytes).max(1)) {
            let strip = self.sample_strip(bands, tile_width, &sample)?;
            let make = |band: &Band| {
                self.progress.check_cancelled()?;
                let top = band.first_row - Band::northmost(bands).first_row;
                let [_, rows] = band.window.size();
                encode(strip.rows(top..top + rows), band)
            };
            make_in_order(bands, bytes_per_sample, make, &mut consume)?;
        }
        Ok(())
    }

    /// [`Self::stream`] for the heights alone.
    pub(crate) fn stream_heights<T: Send>(
        &self,
        window: &Window,
        encode: impl Fn(Vec<f32>, &Band) -> io::Result<T> + Sync,
        consume: impl FnMut(T) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        let sample = |sampler: &mut Sampler, part: &Window| vec![sample_heights(sampler, part)];
        let encode = |mut layers: Layers<f32>, band: &Band| encode(layers.remove(0), band);
        self.stream(&Band::all_of(window), HEIGHT_BYTES, sample, encode, consume)
    }

    /// [`Self::stream`] for bands that need no sampling.
    pub(crate) fn stream_known<T: Send>(
        &self,
        window: &Window,
        bytes_per_sample: usize,
        make: impl Fn(&Band) -> io::Result<T> + Sync,
        consume: impl FnMut(T) -> io::Result<()> + Send,
    ) -> io::Result<()> {
        let make = |band: &Band| {
            self.progress.advance(sample_count(&band.window) as u64)?;
            make(band)
        };
        make_in_order(&Band::all_of(window), bytes_per_sample, make, consume)
    }

    /// The rivers and lakes of a window. It counts as much work as sampling that.
    pub(crate) fn waters(&self, window: &Window) -> io::Result<Waters> {
        let all_work = self.work_of(window) as f64;
        let counted = Cell::new(0);
        let report = |share: f32| {
            let done = (all_work * f64::from(share)) as u64;
            let step = done.saturating_sub(counted.replace(done));
            self.progress.advance(step).is_ok()
        };

        let waters = self.new_sampler().waters(window, &report);
        self.progress.check_cancelled()?;
        waters.ok_or_else(|| CANCELLED.into())
    }

    /// What it gives means nothing once the export is cancelled, so check that before using it.
    pub(crate) fn new_sampler(&self) -> Sampler {
        let mut sampler = self.terrain.sampler();
        sampler.drop_detail_below(self.detail);
        sampler.stop_when(self.progress.stop.clone());
        sampler
    }

    fn sample_strip<S: Copy + Send>(
        &self,
        bands: &[Band],
        tile_width: f64,
        sample: &(impl Fn(&mut Sampler, &Window) -> Layers<S> + Sync),
    ) -> io::Result<Strip<S>> {
        let [width, _] = bands[0].window.size();
        let height = bands.iter().map(|band| band.window.size()[1]).sum();
        let window = Band::northmost(bands).window.part([0, 0], [width, height]);

        // The bridge hands patches out in their order, where `par_iter` would split them far apart.
        let patches = Patch::dealt(&window, tile_width, rayon::current_num_threads());
        let patches = patches.into_iter().par_bridge();
        let strip = Mutex::new(Strip::new(window));
        patches.try_for_each(|patch| {
            let layers = self.sample(&patch.window, sample)?;
            lock(&strip).paste(&patch, &layers);
            io::Result::Ok(())
        })?;
        Ok(strip.into_inner().unwrap_or_else(PoisonError::into_inner))
    }

    fn sample<T>(
        &self,
        window: &Window,
        sample: impl Fn(&mut Sampler, &Window) -> T,
    ) -> io::Result<T> {
        self.progress.check_cancelled()?;

        let idle = lock(&self.idle_samplers).pop();
        let mut sampler = idle.unwrap_or_else(|| self.new_sampler());
        let values = sample(&mut sampler, window);
        lock(&self.idle_samplers).push(sampler);

        // This fails if the sampler was stopped, so its values go no further.
        self.progress.advance(self.work_of(window))?;
        Ok(values)
    }

    fn work_of(&self, window: &Window) -> u64 {
        sample_count(window) as u64 * Self::work_per_sample(self.river_tile_width.is_some())
    }
}

pub(super) fn sample_heights(sampler: &mut Sampler, window: &Window) -> Vec<f32> {
    let mut heights = vec![0.0; sample_count(window)];
    sampler.heights(window, &mut heights);
    heights
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
