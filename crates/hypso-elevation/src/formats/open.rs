//! From a path to all that is stated about it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::{ascii_grid, binary_terrain, esri_binary, exr, picture, raw, srtm, terragen, tiff};
use crate::beside::{self, Companion, Export};
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile};
use crate::geo::units;
use crate::memory::check_size;
use crate::samples::SampleType;
use crate::settings::Settings;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Tiff,
    AsciiGrid,
    /// With the samples that its extension implies, if it does.
    EsriBinary(Option<SampleType>),
    Srtm,
    BinaryTerrain,
    Terragen,
    Exr,
    Picture,
    /// With the samples that its extension implies, if it does.
    Raw(Option<SampleType>),
}

impl Format {
    pub(crate) fn by_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_lowercase();
        Some(match extension.as_str() {
            "tif" | "tiff" => Self::Tiff,
            "asc" => Self::AsciiGrid,
            "bil" | "bip" | "bsq" => Self::EsriBinary(None),
            "flt" => Self::EsriBinary(Some(SampleType::F32)),
            "hgt" => Self::Srtm,
            "bt" => Self::BinaryTerrain,
            "ter" => Self::Terragen,
            "exr" => Self::Exr,
            "png" | "jpg" | "jpeg" => Self::Picture,
            "raw" => Self::Raw(None),
            "r8" => Self::Raw(Some(SampleType::U8)),
            "r16" => Self::Raw(Some(SampleType::U16)),
            "r32" => Self::Raw(Some(SampleType::F32)),
            _ => return None,
        })
    }

    /// Formats with no signature go by their extension, and the others by their first bytes.
    fn of(path: &Path, settings: &Settings) -> Result<Self> {
        let by_extension = Self::by_extension(path);
        if let Some(headless @ (Self::EsriBinary(_) | Self::Srtm | Self::Raw(_))) = by_extension {
            return Ok(headless);
        }

        let mut start = Vec::new();
        File::open(path)?.take(8).read_to_end(&mut start)?;
        Ok(match (&start[..], by_extension) {
            ([b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..], _) => Self::Tiff,
            ([0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..], _) => Self::Picture,
            ([b'P', b'K', 3, 4, ..] | [0x1f, 0x8b, ..], _) => {
                refuse!("it is an archive; unpack it")
            }
            (_, Some(format)) => format,
            _ if start.to_ascii_lowercase().starts_with(b"ncols") => Self::AsciiGrid,
            _ if settings.samples.is_some() => Self::Raw(None),
            _ if Companion::is_named_like_one(path) => {
                refuse!("it only describes another file; name the one that holds the heights")
            }
            _ if esri_binary::has_own_header(path) => Self::EsriBinary(None),
            _ => refuse!(
                "it is not a GeoTIFF, .asc, .hgt, .bil, .flt, .bt, .ter, EXR, PNG, JPEG or raw \
                 (.r8, .r16, .raw, .r32) file; convert it with `gdal_translate`, or give \
                 `samples` if it is raw"
            ),
        })
    }
}

/// Reads a file's header and the files beside it.
pub(crate) fn open(path: &Path, settings: &Settings) -> Result<OpenFile> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        refuse!("it is not an ordinary file");
    }
    if metadata.len() == 0 {
        refuse!("it is empty");
    }

    let format = Format::of(path, settings)?;
    refuse_foreign_keys(format, settings)?;

    let band = settings.band.unwrap_or(0);
    let export = Export::of(path)?;
    let mut file = match format {
        Format::Tiff => tiff::open(path, band),
        Format::AsciiGrid => ascii_grid::open(path),
        Format::EsriBinary(implied) => esri_binary::open(path, implied),
        Format::Srtm => srtm::open(path),
        Format::BinaryTerrain => binary_terrain::open(path),
        Format::Terragen => terragen::open(path),
        Format::Exr => exr::open(path, settings.channel.as_deref()),
        Format::Picture => picture::open(path),
        Format::Raw(implied) => raw::open(path, implied, export.as_ref(), settings),
    }?;

    let header = &mut file.header;
    check_size(header.columns, header.rows, settings.max_samples)?;
    if band >= header.bands {
        refuse!("`band` is {}, and it has only {}", band + 1, header.bands);
    }

    match export {
        Some(export) if header.transform.is_none() => export.add_to(header)?,
        Some(export) => {
            export.confirm(header);
            beside::add_to_header(path, band, header)?;
        }
        None => beside::add_to_header(path, band, header)?,
    }
    header.has_mask |= Companion::Mask.of(path).is_some();
    settle_unit(header, settings);
    settle_rows(header, settings)?;
    Ok(file)
}

/// A key that would do nothing is a mistake about the file.
fn refuse_foreign_keys(format: Format, settings: &Settings) -> Result<()> {
    let describes_raw =
        settings.columns.is_some() || settings.samples.is_some() || settings.byte_order.is_some();
    if describes_raw && !matches!(format, Format::Raw(_)) {
        refuse!("`columns`, `samples` and `byte_order` are for raw files, and it states its own");
    }
    if settings.channel.is_some() && format != Format::Exr {
        refuse!("`channel` is for EXR files; others take `band`");
    }
    Ok(())
}

fn settle_unit(header: &mut Header, settings: &Settings) {
    let name = header.unit_name.as_deref().filter(|name| !name.is_empty());
    let named = name.and_then(units::named);
    if let (Some(name), None, None) = (name, named, settings.unit) {
        let warning =
            format!("its heights are in \"{name}\", which is taken as metres; give `unit`");
        header.warnings.push(warning);
    }

    let of_system = header.crs.as_ref().and_then(|crs| crs.height_unit);
    header.unit = named.or(header.unit).or(of_system);
}

fn settle_rows(header: &mut Header, settings: &Settings) -> Result<()> {
    let placement = header.transform.as_mut().unwrap_or(&mut header.orientation);
    if !placement.is_sound() {
        refuse!("the spacing or the position that it states is 0 or not a number");
    }

    if settings.south_first == Some(!placement.is_south_first()) {
        *placement = placement.with_rows_reversed(header.rows);
    }
    Ok(())
}
