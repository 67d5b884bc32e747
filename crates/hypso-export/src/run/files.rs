//! The files that an export will write.

use std::path::PathBuf;

use hypso_terrain::Terrain;

use crate::plan::Plan;
use crate::writers::{maps, scene};

impl Plan {
    /// Every file that [`Self::run`] will write, in place of any of that name.
    pub fn files(&self, terrain: &Terrain) -> Vec<PathBuf> {
        let Self { names, grid, .. } = self;
        let pictures = maps::pictures(self, terrain.materials());

        let mut files = Vec::new();
        for tile in grid.tiles_to_make() {
            files.extend([names.heights(tile), names.sidecar(tile)]);
            files.extend(self.has_size_file().then(|| names.heights_as(tile, "json")));
            files.extend(pictures.iter().map(|picture| picture.path(self, tile)));
        }

        files.extend(grid.makes_every_tile().then(|| names.sidecar(None)));
        for &vector in &self.vectors {
            files.push(names.vector(vector, grid.only_tile));
        }
        files.extend(scene::files(self, terrain));
        files
    }
}
