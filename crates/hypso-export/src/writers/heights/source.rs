//! The heights of one file, held to the export's range.

use std::io;

use hypso_terrain::Window;

use crate::plan::Tile;
use crate::range::{Extent, HeightRange};
use crate::sampling::{Band, BandStreamer, HEIGHT_BYTES, KeptHeights};

/// Adding 2⁵² leaves the nearest whole number in an f64's low bits. Unlike `as`, that compiles to
/// vector instructions.
const ROUNDER: f64 = (1u64 << 52) as f64;

pub(crate) struct HeightSource<'a> {
    pub streamer: &'a BandStreamer<'a>,
    pub tile: Option<Tile>,
    pub window: Window,
    /// Heights are held to this. An integer format spans it.
    pub range: Option<HeightRange>,
    /// The heights, if they are known already.
    pub kept: Option<&'a KeptHeights>,
}

impl HeightSource<'_> {
    /// Encodes each band on any core, and passes the results to `write` in order.
    pub(super) fn stream<T: Send>(
        &self,
        encode: impl Fn(Vec<f32>, &Band) -> io::Result<T> + Sync,
        mut write: impl FnMut(T) -> io::Result<()> + Send,
    ) -> io::Result<Extent> {
        let make = |mut heights: Vec<f32>, band: &Band| {
            let band_extent = Extent::saturate(&mut heights, self.range);
            Ok((band_extent, encode(heights, band)?))
        };

        let mut extent = Extent::EMPTY;
        let consume = |(band_extent, encoded)| {
            extent.include(band_extent);
            write(encoded)
        };
        if let Some(kept) = self.kept {
            let make = |band: &Band| make(kept.read(self.tile, band)?, band);
            self.streamer
                .stream_known(&self.window, HEIGHT_BYTES, make, consume)?;
        } else {
            self.streamer.stream_heights(&self.window, make, consume)?;
        }
        Ok(extent)
    }

    /// The heights as 0 to 65535 over the range, in the byte order of `to_bytes`.
    pub(super) fn quantize(&self, heights: &[f32], to_bytes: impl Fn(u16) -> [u8; 2]) -> Vec<u8> {
        let range = self
            .range
            .expect("the range is found before an integer format is written");
        let min = f64::from(range.min);
        let span = f64::from(range.max) - min;
        let steps_per_metre = if span > 0.0 { 65535.0 / span } else { 0.0 };

        let encode = |&height: &f32| {
            let steps = (f64::from(height) - min) * steps_per_metre;
            to_bytes((steps + ROUNDER).to_bits() as u16)
        };
        let samples: Vec<[u8; 2]> = heights.iter().map(encode).collect();
        samples.into_flattened()
    }
}
