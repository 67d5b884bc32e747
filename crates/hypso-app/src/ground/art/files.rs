//! Reading a config's textures and models, and telling when they have changed.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::log::warn;
use hypso_config::Config;
use image::{DynamicImage, ImageReader};

/// In bytes.
const LARGEST_FILE: u64 = 1 << 30;

/// Reads from wherever a config's files are, and notes what it has read.
pub(super) struct Files<'a> {
    config: &'a Config,
    stamps: Vec<(PathBuf, u64)>,
    faults: Vec<String>,
}

impl<'a> Files<'a> {
    pub(super) fn new(config: &'a Config) -> Self {
        Self {
            config,
            stamps: Vec::new(),
            faults: Vec::new(),
        }
    }

    /// Logs what is wrong with a file that the config names, and keeps it for the viewer to show.
    pub(super) fn report(&mut self, path: &Path, fault: String) {
        warn!("{fault}");
        let is_among_the_terrains_warnings = self.config.reads_from_disk() && !path.is_file();
        if !is_among_the_terrains_warnings {
            self.faults.push(fault);
        }
    }

    pub(super) fn read(&mut self, path: &Path) -> Result<Vec<u8>, String> {
        self.stamps.push((path.into(), stamp(self.config, path)));
        if let Some(supplied) = self.config.supplied(path) {
            return supplied.map_err(|error| error.to_string());
        }

        let about = fs::metadata(path).map_err(|error| error.to_string())?;
        // A pipe or a device might never end.
        if !about.is_file() || about.len() > LARGEST_FILE {
            return Err("it is not an ordinary file of at most 1 GB".into());
        }
        fs::read(path).map_err(|error| error.to_string())
    }
}

/// A picture in any format that `image` knows, within its limit on memory.
pub(super) fn decode(bytes: &[u8]) -> Result<DynamicImage, String> {
    let reader = ImageReader::new(Cursor::new(bytes)).with_guessed_format();
    let reader = reader.map_err(|error| error.to_string())?;
    reader.decode().map_err(|error| error.to_string())
}

/// It changes when the file does.
fn stamp(config: &Config, path: &Path) -> u64 {
    let mut hasher = DefaultHasher::new();
    match config.supplied(path) {
        Some(bytes) => bytes.ok().hash(&mut hasher),
        None => {
            let about = fs::metadata(path).ok();
            (about.map(|about| (about.len(), about.modified().ok()))).hash(&mut hasher);
        }
    }
    hasher.finish()
}

/// What was made for the last config, each from its source and the files that it read.
pub(super) struct Cache<Source, Made>(Vec<Entry<Source, Made>>);

struct Entry<Source, Made> {
    source: Source,
    stamps: Vec<(PathBuf, u64)>,
    faults: Vec<String>,
    made: Arc<Made>,
}

impl<Source, Made> Default for Cache<Source, Made> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Source: PartialEq, Made> Cache<Source, Made> {
    /// One for each source. It makes what it lacks or what is stale, and forgets the rest.
    pub(super) fn renew(
        &mut self,
        config: &Config,
        sources: Vec<Source>,
        make: impl Fn(&Source, &mut Files) -> Made,
    ) -> Vec<Arc<Made>> {
        let is_fresh = |(path, then): &(PathBuf, u64)| stamp(config, path) == *then;
        self.0
            .retain(|entry| sources.contains(&entry.source) && entry.stamps.iter().all(is_fresh));

        let find_or_make = |source: Source| {
            if let Some(entry) = self.0.iter().find(|entry| entry.source == source) {
                return entry.made.clone();
            }

            let mut files = Files::new(config);
            let made = Arc::new(make(&source, &mut files));
            self.0.push(Entry {
                source,
                stamps: files.stamps,
                faults: files.faults,
                made: made.clone(),
            });
            made
        };
        sources.into_iter().map(find_or_make).collect()
    }

    /// All that were read or tried for what it holds.
    pub(super) fn paths(&self) -> impl Iterator<Item = PathBuf> {
        let stamps = self.0.iter().flat_map(|entry| &entry.stamps);
        stamps.map(|(path, _)| path.clone())
    }

    /// What is wrong with the files of all that it holds.
    pub(super) fn faults(&self) -> impl Iterator<Item = String> {
        self.0.iter().flat_map(|entry| entry.faults.clone())
    }
}
