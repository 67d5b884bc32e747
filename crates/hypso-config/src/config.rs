//! A config that has been read.

use std::path::{Path, PathBuf};

use crate::read;
use crate::schema::{FromValue, Terrain, fields};
use crate::text::{Diagnostic, Source};
use crate::tree::{Data, Value};

/// A config whose every value has the right type and range. What takes more than one value to see,
/// such as a cycle of named fields or a missing image, is found when it is compiled into a terrain.
#[derive(Clone, Debug)]
pub struct Config {
    source: Source,
    tree: Value,
    terrain: Terrain,
}

impl Config {
    /// Reads a file.
    ///
    /// # Errors
    /// The first thing wrong with it.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        Self::parse(Source::read(path.as_ref())?)
    }

    /// Reads a text.
    ///
    /// # Errors
    /// The first thing wrong with it.
    pub fn parse(source: Source) -> Result<Self, Diagnostic> {
        let tree = read::terrain(&source)?;
        let terrain = Terrain::from_value(&tree);

        Ok(Self {
            source,
            tree,
            terrain,
        })
    }

    /// The images and elevation files that it reads, whether or not they exist. A folder stands
    /// for the files in it.
    pub fn images(&self) -> Vec<PathBuf> {
        let mut paths = Vec::new();
        let mut unvisited = vec![&self.tree];

        while let Some(value) = unvisited.pop() {
            match &value.data {
                Data::Record(kind, _) if **kind == fields::Image::KIND => {
                    let image = fields::Image::from_value(value);
                    paths.push(self.source.resolve(&image.path));
                }
                Data::Record(kind, _) if **kind == fields::Elevation::KIND => {
                    for path in fields::Elevation::from_value(value).path {
                        paths.extend(files_at(self.source.resolve(&path)));
                    }
                }
                _ => unvisited.extend(value.children()),
            }
        }
        paths
    }

    /// Its text.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Its values, for an editor.
    pub fn tree(&self) -> &Value {
        &self.tree
    }

    /// Its values, typed.
    pub fn terrain(&self) -> &Terrain {
        &self.terrain
    }
}

/// The files in a folder, in order, or else the path itself.
fn files_at(path: PathBuf) -> Vec<PathBuf> {
    let Ok(entries) = path.read_dir() else {
        return vec![path];
    };

    let mut files: Vec<_> = entries.flatten().map(|entry| entry.path()).collect();
    files.retain(|file| file.is_file());
    files.sort();
    files
}
