//! What a file may not state.

use crate::samples::{ByteOrder, SampleType};

/// What the user says about the files. Whatever is given overrides what they state.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Metres from the first column to the last.
    pub width: Option<f64>,
    /// Metres from the first row to the last. Without it, `width` keeps the proportions.
    pub depth: Option<f64>,
    /// The heights of the least and greatest whole number, or of 0 and 1 in floats.
    pub range: Option<[f64; 2]>,
    /// The metres in one unit of height.
    pub unit: Option<f64>,
    /// How a colour picture holds heights.
    pub encoding: Option<Encoding>,
    /// Counted from 0.
    pub band: Option<usize>,
    /// The name of an EXR's channel.
    pub channel: Option<String>,
    /// A stored value that marks a void, besides the file's own mark.
    pub no_data: Option<f64>,
    /// Of a raw file.
    pub columns: Option<usize>,
    /// Of a raw file.
    pub samples: Option<SampleType>,
    /// Of a raw file.
    pub byte_order: Option<ByteOrder>,
    /// Whether the rows are stored from south to north.
    pub south_first: Option<bool>,
    /// Whether to smooth away the terraces that whole numbers leave.
    pub smooth: Option<bool>,
    /// The most samples that the result may have.
    pub max_samples: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            width: None,
            depth: None,
            range: None,
            unit: None,
            encoding: None,
            band: None,
            channel: None,
            no_data: None,
            columns: None,
            samples: None,
            byte_order: None,
            south_first: None,
            smooth: None,
            max_samples: 16385 * 16385,
        }
    }
}

/// How a colour picture holds heights.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// As its brightness.
    Grey,
    /// Mapbox's: metres = 0.1 (65536 R + 256 G + B) - 10000.
    TerrainRgb,
    /// Mapzen's: metres = 256 R + G + B / 256 - 32768.
    Terrarium,
}
