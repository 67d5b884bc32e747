//! Coordinate systems as a GeoTIFF's keys.

use super::crs::{Crs, GeoKeys};
use super::epsg::{self, Definition};
use super::projection::Projection;
use super::{units, wkt};

const MODEL: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const ANGULAR_UNIT: u16 = 2054;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const STANDARD_PARALLEL: u16 = 3078;
const FALSE_NORTHING: u16 = 3083;
const SCALE_AT_ORIGIN: u16 = 3092;
/// This key and those above it are about heights.
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;

const PROJECTED_MODEL: u16 = 1;
const GEOGRAPHIC_MODEL: u16 = 2;
const PIXEL_IS_POINT: u16 = 2;
const MERCATOR_METHOD: u16 = 7;
const EQUIRECTANGULAR_METHOD: u16 = 17;
/// Polar stereographic, gnomonic, Miller, orthographic, Robinson, sinusoidal, van der Grinten, and
/// cylindrical equal-area.
const STRETCHED_METHODS: [u16; 8] = [15, 19, 20, 21, 23, 24, 25, 28];
const METRE: u16 = 9001;
const RADIAN: u16 = 9101;
const ARC_SECOND: u16 = 9104;
const GRAD: u16 = 9105;
const USER_DEFINED: u16 = 32767;
const WGS_84: u16 = 4326;

/// Where a key's value is: in its own entry, or in one of two tags.
const IN_ENTRY: u16 = 0;
const IN_DOUBLES: u16 = 34736;
const IN_TEXT: u16 = 34737;

/// Comes before well-known text in a citation, for a system that keys cannot express.
const WKT_PREFIX: &str = "ESRI PE String = ";

/// A key, where its value is, a count, and the value or its offset.
type Entry = [u16; 4];

const fn entry(key: u16, value: u16) -> Entry {
    [key, IN_ENTRY, 1, value]
}

impl GeoKeys {
    /// Keys with these entries, for samples that are points in metres.
    fn for_export(mut entries: Vec<Entry>) -> Self {
        entries.retain(|&[key, ..]| key != RASTER_TYPE && key < VERTICAL_SYSTEM);
        entries.push(entry(RASTER_TYPE, PIXEL_IS_POINT));
        entries.push(entry(VERTICAL_UNIT, METRE));
        entries.sort_unstable();

        let version_and_count = [1, 1, 0, entries.len() as u16];
        entries.insert(0, version_and_count);
        Self {
            directory: entries.into_flattened(),
            ..Self::default()
        }
    }

    fn of_code(code: u16, projection: Projection) -> Self {
        Self::for_export(match projection {
            Projection::Degrees => {
                vec![
                    entry(MODEL, GEOGRAPHIC_MODEL),
                    entry(GEOGRAPHIC_SYSTEM, code),
                ]
            }
            _ => vec![entry(MODEL, PROJECTED_MODEL), entry(PROJECTED_SYSTEM, code)],
        })
    }

    fn of_wkt(wkt: &str) -> Option<Self> {
        let text = printable(&format!("{WKT_PREFIX}{wkt}|"));
        let citation = [PROJECTED_CITATION, IN_TEXT, text.len().try_into().ok()?, 0];
        let keys = Self::for_export(vec![entry(MODEL, USER_DEFINED), citation]);
        Some(Self { text, ..keys })
    }

    /// Whether coordinates are those of a sample's middle, and not of its corner.
    pub(crate) fn samples_are_points(&self) -> bool {
        self.short(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    pub(crate) fn has_vertical_system(&self) -> bool {
        self.short(VERTICAL_SYSTEM).is_some()
    }

    fn entries(&self) -> &[Entry] {
        let (entries, _) = self.directory.as_chunks();
        entries.get(1..).unwrap_or_default()
    }

    fn find(&self, key: u16, place: u16) -> Option<Entry> {
        let mut entries = self.entries().iter().copied();
        entries.find(|entry| entry[..2] == [key, place])
    }

    fn short(&self, key: u16) -> Option<u16> {
        self.find(key, IN_ENTRY).map(|[.., value]| value)
    }

    fn code(&self, key: u16) -> Option<u16> {
        self.short(key)
            .filter(|code| (1..USER_DEFINED).contains(code))
    }

    fn double(&self, key: u16) -> Option<f64> {
        let [.., offset] = self.find(key, IN_DOUBLES)?;
        self.doubles.get(usize::from(offset)).copied()
    }

    fn cited_wkt(&self, key: u16) -> Option<&str> {
        let [.., offset] = self.find(key, IN_TEXT)?;
        let (_, wkt) = self.text.get(offset.into()..)?.split_once(WKT_PREFIX)?;
        Some(wkt)
    }

    fn geographic(&self) -> Crs {
        let degrees = match self.short(ANGULAR_UNIT) {
            Some(RADIAN) => 1f64.to_degrees(),
            Some(ARC_SECOND) => 1.0 / 3600.0,
            Some(GRAD) => 0.9,
            _ => 1.0,
        };
        Crs {
            epsg_code: self.code(GEOGRAPHIC_SYSTEM),
            ..Crs::unnamed(Projection::Degrees, degrees)
        }
    }

    /// `None` if nothing tells its unit.
    fn projected(&self) -> Option<Crs> {
        let epsg_code = self.code(PROJECTED_SYSTEM);
        let definition = epsg_code.and_then(Definition::of);

        let unit = (self.short(LINEAR_UNIT).and_then(units::coded))
            .or_else(|| self.double(LINEAR_UNIT_SIZE))
            .or_else(|| definition.as_ref()?.unit())?;
        let projection = match definition {
            Some(definition) => definition.projection(),
            None => self.spelled_out_projection(unit),
        };
        Some(Crs {
            epsg_code,
            ..Crs::unnamed(projection, unit)
        })
    }

    fn spelled_out_projection(&self, unit: f64) -> Projection {
        let true_latitude = self.double(STANDARD_PARALLEL).unwrap_or(0.0);
        match self.short(METHOD) {
            Some(EQUIRECTANGULAR_METHOD) => Projection::equirectangular(true_latitude),
            Some(MERCATOR_METHOD) => {
                let scale = self.double(SCALE_AT_ORIGIN).unwrap_or(1.0);
                let false_northing = self.double(FALSE_NORTHING).unwrap_or(0.0) * unit;
                Projection::mercator(true_latitude, scale, false_northing)
            }
            Some(method) if STRETCHED_METHODS.contains(&method) => Projection::Stretched,
            _ => Projection::TrueToScale,
        }
    }
}

/// A TIFF's text is ASCII. Offsets into it stay as they were.
fn printable(text: &str) -> String {
    let is_printable = |byte: u8| byte.is_ascii() && !byte.is_ascii_control();
    let character = |byte| {
        if is_printable(byte) {
            char::from(byte)
        } else {
            ' '
        }
    };
    text.bytes().map(character).collect()
}

impl Crs {
    /// Longitude and latitude on WGS 84.
    pub(crate) fn wgs_84() -> Self {
        Self {
            epsg_code: Some(WGS_84),
            keys: Some(GeoKeys::of_code(WGS_84, Projection::Degrees)),
            ..Self::unnamed(Projection::Degrees, 1.0)
        }
    }

    /// Its EPSG code, or else its well-known text.
    pub(crate) fn name(&self) -> Option<String> {
        if let Some(code) = self.epsg_code {
            return Some(format!("EPSG:{code}"));
        }
        let wkt = self.keys.as_ref()?.cited_wkt(PROJECTED_CITATION)?;
        Some(wkt.trim_end_matches('|').to_owned())
    }

    pub(crate) fn from_wkt(text: &str) -> Option<Self> {
        let (crs, horizontal_text) = wkt::parse(text)?;
        let keys = match crs.epsg_code {
            Some(code) => Some(GeoKeys::of_code(code, crs.projection)),
            None => horizontal_text.and_then(GeoKeys::of_wkt),
        };
        Some(Self { keys, ..crs })
    }

    pub(crate) fn from_keys(keys: &GeoKeys) -> Option<Self> {
        let cited = keys
            .cited_wkt(PROJECTED_CITATION)
            .or(keys.cited_wkt(CITATION));
        let is_geographic = match keys.short(MODEL) {
            Some(model) => model == GEOGRAPHIC_MODEL,
            None => {
                keys.short(GEOGRAPHIC_SYSTEM).is_some() && keys.short(PROJECTED_SYSTEM).is_none()
            }
        };
        let crs = match cited.and_then(wkt::parse) {
            Some((crs, _)) => crs,
            None if is_geographic => keys.geographic(),
            None => keys.projected()?,
        };

        let height_unit = (keys.short(VERTICAL_UNIT).and_then(units::coded))
            .or(keys.code(VERTICAL_SYSTEM).map(epsg::vertical_unit))
            .or(crs.height_unit);
        let measures_depth =
            crs.measures_depth || keys.code(VERTICAL_SYSTEM).is_some_and(epsg::measures_depth);
        let for_export = GeoKeys {
            doubles: keys.doubles.clone(),
            text: printable(&keys.text),
            ..GeoKeys::for_export(keys.entries().to_vec())
        };
        Some(Self {
            height_unit,
            measures_depth,
            keys: Some(for_export),
            ..crs
        })
    }
}
