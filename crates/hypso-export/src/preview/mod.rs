//! A shaded, coloured map of a terrain, or a sheet of them, with no viewer.
//!
//! `ground` samples the terrain, `relief` lights it, and `objects` and `roads` add those. `marks`
//! puts a scale and a grid over that, in the `lettering`, all on a `canvas`. `sheet` joins maps.

mod canvas;
mod ground;
mod lettering;
mod marks;
mod objects;
mod relief;
mod roads;
mod sheet;

use std::path::Path;

use hypso_config::Config;
use hypso_terrain::{Terrain, Window};

use crate::error::{Error, refuse};
use crate::output::Outputs;
use crate::plan::check_region;
use crate::sampling::{BandStreamer, Progress};
use crate::writers::png::{CompressedRows, PixelFormat, PngWriter};

/// The pixels along a side of one map.
const SIDES: std::ops::RangeInclusive<usize> = 16..=4096;
/// A map of no more pixels a side than this has two samples for each, which smooths its edges.
const LARGEST_SMOOTHED: usize = 2048;

/// What a map shows. What is left out comes from the config's `region`.
///
/// ```
/// # use hypso_config::{Config, Source};
/// # let text = "Terrain(layers: [Add(height: 300, of: Noise())])";
/// # let terrain = hypso_terrain::Terrain::new(&Config::parse(Source::from_text("", text))?)?;
/// let thumbnail = hypso_export::Preview::new([96, 64]).draw(&terrain, &|_done| true)?;
/// assert_eq!(thumbnail.pixels.len(), 96 * 64);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Preview {
    /// Its columns and rows of pixels; on a sheet, those of each map.
    pub resolution: [usize; 2],
    /// The middle, as (east, south).
    pub center: Option<[f64; 2]>,
    /// Its width, in metres.
    pub size: Option<f64>,
    /// Adds a bar that shows the scale.
    pub scale_bar: bool,
    /// Adds lines at round coordinates, with their numbers.
    pub grid: bool,
}

/// A finished map or sheet.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Drawing {
    /// Its columns and rows.
    pub size: [usize; 2],
    /// As sRGB, row by row from the north-west.
    pub pixels: Vec<[u8; 3]>,
}

impl Preview {
    /// The config's region in so many columns and rows, with nothing over it.
    pub fn new(resolution: [usize; 2]) -> Self {
        Self {
            resolution,
            center: None,
            size: None,
            scale_bar: false,
            grid: false,
        }
    }

    /// Finds now what would keep a drawing from being made or saved as `path`.
    ///
    /// # Errors
    /// As for [`Self::draw`] and [`Drawing::save`].
    pub fn check(&self, config: &Config, path: &Path) -> Result<(), Error> {
        self.frame(config)?;
        refuse_unless_png(path)?;
        Outputs::new(config).create(path).map(drop)
    }

    /// Draws one map, on the threads of rayon's current pool. It leaves out detail that is finer
    /// than its pixels, so its time does not grow with its `size`.
    ///
    /// `progress` is told the share that is done, from any thread. If it answers `false`, the
    /// drawing stops.
    ///
    /// # Errors
    /// If its resolution or its region is out of range, or it is stopped.
    pub fn draw(
        &self,
        terrain: &Terrain,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Drawing, Error> {
        let frame = self.frame(terrain.config())?;
        let window = frame.samples();
        let detail = frame.metres_per_pixel;

        let mut sampler = terrain.sampler();
        sampler.drop_detail_below(detail);
        let work = BandStreamer::work_per_sample(sampler.river_tile_width().is_some());
        let [columns, rows] = window.size();
        let progress = Progress::new((columns * rows) as u64 * work, progress);
        let streamer = BandStreamer::new(terrain, detail, &progress);

        let canvas = progress.watch(|| {
            let ground = ground::sample(&streamer, &window)?;
            let lighting = relief::Lighting::new(&ground, &window);
            let mut canvas = lighting.paint(&ground, terrain.water_color());
            objects::draw_each(&streamer, &window, &lighting, &mut canvas);
            progress.finish().map(|()| canvas)
        });
        let mut canvas = canvas
            .map_err(|_| Error::Cancelled)?
            .shrunk(frame.samples_per_pixel);

        roads::draw(&terrain.roads(), &frame, &mut canvas);
        if self.grid {
            marks::grid(&frame, &mut canvas);
        }
        if self.scale_bar {
            marks::scale_bar(&frame, &mut canvas);
        }
        Ok(canvas)
    }

    fn frame(&self, config: &Config) -> Result<Frame, Error> {
        let [columns, rows] = self.resolution;
        if !SIDES.contains(&columns) || !SIDES.contains(&rows) {
            let (least, most) = SIDES.into_inner();
            refuse!("--resolution must be from {least} to {most} a side, not {columns}x{rows}");
        }

        let region = &config.terrain().region;
        let center = self.center.unwrap_or(region.center);
        let size = self.size.unwrap_or(region.size);
        check_region(center, size)?;

        let metres_per_pixel = size / columns as f64;
        let half = self
            .resolution
            .map(|pixels| pixels as f64 / 2.0 * metres_per_pixel);
        Ok(Frame {
            corner: [center[0] - half[0], center[1] - half[1]],
            metres_per_pixel,
            pixels: self.resolution,
            samples_per_pixel: if columns.max(rows) > LARGEST_SMOOTHED {
                1
            } else {
                2
            },
        })
    }
}

impl Drawing {
    /// Writes it as a PNG, though never over the `config` or a file which that reads.
    ///
    /// # Errors
    /// If the name does not end in `.png`, or the file cannot be written.
    pub fn save(&self, path: &Path, config: &Config) -> Result<(), Error> {
        refuse_unless_png(path)?;

        let mut outputs = Outputs::new(config);
        outputs.write(path, |sink| {
            let format = PixelFormat::Rgb8;
            let mut png = PngWriter::new(sink, self.size, format)?;
            png.push(&CompressedRows::new(
                self.pixels.as_flattened(),
                self.size[0],
                format,
            )?)?;
            png.finish()
        })?;
        outputs.commit().map(drop)
    }
}

fn refuse_unless_png(path: &Path) -> Result<(), Error> {
    if !path
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("png"))
    {
        refuse!(
            "a preview is a PNG, so `{}` must end in .png",
            path.display()
        );
    }
    Ok(())
}

/// Where a map's pixels lie.
struct Frame {
    /// The outer corner of the north-west one.
    corner: [f64; 2],
    metres_per_pixel: f64,
    pixels: [usize; 2],
    /// Along each side.
    samples_per_pixel: usize,
}

impl Frame {
    fn samples(&self) -> Window {
        let spacing = self.metres_per_pixel / self.samples_per_pixel as f64;
        let first = self.corner.map(|metres| metres + spacing / 2.0);
        Window::new(
            first,
            spacing,
            self.pixels.map(|pixels| pixels * self.samples_per_pixel),
        )
    }
}
