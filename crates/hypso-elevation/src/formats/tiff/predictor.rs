//! Undoing the differences that make rows compress better.

use crate::samples::ByteOrder;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Predictor {
    None,
    /// Each sample is stored less the one to its left.
    Horizontal,
    /// A row's bytes are sorted by significance, and each is stored less the one before.
    FloatingPoint,
}

/// How the samples of a row are stored.
#[derive(Clone, Copy)]
pub(super) struct RowLayout {
    pub order: ByteOrder,
    pub sample_bytes: usize,
    /// Samples in a pixel.
    pub stride: usize,
}

impl Predictor {
    /// Returns the byte order that the row then has.
    pub(super) fn undo(
        self,
        row: &mut [u8],
        layout: RowLayout,
        scratch: &mut Vec<u8>,
    ) -> ByteOrder {
        match layout.sample_bytes {
            1 => self.undo_sized::<1>(row, layout, scratch),
            2 => self.undo_sized::<2>(row, layout, scratch),
            4 => self.undo_sized::<4>(row, layout, scratch),
            _ => self.undo_sized::<8>(row, layout, scratch),
        }
    }

    fn undo_sized<const BYTES: usize>(
        self,
        row: &mut [u8],
        layout: RowLayout,
        scratch: &mut Vec<u8>,
    ) -> ByteOrder {
        match self {
            Self::None => return layout.order,
            Self::Horizontal => {
                let (samples, _) = row.as_chunks_mut::<BYTES>();
                if layout.order == ByteOrder::Big {
                    for sample in samples.iter_mut() {
                        sample.reverse();
                    }
                }
                accumulate(samples, layout.stride);
            }
            Self::FloatingPoint => {
                accumulate::<1>(row.as_chunks_mut().0, layout.stride);
                scratch.clear();
                scratch.extend_from_slice(row);
                interleave::<BYTES>(scratch, row.as_chunks_mut().0);
            }
        }
        ByteOrder::Little
    }
}

/// Makes each little-endian number the wrapping sum of all up to it in its band.
fn accumulate<const BYTES: usize>(samples: &mut [[u8; BYTES]], stride: usize) {
    let mut sum = 0u64;
    let add = |sum: &mut u64, sample: &mut [u8; BYTES]| {
        let mut wide = [0; 8];
        wide[..BYTES].copy_from_slice(sample);
        *sum = sum.wrapping_add(u64::from_le_bytes(wide));
        sample.copy_from_slice(&sum.to_le_bytes()[..BYTES]);
    };

    // With no stride, the loop is unrolled.
    if stride == 1 {
        for sample in samples {
            add(&mut sum, sample);
        }
        return;
    }
    for band in 0..stride {
        sum = 0;
        for sample in samples.iter_mut().skip(band).step_by(stride) {
            add(&mut sum, sample);
        }
    }
}

/// From planes of bytes, with the most significant first, to little-endian samples.
fn interleave<const BYTES: usize>(planes: &[u8], samples: &mut [[u8; BYTES]]) {
    let count = samples.len();
    let planes: [&[u8]; BYTES] =
        std::array::from_fn(|byte| &planes[(BYTES - 1 - byte) * count..][..count]);

    for (index, sample) in samples.iter_mut().enumerate() {
        *sample = std::array::from_fn(|byte| planes[byte][index]);
    }
}
