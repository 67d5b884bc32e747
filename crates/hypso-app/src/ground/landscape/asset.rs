//! Loading a config through Bevy's `AssetServer`.

use std::collections::HashMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AssetPath, LoadContext};
use bevy::prelude::*;
use bevy::tasks::AsyncComputeTaskPool;
use hypso_config::{Config, Diagnostic, Source};
use hypso_terrain::Terrain;

use super::Landscape;
use crate::ground::art::read_files_of;

pub(in crate::ground) fn plugin(app: &mut App) {
    app.init_asset::<TerrainAsset>()
        .register_asset_loader(TerrainLoader)
        .add_systems(
            PreUpdate,
            follow_asset.run_if(resource_exists::<LandscapeAsset>),
        );
}

/// A terrain that the `AssetServer` has loaded from a config, with every file that the config names.
#[derive(Asset, TypePath, Clone)]
pub struct TerrainAsset(pub Terrain);

/// Insert this in place of a [`Landscape`], which then comes when the asset has loaded, and changes
/// when it is reloaded. A reload that fails leaves the last good one.
#[derive(Resource, Clone, Debug)]
pub struct LandscapeAsset(pub Handle<TerrainAsset>);

fn follow_asset(
    mut commands: Commands,
    mut events: MessageReader<AssetEvent<TerrainAsset>>,
    wanted: Res<LandscapeAsset>,
    assets: Res<Assets<TerrainAsset>>,
) {
    let is_news =
        |event: &&AssetEvent<_>| event.is_added(&wanted.0) || event.is_modified(&wanted.0);
    let has_news = events.read().filter(is_news).count() > 0;

    if let Some(TerrainAsset(terrain)) = assets.get(&wanted.0)
        && (has_news || wanted.is_changed())
    {
        commands.insert_resource(Landscape::new(terrain.clone()));
    }
}

#[derive(TypePath)]
struct TerrainLoader;

impl AssetLoader for TerrainLoader {
    type Asset = TerrainAsset;
    type Settings = ();
    type Error = BevyError;

    /// A config asks for its files as it is read, and cannot wait for them. So it is read again
    /// until it asks for nothing new. Each file becomes a dependency, whose change reloads it.
    async fn load(
        &self,
        reader: &mut dyn Reader,
        (): &(),
        context: &mut LoadContext<'_>,
    ) -> Result<TerrainAsset> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        let name = context.path().to_string();
        let source = Source::from_bytes(&name, &bytes).map_err(plain)?;
        let source = source.at(context.path().path());

        let fetched = Fetched::default();
        loop {
            let attempt = compile(source.clone(), fetched.clone());
            let terrain = AsyncComputeTaskPool::get().spawn(attempt).await;

            let missing = fetched.missing();
            if missing.is_empty() {
                return Ok(TerrainAsset(terrain.map_err(plain)?));
            }
            for path in missing {
                let origin = context.path().source().clone_owned();
                let asset = AssetPath::from_path_buf(path.clone()).with_source(origin);
                let bytes = context.read_asset_bytes(asset).await;
                (fetched.lock()).insert(path, Some(bytes.map_err(|error| error.to_string())));
            }
        }
    }

    /// A load that asks for a [`TerrainAsset`] takes any name.
    fn extensions(&self) -> &[&str] {
        &["terrain.ron"]
    }
}

/// Erosion may take seconds, so this runs on the pool for such work.
async fn compile(source: Source, fetched: Fetched) -> Result<Terrain, Diagnostic> {
    let reader = fetched.clone();
    let config = Config::parse_with(source, move |path| reader.read(path))?;

    Terrain::new(&config).inspect(read_files_of)
}

/// The whole message, with its place in the text.
fn plain(diagnostic: Diagnostic) -> BevyError {
    diagnostic.to_string().into()
}

/// The bytes of a file, or why there are none.
type File = Result<Vec<u8>, String>;

/// The files that have been asked for. `None` is yet to be fetched.
#[derive(Clone, Default)]
struct Fetched(Arc<Mutex<HashMap<PathBuf, Option<File>>>>);

impl Fetched {
    fn lock(&self) -> MutexGuard<'_, HashMap<PathBuf, Option<File>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.lock().entry(path.into()).or_default() {
            Some(file) => file.clone().map_err(io::Error::other),
            None => Err(ErrorKind::NotFound.into()),
        }
    }

    fn missing(&self) -> Vec<PathBuf> {
        let files = self.lock();
        let missing = files.iter().filter(|(_, file)| file.is_none());
        missing.map(|(path, _)| path.clone()).collect()
    }
}
