//! What a person asks for.

mod format;
mod map;
mod vector;

use std::path::PathBuf;

pub use format::Encoding;
pub(crate) use format::{EXTENSIONS, Format, HeightFormat, MeshFormat};
pub(crate) use map::ErosionScale;
pub use map::Map;
pub use vector::Vector;

use crate::engines::Engine;

/// An export as it was asked for. What is left out comes from the config's `region` or from the
/// engine.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// Its extension picks the format. With an engine it may have none.
    pub output: PathBuf,
    /// The columns and rows of one tile.
    pub resolution: Option<[usize; 2]>,
    /// The middle, as (east, south).
    pub center: Option<[f64; 2]>,
    /// The width of the whole export, in metres.
    pub size: Option<f64>,
    /// The heights that an integer format spans. In any format, heights beyond them saturate.
    pub range: Option<[f32; 2]>,
    /// The engine to suit.
    pub engine: Option<&'static Engine>,
    /// How a PNG holds heights.
    pub encoding: Option<Encoding>,
    /// The columns and rows of tiles.
    pub tiles: Option<[usize; 2]>,
    /// The one tile to make, counted from the north-west.
    pub tile: Option<[usize; 2]>,
    /// Pictures to write beside the heights.
    pub maps: Vec<Map>,
    /// How far a mesh may stray from the heights, in metres, to save triangles.
    pub max_error: Option<f32>,
    /// The width of a whole STL, in the millimetres that slicers take its units for.
    pub print_width: Option<f64>,
    /// Lines and outlines to write beside the heights.
    pub vectors: Vec<Vector>,
    /// Leaves out detail finer than the spacing. That is far quicker over vast regions, but the
    /// heights then depend on the spacing.
    pub draft: bool,
    /// Also writes a script that builds the whole scene in the engine, and all that it reads.
    pub importer: bool,
    /// One of the config's named `fields`, to write in place of the height.
    pub field: Option<String>,
}

impl Request {
    /// The config's region, to this file.
    pub fn new(output: impl Into<PathBuf>) -> Self {
        Self {
            output: output.into(),
            ..Self::default()
        }
    }
}
