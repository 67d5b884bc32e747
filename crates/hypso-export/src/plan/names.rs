//! The names of an export's files.

use std::path::{Path, PathBuf, is_separator};

use super::grid::Tile;
use crate::error::{Error, refuse};
use crate::request::{Request, Vector};

#[derive(Clone, Debug)]
pub(crate) struct FileNames {
    folder: PathBuf,
    /// The name that was asked for, without its suffix and extension.
    stem: String,
    /// What the engine wants a heightmap's name to end in.
    suffix: &'static str,
    /// The heightmap's, in the letter case that was typed.
    pub extension: String,
}

impl FileNames {
    pub(super) fn new(request: &Request) -> Result<Self, Error> {
        let path = &request.output;
        let typed_extension = extension_of(path);
        let stem = match typed_extension {
            Some(_) => path.file_stem(),
            None => path.file_name(),
        };

        let is_folder = path.is_dir() || path.to_string_lossy().ends_with(is_separator);
        let Some(stem) = stem.filter(|_| !is_folder) else {
            refuse!(
                "`{}` is a folder, not a file's name; give one such as {}",
                path.display(),
                path.join("terrain.png").display()
            );
        };
        let Some(stem) = stem.to_str() else {
            refuse!("the name `{}` is not Unicode", path.display());
        };

        let suffix = request.engine.map_or("", |engine| engine.suffix);
        let engine_extension = request.engine.map_or("", |engine| engine.extension());
        Ok(Self {
            folder: path.parent().unwrap_or(Path::new("")).to_owned(),
            stem: stem.strip_suffix(suffix).unwrap_or(stem).to_owned(),
            suffix,
            extension: typed_extension.unwrap_or_else(|| engine_extension.to_owned()),
        })
    }

    /// The heightmap or mesh: `NAME_x0_y0.png`.
    pub(crate) fn heights(&self, tile: Option<Tile>) -> PathBuf {
        self.heights_as(tile, &self.extension)
    }

    /// The JSON that describes it: `NAME_x0_y0.png.json`.
    pub(crate) fn sidecar(&self, tile: Option<Tile>) -> PathBuf {
        self.heights_as(tile, &format!("{}.json", self.extension))
    }

    /// The heightmap's name with another extension.
    pub(crate) fn heights_as(&self, tile: Option<Tile>, extension: &str) -> PathBuf {
        let name = self.heights_stem(tile);
        self.folder.join(format!("{name}.{extension}"))
    }

    /// The heightmap's name with no folder or extension.
    pub(crate) fn heights_stem(&self, tile: Option<Tile>) -> String {
        format!("{}{}{}", self.stem, tile_label(tile), self.suffix)
    }

    /// A file of lines or outlines: `NAME_rivers.geojson`.
    pub(crate) fn vector(&self, vector: Vector, tile: Option<Tile>) -> PathBuf {
        self.part(vector.name(), tile, "", vector.extension())
    }

    /// The folder that they all go in.
    pub(crate) fn folder(&self) -> &Path {
        if self.folder.as_os_str().is_empty() {
            Path::new(".")
        } else {
            &self.folder
        }
    }

    /// Another file that goes with it: `NAME_part_x0_y0.extension`. The name gets `suffix` unless
    /// it ends so already.
    pub(crate) fn part(
        &self,
        part: &str,
        tile: Option<Tile>,
        suffix: &str,
        extension: &str,
    ) -> PathBuf {
        let name = format!("{}_{part}{}", self.stem, tile_label(tile));
        let name = name.strip_suffix(suffix).unwrap_or(&name);
        self.folder.join(format!("{name}{suffix}.{extension}"))
    }
}

/// The end of `map_v1.2` is no extension.
fn extension_of(path: &Path) -> Option<String> {
    let extension = path.extension()?.to_string_lossy();
    let is_number = extension.starts_with(|first: char| first.is_ascii_digit());
    (!is_number).then(|| extension.into_owned())
}

fn tile_label(tile: Option<Tile>) -> String {
    match tile {
        Some(Tile { x, y }) => format!("_x{x}_y{y}"),
        None => String::new(),
    }
}
