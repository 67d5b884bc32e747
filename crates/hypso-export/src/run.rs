//! Carrying out a plan.

use std::io::Write;
use std::path::PathBuf;

use hypso_config::schema::Layer;
use hypso_terrain::Terrain;
use serde_json::{Value, json};

use crate::bands::Worker;
use crate::error::refuse;
use crate::format::{Format, MeshFormat};
use crate::heights::Heights;
use crate::output::{Outputs, failure};
use crate::range::{self, Extent};
use crate::sidecar::Sidecar;
use crate::{Error, Plan, Report, maps, mesh};

impl Plan {
    /// Writes the files, on the threads of rayon's current pool. Their bytes do not depend on how many there are.
    ///
    /// `progress` is told the share that is done, from any thread. If it answers `false`, the export stops.
    ///
    /// # Errors
    /// If a file cannot be written, or the export is stopped.
    pub fn run(
        &self,
        terrain: &Terrain,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Report, Error> {
        let pictures = maps::pictures(self, terrain.materials());
        // Tiles of a solid need one base, as those of an integer format need one range.
        let needs_range = self.format.spans_range()
            || (self.format == Format::Mesh(MeshFormat::Stl) && self.tiles.is_some());
        let must_survey = needs_range && self.range.is_none();
        if must_survey && self.only_tile.is_some() {
            let [min, max] = range::suggest(terrain, &self.whole_at(self.resolution));
            refuse!(
                "one tile cannot know the range of the others, so it needs --range: try --range {min},{max}"
            );
        }
        let passes = 1 + usize::from(must_survey) + maps::passes(self, &pictures).count();
        let samples =
            (self.resolution[0] * self.resolution[1]) as u64 * self.tile_list().count() as u64;
        let worker = Worker::new(terrain, samples * passes as u64, progress);
        let (found, kept) = must_survey
            .then(|| self.survey(&worker))
            .transpose()?
            .unzip();
        let (range, kept) = (
            found.or(self.range).or(self.encodable()),
            kept.unwrap_or_default(),
        );

        let (mut outputs, mut extent) = (Outputs::new(terrain.config()), Extent::EMPTY);
        for tile in self.tile_list() {
            let (window, south_first) = (
                self.window(tile),
                self.engine.is_some_and(|engine| engine.south_first),
            );
            extent.include(outputs.write(self.path("", tile, &self.extension), |sink| {
                match self.format {
                    Format::Mesh(format) => {
                        mesh::write(self, &worker, &window, format, range, sink)
                    }
                    format => Heights {
                        worker: &worker,
                        window,
                        range,
                        kept: &kept,
                    }
                    .write(format, south_first, sink),
                }
            })?);
            maps::passes(self, &pictures).try_for_each(|pictures| {
                maps::write(self, &worker, &pictures, tile, &mut outputs)
            })?;
        }

        let held = [extent.lowest, extent.highest]
            .map(|height| range.map_or(height, |[min, max]| height.clamp(min, max)));
        let stated = if needs_range { range } else { self.range };
        let sidecar = Sidecar {
            plan: self,
            terrain,
            pictures: &pictures,
            range: stated.unwrap_or(held),
        };
        self.write_sidecars(&sidecar, &mut outputs)?;
        if !progress(1.0) {
            return Err(Error::Cancelled);
        }
        Ok(Report {
            files: outputs.commit()?,
            warnings: self.warnings(terrain, extent, range),
            instructions: sidecar.instructions(),
        })
    }

    /// The true range, and perhaps the heights.
    fn survey(&self, worker: &Worker<'_>) -> Result<([f32; 2], Vec<Vec<f32>>), Error> {
        let (mut extent, mut kept) = (Extent::EMPTY, Vec::new());
        for tile in self.tile_list() {
            let surveyed = range::survey(worker, &self.window(tile), tile.is_none());
            let (part, heights) =
                surveyed.map_err(|cause| failure(&self.path("", tile, &self.extension), cause))?;
            extent.include(part);
            kept = heights;
        }
        // An engine cannot scale level ground by 0.
        let is_level = extent.lowest == extent.highest && self.engine.is_some();
        Ok((
            [
                extent.lowest,
                if is_level {
                    (extent.lowest + 1.0).max(extent.lowest.next_up())
                } else {
                    extent.highest
                },
            ],
            kept,
        ))
    }

    fn write_sidecars(&self, sidecar: &Sidecar<'_>, outputs: &mut Outputs) -> Result<(), Error> {
        let mut write =
            |path: PathBuf, json: Value| outputs.write(path, |sink| writeln!(sink, "{json:#}"));
        let whole = (self.tiles.is_some() && self.only_tile.is_none()).then_some(None);
        for tile in self.tile_list().chain(whole) {
            write(
                self.path("", tile, &format!("{}.json", self.extension)),
                sidecar.json(tile),
            )?;
        }
        if self.engine.is_some_and(|engine| engine.raw_size_file) && self.format == Format::Raw16 {
            // "bbp" is so spelled.
            let size =
                json!({"width": self.resolution[0], "height": self.resolution[1], "bbp": 16});
            self.tile_list()
                .try_for_each(|tile| write(self.path("", tile, "json"), size.clone()))?;
        }
        Ok(())
    }

    fn warnings(&self, terrain: &Terrain, extent: Extent, range: Option<[f32; 2]>) -> Vec<String> {
        let mut warnings = Vec::new();
        if let Some([min, max]) = range.filter(|_| extent.below + extent.above > 0) {
            let Extent {
                lowest,
                highest,
                below,
                above,
            } = extent;
            warnings.push(format!(
                "{} samples lie outside the range {min} to {max} m and were saturated ({below} below, {above} above); \
                 the terrain spans {lowest} to {highest} m",
                below + above
            ));
        }
        let name = self
            .path("", None, "")
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let looks_like_a_tile = name
            .as_bytes()
            .windows(2)
            .any(|pair| pair[0] == b'x' && pair[1].is_ascii_digit());
        if let Some(engine) = self
            .engine
            .filter(|engine| engine.finds_tiles && looks_like_a_tile)
        {
            let name = engine.name;
            warnings.push(format!(
                "{name} takes an x before a digit in a file's name for a tile's number; rename the file"
            ));
        }
        if terrain.is_eroded() && self.only_tile.is_none() && !self.meets_erosion(terrain) {
            warnings.push(
                "the export lies outside the square of every `Erode` layer; see their `center` and `size`".into(),
            );
        }
        warnings
    }

    fn meets_erosion(&self, terrain: &Terrain) -> bool {
        let corner = self.whole_at(self.resolution).position(0, 0);
        terrain
            .config()
            .terrain()
            .layers
            .iter()
            .any(|layer| match layer {
                Layer::Erode(erode) if erode.enabled => (0..2).all(|axis| {
                    (erode.center[axis] - self.center[axis]).abs()
                        < erode.size / 2.0 + (self.center[axis] - corner[axis])
                }),
                _ => false,
            })
    }
}
