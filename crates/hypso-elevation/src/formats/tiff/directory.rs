//! A TIFF's directories, each of which lists the tags of one image.

use std::collections::HashMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use crate::error::{CUT_SHORT, Result, refuse};
use crate::memory::zeros;
use crate::samples::ByteOrder;

/// Enough for an image and a mask with every overview. It also ends a chain that loops.
const MAX_DIRECTORIES: usize = 64;

pub(super) struct Tiff {
    file: File,
    pub length: u64,
    pub order: ByteOrder,
    /// Of an offset: 4, or 8 in BigTIFF.
    offset_bytes: usize,
}

pub(super) struct Directory<'a> {
    pub tiff: &'a Tiff,
    entries: HashMap<u16, Entry>,
    /// Where the next one is, or 0.
    next: u64,
}

struct Entry {
    /// Of one value.
    value_bytes: usize,
    count: u64,
    /// The values if they fit, or else where they are.
    field: Vec<u8>,
}

impl Tiff {
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut file = File::open(path)?;
        let mut signature = [0; 4];
        file.read_exact(&mut signature)?;

        let (order, offset_bytes) = match &signature {
            b"II*\0" => (ByteOrder::Little, 4),
            b"MM\0*" => (ByteOrder::Big, 4),
            b"II+\0" => (ByteOrder::Little, 8),
            b"MM\0+" => (ByteOrder::Big, 8),
            _ => refuse!("it is not a TIFF"),
        };
        Ok(Self {
            length: file.metadata()?.len(),
            file,
            order,
            offset_bytes,
        })
    }

    /// There is one at least.
    pub(super) fn directories(&self) -> Result<Vec<Directory<'_>>> {
        let mut next = self.unsigned(self.offset_bytes as u64, self.offset_bytes)?;

        let mut directories = Vec::new();
        while next != 0 && directories.len() < MAX_DIRECTORIES {
            let directory = self.directory(next)?;
            next = directory.next;
            directories.push(directory);
        }

        if directories.is_empty() {
            refuse!("it holds no image");
        }
        Ok(directories)
    }

    fn directory(&self, start: u64) -> Result<Directory<'_>> {
        let count_bytes = if self.offset_bytes == 4 { 2 } else { 8 };
        let count = self.unsigned(start, count_bytes)?;
        if count > u16::MAX.into() {
            refuse!("{CUT_SHORT}");
        }

        let entry_bytes = 4 + 2 * self.offset_bytes;
        let table_start = start + count_bytes as u64;
        let table = self.bytes(table_start, count * entry_bytes as u64)?;

        let mut entries = HashMap::new();
        for bytes in table.chunks(entry_bytes) {
            let tag = self.order.unsigned(&bytes[..2]) as u16;
            let (count, field) = bytes[4..].split_at(self.offset_bytes);
            let entry = Entry {
                value_bytes: bytes_of_type(self.order.unsigned(&bytes[2..4])),
                count: self.order.unsigned(count),
                field: field.to_vec(),
            };
            entries.insert(tag, entry);
        }

        Ok(Directory {
            tiff: self,
            entries,
            next: self.unsigned(table_start + table.len() as u64, self.offset_bytes)?,
        })
    }

    fn unsigned(&self, start: u64, bytes: usize) -> Result<u64> {
        Ok(self.order.unsigned(&self.bytes(start, bytes as u64)?))
    }

    fn bytes(&self, start: u64, count: u64) -> Result<Vec<u8>> {
        if start.saturating_add(count) > self.length {
            refuse!("{CUT_SHORT}");
        }

        let mut bytes = zeros(count as usize)?;
        let mut file = &self.file;
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

/// By the codes of TIFF's field types.
fn bytes_of_type(code: u64) -> usize {
    match code {
        3 | 8 => 2,
        4 | 9 | 11 | 13 => 4,
        5 | 10 | 12 | 16..=18 => 8,
        _ => 1,
    }
}

/// A tag that is missing has no values.
impl Directory<'_> {
    pub(super) fn has(&self, tag: u16) -> bool {
        self.entries.contains_key(&tag)
    }

    pub(super) fn numbers(&self, tag: u16) -> Result<Vec<u64>> {
        let Some(entry) = self.entries.get(&tag) else {
            return Ok(Vec::new());
        };
        let bytes = self.bytes(entry)?;
        let values = bytes.chunks(entry.value_bytes);
        Ok(values
            .map(|value| self.tiff.order.unsigned(value))
            .collect())
    }

    /// The first value, held to what 32 bits can count.
    pub(super) fn number_or(&self, tag: u16, default: usize) -> Result<usize> {
        let first = self.numbers(tag)?.first().copied();
        Ok(first.map_or(default, |number| number.min(u32::MAX.into()) as usize))
    }

    pub(super) fn doubles(&self, tag: u16) -> Result<Vec<f64>> {
        Ok(self.numbers(tag)?.into_iter().map(f64::from_bits).collect())
    }

    /// Each byte beyond ASCII becomes one `?`, so that offsets into the text stay true.
    pub(super) fn text(&self, tag: u16) -> Result<String> {
        let Some(entry) = self.entries.get(&tag) else {
            return Ok(String::new());
        };
        let character = |byte: u8| if byte.is_ascii() { byte.into() } else { '?' };
        let text: String = self.bytes(entry)?.into_iter().map(character).collect();
        Ok(text.trim_end_matches('\0').to_owned())
    }

    fn bytes(&self, entry: &Entry) -> Result<Vec<u8>> {
        let length = entry.count.saturating_mul(entry.value_bytes as u64);
        match entry.field.get(..length as usize) {
            Some(values) => Ok(values.to_vec()),
            None => self
                .tiff
                .bytes(self.tiff.order.unsigned(&entry.field), length),
        }
    }
}
