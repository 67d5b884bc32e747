//! Raw files: samples and nothing else.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use super::binary::Layout;
use crate::beside::Export;
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile};
use crate::samples::{ByteOrder, NumberKind, SampleType};
use crate::settings::Settings;

/// So many samples from the middle of a file are tried in both byte orders.
const TRIED_SAMPLES: u64 = 1 << 16;
/// The wrong order is noise, and so more than this many times as rough.
const FAR_ROUGHER: f32 = 4.0;

pub(super) fn open(
    path: &Path,
    implied: Option<SampleType>,
    export: Option<&Export>,
    settings: &Settings,
) -> Result<OpenFile> {
    let known_type = (settings.samples)
        .or(export.map(|export| export.sample_type))
        .or(implied);
    let known_columns = settings.columns.or(export.map(|export| export.columns));

    let sample_type = known_type.unwrap_or(SampleType::U16);
    let length = path.metadata()?.len();
    let [columns, rows] = shape(length, sample_type, known_columns)?;

    let mut header = Header::new("raw", columns, rows, sample_type);
    header.holds_shades = sample_type.kind() == NumberKind::Unsigned;

    if known_type.is_none() || known_columns.is_none() {
        header.warnings.push(format!(
            "a raw file does not state its shape, and this one is read as {columns} x {rows} \
             {sample_type} samples; give `columns` and `samples` to confirm or change that"
        ));
    }
    let is_order_known = settings.byte_order.is_some() || export.is_some();
    if !is_order_known && is_smoother_as_big_endian(path, length, sample_type)? {
        let warning = "it is read as little-endian, and is far smoother the other way; \
                       give `byte_order: Big`";
        header.warnings.push(warning.to_owned());
    }

    let order = settings.byte_order.unwrap_or(ByteOrder::Little);
    Layout::packed(&header, 0, order).open(path, header)
}

/// The columns and rows. It is taken to be square if the columns are not known.
fn shape(length: u64, sample_type: SampleType, columns: Option<usize>) -> Result<[usize; 2]> {
    let samples = length as usize / sample_type.bytes();
    let across = columns.unwrap_or(samples.isqrt()).max(1);
    let down = if columns.is_some() {
        samples / across
    } else {
        across
    };

    if (across * down * sample_type.bytes()) as u64 != length {
        let wanted = match columns {
            Some(columns) => format!("whole rows of {columns}; it may be cut short, or need other"),
            None => "a square; give".to_owned(),
        };
        refuse!(
            "its {length} bytes of {sample_type} samples are not {wanted} \
             `columns` or `samples`"
        );
    }
    Ok([across, down])
}

fn is_smoother_as_big_endian(path: &Path, length: u64, sample_type: SampleType) -> Result<bool> {
    let sample_bytes = sample_type.bytes() as u64;
    let first = (length / sample_bytes).saturating_sub(TRIED_SAMPLES) / 2;

    let mut file = File::open(path)?;
    file.seek(SeekFrom::Start(first * sample_bytes))?;
    let mut bytes = Vec::new();
    file.take(TRIED_SAMPLES * sample_bytes)
        .read_to_end(&mut bytes)?;

    let [little, big] = [ByteOrder::Little, ByteOrder::Big].map(|order| {
        let mut values = vec![0.0; bytes.len() / sample_type.bytes()];
        sample_type.decode(&bytes, order, 1, &mut values);
        roughness(&values)
    });
    Ok(little > FAR_ROUGHER * big)
}

/// The sum of the steps between neighbours.
fn roughness(values: &[f32]) -> f32 {
    // Floats in the wrong order are mostly absurdly large or small, and count as a great step.
    const GREAT_STEP: f32 = 1e10;
    let is_absurd = |value: f32| value != 0.0 && !(1e-20..GREAT_STEP).contains(&value.abs());

    let step = |&[a, b]: &[f32; 2]| {
        if is_absurd(a) || is_absurd(b) {
            GREAT_STEP
        } else {
            (a - b).abs()
        }
    };
    values.array_windows().map(step).sum()
}
