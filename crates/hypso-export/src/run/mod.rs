//! Carrying out a plan: the `scale` of its heights, then its files, and then a `report` with
//! `warnings` and `instructions`.

mod instructions;
mod report;
mod scale;
mod warnings;

use hypso_terrain::Terrain;

pub use report::Report;
use scale::HeightScale;

use crate::error::Error;
use crate::output::Outputs;
use crate::plan::{Plan, Tile};
use crate::range::Extent;
use crate::request::Format;
use crate::sampling::BandStreamer;
use crate::writers::heights::{self, HeightSource};
use crate::writers::sidecar::Sidecar;
use crate::writers::{maps, mesh};

impl Plan {
    /// Writes the files, on the threads of rayon's current pool. Their bytes do not depend on how
    /// many there are.
    ///
    /// `progress` is told the share that is done, from any thread. If it answers `false`, the
    /// export stops.
    ///
    /// # Errors
    /// If a file cannot be written, or the export is stopped.
    pub fn run(
        &self,
        terrain: &Terrain,
        progress: &(dyn Fn(f32) -> bool + Sync),
    ) -> Result<Report, Error> {
        let tiles = self.grid.tiles_to_make();
        let pictures = maps::pictures(self, terrain.materials());
        let map_passes = maps::passes(self, &pictures);

        let passes = usize::from(scale::needs_survey(self)) + 1 + map_passes.len();
        let total_samples = self.grid.samples_per_tile() as u64 * (tiles.len() * passes) as u64;
        let streamer = BandStreamer::new(terrain, total_samples, progress);
        let scale = HeightScale::find(self, &streamer)?;

        let mut outputs = Outputs::new(terrain.config());
        let mut extent = Extent::EMPTY;
        for tile in tiles {
            extent.include(self.write_heights(&streamer, &scale, tile, &mut outputs)?);
            for pass in &map_passes {
                maps::write(self, &streamer, pass, tile, &mut outputs)?;
            }
        }

        let sidecar = Sidecar {
            plan: self,
            terrain,
            pictures: &pictures,
            range: scale.stated_range(self, extent),
        };
        sidecar.write(&mut outputs)?;

        if !progress(1.0) {
            return Err(Error::Cancelled);
        }
        Ok(Report {
            files: outputs.commit()?,
            warnings: warnings::all(self, terrain, extent, scale.range),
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
                    window,
                    range: scale.range,
                    kept_bands: &scale.kept_bands,
                };
                heights::write(&source, format, self.is_south_first(), sink)
            }
            Format::Mesh(format) => mesh::write(self, streamer, &window, format, scale.range, sink),
        })
    }
}
