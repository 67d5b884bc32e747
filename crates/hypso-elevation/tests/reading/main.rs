//! One landscape in many forms. GDAL writes the files, and says what they hold.

mod damage;
mod formats;
mod meanings;
mod neighbours;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use hypso_elevation::{Elevation, Error, Settings};

const COLUMNS: usize = 65;
const ROWS: usize = 49;
const TILED: &str = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";

/// Rises to the east and south, with ripples, so that no turn or mirror of it is like it.
fn height(column: usize, row: usize) -> f32 {
    let east = column as f32;
    let south = row as f32;
    200.0 + 9.0 * east + 4.0 * south + 20.0 * (east / 7.0 + south / 5.0).sin()
}

fn is_in_gap(column: usize, row: usize) -> bool {
    (16..32).contains(&column) && (16..32).contains(&row)
}

fn grid(value: impl Fn(usize, usize) -> f32) -> Vec<f32> {
    (0..COLUMNS * ROWS)
        .map(|index| value(index % COLUMNS, index / COLUMNS))
        .collect()
}

fn settings(change: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    change(&mut settings);
    settings
}

/// A temporary folder that holds the landscape as `plain.tif`, 30 m apart in UTM.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write_grid("plain.tif", height);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn write_grid(&self, name: &str, value: impl Fn(usize, usize) -> f32) {
        let words: Vec<_> = grid(value)
            .iter()
            .map(|value| format!("{value:?}"))
            .collect();
        let header = "ncols 65\nnrows 49\nxllcorner 500000\nyllcorner 5198530\ncellsize 30";
        self.write("source.asc", format!("{header}\n{}\n", words.join(" ")));
        self.run(&format!(
            "gdal_translate -a_srs EPSG:32632 source.asc {name}"
        ));
    }

    /// Makes `gap.tif`, with a mark in the gap that no tag names.
    fn write_gap(&self, mark: f32) {
        let value = |column, row| {
            if is_in_gap(column, row) {
                mark
            } else {
                height(column, row)
            }
        };
        self.write_grid("gap.tif", value);
    }

    #[track_caller]
    fn run(&self, line: &str) {
        let mut words = line.split_whitespace();
        let mut command = Command::new(words.next().unwrap());
        let output = command.args(words).current_dir(self.0.path()).output();
        let output = output.expect("tests/run installs GDAL");
        assert!(
            output.status.success(),
            "{line}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
    }

    #[track_caller]
    fn convert(&self, options: &str, name: &str) {
        self.run(&format!("gdal_translate {options} plain.tif {name}"));
    }

    /// The first band as GDAL reads it, with its scale and offset.
    fn gdal(&self, name: &str) -> Vec<f32> {
        self.run(&format!(
            "gdal_translate -of ENVI -ot Float32 -b 1 -unscale {name} gdal.bin"
        ));
        let bytes = self.bytes("gdal.bin");
        bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(f32::from_le_bytes)
            .collect()
    }

    fn try_read(&self, name: &str, settings: &Settings) -> Result<Elevation, Error> {
        Elevation::read(&[self.path(name)], settings)
    }

    #[track_caller]
    fn read(&self, name: &str) -> Elevation {
        self.try_read(name, &Settings::default()).unwrap()
    }

    #[track_caller]
    fn refusal(&self, name: &str) -> String {
        let report = self
            .try_read(name, &Settings::default())
            .map(|read| read.report);
        report.expect_err(name).to_string()
    }
}

#[track_caller]
fn assert_heights(read: &Elevation, expected: &[f32], tolerance: f32, case: &str) {
    assert_eq!(read.heights.len(), expected.len(), "{case}");
    for (index, (found, expected)) in read.heights.iter().zip(expected).enumerate() {
        assert!(
            (found - expected).abs() <= tolerance,
            "{case}: {index} is {found}, not {expected}"
        );
    }
}

#[track_caller]
fn assert_size(read: &Elevation, expected: [f64; 2], case: &str) {
    let size = read.report.size();
    let is_near = |axis: usize| (size[axis] / expected[axis] - 1.0).abs() < 0.001;
    assert!(is_near(0) && is_near(1), "{case}: {size:?}");
}

#[track_caller]
fn assert_mentions(text: &str, part: &str) {
    assert!(text.contains(part), "{part:?} is not in: {text}");
}
