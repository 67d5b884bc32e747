//! The choices that say how to read an elevation file.

use super::declare::choice;

choice!(HEIGHT_UNIT = HeightUnit: Metres, Feet, UsFeet);
choice!(ENCODING = Encoding: Grey, TerrainRgb, Terrarium);
choice!(SAMPLES = Samples: U8, U16, I16, U32, I32, F32, F64);
choice!(BYTE_ORDER = ByteOrder: Little, Big);
choice!(FIRST_ROW = FirstRow: North, South);

/// What a file counts its heights in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeightUnit {
    /// Metres.
    Metres,
    /// International feet.
    Feet,
    /// US survey feet.
    UsFeet,
}

impl HeightUnit {
    /// The metres in one.
    #[doc(hidden)]
    pub fn metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Feet => 0.3048,
            Self::UsFeet => 1200.0 / 3937.0,
        }
    }
}

/// How a colour picture holds heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// As its brightness.
    Grey,
    /// As Mapbox does.
    TerrainRgb,
    /// As Mapzen does.
    Terrarium,
}

/// The numbers in a raw file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is Rust's type of that name")]
pub enum Samples {
    U8,
    U16,
    I16,
    U32,
    I32,
    F32,
    F64,
}

/// Which end of a number comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The least significant byte.
    Little,
    /// The most significant byte.
    Big,
}

/// Which edge of the ground a file starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstRow {
    /// As pictures do.
    North,
    /// As Unity's raw files do.
    South,
}
