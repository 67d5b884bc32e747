//! What was read.

use std::fmt;

use crate::geo::Georeference;
use crate::samples::SampleType;

/// What was read. It displays as one line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Samples from west to east.
    pub columns: usize,
    /// Samples from north to south.
    pub rows: usize,
    /// Metres between columns, and between rows.
    pub spacing: [f64; 2],
    /// The lowest and the highest, in metres.
    pub range: [f32; 2],
    /// How many samples were missing, and have been filled.
    pub voids: usize,
    /// Where it lies, if the files say.
    pub georeference: Option<Georeference>,
    /// What was assumed or looks wrong, each with the key that settles it.
    pub warnings: Vec<String>,

    pub(crate) files: usize,
    /// Of the first file.
    pub(crate) format: &'static str,
    pub(crate) sample_type: SampleType,
    /// What else a reader of the line should know.
    pub(crate) remarks: Vec<String>,
}

impl Report {
    /// Metres from the first column to the last, and from the first row to the last.
    pub fn size(&self) -> [f64; 2] {
        let counts = [self.columns, self.rows];
        [0, 1].map(|axis| (counts[axis] - 1) as f64 * self.spacing[axis])
    }

    /// The columns and rows that cover it with square cells as wide as its own: 2 or more of each.
    pub fn square_resolution(&self) -> [usize; 2] {
        let cells = |metres: f64| (metres / self.spacing[0]).round().max(1.0);
        self.size().map(|metres| (cells(metres) + 1.0) as usize)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            columns,
            rows,
            format,
            sample_type,
            ..
        } = self;
        let [across, down] = self.spacing.map(rounded);
        let [width, depth] = self.size().map(rounded);
        let [lowest, highest] = self.range.map(|height| rounded(height.into()));

        if self.files > 1 {
            write!(f, "{} files of ", self.files)?;
        }
        write!(
            f,
            "{format}, {columns} x {rows} {sample_type} samples, {across} x {down} m apart; "
        )?;
        write!(
            f,
            "ground {width} x {depth} m; heights {lowest} to {highest} m; "
        )?;
        match self.voids {
            0 => write!(f, "no voids")?,
            1 => write!(f, "1 void filled")?,
            voids => write!(f, "{voids} voids filled")?,
        }
        for remark in &self.remarks {
            write!(f, "; {remark}")?;
        }
        Ok(())
    }
}

/// To a tenth, or finer if it is small.
fn rounded(metres: f64) -> f64 {
    let parts = if metres.abs() < 10.0 { 1000.0 } else { 10.0 };
    (metres * parts).round() / parts + 0.0
}
