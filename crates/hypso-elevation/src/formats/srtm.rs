//! SRTM tiles (`.hgt`): one degree each way, from the south-west corner in the name.

use std::path::Path;

use super::binary::Layout;
use crate::error::{Result, refuse};
use crate::file::{Header, OpenFile};
use crate::geo::{Crs, Transform};
use crate::samples::{ByteOrder, SampleType};

/// The columns and rows of the tiles that are published.
const SHAPES: [[usize; 2]; 4] = [[1201, 1201], [3601, 3601], [1801, 3601], [7201, 7201]];
const VOID: f64 = -32768.0;

pub(super) fn open(path: &Path) -> Result<OpenFile> {
    let length = path.metadata()?.len();
    let fits = |[columns, rows]: &[usize; 2]| (columns * rows * size_of::<i16>()) as u64 == length;
    let Some([columns, rows]) = SHAPES.into_iter().find(fits) else {
        refuse!(
            "its {length} bytes are not an SRTM tile of 1201 or 3601 samples a side; \
             it may be cut short"
        );
    };

    let mut header = Header::new("SRTM", columns, rows, SampleType::I16);
    header.no_data = Some(VOID);

    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let name = name.to_uppercase();
    if let Some([west, south]) = (0..name.len()).find_map(|at| corner(name.get(at..)?)) {
        let spacing = [columns, rows].map(|count| 1.0 / (count - 1) as f64);
        header.transform = Some(Transform::north_up([west, south + 1.0], spacing));
        header.crs = Some(Crs::wgs_84());
    }
    Layout::packed(&header, 0, ByteOrder::Big).open(path, header)
}

/// The longitude and latitude of a name that starts like `N46E009`.
fn corner(name: &str) -> Option<[f64; 2]> {
    let latitude = degrees(name.get(..3)?, 'N', 'S')?;
    let longitude = degrees(name.get(3..7)?, 'E', 'W')?;
    Some([longitude, latitude])
}

fn degrees(text: &str, positive: char, negative: char) -> Option<f64> {
    let size: u8 = text.strip_prefix([positive, negative])?.parse().ok()?;
    let sign = if text.starts_with(positive) {
        1.0
    } else {
        -1.0
    };
    Some(sign * f64::from(size))
}
