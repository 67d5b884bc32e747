//! Objects as CSV, in the config's own coordinates: x is east, y up and z south.

use std::io::{self, Write};

use hypso_terrain::Object;

use crate::output::Sink;
use crate::output::side_files::OBJECT_COLUMNS;
use crate::plan::Plan;
use crate::sampling::{BandStreamer, stream_objects};

/// About what a row takes after its name.
const ROW_BYTES: usize = 48;

pub(super) fn write(plan: &Plan, streamer: &BandStreamer<'_>, sink: &mut Sink) -> io::Result<()> {
    let scatters = streamer.terrain.scatters();
    let names: Vec<_> = scatters.iter().map(|kind| as_text(&kind.name)).collect();

    let encode = |objects: Vec<Object>| {
        let mut rows = Vec::with_capacity(objects.len() * ROW_BYTES);
        for object in objects {
            push_row(&mut rows, &names[object.scatter], &object);
        }
        rows
    };

    sink.write_all(OBJECT_COLUMNS.as_bytes())?;
    stream_objects(streamer, &plan.grid, encode, |rows| sink.write_all(&rows))
}

fn push_row(rows: &mut Vec<u8>, name: &str, object: &Object) {
    rows.extend(name.bytes());
    push_cell::<3>(rows, object.east);
    push_cell::<3>(rows, object.height.into());
    push_cell::<3>(rows, object.south);
    push_cell::<1>(rows, object.heading.into());
    push_cell::<3>(rows, object.scale.into());
    rows.push(b'\n');
}

/// A comma and a number. `write!` would take longer than finding the object does.
fn push_cell<const DECIMALS: u32>(rows: &mut Vec<u8>, number: f64) {
    let steps = (number * f64::from(10_u32.pow(DECIMALS))).round() as i64;
    rows.push(b',');
    if steps < 0 {
        rows.push(b'-');
    }

    let start = rows.len();
    let mut rest = steps.unsigned_abs();
    let mut digits = 0;
    while rest > 0 || digits <= DECIMALS {
        if digits == DECIMALS {
            rows.push(b'.');
        }
        rows.push(b'0' + (rest % 10) as u8);
        rest /= 10;
        digits += 1;
    }
    rows[start..].reverse();
}

/// A cell that stays text. A spreadsheet would take `=A1` for a formula and `007` for a number, even
/// in quotes, but not after an apostrophe. A name that starts with one gets another, so a reader can
/// always take one away.
fn as_text(name: &str) -> String {
    let is_truth = ["true", "false"].contains(&name.trim().to_lowercase().as_str());
    let is_plain = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
    let guard = if is_plain && !is_truth { "" } else { "'" };

    // Some programs part cells at semicolons or spaces too.
    let is_bare = |letter: char| letter.is_alphanumeric() || "_-.".contains(letter);
    if name.chars().all(is_bare) {
        format!("{guard}{name}")
    } else {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    }
}
