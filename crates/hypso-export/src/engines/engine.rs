//! The rules that an engine's importer can have.

use super::components::Components;
use super::dialog::{Facts, Setting};
use super::importers::Importer;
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
    /// The same for a map of amounts or weights, and for one of normals.
    pub(crate) mask_suffix: &'static str,
    pub(crate) normal_suffix: &'static str,
    pub(crate) sides: Sides,
    pub(crate) spacings: Option<Spacings>,
    pub(crate) default_side: usize,
    pub(crate) square: bool,
    /// Whether the file's first row is the southern one.
    pub(crate) south_first: bool,
    /// The same for a splat map.
    pub(crate) splat_south_first: bool,
    /// Whether a normal map's green points north, as in OpenGL.
    pub(crate) green_north: bool,
    pub(crate) tiling: Tiling,
    /// Whether it finds the other tiles by their names, when it is given one.
    pub(crate) finds_tiles: bool,
    /// The letters that it takes to mark a tile, where a number follows one in a file's name.
    pub(crate) tile_letters: &'static [char],
    /// Whether it reads a raw file's size from `NAME.json`.
    pub(crate) raw_size_file: bool,
    pub(crate) splat: Splat,
    /// How to load a splat map, if the dialog does not.
    pub(crate) splat_note: Option<&'static str>,
    /// A warning, if the export is more than it can hold.
    pub(crate) size_warning: fn(&Facts) -> Option<String>,
    pub(crate) fixed_map: Option<FixedMap>,
    /// The script that `--importer` writes. It reads the first of the extensions.
    pub(crate) importer: Option<Importer>,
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

    /// This resolution if it takes it, or else the nearest that suits it.
    pub fn nearest_resolution(&self, resolution: [usize; 2]) -> [usize; 2] {
        self.nearest_for_tiles(resolution, [1, 1])
            .unwrap_or(resolution)
    }

    /// The same for each of so many tiles. `None` if no resolution suits that many.
    pub(crate) fn nearest_for_tiles(
        &self,
        resolution: [usize; 2],
        tiles: [usize; 2],
    ) -> Option<[usize; 2]> {
        let [columns, rows] = self.sides.nearest(resolution, tiles)?;
        Some([columns, if self.square { columns } else { rows }])
    }
}

impl PartialEq for Engine {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

/// The numbers of samples that an engine takes along a side.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Sides {
    Any,
    UpTo(usize),
    MultiplesOf(usize),
    OneOf(&'static [usize]),
    Components(Components),
}

impl Sides {
    fn nearest(self, resolution: [usize; 2], tiles: [usize; 2]) -> Option<[usize; 2]> {
        Some(match self {
            Self::Any => resolution,
            Self::UpTo(most) => resolution.map(|side| side.min(most)),
            Self::MultiplesOf(step) => resolution.map(|side| {
                let steps = side.saturating_add(step / 2) / step;
                steps.max(1) * step
            }),
            Self::OneOf(sides) => resolution.map(|side| {
                let nearest = sides.iter().min_by_key(|allowed| allowed.abs_diff(side));
                nearest.copied().unwrap_or(side)
            }),
            Self::Components(components) => components.nearest(resolution, tiles)?,
        })
    }
}

/// The metres between samples that an engine takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacings {
    pub least: f64,
    pub most: f64,
    /// It rounds them to so many steps in a metre.
    pub steps_per_metre: f64,
}

impl Spacings {
    pub(crate) fn holds(self, spacing: f64) -> bool {
        (self.least..=self.most).contains(&spacing)
    }

    /// The nearest width that it takes for so many cells.
    pub(crate) fn nearest_size(self, size: f64, cells: f64) -> f64 {
        let spacing = (size / cells).clamp(self.least, self.most);
        (spacing * self.steps_per_metre).round() * cells / self.steps_per_metre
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
    /// How far above 0 the game's sea lies.
    pub sea: f32,
}

impl FixedMap {
    /// The heights that it spans when the config's sea is put at the game's.
    pub(crate) fn range(self, sea_level: Option<f64>) -> HeightRange {
        self.range_from(sea_level.unwrap_or(0.0) as f32 - self.sea)
    }

    pub(crate) fn range_from(self, min: f32) -> HeightRange {
        HeightRange {
            min,
            max: min + self.span,
        }
    }
}
