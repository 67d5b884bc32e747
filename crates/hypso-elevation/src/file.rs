//! What every format yields.

use crate::error::Result;
use crate::geo::{Crs, Transform};
use crate::samples::SampleType;
use crate::settings::Encoding;

/// A file whose header is read, and whose samples are not yet.
pub(crate) struct OpenFile {
    pub header: Header,
    pub bands: Box<dyn Bands>,
}

impl OpenFile {
    pub(crate) fn new(header: Header, bands: impl Bands + 'static) -> Self {
        let bands = Box::new(bands);
        Self { header, bands }
    }
}

/// Decodes a file's samples.
pub(crate) trait Bands {
    /// One band's values as they are stored, row by row. Those that are masked out are NaN.
    fn read(&mut self, band: usize) -> Result<Vec<f32>>;
}

/// All that a file states about its samples.
pub(crate) struct Header {
    /// What people call the format.
    pub format: &'static str,
    pub columns: usize,
    pub rows: usize,
    pub bands: usize,
    pub sample_type: SampleType,

    /// Whether the first three bands are red, green and blue.
    pub is_color: bool,
    pub encoding: Option<Encoding>,
    /// Whether the stored values are shades from black to white, and not heights.
    pub holds_shades: bool,
    /// From stored values to heights.
    pub scaling: Option<Scaling>,
    /// What the file calls its unit of height.
    pub unit_name: Option<String>,
    /// The metres in one unit of height.
    pub unit: Option<f64>,

    pub no_data: Option<f64>,
    /// Whether a mask or left-out blocks mark voids.
    pub has_mask: bool,

    /// Where the samples lie, if the file says.
    pub transform: Option<Transform>,
    /// Which way they run, if it does not. Its steps are one long.
    pub orientation: Transform,
    pub crs: Option<Crs>,
    /// Whether hypso wrote the samples.
    pub is_export: bool,
    /// The metres in a unit of x and of y, if an export's JSON gives them.
    pub ground_per_unit: Option<[f64; 2]>,

    /// What had to be assumed.
    pub warnings: Vec<String>,
}

impl Header {
    /// One band of heights, of which nothing more is known.
    pub(crate) fn new(
        format: &'static str,
        columns: usize,
        rows: usize,
        sample_type: SampleType,
    ) -> Self {
        Self {
            format,
            columns,
            rows,
            bands: 1,
            sample_type,
            is_color: false,
            encoding: None,
            holds_shades: false,
            scaling: None,
            unit_name: None,
            unit: None,
            no_data: None,
            has_mask: false,
            transform: None,
            orientation: Transform::NORTH_UP,
            crs: None,
            is_export: false,
            ground_per_unit: None,
            warnings: Vec::new(),
        }
    }

    /// Whether its values grow downwards.
    pub(crate) fn holds_depths(&self) -> bool {
        self.crs.as_ref().is_some_and(|crs| crs.measures_depth)
    }

    /// Where the samples lie or, failing that, which way they run.
    pub(crate) fn placement(&self) -> Transform {
        self.transform.unwrap_or(self.orientation)
    }
}

/// height = stored x `scale` + `offset`
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Scaling {
    pub scale: f64,
    pub offset: f64,
}

impl Scaling {
    pub(crate) const NONE: Self = Self {
        scale: 1.0,
        offset: 0.0,
    };

    /// From a file that may state either part, or neither.
    pub(crate) fn stated(scale: Option<f64>, offset: Option<f64>) -> Option<Self> {
        let scaling = Self {
            scale: scale.unwrap_or(1.0),
            offset: offset.unwrap_or(0.0),
        };
        (scaling != Self::NONE).then_some(scaling)
    }

    /// Makes all that a sample can hold span these heights.
    pub(crate) fn spanning([low, high]: [f64; 2], sample_type: SampleType) -> Self {
        let [least, greatest] = sample_type.full_scale();
        let scale = (high - low) / (greatest - least);
        let offset = low - least * scale;
        Self { scale, offset }
    }
}
