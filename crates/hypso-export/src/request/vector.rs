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
}

impl Vector {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Rivers, Self::Lakes];

    /// What `--vectors` and its file's name call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rivers => "rivers",
            Self::Lakes => "lakes",
        }
    }
}

impl FromStr for Vector {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        find_named("vector file", typed, Self::ALL, Self::name)
    }
}
