//! Esri's ASCII grid (`.asc`): keys with values, and then rows from the north.

use std::io::{BufRead, BufReader, Bytes, Read};
use std::path::{Path, PathBuf};

use super::esri_header::EsriHeader;
use crate::error::{CUT_SHORT, Result, refuse};
use crate::file::{Bands, Header, OpenFile};
use crate::memory::zeros;
use crate::samples::SampleType;
use crate::text;

/// In bytes: the largest float, written out in full.
const LONGEST_WORD: usize = 400;
/// A real header has under ten.
const MAX_KEYS: usize = 100;

pub(super) fn open(path: &Path) -> Result<OpenFile> {
    let header = read_header(&mut Words::open(path)?)?;

    // A sample takes a digit and a space at the least.
    let most_samples = path.metadata()?.len() / 2;
    let samples = header.columns.saturating_mul(header.rows);
    if samples as u64 > most_samples {
        refuse!("{CUT_SHORT}: {} x {} samples", header.columns, header.rows);
    }

    let path = path.to_owned();
    Ok(OpenFile::new(header, AsciiGrid { path }))
}

/// Leaves `words` at the first sample.
fn read_header(words: &mut Words) -> Result<Header> {
    let mut keys = EsriHeader::default();

    for _ in 0..MAX_KEYS {
        let key = words.current().to_owned();
        if key.is_empty() || text::number(&key).is_some() {
            break;
        }
        words.advance()?;
        keys.insert(&key, words.current());
        words.advance()?;
    }
    keys.to_header("Esri ASCII grid", SampleType::F32)
}

struct AsciiGrid {
    path: PathBuf,
}

impl Bands for AsciiGrid {
    fn read(&mut self, _: usize) -> Result<Vec<f32>> {
        let mut words = Words::open(&self.path)?;
        let Header { columns, rows, .. } = read_header(&mut words)?;

        let mut values = zeros(columns * rows)?;
        for (index, value) in values.iter_mut().enumerate() {
            let word = words.current();
            *value = match text::number(word) {
                Some(number) => number as f32,
                None if word.is_empty() => {
                    refuse!("{CUT_SHORT}: it ends after {index} of {columns} x {rows} samples")
                }
                None => refuse!("line {} has `{word}`, which is not a number", words.line),
            };
            words.advance()?;
        }

        if !words.current().is_empty() {
            refuse!(
                "line {} goes on after the {columns} x {rows} samples that its header states",
                words.line
            );
        }
        Ok(values)
    }
}

/// The words of a file that may be too large to hold.
struct Words {
    bytes: Bytes<BufReader<Box<dyn BufRead>>>,
    word: String,
    /// Of the current word, counted from 1.
    line: usize,
    lines_ended: usize,
}

impl Words {
    fn open(path: &Path) -> Result<Self> {
        let mut words = Self {
            bytes: BufReader::new(text::open(path)?).bytes(),
            word: String::new(),
            line: 1,
            lines_ended: 0,
        };
        words.advance()?;
        Ok(words)
    }

    /// Empty at the end of the file.
    fn current(&self) -> &str {
        &self.word
    }

    fn advance(&mut self) -> Result<()> {
        self.word.clear();

        for byte in &mut self.bytes {
            let byte = byte?;
            if byte.is_ascii() && text::is_blank(byte.into()) {
                self.lines_ended += usize::from(byte == b'\n');
                if self.word.is_empty() {
                    continue;
                }
                break;
            }

            self.line = self.lines_ended + 1;
            self.word.push(if byte.is_ascii_graphic() {
                byte.into()
            } else {
                '?'
            });
            if self.word.len() > LONGEST_WORD {
                refuse!("line {} is not numbers with spaces between them", self.line);
            }
        }
        Ok(())
    }
}
