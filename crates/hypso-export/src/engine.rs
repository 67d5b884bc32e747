//! What an engine's importer wants, as data. The engines themselves are in `engines`.

use crate::Error;
use crate::engines::ENGINES;
use crate::error::{find_named, refuse};

/// A game engine or tool whose importer an export can be made to suit.
#[derive(Debug)]
pub struct Engine {
    pub(crate) name: &'static str,
    /// Where in the engine the numbers go.
    pub(crate) dialog: &'static str,
    /// The first is the default.
    pub(crate) extensions: &'static [&'static str],
    /// Why it takes no other format, if that would surprise.
    pub(crate) format_note: &'static str,
    /// What the file's name must end in.
    pub(crate) suffix: &'static str,
    pub(crate) sides: Sides,
    pub(crate) default_side: usize,
    pub(crate) square: bool,
    pub(crate) south_first: bool,
    /// Whether a normal map's green points north, as in OpenGL.
    pub(crate) green_north: bool,
    pub(crate) tiling: Tiling,
    /// Whether it finds the other tiles by their names, when it is given one.
    pub(crate) finds_tiles: bool,
    /// Whether it reads a raw file's size from `NAME.json`.
    pub(crate) raw_size_file: bool,
    pub(crate) splat: Splat,
    /// For games whose maps all have one size.
    pub(crate) fixed: Option<Fixed>,
    pub(crate) settings: &'static [Setting],
}

impl PartialEq for Engine {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The numbers of samples that an engine takes along one side.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sides {
    Any,
    UpTo(usize),
    MultiplesOf(usize),
    OneOf(&'static [usize]),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tiling {
    SharedEdges,
    SideBySide,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Splat {
    /// Four materials to an RGBA file.
    Packed,
    /// The same, with one sample fewer along each side.
    PackedPowerOfTwo,
    /// A grey file for each material.
    Separate,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fixed {
    pub size: f64,
    /// The metres from 0 to 65535.
    pub span: f32,
    /// How far above 0 the game's sea lies, if it has one level.
    pub sea: Option<f32>,
}

/// One entry of an import dialog.
#[derive(Debug)]
pub(crate) struct Setting {
    pub label: &'static str,
    /// The extensions that it is for; all, if empty.
    pub only: &'static [&'static str],
    pub value: Entry,
}

#[derive(Debug)]
pub(crate) enum Entry {
    Text(&'static str),
    Number(fn(&Facts) -> f64),
}

/// What the numbers in an import dialog are worked out from. Lengths are in metres, and sizes are one tile's.
pub(crate) struct Facts {
    pub columns: f64,
    pub rows: f64,
    pub spacing: f64,
    /// The height of 0.
    pub min: f64,
    /// From the height of 0 to that of 65535.
    pub span: f64,
    /// Of the tile's first sample, from the middle of the whole export.
    pub west: f64,
    pub north: f64,
}

impl Facts {
    pub(crate) fn width(&self) -> f64 {
        (self.columns - 1.0) * self.spacing
    }

    pub(crate) fn depth(&self) -> f64 {
        (self.rows - 1.0) * self.spacing
    }
}

impl Sides {
    fn nearest(self, side: usize) -> usize {
        match self {
            Self::Any => side,
            Self::UpTo(most) => side.min(most),
            Self::MultiplesOf(step) => (side.saturating_add(step / 2) / step).max(1) * step,
            Self::OneOf(sides) => sides
                .iter()
                .copied()
                .min_by_key(|allowed| allowed.abs_diff(side))
                .unwrap_or(side),
        }
    }
}

impl Engine {
    /// Every engine.
    pub fn all() -> &'static [Self] {
        ENGINES
    }

    /// The engine of this name.
    ///
    /// # Errors
    /// If there is none.
    pub fn named(name: &str) -> Result<&'static Self, Error> {
        if name.eq_ignore_ascii_case("godot") {
            refuse!(
                "Godot has no terrain of its own: choose its plugin, `terrain3d` or `hterrain`"
            );
        }
        find_named(
            "engine",
            name,
            &ENGINES.iter().collect::<Vec<_>>(),
            |engine| engine.name,
        )
    }

    /// What `--engine` calls it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The extension of the format that suits it best.
    pub fn extension(&self) -> &'static str {
        self.extensions[0]
    }

    /// The resolution nearest to this one that it takes.
    pub fn nearest_resolution(&self, resolution: [usize; 2]) -> [usize; 2] {
        let [columns, rows] = resolution.map(|side| self.sides.nearest(side));
        [columns, if self.square { columns } else { rows }]
    }
}
