//! What the terrain is drawn with, besides its heights and colours.
//!
//! The `patterns` are the same for every terrain. The `models` and `textures` are what one config
//! asks for. They are made or read on the task pool, and `files` keeps them from edit to edit.

mod ball;
mod files;
mod models;
mod patterns;
mod picture;
mod random;
mod textures;
mod turf;

use std::path::PathBuf;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bevy::prelude::*;
use hypso_terrain::Terrain;

use files::{Cache, Files};
pub(super) use models::Model;
use models::ModelSource;
pub(super) use patterns::paint_patterns;
pub(super) use picture::view_as_array;
pub(super) use textures::MaterialTextures;
use textures::TextureSource;
pub(super) use turf::Sprig;

/// The models and textures of one terrain.
#[derive(Default)]
pub(super) struct Art {
    /// One for each of its scatters.
    pub models: Vec<Arc<Model>>,
    pub textures: Arc<MaterialTextures>,
    /// Why some of them are stand-ins.
    pub faults: Vec<String>,
    /// The models' files, with the buffers and pictures that those name.
    pub files: Vec<PathBuf>,
}

/// Reads every file that a terrain's art is made from, for a reader that must learn their names.
pub(super) fn read_files_of(terrain: &Terrain) {
    let mut files = Files::new(terrain.config());
    for path in terrain.config().art_files() {
        _ = files.read(&path);
    }
    for source in ModelSource::all_of(terrain) {
        source.read_file(&mut files);
    }
}

/// A terrain's art, which the first worker to need it loads.
#[derive(Clone)]
pub(super) struct LazyArt {
    terrain: Terrain,
    server: AssetServer,
    caches: Arc<Mutex<Caches>>,
    art: Arc<OnceLock<Arc<Art>>>,
}

#[derive(Default)]
struct Caches {
    models: Cache<ModelSource, Model>,
    textures: Cache<Vec<TextureSource>, MaterialTextures>,
}

impl LazyArt {
    /// What has not changed since `last` is not loaded again.
    pub(super) fn new(terrain: &Terrain, server: &AssetServer, last: Option<&Self>) -> Self {
        Self {
            terrain: terrain.clone(),
            server: server.clone(),
            caches: last.map(|last| last.caches.clone()).unwrap_or_default(),
            art: Arc::default(),
        }
    }

    /// It may take seconds, so it is not for the main thread.
    pub(super) fn wait(&self) -> Arc<Art> {
        self.art.get_or_init(|| Arc::new(self.load())).clone()
    }

    /// If it has been loaded.
    pub(super) fn get(&self) -> Option<Arc<Art>> {
        self.art.get().cloned()
    }

    fn load(&self) -> Art {
        let mut caches = self.caches.lock().unwrap_or_else(PoisonError::into_inner);
        let config = self.terrain.config();

        let sources = ModelSource::all_of(&self.terrain);
        let models = caches.models.renew(config, sources, |source, files| {
            Model::load(source, files, &self.server)
        });

        let sources = vec![TextureSource::all_of(config)];
        let mut textures = caches.textures.renew(config, sources, |sources, files| {
            MaterialTextures::load(sources, files, &self.server)
        });

        Art {
            models,
            textures: textures.remove(0),
            faults: caches
                .models
                .faults()
                .chain(caches.textures.faults())
                .collect(),
            files: caches.models.paths().collect(),
        }
    }
}
