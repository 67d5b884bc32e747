//! What `--importer` adds to a plan.

use std::path::PathBuf;

use hypso_config::Config;

use super::{Plan, without_repeats};
use crate::engines::Engine;
use crate::error::{Error, refuse};
use crate::request::{Map, Vector};

/// The water's mesh is built in memory, and no engine's editor holds more than this.
const MAX_SAMPLES: u64 = 16_385 * 16_385;

impl Plan {
    /// One of the importer's own files: `NAME_part.extension`.
    pub(crate) fn scene_file(&self, part: &str, extension: &str) -> PathBuf {
        self.names.part(part, self.grid.only_tile, "", extension)
    }

    /// Takes on the engine's importer, with the maps and vectors that it reads.
    pub(super) fn add_importer(&mut self, config: &Config) -> Result<(), Error> {
        let with_importer = |engine: &'static Engine| Some((engine, engine.importer?));
        let Some((engine, importer)) = self.engine.and_then(with_importer) else {
            let engines = Engine::all().iter().filter_map(with_importer);
            let names: Vec<_> = engines.map(|(engine, _)| engine.name).collect();
            refuse!(
                "--importer needs one of these as --engine: {}",
                names.join(", ")
            );
        };

        let (wanted, typed) = (engine.extension(), &self.names.extension);
        if !typed.eq_ignore_ascii_case(wanted) {
            refuse!("{}'s --importer reads .{wanted}, not .{typed}", engine.name);
        }

        self.maps.extend([Map::Color, Map::Splat]);
        self.maps
            .extend(importer.reads_normals.then_some(Map::Normal));
        self.maps = without_repeats(&self.maps);
        if !config.terrain().objects.is_empty() && !self.vectors.contains(&Vector::Objects) {
            self.vectors.push(Vector::Objects);
        }
        self.importer = Some(importer);
        Ok(())
    }

    pub(super) fn check_scene_size(&self) -> Result<(), Error> {
        if self.importer.is_some() && self.grid.samples_to_make() > MAX_SAMPLES {
            refuse!(
                "--importer builds a scene of 16385x16385 samples at most; \
                 with --tile, each tile gets a script of its own"
            );
        }
        Ok(())
    }
}
