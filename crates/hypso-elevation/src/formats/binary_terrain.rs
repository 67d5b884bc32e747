//! Binary Terrain (`.bt`): columns from the west, each from south to north.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use super::binary::{Layout, next};
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile, Scaling};
use crate::geo::{Crs, Projection, Transform, units};
use crate::samples::{ByteOrder, SampleType};

const HEADER_BYTES: u64 = 256;
const VOID: f64 = -32768.0;

pub(super) fn open(path: &Path) -> Result<OpenFile> {
    let file = &mut BufReader::new(File::open(path)?);
    let signature: [u8; 10] = next(file)?;
    if !matches!(signature.strip_prefix(b"binterr1."), Some([b'1'..=b'3'])) {
        refuse!("it is not a Binary Terrain file of version 1.1 to 1.3");
    }

    let across = u32::from_le_bytes(next(file)?);
    let down = u32::from_le_bytes(next(file)?);
    let sample_bytes = u16::from_le_bytes(next(file)?);
    let is_float = u16::from_le_bytes(next(file)?) == 1;
    let ground_unit = u16::from_le_bytes(next(file)?);
    let _zone_and_datum: [u8; 4] = next(file)?;
    let west = f64::from_le_bytes(next(file)?);
    let east = f64::from_le_bytes(next(file)?);
    let south = f64::from_le_bytes(next(file)?);
    let north = f64::from_le_bytes(next(file)?);
    let _has_prj_file: [u8; 2] = next(file)?;
    let metres_per_step = f32::from_le_bytes(next(file)?);

    let sample_type = match (sample_bytes, is_float) {
        (2, false) => SampleType::I16,
        (4, false) => SampleType::I32,
        (4, true) => SampleType::F32,
        _ => refuse!("its header gives a sample {sample_bytes} bytes, which the format does not"),
    };
    let crs = match ground_unit {
        0 => Crs::unnamed(Projection::Degrees, 1.0),
        1 => Crs::METRES,
        2 => Crs::unnamed(Projection::TrueToScale, units::FOOT),
        3 => Crs::unnamed(Projection::TrueToScale, units::US_FOOT),
        _ => refuse!("its header has the unknown ground unit {ground_unit}"),
    };
    // A stored row is a column of the ground.
    let from_corner = Transform {
        first: [west, south],
        per_column: [0.0, (north - south) / f64::from(down)],
        per_row: [(east - west) / f64::from(across), 0.0],
    };
    let scale = (metres_per_step != 0.0).then_some(metres_per_step.into());

    let header = Header {
        transform: Some(from_corner.corner_to_middle()),
        crs: Some(crs),
        scaling: Scaling::stated(scale, None),
        unit: Some(1.0),
        no_data: Some(VOID),
        ..Header::new(
            "Binary Terrain",
            down as usize,
            across as usize,
            sample_type,
        )
    };
    Layout::packed(&header, HEADER_BYTES, ByteOrder::Little).open(path, header)
}
