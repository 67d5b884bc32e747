//! Uncompressed samples at even distances, as many formats hold them.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use crate::error::{CUT_SHORT, Result, refuse};
use crate::file::{Bands, Header, OpenFile};
use crate::memory::zeros;
use crate::samples::{ByteOrder, SampleType};

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub order: ByteOrder,
    /// Bytes before the first sample.
    pub start: u64,
    /// Bytes from a row's start to the next one's.
    pub row_stride: u64,
    /// Bytes from a band's start to the next one's.
    pub band_stride: u64,
    /// Samples from one column to the next.
    pub column_stride: usize,
}

impl Layout {
    /// One band, with nothing between its rows.
    pub(super) fn packed(header: &Header, start: u64, order: ByteOrder) -> Self {
        Self {
            order,
            start,
            row_stride: (header.columns as u64).saturating_mul(header.sample_type.bytes() as u64),
            band_stride: 0,
            column_stride: 1,
        }
    }

    /// Refuses a file that is too short to hold what its header says.
    pub(super) fn open(self, path: &Path, header: Header) -> Result<OpenFile> {
        // Floats cannot overflow, and are exact for any length that a file has.
        let steps = |count: usize| count.saturating_sub(1) as f64;
        let row_samples = steps(header.columns) * self.column_stride as f64 + 1.0;
        let row_bytes = row_samples * header.sample_type.bytes() as f64;
        let needed = self.start as f64
            + steps(header.bands) * self.band_stride as f64
            + steps(header.rows) * self.row_stride as f64
            + row_bytes;

        let length = path.metadata()?.len();
        if needed > length as f64 {
            refuse!("{CUT_SHORT}: its samples need {needed} bytes, and it has {length}");
        }
        if header.rows > 1 && row_bytes > self.row_stride as f64 {
            refuse!("its header makes its rows overlap");
        }

        let bands = BinaryBands {
            path: path.to_owned(),
            layout: self,
            sample_type: header.sample_type,
            columns: header.columns,
            rows: header.rows,
            row_bytes: row_bytes as usize,
        };
        Ok(OpenFile::new(header, bands))
    }
}

struct BinaryBands {
    path: PathBuf,
    layout: Layout,
    sample_type: SampleType,
    columns: usize,
    rows: usize,
    row_bytes: usize,
}

impl Bands for BinaryBands {
    fn read(&mut self, band: usize) -> Result<Vec<f32>> {
        let layout = self.layout;
        let mut file = BufReader::new(File::open(&self.path)?);
        file.seek(SeekFrom::Start(
            layout.start + band as u64 * layout.band_stride,
        ))?;
        let between_rows = layout.row_stride.saturating_sub(self.row_bytes as u64);

        let mut values = zeros(self.columns * self.rows)?;
        let mut bytes = zeros(self.row_bytes)?;
        for row in values.chunks_mut(self.columns) {
            file.read_exact(&mut bytes)?;
            file.seek_relative(between_rows as i64)?;
            self.sample_type
                .decode(&bytes, layout.order, layout.column_stride, row);
        }
        Ok(values)
    }
}

/// The next bytes of a header.
pub(super) fn next<const BYTES: usize>(file: &mut impl Read) -> Result<[u8; BYTES]> {
    let mut bytes = [0; BYTES];
    file.read_exact(&mut bytes)?;
    Ok(bytes)
}
