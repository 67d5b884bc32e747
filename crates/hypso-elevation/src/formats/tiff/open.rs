//! What a TIFF's tags say about its heights.

use std::path::Path;

use super::directory::{Directory, Tiff};
use super::image::Image;
use super::tags;
use crate::beside::Companion;
use crate::error::{Result, refuse};
use crate::file::{Bands, Header, OpenFile, Scaling};
use crate::geo::{Crs, GeoKeys, Transform};
use crate::samples::NumberKind;
use crate::text::{self, element};

/// The subfile type of a mask that is no overview.
const FULL_SIZE_MASK: usize = 4;
const PHOTOMETRIC_RGB: usize = 2;
/// The kinds of extra sample that are alpha.
const ALPHA: [u64; 2] = [1, 2];

pub(crate) fn open(path: &Path, band: usize) -> Result<OpenFile> {
    let tiff = Tiff::open(path)?;
    let directories = tiff.directories()?;
    let main = &directories[0];
    let image = Image::new(path, main)?;

    let mut mask = None;
    for directory in &directories[1..] {
        if mask.is_none() && directory.number_or(tags::SUBFILE_TYPE, 0)? == FULL_SIZE_MASK {
            mask = Some(Image::new(path, directory)?);
        }
    }

    // The extra samples are the last bands.
    let extras = main.numbers(tags::EXTRA_SAMPLES)?;
    let from_last = extras.iter().rev().position(|kind| ALPHA.contains(kind));
    let alpha_band = from_last.and_then(|from_last| image.bands.checked_sub(from_last + 1));

    let mut header = header(main, &image, band)?;
    header.has_mask = mask.is_some() || alpha_band.is_some() || image.is_sparse();

    let bands = TiffBands {
        // With no mark for voids, GDAL leaves out the blocks that are all 0.
        missing: if header.no_data.is_some() {
            f32::NAN
        } else {
            0.0
        },
        image,
        mask,
        alpha_band,
    };
    Ok(OpenFile::new(header, bands))
}

fn header(directory: &Directory<'_>, image: &Image, band: usize) -> Result<Header> {
    let keys = geo_keys(directory)?;
    let transform = transform(directory, &keys)?;

    let metadata = directory.text(tags::GDAL_METADATA)?;
    let item = |role: &str| {
        let sample = format!("sample=\"{band}\"");
        element(&metadata, "Item", &[&sample, &format!("role=\"{role}\"")])
    };
    let scale = item("scale").and_then(text::number);
    let offset = item("offset").and_then(text::number);

    let format = if transform.is_some() {
        "GeoTIFF"
    } else {
        "TIFF"
    };
    let is_rgb = directory.number_or(tags::PHOTOMETRIC, 1)? == PHOTOMETRIC_RGB;
    let is_unsigned = image.sample_type.kind() == NumberKind::Unsigned;
    Ok(Header {
        bands: image.bands,
        is_color: is_rgb && image.bands >= 3,
        holds_shades: is_unsigned && (is_rgb || transform.is_none()),
        scaling: Scaling::stated(scale, offset).or(vertical_scaling(directory, &keys)?),
        unit_name: item("unittype").map(str::to_owned),
        no_data: text::number(&directory.text(tags::GDAL_NO_DATA)?),
        transform,
        crs: Crs::from_keys(&keys),
        ..Header::new(format, image.columns, image.rows, image.sample_type)
    })
}

fn geo_keys(directory: &Directory<'_>) -> Result<GeoKeys> {
    let shorts = directory.numbers(tags::GEO_KEYS)?;
    Ok(GeoKeys {
        directory: shorts.into_iter().map(|short| short as u16).collect(),
        doubles: directory.doubles(tags::GEO_DOUBLES)?,
        text: directory.text(tags::GEO_TEXT)?,
    })
}

fn transform(directory: &Directory<'_>, keys: &GeoKeys) -> Result<Option<Transform>> {
    let scale = directory.doubles(tags::PIXEL_SCALE)?;
    let tie_points = directory.doubles(tags::TIE_POINTS)?;
    let matrix = directory.doubles(tags::TRANSFORMATION)?;

    let stated = match (&scale[..], &tie_points[..], &matrix[..]) {
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
            // Some programs give the step down a sign, and mean north up all the same.
            Transform::north_up([x, y], [across, down.abs()]).starting_at(-column, -row)
        }
        (
            _,
            _,
            &[
                x_per_column,
                x_per_row,
                _,
                x,
                y_per_column,
                y_per_row,
                _,
                y,
                ..,
            ],
        ) => Transform {
            first: [x, y],
            per_column: [x_per_column, y_per_column],
            per_row: [x_per_row, y_per_row],
        },
        (_, [_, ..], _) => refuse!("it is placed by control points; straighten it with `gdalwarp`"),
        _ => return Ok(None),
    };

    if keys.samples_are_points() {
        return Ok(Some(stated));
    }
    Ok(Some(stated.corner_to_middle()))
}

/// In a file with a vertical system, the third axis of the transform scales the heights.
fn vertical_scaling(directory: &Directory<'_>, keys: &GeoKeys) -> Result<Option<Scaling>> {
    let scale = directory.doubles(tags::PIXEL_SCALE)?;
    let tie_points = directory.doubles(tags::TIE_POINTS)?;

    Ok(match (&scale[..], &tie_points[..]) {
        (&[_, _, scale], &[_, _, stored, _, _, height])
            if keys.has_vertical_system() && scale != 0.0 =>
        {
            Scaling::stated(Some(scale), Some(height - stored * scale))
        }
        _ => None,
    })
}

struct TiffBands {
    image: Image,
    mask: Option<Image>,
    alpha_band: Option<usize>,
    /// What a block that is left out holds.
    missing: f32,
}

impl Bands for TiffBands {
    fn read(&mut self, band: usize) -> Result<Vec<f32>> {
        let mut values = self.image.read(band, self.missing)?;

        if let Some(mask) = &self.mask {
            mask.mask(0, &mut values)?;
        }
        if let Some(alpha) = self.alpha_band.filter(|&alpha| alpha != band) {
            self.image.mask(alpha, &mut values)?;
        }
        Ok(values)
    }
}

/// Makes NaN of the values that a `.msk` file beside `file` hides, if there is one.
pub(crate) fn apply_mask_file(file: &Path, values: &mut [f32]) -> Result<()> {
    let Some(path) = Companion::Mask.of(file) else {
        return Ok(());
    };

    let mut apply = || {
        let tiff = Tiff::open(&path)?;
        Image::new(&path, &tiff.directories()?[0])?.mask(0, values)
    };
    apply().map_err(|error| error.in_file(&path))
}
