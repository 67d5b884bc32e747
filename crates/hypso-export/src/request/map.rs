//! The maps that can be asked for.

use std::str::FromStr;

use hypso_terrain::ErosionMap;

use crate::error::{Error, find_named};

/// How a map shows an amount that has no upper bound. An amount v is stored as v / (v + mid_grey),
/// so the scale is the same in every tile, and nothing saturates.
#[derive(Clone, Copy)]
pub(crate) struct ErosionScale {
    pub source: ErosionMap,
    /// A middling amount: km² for the flow, and metres for the rest.
    pub mid_grey: f32,
}

/// A PNG that is written beside the heights, sample for sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Map {
    /// Normals with the engine's green; without an engine, as [`Self::NormalGl`].
    Normal,
    /// Normals with red east, green north and blue up.
    NormalGl,
    /// Normals with green south.
    NormalDx,
    /// The config's colours.
    Color,
    /// 0 to 90 degrees.
    Slope,
    /// Lit from the north-west, 45 degrees up.
    Hillshade,
    /// The materials' weights, which sum to 255.
    Splat,
    /// The area that drains through each sample.
    Flow,
    /// The ground that erosion took away.
    Wear,
    /// The sediment that it laid down.
    Deposits,
    /// The depth of lakes and rivers.
    Water,
}

impl Map {
    /// Every map.
    pub const ALL: &[Self] = &[
        Self::Normal,
        Self::NormalGl,
        Self::NormalDx,
        Self::Color,
        Self::Slope,
        Self::Hillshade,
        Self::Splat,
        Self::Flow,
        Self::Wear,
        Self::Deposits,
        Self::Water,
    ];

    /// What `--maps` and its file's name call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::NormalGl => "normal-gl",
            Self::NormalDx => "normal-dx",
            Self::Color => "color",
            Self::Slope => "slope",
            Self::Hillshade => "hillshade",
            Self::Splat => "splat",
            Self::Flow => "flow",
            Self::Wear => "wear",
            Self::Deposits => "deposits",
            Self::Water => "water",
        }
    }

    /// Whether only a terrain with a `Rivers` or an `Erode` layer has it.
    pub fn needs_erosion(self) -> bool {
        self.erosion().is_some()
    }

    pub(crate) fn erosion(self) -> Option<ErosionScale> {
        let scale = |source, mid_grey| Some(ErosionScale { source, mid_grey });
        match self {
            Self::Flow => scale(ErosionMap::Flow, 0.25),
            Self::Wear => scale(ErosionMap::Wear, 50.0),
            Self::Deposits => scale(ErosionMap::Deposits, 5.0),
            Self::Water => scale(ErosionMap::WaterDepth, 2.0),
            _ => None,
        }
    }
}

impl FromStr for Map {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        let typed = typed.to_lowercase().replace("colour", "color");
        find_named("map", &typed, Self::ALL, Self::name)
    }
}
