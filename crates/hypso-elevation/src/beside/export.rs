//! The JSON that hypso writes beside a heightmap.

use std::path::Path;

use serde_json::Value;

use super::names::Companion;
use crate::error::{Error, Result, refuse};
use crate::file::{Header, Scaling};
use crate::geo::{Crs, Transform};
use crate::samples::SampleType;
use crate::settings::Encoding;
use crate::text;

pub(crate) struct Export {
    pub columns: usize,
    rows: usize,
    spacing: f64,
    /// The same in the coordinates of the export's source, if it is in those.
    steps: Option<[f64; 2]>,
    range: [f64; 2],
    /// In metres east and north.
    north_west: [f64; 2],
    pub sample_type: SampleType,
    encoding: Option<Encoding>,
    is_south_first: bool,
}

impl Export {
    /// `None` if the file has no JSON, or has another program's.
    pub(crate) fn of(file: &Path) -> Result<Option<Self>> {
        let Some(path) = Companion::Export.of(file) else {
            return Ok(None);
        };
        Self::read(&path).map_err(|error| error.in_file(&path))
    }

    fn read(path: &Path) -> Result<Option<Self>> {
        let json: Value = serde_json::from_str(&text::read(path)?).map_err(Error::damaged)?;
        if json.get("first_row").is_none() {
            return Ok(None);
        }

        let number = |key: &str| {
            let missing = || Error::new(format!("it has no number for `{key}`"));
            json[key].as_f64().ok_or_else(missing)
        };
        let (sample_type, encoding) = match json["samples"].as_str() {
            Some("u16") => (SampleType::U16, None),
            Some("f32") => (SampleType::F32, None),
            Some("terrain-rgb") => (SampleType::U8, Some(Encoding::TerrainRgb)),
            Some("terrarium") => (SampleType::U8, Some(Encoding::Terrarium)),
            _ => refuse!("its `samples`, {}, are not a heightmap's", json["samples"]),
        };
        let is_south_first = match json["first_row"].as_str() {
            Some("north") => false,
            Some("south") => true,
            _ => refuse!("its `first_row` is neither \"north\" nor \"south\""),
        };

        let steps = [0, 1].map(|axis| json["pixel_size"][axis].as_f64());

        Ok(Some(Self {
            steps: steps[0].zip(steps[1]).map(<[f64; 2]>::from),
            columns: number("width")? as usize,
            rows: number("height")? as usize,
            spacing: number("spacing")?,
            range: [number("min_height")?, number("max_height")?],
            north_west: [number("west")?, -number("north")?],
            sample_type,
            encoding,
            is_south_first,
        }))
    }

    pub(crate) fn fits(&self, header: &Header) -> bool {
        [self.columns, self.rows] == [header.columns, header.rows]
            && self.sample_type == header.sample_type
    }

    /// For a file that states its own place, and may have been edited since its JSON was written.
    /// In its source's coordinates it keeps the scale that the source was given.
    pub(crate) fn confirm(&self, header: &mut Header) {
        /// GDAL rounds a step that it copies.
        const TOLERANCE: f64 = 1e-9;

        header.is_export = self.fits(header);

        let stated = header.placement().spacing();
        let is_unchanged = |steps: &[f64; 2]| {
            (0..2).all(|axis| (stated[axis] / steps[axis] - 1.0).abs() < TOLERANCE)
        };
        let steps = self.steps.filter(is_unchanged);
        header.ground_per_unit = steps.map(|steps| steps.map(|step| self.spacing / step));
    }

    /// For a file that does not state its own place.
    pub(crate) fn add_to(&self, header: &mut Header) -> Result<()> {
        let Self {
            columns,
            rows,
            sample_type,
            ..
        } = *self;
        if !self.fits(header) {
            refuse!(
                "it has {} x {} {} samples, and the JSON beside it says {columns} x {rows} \
                 {sample_type}; if the file was changed, remove the JSON",
                header.columns,
                header.rows,
                header.sample_type
            );
        }

        header.is_export = true;
        header.encoding = self.encoding;
        header.unit = Some(1.0);
        if sample_type == SampleType::U16 {
            header.scaling = Some(Scaling::spanning(self.range, sample_type));
        }

        let mut transform = Transform::north_up(self.north_west, [self.spacing; 2]);
        if self.is_south_first {
            transform = transform.with_rows_reversed(rows);
        }
        header.transform = Some(transform);
        header.crs = Some(Crs::METRES);
        Ok(())
    }
}
