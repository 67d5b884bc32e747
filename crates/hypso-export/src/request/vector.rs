//! The lines and outlines that can go with the heights.

use std::str::FromStr;

use crate::error::{Error, find_named};

/// A file of lines or outlines, in the coordinates of the export's GeoTIFF.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vector {
    /// Each reach of each river, as a line along the water's surface.
    Rivers,
    /// Each lake's shores, with its level.
    Lakes,
    /// Each object of each `Scatter`, as a row of a CSV file in the config's own coordinates.
    Objects,
    /// Each `Road`, as a line along its middle.
    Roads,
}

impl Vector {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Rivers, Self::Lakes, Self::Roads, Self::Objects];

    /// What `--vectors` and its file's name call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rivers => "rivers",
            Self::Lakes => "lakes",
            Self::Objects => "objects",
            Self::Roads => "roads",
        }
    }

    pub(crate) fn extension(self) -> &'static str {
        if self == Self::Objects {
            "csv"
        } else {
            "geojson"
        }
    }

    /// Whether it is gathered from every river tile, in memory.
    pub(crate) fn is_water(self) -> bool {
        matches!(self, Self::Rivers | Self::Lakes)
    }
}

impl FromStr for Vector {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        find_named("vector file", typed, Self::ALL, Self::name)
    }
}
