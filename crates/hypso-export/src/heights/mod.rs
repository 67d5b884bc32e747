//! Heightmap files.

mod exr;
mod geotiff;

use std::io::{self, Seek, SeekFrom, Write};

use hypso_terrain::Window;

use crate::bands::{Band, Worker, heights, rows_in_band};
use crate::format::Format;
use crate::output::Sink;
use crate::png::{Pixels, PngWriter};
use crate::range::Extent;

/// The heights of one file.
pub(crate) struct Heights<'a> {
    pub worker: &'a Worker<'a>,
    pub window: Window,
    /// They are held to this. An integer format spans it.
    pub range: Option<[f32; 2]>,
    /// Its bands, if they are known already.
    pub kept: &'a [Vec<f32>],
}

impl Heights<'_> {
    /// Encodes each band on any core, and passes the results to `write` in order.
    fn stream<T: Send>(
        &self,
        encode: impl Fn(Vec<f32>, &Band) -> io::Result<T> + Sync,
        mut write: impl FnMut(T) -> io::Result<()>,
    ) -> io::Result<Extent> {
        let mut extent = Extent::EMPTY;
        let make = |sampler: &mut _, band: &Band| {
            let kept = self
                .kept
                .get(band.first_row / rows_in_band(self.window.size()[0]));
            let mut heights = kept
                .cloned()
                .unwrap_or_else(|| heights(sampler, &band.window));
            Ok((
                Extent::saturate(&mut heights, self.range),
                encode(heights, band)?,
            ))
        };
        self.worker
            .stream(&self.window, 16, make, |(band, encoded)| {
                extent.include(band);
                write(encoded)
            })?;
        Ok(extent)
    }

    /// The heights as 0 to 65535 over the range, each in the bytes that `bytes` gives.
    fn quantize(&self, heights: &[f32], bytes: impl Fn(u16) -> [u8; 2]) -> Vec<u8> {
        let [min, max] = self
            .range
            .expect("the range is found before an integer format is written")
            .map(f64::from);
        let scale = if max > min {
            65535.0 / (max - min)
        } else {
            0.0
        };
        // Adding 2^52 leaves the nearest whole number in the low bits, and unlike `as` it compiles to vectors.
        let step = |height: f32| {
            ((f64::from(height) - min) * scale + 4_503_599_627_370_496.0).to_bits() as u16
        };
        heights
            .iter()
            .map(|&height| bytes(step(height)))
            .collect::<Vec<_>>()
            .into_flattened()
    }

    pub(crate) fn write(
        &self,
        format: Format,
        south_first: bool,
        sink: &mut Sink,
    ) -> io::Result<Extent> {
        let [width, height] = self.window.size();
        match format {
            Format::Raw32 => {
                let little_endian = |heights: Vec<f32>| {
                    heights
                        .into_iter()
                        .map(|height| height.to_bits().to_le())
                        .collect::<Vec<_>>()
                };
                self.stream(
                    |heights, _| Ok(little_endian(heights)),
                    |words| sink.write_all(bytemuck::cast_slice(&words)),
                )
            }
            Format::Raw16 if south_first => {
                let flip = |heights: Vec<f32>, band: &Band| {
                    let rows: Vec<u8> = heights
                        .rchunks(width)
                        .flat_map(|row| self.quantize(row, u16::to_le_bytes))
                        .collect();
                    Ok((
                        (height - band.first_row) as u64 * width as u64 * 2 - rows.len() as u64,
                        rows,
                    ))
                };
                self.stream(flip, |(offset, rows)| {
                    sink.seek(SeekFrom::Start(offset))
                        .and_then(|_| sink.write_all(&rows))
                })
            }
            Format::Raw16 => self.stream(
                |heights, _| Ok(self.quantize(&heights, u16::to_le_bytes)),
                |rows| sink.write_all(&rows),
            ),
            Format::Png(encoding) => {
                let pixels = if encoding.fixed_scale().is_some() {
                    Pixels::Rgb8
                } else {
                    Pixels::Grey16
                };
                let encode = |heights: &[f32]| match encoding.fixed_scale() {
                    Some((zero, step)) => heights
                        .iter()
                        .flat_map(|&height| rgb((f64::from(height) - zero) / step))
                        .collect(),
                    None => self.quantize(heights, u16::to_be_bytes),
                };
                let mut png = PngWriter::new(sink, [width, height], pixels)?;
                let extent = self.stream(
                    |heights, _| pixels.pack(&encode(&heights), width),
                    |band| png.push(&band),
                )?;
                png.finish().map(|()| extent)
            }
            Format::Exr => exr::write(self, sink),
            Format::Tiff => geotiff::write(self, sink),
            Format::Mesh(_) => unreachable!("meshes have a writer of their own"),
        }
    }
}

/// The most steps that three bytes hold.
pub(crate) const RGB_STEPS: f64 = 16_777_215.0;

fn rgb(steps: f64) -> [u8; 3] {
    let [_, red, green, blue] = ((steps + 0.5).min(RGB_STEPS) as u32).to_be_bytes();
    [red, green, blue]
}
