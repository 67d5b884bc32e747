//! The file formats for heights.

use std::str::FromStr;

use crate::Error;
use crate::error::find_named;

/// How a PNG holds heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// 16-bit grey over the export's range.
    Grey,
    /// Mapbox's: metres = 0.1 (65536 R + 256 G + B) - 10000.
    TerrainRgb,
    /// Mapzen's: metres = 256 R + G + B / 256 - 32768.
    Terrarium,
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Grey => "grey",
            Self::TerrainRgb => "terrain-rgb",
            Self::Terrarium => "terrarium",
        }
    }

    /// For the RGB encodings: the height of 0, and the metres in one step.
    pub(crate) fn fixed_scale(self) -> Option<(f64, f64)> {
        match self {
            Self::Grey => None,
            Self::TerrainRgb => Some((-10_000.0, 0.1)),
            Self::Terrarium => Some((-32_768.0, 1.0 / 256.0)),
        }
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        find_named(
            "encoding",
            &typed.replace("gray", "grey"),
            &[Self::Grey, Self::TerrainRgb, Self::Terrarium],
            Self::name,
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Png(Encoding),
    Raw16,
    Raw32,
    Exr,
    Tiff,
    Mesh(MeshFormat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MeshFormat {
    Glb,
    Obj,
    Stl,
}

pub(crate) const EXTENSIONS: [(&str, Format); 10] = [
    ("png", Format::Png(Encoding::Grey)),
    ("r16", Format::Raw16),
    ("raw", Format::Raw16),
    ("r32", Format::Raw32),
    ("exr", Format::Exr),
    ("tif", Format::Tiff),
    ("tiff", Format::Tiff),
    ("glb", Format::Mesh(MeshFormat::Glb)),
    ("obj", Format::Mesh(MeshFormat::Obj)),
    ("stl", Format::Mesh(MeshFormat::Stl)),
];

impl Format {
    /// Whether 0 to 65535 span the export's range, which must then be known before anything is written.
    pub(crate) fn spans_range(self) -> bool {
        matches!(self, Self::Png(Encoding::Grey) | Self::Raw16)
    }

    /// What a sample is, for the JSON.
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Self::Png(Encoding::Grey) | Self::Raw16 => "u16",
            Self::Png(encoding) => encoding.name(),
            Self::Raw32 | Self::Exr | Self::Tiff => "f32",
            Self::Mesh(_) => "mesh",
        }
    }
}
