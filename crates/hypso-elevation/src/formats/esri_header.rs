//! The keys and values that head Esri's grids, in text or in binary.

use std::collections::HashMap;

use crate::error::{Error, Result, refuse};
use crate::file::Header;
use crate::geo::Transform;
use crate::samples::SampleType;
use crate::text;

/// In lower case.
#[derive(Default)]
pub(super) struct EsriHeader(HashMap<String, String>);

impl EsriHeader {
    pub(super) fn insert(&mut self, key: &str, value: &str) {
        self.0.insert(key.to_lowercase(), value.to_lowercase());
    }

    pub(super) fn word(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(String::as_str)
    }

    /// The value of the first of these keys that is there.
    fn number(&self, keys: &[&str]) -> Result<Option<f64>> {
        let Some((key, word)) = keys.iter().find_map(|key| Some((key, self.word(key)?))) else {
            return Ok(None);
        };
        match text::number(word) {
            None => refuse!("its header's `{key}` is `{word}`, which is not a number"),
            number => Ok(number),
        }
    }

    pub(super) fn count(&self, key: &str) -> Result<Option<u64>> {
        match self.number(&[key])? {
            Some(number) if f64::from(number as u32) != number => {
                refuse!("its header's `{key}` is {number}, which is not a count that can be read")
            }
            number => Ok(number.map(|number| number as u64)),
        }
    }

    fn required_count(&self, key: &str) -> Result<usize> {
        let missing = || Error::new(format!("its header has no `{key}`"));
        Ok(self.count(key)?.ok_or_else(missing)? as usize)
    }

    pub(super) fn to_header(
        &self,
        format: &'static str,
        sample_type: SampleType,
    ) -> Result<Header> {
        let columns = self.required_count("ncols")?;
        let rows = self.required_count("nrows")?;
        Ok(Header {
            transform: self.transform(rows)?,
            no_data: self.number(&["nodata_value", "nodata"])?,
            unit_name: self
                .word("zunits")
                .filter(|&name| name != "no")
                .map(str::to_owned),
            ..Header::new(format, columns, rows, sample_type)
        })
    }

    fn transform(&self, rows: usize) -> Result<Option<Transform>> {
        let across = self.number(&["cellsize", "xdim", "dx"])?;
        let down = self.number(&["cellsize", "ydim", "dy"])?;
        let Some((across, down)) = across.zip(down) else {
            return Ok(None);
        };

        let west = match self.number(&["xllcorner"])? {
            Some(edge) => edge + across / 2.0,
            None => self.number(&["xllcenter", "ulxmap"])?.unwrap_or(0.0),
        };
        let south = match self.number(&["yllcorner"])? {
            Some(edge) => edge + down / 2.0,
            None => self.number(&["yllcenter"])?.unwrap_or(0.0),
        };
        let north = self.number(&["ulymap"])?;
        let north = north.unwrap_or(south + (rows as f64 - 1.0) * down);
        Ok(Some(Transform::north_up([west, north], [across, down])))
    }
}
