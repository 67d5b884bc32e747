//! The rules that an engine's importer can have.

use super::dialog::Setting;
use crate::range::HeightRange;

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
    /// Whether the file's first row is the southern one.
    pub(crate) south_first: bool,
    /// Whether a normal map's green points north, as in OpenGL.
    pub(crate) green_north: bool,
    pub(crate) tiling: Tiling,
    /// Whether it finds the other tiles by their names, when it is given one.
    pub(crate) finds_tiles: bool,
    /// Whether it reads a raw file's size from `NAME.json`.
    pub(crate) raw_size_file: bool,
    pub(crate) splat: Splat,
    pub(crate) fixed_map: Option<FixedMap>,
    /// The entries of its import dialog.
    pub(crate) settings: &'static [Setting],
}

impl Engine {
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

impl Sides {
    fn nearest(self, side: usize) -> usize {
        match self {
            Self::Any => side,
            Self::UpTo(most) => side.min(most),
            Self::MultiplesOf(step) => {
                let steps = side.saturating_add(step / 2) / step;
                steps.max(1) * step
            }
            Self::OneOf(sides) => {
                let nearest = sides.iter().min_by_key(|allowed| allowed.abs_diff(side));
                nearest.copied().unwrap_or(side)
            }
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tiling {
    /// A tile's last samples are the next one's first.
    SharedEdges,
    /// No sample is in two tiles.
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

/// The map of a game whose maps all have one size.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedMap {
    /// Its width in metres.
    pub size: f64,
    /// The metres from 0 to 65535.
    pub span: f32,
    /// How far above 0 the game's sea lies, if it has one level.
    pub sea: Option<f32>,
}

impl FixedMap {
    /// The heights that it spans when the config's sea is put at the game's.
    pub(crate) fn range(self, sea_level: Option<f64>) -> HeightRange {
        let min = match self.sea {
            Some(game_sea) => sea_level.unwrap_or(0.0) as f32 - game_sea,
            None => 0.0,
        };
        self.range_from(min)
    }

    pub(crate) fn range_from(self, min: f32) -> HeightRange {
        HeightRange {
            min,
            max: min + self.span,
        }
    }
}
