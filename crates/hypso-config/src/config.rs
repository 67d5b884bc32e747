//! A config that has been read.

use std::path::{Path, PathBuf};

use crate::schema::{FromValue, Terrain, fields};
use crate::tree::{Data, Value};
use crate::{Diagnostic, Edit, Source, check};

/// A config whose every value has the right type and range. What takes more than one value to see, such as a cycle of
/// named fields or a missing image, is found when it is compiled into a terrain.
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
        let tree = check::terrain(&source)?;
        Ok(Self {
            terrain: Terrain::from_value(&tree),
            tree,
            source,
        })
    }

    /// The config with one change made to its text, and every other byte as it was.
    ///
    /// A path is an index into each value's children in turn. Get a key's from [`crate::schema::Kind::index_of`]: a later
    /// release may add keys before it.
    ///
    /// # Errors
    /// If the path leads nowhere, or the result is not a config.
    pub fn edit(&self, path: &[usize], edit: &Edit) -> Result<Self, Diagnostic> {
        crate::edit::apply(self, path, edit)
    }

    /// The same config with another `seed`.
    #[must_use]
    pub fn with_seed(&self, seed: u64) -> Self {
        let path = [Terrain::KIND
            .index_of("seed")
            .expect("a terrain has a seed")];
        self.edit(&path, &Edit::Set(seed.to_string()))
            .expect("any u64 is a seed")
    }

    /// The images that it reads, whether or not they exist.
    pub fn images(&self) -> Vec<PathBuf> {
        let (mut paths, mut unvisited) = (Vec::new(), vec![&self.tree]);
        while let Some(value) = unvisited.pop() {
            match &value.data {
                Data::Record(kind, _) if **kind == fields::Image::KIND => {
                    paths.push(self.source.resolve(&fields::Image::from_value(value).path));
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
