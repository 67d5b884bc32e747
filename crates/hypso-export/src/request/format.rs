//! The file formats for heights.

use std::str::FromStr;

use crate::error::{Error, find_named};
use crate::range::HeightRange;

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

    /// Grey has none: it spans the export's range.
    pub(crate) fn rgb_scale(self) -> Option<RgbScale> {
        match self {
            Self::Grey => None,
            Self::TerrainRgb => Some(RgbScale {
                zero: -10_000.0,
                step: 0.1,
            }),
            Self::Terrarium => Some(RgbScale {
                zero: -32_768.0,
                step: 1.0 / 256.0,
            }),
        }
    }
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        let all = [Self::Grey, Self::TerrainRgb, Self::Terrarium];
        find_named("encoding", &typed.replace("gray", "grey"), &all, Self::name)
    }
}

/// Heights as a count of steps, in three bytes.
#[derive(Clone, Copy)]
pub(crate) struct RgbScale {
    /// The height of black, in metres.
    zero: f64,
    /// The metres in one step.
    step: f64,
}

impl RgbScale {
    /// The most that three bytes hold.
    const MAX_STEPS: f64 = 16_777_215.0;

    fn range(self) -> HeightRange {
        HeightRange {
            min: self.zero as f32,
            max: (self.zero + self.step * Self::MAX_STEPS) as f32,
        }
    }

    #[inline]
    pub(crate) fn encode(self, height: f32) -> [u8; 3] {
        let steps = (f64::from(height) - self.zero) / self.step;
        let nearest = (steps + 0.5).min(Self::MAX_STEPS) as u32;
        let [_, red, green, blue] = nearest.to_be_bytes();
        [red, green, blue]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Heights(HeightFormat),
    Mesh(MeshFormat),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum HeightFormat {
    Png(Encoding),
    Raw16,
    Raw32,
    Exr,
    Tiff,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MeshFormat {
    Glb,
    Obj,
    Stl,
}

pub(crate) const EXTENSIONS: [(&str, Format); 10] = [
    ("png", Format::GREY_PNG),
    ("r16", Format::RAW_16),
    ("raw", Format::RAW_16),
    ("r32", Format::Heights(HeightFormat::Raw32)),
    ("exr", Format::Heights(HeightFormat::Exr)),
    ("tif", Format::Heights(HeightFormat::Tiff)),
    ("tiff", Format::Heights(HeightFormat::Tiff)),
    ("glb", Format::Mesh(MeshFormat::Glb)),
    ("obj", Format::Mesh(MeshFormat::Obj)),
    ("stl", Format::Mesh(MeshFormat::Stl)),
];

impl Format {
    pub(crate) const GREY_PNG: Self = Self::Heights(HeightFormat::Png(Encoding::Grey));
    pub(crate) const RAW_16: Self = Self::Heights(HeightFormat::Raw16);

    pub(crate) fn is_mesh(self) -> bool {
        matches!(self, Self::Mesh(_))
    }

    /// Whether 0 to 65535 span the export's range, which must then be known before anything is
    /// written.
    pub(crate) fn spans_range(self) -> bool {
        matches!(self, Self::GREY_PNG | Self::RAW_16)
    }

    /// The heights that it can hold, if it has bounds of its own.
    pub(crate) fn own_range(self) -> Option<HeightRange> {
        match self {
            Self::Heights(HeightFormat::Png(encoding)) => encoding.rgb_scale().map(RgbScale::range),
            _ => None,
        }
    }

    /// What a sample is, for the JSON.
    pub(crate) fn sample_type(self) -> &'static str {
        match self {
            Self::GREY_PNG | Self::RAW_16 => "u16",
            Self::Heights(HeightFormat::Png(encoding)) => encoding.name(),
            Self::Heights(HeightFormat::Raw32 | HeightFormat::Exr | HeightFormat::Tiff) => "f32",
            Self::Mesh(_) => "mesh",
        }
    }
}
