//! Coordinate systems, as far as they bear on lengths.

use super::projection::Projection;

/// The keys of a GeoTIFF, as its three tags hold them.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GeoKeys {
    /// `GeoKeyDirectoryTag`.
    pub directory: Vec<u16>,
    /// `GeoDoubleParamsTag`.
    pub doubles: Vec<f64>,
    /// `GeoAsciiParamsTag`.
    pub text: String,
}

#[derive(Clone, Debug)]
pub(crate) struct Crs {
    pub projection: Projection,
    /// The metres, or degrees, in one unit of its coordinates.
    pub unit: f64,
    /// The metres in one unit of height.
    pub height_unit: Option<f64>,
    /// Whether its vertical axis points down.
    pub measures_depth: bool,
    pub epsg_code: Option<u16>,
    /// Names it in a GeoTIFF.
    pub keys: Option<GeoKeys>,
}

impl Crs {
    pub(crate) const METRES: Self = Self::unnamed(Projection::TrueToScale, 1.0);

    pub(crate) const fn unnamed(projection: Projection, unit: f64) -> Self {
        Self {
            projection,
            unit,
            height_unit: None,
            measures_depth: false,
            epsg_code: None,
            keys: None,
        }
    }

    /// The metres of ground in one unit of x, and of y, at this y.
    pub(crate) fn ground_per_unit(&self, y: f64) -> [f64; 2] {
        let ground = self.projection.ground_per_unit(y * self.unit);
        ground.map(|metres| metres * self.unit)
    }

    /// Whether coordinates mean the same in both, as far as can be told.
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        // Formats round their units differently.
        const TOLERANCE: f64 = 1e-9;

        match (self.epsg_code, other.epsg_code) {
            (Some(code), Some(other_code)) => code == other_code,
            _ => self.projection == other.projection && (self.unit - other.unit).abs() < TOLERANCE,
        }
    }
}

/// Where an elevation model lies in the coordinates of its files.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Georeference {
    /// The x and y of its middle.
    pub middle: [f64; 2],
    /// How much x grows in a metre to the east, and y in a metre to the north.
    pub units_per_metre: [f64; 2],
    /// The coordinate system, if the files name one, for samples that are points in metres.
    pub keys: Option<GeoKeys>,
    /// The same as `EPSG:32632` or as well-known text, if the files give either.
    pub name: Option<String>,
}
