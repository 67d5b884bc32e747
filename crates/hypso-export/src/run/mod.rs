//! Carrying out a plan: a check of what it asks of the `rivers`, the `scale` of its heights, then
//! its files, and then a `report` with `warnings` and `instructions`.

mod files;
mod instructions;
mod report;
mod rivers;
mod scale;
mod wait;
mod warnings;

use hypso_terrain::Terrain;

pub use report::Report;
use rivers::RiverLoad;
use scale::HeightScale;

use crate::error::{Error, refuse};
use crate::output::Outputs;
use crate::plan::{Plan, Tile};
use crate::range::Extent;
use crate::request::{Format, Vector};
use crate::sampling::{BandStreamer, Keeping, Progress, most_objects};
use crate::writers::heights::{self, HeightSource};
use crate::writers::sidecar::Sidecar;
use crate::writers::{maps, mesh, scene, vectors};

/// The most places that one run may look at for objects. Their file may take 9 GB.
const MAX_OBJECTS: f64 = 2e8;

/// How often an export goes over its ground.
struct Passes {
    /// Those that sample the terrain.
    sampling: u64,
    /// Where the heights of a survey wait for the pass that writes them.
    keeping: Option<Keeping>,
}

impl Plan {
    /// What to tell the user before [`Self::run`], if that will take long.
    ///
    /// # Errors
    /// [`Error::Refused`] if it asks more of the terrain's rivers than one run may.
    pub fn notice(&self, terrain: &Terrain) -> Result<Option<String>, Error> {
        let load = RiverLoad {
            plan: self,
            terrain,
        };
        load.check()?;
        self.objects_to_try(terrain)?;

        let passes = self.passes(terrain, load.has_rivers()).sampling;
        let of_samples = || wait::notice(self.grid.samples_to_make() as f64, passes, terrain);
        Ok(load.notice(passes).or_else(of_samples))
    }

    /// Writes the files, on the threads of rayon's current pool. Their bytes do not depend on how
    /// many there are.
    ///
    /// `progress` is told the share that is done, from any thread. If it answers `false`, the
    /// export stops.
    ///
    /// # Errors
    /// If a file cannot be written, the export is stopped, or [`Self::notice`] refuses it.
    pub fn run(
        &self,
        terrain: &Terrain,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Report, Error> {
        let load = RiverLoad {
            plan: self,
            terrain,
        };
        load.check()?;

        let field = self
            .field
            .as_ref()
            .map(|name| terrain.field(name))
            .transpose();
        let field = field.map_err(|mistake| Error::Refused(mistake.message().to_owned()))?;
        let terrain = field.as_ref().unwrap_or(terrain);

        let passes = self.passes(terrain, load.has_rivers());
        let work_per_sample = passes.sampling * BandStreamer::work_per_sample(load.has_rivers())
            + u64::from(passes.keeping.is_some());
        let work = self.grid.samples_to_make() * work_per_sample + self.objects_to_try(terrain)?;
        let progress = Progress::new(work, progress);

        let streamer = BandStreamer::new(terrain, self.grid.detail(), &progress);
        progress.watch(|| self.write_files(&streamer, passes.keeping))
    }

    /// How many places are looked at for objects.
    fn objects_to_try(&self, terrain: &Terrain) -> Result<u64, Error> {
        if !self.vectors.contains(&Vector::Objects) {
            return Ok(0);
        }

        let most = most_objects(terrain.scatters(), &self.grid);
        if most > MAX_OBJECTS {
            let size = (self.grid.size * (MAX_OBJECTS / most).sqrt()).floor();
            refuse!(
                "this export has room for {most:.1e} objects, and one run may have \
                 {MAX_OBJECTS:e}; --size {size} would fit, as would a wider `spacing`; --tiles \
                 with --tile makes one part at a time"
            );
        }
        Ok(most as u64)
    }

    fn passes(&self, terrain: &Terrain, has_rivers: bool) -> Passes {
        let surveys = scale::needs_survey(self);
        // A mesh needs more than the heights.
        let can_keep = surveys && !self.format.is_mesh();
        let keeping = Keeping::choose(self.grid.samples_to_make(), has_rivers).filter(|_| can_keep);

        let pictures = maps::pictures(self, terrain.materials());
        let for_heights = 1 + u64::from(surveys && keeping.is_none());
        let for_maps = maps::passes(self, &pictures).len() as u64;
        let for_vectors = u64::from(self.has_water_vectors());
        let for_water = u64::from(self.importer.is_some());
        Passes {
            sampling: for_heights + for_maps + for_vectors + for_water,
            keeping,
        }
    }

    fn write_files(
        &self,
        streamer: &BandStreamer<'_>,
        keeping: Option<Keeping>,
    ) -> Result<Report, Error> {
        let terrain = streamer.terrain;
        let pictures = maps::pictures(self, terrain.materials());
        let map_passes = maps::passes(self, &pictures);
        let scale = HeightScale::find(self, streamer, keeping)?;

        let mut outputs = Outputs::new(terrain.config());
        let mut extent = Extent::EMPTY;
        for tile in self.grid.tiles_to_make() {
            extent.include(self.write_heights(streamer, &scale, tile, &mut outputs)?);
            for pass in &map_passes {
                maps::write(self, streamer, pass, tile, &mut outputs)?;
            }
        }
        vectors::write(self, streamer, &mut outputs)?;

        let sidecar = Sidecar {
            plan: self,
            terrain,
            pictures: &pictures,
            range: scale.stated_range(self, extent),
        };
        sidecar.write(streamer.progress, &mut outputs)?;
        scene::write(&sidecar, streamer, &mut outputs)?;

        streamer.progress.finish().map_err(|_| Error::Cancelled)?;
        Ok(Report {
            files: outputs.commit()?,
            warnings: warnings::all(&sidecar, extent, scale.range),
            instructions: instructions::text(&sidecar),
        })
    }

    /// Writes one tile's heightmap or mesh.
    fn write_heights(
        &self,
        streamer: &BandStreamer<'_>,
        scale: &HeightScale,
        tile: Option<Tile>,
        outputs: &mut Outputs,
    ) -> Result<Extent, Error> {
        let window = self.grid.window(tile);

        outputs.write(&self.names.heights(tile), |sink| match self.format {
            Format::Heights(format) => {
                let source = HeightSource {
                    streamer,
                    tile,
                    window,
                    range: scale.range,
                    kept: scale.kept.as_ref(),
                };
                heights::write(&source, format, self.is_south_first(), sink)
            }
            Format::Mesh(format) => mesh::write(self, streamer, &window, format, scale.range, sink),
        })
    }
}
