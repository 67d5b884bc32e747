//! One image of a TIFF: its strips or tiles, which are both called blocks here.

use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::codecs::{self, Codec};
use super::directory::Directory;
use super::predictor::{Predictor, RowLayout};
use super::tags;
use crate::error::{CUT_SHORT, Result, refuse};
use crate::memory::zeros;
use crate::samples::{ByteOrder, NumberKind, SampleType};

/// Decompressors are fastest with about so many bytes of room, which still fit the cache.
const BATCH_BYTES: usize = 1 << 18;
const READ_BUFFER_BYTES: usize = 1 << 16;
/// No real file has a row of a block this long. It bounds the buffers.
const MAX_ROW_BYTES: usize = 1 << 26;
/// A LERC block is decoded whole, to eight bytes a sample.
const MAX_LERC_SAMPLES: usize = 1 << 26;
/// The planar configuration in which each band has blocks of its own.
const SEPARATE_PLANES: usize = 2;

/// Combines some values of a row with what is in their place.
type Merge = fn(&mut [f32], &[f32]);

#[derive(Clone, Copy)]
struct Block {
    start: u64,
    /// 0 if a sparse file leaves it out.
    length: u64,
}

pub(super) struct Image {
    path: PathBuf,
    pub columns: usize,
    pub rows: usize,
    pub bands: usize,
    pub sample_type: SampleType,
    /// Fewer than the sample type's if samples are packed.
    bits: usize,
    order: ByteOrder,
    /// The bands that one block holds.
    stride: usize,
    block_columns: usize,
    block_rows: usize,
    blocks: Vec<Block>,
    codec: Codec,
    is_lerc: bool,
    predictor: Predictor,
}

impl Image {
    pub(super) fn new(path: &Path, directory: &Directory<'_>) -> Result<Self> {
        let columns = directory.number_or(tags::WIDTH, 0)?;
        let rows = directory.number_or(tags::LENGTH, 0)?;
        let bands = directory.number_or(tags::SAMPLES_PER_PIXEL, 1)?;
        let bits = directory.number_or(tags::BITS_PER_SAMPLE, 1)?;
        let is_planar = directory.number_or(tags::PLANAR_CONFIGURATION, 1)? == SEPARATE_PLANES;
        let strip_rows = directory.number_or(tags::ROWS_PER_STRIP, rows)?.min(rows);

        let compression = directory.number_or(tags::COMPRESSION, 1)?;
        let codec = match compression {
            codecs::LERC => {
                Codec::round_lerc(directory.numbers(tags::LERC_PARAMETERS)?.get(1).copied())
            }
            code => Codec::new(code)?,
        };
        let predictor = match directory.number_or(tags::PREDICTOR, 1)? {
            _ if matches!(codec, Codec::None | Codec::PackBits) => Predictor::None,
            2 => Predictor::Horizontal,
            3 => Predictor::FloatingPoint,
            _ => Predictor::None,
        };

        let image = Self {
            path: path.to_owned(),
            columns,
            rows,
            bands,
            sample_type: sample_type(directory.number_or(tags::SAMPLE_FORMAT, 1)?, bits)?,
            bits,
            order: directory.tiff.order,
            stride: if is_planar { 1 } else { bands },
            block_columns: directory.number_or(tags::TILE_WIDTH, columns)?,
            block_rows: directory.number_or(tags::TILE_LENGTH, strip_rows)?,
            blocks: blocks(directory)?,
            codec,
            is_lerc: compression == codecs::LERC,
            predictor,
        };
        image.check()?;
        Ok(image)
    }

    fn check(&self) -> Result<()> {
        if [
            self.columns,
            self.rows,
            self.bands,
            self.block_columns,
            self.block_rows,
        ]
        .contains(&0)
        {
            refuse!("it has no samples");
        }

        let planes = self.bands / self.stride;
        if self.blocks.len() < self.blocks_in_plane().saturating_mul(planes) {
            refuse!(
                "{CUT_SHORT}: it has too few blocks for {} x {}",
                self.columns,
                self.rows
            );
        }

        let is_too_large = self.row_bytes() > MAX_ROW_BYTES
            || self.is_lerc && self.samples_in_block() > MAX_LERC_SAMPLES;
        if is_too_large {
            refuse!("its blocks are too large; convert it with `gdal_translate -co TILED=YES`");
        }
        Ok(())
    }

    pub(super) fn is_sparse(&self) -> bool {
        self.blocks.iter().any(|block| block.length == 0)
    }

    fn blocks_across(&self) -> usize {
        self.columns.div_ceil(self.block_columns)
    }

    fn blocks_in_plane(&self) -> usize {
        self.blocks_across()
            .saturating_mul(self.rows.div_ceil(self.block_rows))
    }

    fn samples_in_row(&self) -> usize {
        self.block_columns.saturating_mul(self.stride)
    }

    fn samples_in_block(&self) -> usize {
        self.samples_in_row().saturating_mul(self.block_rows)
    }

    fn row_bytes(&self) -> usize {
        self.samples_in_row().saturating_mul(self.bits).div_ceil(8)
    }

    /// A band's values, with `missing` in the blocks that are left out.
    pub(super) fn read(&self, band: usize, missing: f32) -> Result<Vec<f32>> {
        let mut values = zeros(self.columns * self.rows)?;
        self.merge_into(&mut values, band, missing, <[f32]>::copy_from_slice)?;
        Ok(values)
    }

    /// Makes NaN of `values` wherever a band is 0.
    pub(super) fn mask(&self, band: usize, values: &mut [f32]) -> Result<()> {
        if self.columns.saturating_mul(self.rows) != values.len() {
            refuse!("its mask has another size than its samples");
        }

        self.merge_into(values, band, 0.0, |values, mask| {
            for (value, &shown) in values.iter_mut().zip(mask) {
                *value = if shown == 0.0 { f32::NAN } else { *value };
            }
        })
    }

    fn merge_into(
        &self,
        values: &mut [f32],
        band: usize,
        missing: f32,
        merge: Merge,
    ) -> Result<()> {
        let plane = &self.blocks[band / self.stride * self.blocks_in_plane()..];
        let block_rows = plane.par_chunks(self.blocks_across());
        let stripes = values.par_chunks_mut(self.columns * self.block_rows.min(self.rows));

        let new_reader = || BlockReader::new(self, band % self.stride, missing);
        stripes
            .zip(block_rows)
            .try_for_each_init(new_reader, |reader, (stripe, blocks)| {
                let row_count = stripe.len() / self.columns;

                for (index, &block) in blocks.iter().enumerate() {
                    let left = index * self.block_columns;
                    let right = self.columns.min(left + self.block_columns);
                    let mut rows = stripe.chunks_mut(self.columns);
                    reader.read(block, row_count, &mut |decoded| {
                        if let Some(row) = rows.next() {
                            merge(&mut row[left..right], &decoded[..right - left]);
                        }
                    })?;
                }
                Ok(())
            })
    }
}

fn sample_type(format: usize, bits: usize) -> Result<SampleType> {
    let known = match format {
        // Unsigned samples may be packed to any number of bits.
        1 | 4 if (1..32).contains(&bits) => {
            SampleType::new(NumberKind::Unsigned, bits.next_power_of_two().max(8))
        }
        1 | 4 => SampleType::new(NumberKind::Unsigned, bits),
        2 => SampleType::new(NumberKind::Signed, bits),
        3 => SampleType::new(NumberKind::Float, bits),
        _ => refuse!("its samples are complex numbers, or of no known kind"),
    };
    match known {
        Some(sample_type) => Ok(sample_type),
        None => {
            refuse!("its samples of {bits} bits cannot be read; convert it with `gdal_translate`")
        }
    }
}

fn blocks(directory: &Directory<'_>) -> Result<Vec<Block>> {
    let [starts, lengths] = if directory.has(tags::TILE_OFFSETS) {
        [tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS]
    } else {
        [tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS]
    };

    let mut blocks = Vec::new();
    for (start, length) in directory
        .numbers(starts)?
        .into_iter()
        .zip(directory.numbers(lengths)?)
    {
        if start.saturating_add(length) > directory.tiff.length {
            refuse!("{CUT_SHORT}");
        }
        blocks.push(Block { start, length });
    }
    Ok(blocks)
}

/// Decodes one band of blocks, and keeps its file and buffers from one to the next.
struct BlockReader<'a> {
    image: &'a Image,
    /// Among those that a block holds.
    band: usize,
    missing: f32,
    file: Option<BufReader<File>>,
    batch: Vec<u8>,
    scratch: Vec<u8>,
    row: Vec<f32>,
}

impl<'a> BlockReader<'a> {
    fn new(image: &'a Image, band: usize, missing: f32) -> Self {
        Self {
            image,
            band,
            missing,
            file: None,
            batch: Vec::new(),
            scratch: Vec::new(),
            row: vec![0.0; image.block_columns.min(image.columns)],
        }
    }

    /// Passes each of a block's first `rows` to `take`.
    fn read(&mut self, block: Block, rows: usize, take: &mut dyn FnMut(&[f32])) -> Result<()> {
        let image = self.image;
        if block.length == 0 {
            self.row.fill(self.missing);
            for _ in 0..rows {
                take(&self.row);
            }
            return Ok(());
        }

        let mut file = match self.file.take() {
            Some(file) => file,
            None => BufReader::with_capacity(READ_BUFFER_BYTES, File::open(&image.path)?),
        };
        file.seek(SeekFrom::Start(block.start))?;
        let bytes = image.codec.reader(file.by_ref().take(block.length))?;

        if image.is_lerc {
            self.read_lerc(bytes, rows, take)?;
        } else {
            self.read_stream(bytes, rows, take)?;
        }
        self.file = Some(file);
        Ok(())
    }

    fn read_lerc(&self, bytes: impl Read, rows: usize, take: &mut dyn FnMut(&[f32])) -> Result<()> {
        let columns = self.image.block_columns;
        let values = codecs::lerc(bytes, self.band, columns, self.image.samples_in_block())?;
        if values.len() < rows * columns {
            refuse!("{CUT_SHORT}");
        }

        for row in values.chunks(columns).take(rows) {
            take(row);
        }
        Ok(())
    }

    fn read_stream(
        &mut self,
        mut bytes: impl Read,
        rows: usize,
        take: &mut dyn FnMut(&[f32]),
    ) -> Result<()> {
        let image = self.image;
        let row_bytes = image.row_bytes();
        let batch_rows = (BATCH_BYTES / row_bytes).max(1);
        let layout = RowLayout {
            order: image.order,
            sample_bytes: image.sample_type.bytes(),
            stride: image.stride,
        };

        for first in (0..rows).step_by(batch_rows) {
            self.batch
                .resize(batch_rows.min(rows - first) * row_bytes, 0);
            bytes.read_exact(&mut self.batch)?;

            for stored in self.batch.chunks_mut(row_bytes) {
                if image.bits == image.sample_type.bits() {
                    let order = image.predictor.undo(stored, layout, &mut self.scratch);
                    let from_band = &stored[self.band * layout.sample_bytes..];
                    image
                        .sample_type
                        .decode(from_band, order, image.stride, &mut self.row);
                } else {
                    unpack(stored, image, self.band, &mut self.row);
                }
                take(&self.row);
            }
        }
        Ok(())
    }
}

/// Samples of an odd number of bits, which run on from byte to byte with the highest first.
fn unpack(stored: &[u8], image: &Image, band: usize, row: &mut [f32]) {
    // In a big-endian file, GDAL writes samples of three bytes with the lowest first.
    let is_swapped = image.bits == 24 && image.order == ByteOrder::Big;
    let order = if is_swapped {
        ByteOrder::Little
    } else {
        ByteOrder::Big
    };

    for (column, value) in row.iter_mut().enumerate() {
        let start = (column * image.stride + band) * image.bits;
        let end = start + image.bits;
        let covering = order.unsigned(&stored[start / 8..end.div_ceil(8)]);
        let spare_bits = end.next_multiple_of(8) - end;
        *value = (covering >> spare_bits & ((1 << image.bits) - 1)) as f32;
    }
}
