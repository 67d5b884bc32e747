//! World files, `.prj` files and GDAL's `.aux.xml`.

use std::path::Path;

use super::names::Companion;
use crate::error::{Error, Result, refuse};
use crate::file::{Header, Scaling};
use crate::geo::{Crs, Transform};
use crate::text::{self, element};

/// As in GDAL, the first two only fill in what the file leaves out, and the last overrides it.
pub(crate) fn add_to_header(file: &Path, band: usize, header: &mut Header) -> Result<()> {
    if header.transform.is_none() {
        header.transform = read(Companion::WorldFile, file, world_file)?;
    }

    let is_named = header.crs.as_ref().is_some_and(|crs| crs.keys.is_some());
    if !is_named && let Some(crs) = read(Companion::CoordinateSystem, file, coordinate_system)? {
        header.crs = crs.or(header.crs.take());
    }

    read(Companion::Auxiliary, file, |xml| {
        auxiliary(xml, band, header)
    })?;
    Ok(())
}

fn read<T>(
    companion: Companion,
    file: &Path,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<Option<T>> {
    let Some(path) = companion.of(file) else {
        return Ok(None);
    };
    let parsed = text::read(&path).and_then(|text| parse(&text));
    parsed.map(Some).map_err(|error| error.in_file(&path))
}

/// GDAL writes an empty file for no system.
fn coordinate_system(text: &str) -> Result<Option<Crs>> {
    match Crs::from_wkt(text) {
        None if !text.is_empty() => refuse!("it is not a coordinate system in well-known text"),
        crs => Ok(crs),
    }
}

fn six_numbers<'a>(words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let numbers: Option<Vec<f64>> = words.map(text::number).collect();
    let six = numbers.and_then(|numbers| numbers.try_into().ok());
    six.ok_or_else(|| Error::new("its transform is not six numbers"))
}

fn world_file(text: &str) -> Result<Transform> {
    let [x_per_column, y_per_column, x_per_row, y_per_row, x, y] =
        six_numbers(text.split_whitespace())?;
    Ok(Transform {
        first: [x, y],
        per_column: [x_per_column, y_per_column],
        per_row: [x_per_row, y_per_row],
    })
}

fn auxiliary(xml: &str, band: usize, header: &mut Header) -> Result<()> {
    if let Some(numbers) = element(xml, "GeoTransform", &[]) {
        let [x, x_per_column, x_per_row, y, y_per_column, y_per_row] =
            six_numbers(numbers.split(','))?;
        let from_corner = Transform {
            first: [x, y],
            per_column: [x_per_column, y_per_column],
            per_row: [x_per_row, y_per_row],
        };
        header.transform = Some(from_corner.corner_to_middle());
    }
    if let Some(wkt) = element(xml, "SRS", &[]) {
        header.crs = Crs::from_wkt(&wkt.replace("&quot;", "\"")).or(header.crs.take());
    }

    let which_band = format!("band=\"{}\"", band + 1);
    let band = element(xml, "PAMRasterBand", &[&which_band]).unwrap_or("");
    let number = |name| element(band, name, &[]).and_then(text::number);

    header.no_data = number("NoDataValue").or(header.no_data);
    header.scaling = Scaling::stated(number("Scale"), number("Offset")).or(header.scaling);
    if let Some(unit) = element(band, "UnitType", &[]) {
        header.unit_name = Some(unit.to_owned());
    }
    Ok(())
}
