//! Terragen (`.ter`): a few chunks, and then rows from the south.

use std::fs::File;
use std::io::{BufReader, Read, Seek};
use std::path::Path;

use super::binary::{Layout, next};
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile, Scaling};
use crate::geo::{Crs, Transform};
use crate::samples::{ByteOrder, SampleType};

/// The metres in a unit, if no `SCAL` chunk says.
const USUAL_UNIT: f64 = 30.0;
/// A sample counts in parts of the height scale, of which there are so many.
const STEPS: f64 = 65536.0;

pub(super) fn open(path: &Path) -> Result<OpenFile> {
    let file = &mut BufReader::new(File::open(path)?);
    if &next(file)? != b"TERRAGENTERRAIN " {
        refuse!("it is not a Terragen terrain");
    }

    let mut side = 0;
    let mut columns = None;
    let mut rows = None;
    let mut unit = [USUAL_UNIT; 3];
    loop {
        match &next(file)? {
            b"SIZE" => side = padded_count(file)? + 1,
            b"XPTS" => columns = Some(padded_count(file)?),
            b"YPTS" => rows = Some(padded_count(file)?),
            b"SCAL" => unit = [float(file)?, float(file)?, float(file)?],
            // The planet's radius, and whether to curve the ground to it.
            b"CRAD" | b"CRVM" => _ = next::<4>(file)?,
            b"ALTW" => break,
            other => refuse!("it has the unknown chunk `{}`", other.escape_ascii()),
        }
    }

    let height_scale = f64::from(i16::from_le_bytes(next(file)?));
    let base_height = f64::from(i16::from_le_bytes(next(file)?));
    let columns = columns.unwrap_or(side);
    let rows = rows.unwrap_or(side);
    let [east, north, up] = unit;

    let header = Header {
        transform: Some(Transform::north_up([0.0, 0.0], [east, -north])),
        crs: Some(Crs::METRES),
        scaling: Some(Scaling {
            scale: height_scale / STEPS * up,
            offset: base_height * up,
        }),
        ..Header::new("Terragen", columns, rows, SampleType::I16)
    };
    Layout::packed(&header, file.stream_position()?, ByteOrder::Little).open(path, header)
}

fn padded_count(file: &mut impl Read) -> Result<usize> {
    let [low, high, _, _] = next(file)?;
    Ok(u16::from_le_bytes([low, high]).into())
}

fn float(file: &mut impl Read) -> Result<f64> {
    Ok(f32::from_le_bytes(next(file)?).into())
}
