//! Numbers as files store them.

use std::fmt;

use exr::prelude::f16;

/// Which end of a number comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    /// The least significant byte.
    Little,
    /// The most significant byte.
    Big,
}

impl ByteOrder {
    /// An unsigned number of up to eight bytes.
    pub(crate) fn unsigned(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self {
            Self::Little => bytes.iter().rev().fold(0, append),
            Self::Big => bytes.iter().fold(0, append),
        }
    }
}

/// A kind of stored number: unsigned, signed or float, and its bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each is Rust's type of that name")]
pub enum SampleType {
    U8,
    I8,
    U16,
    I16,
    U32,
    I32,
    U64,
    I64,
    F16,
    F32,
    F64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NumberKind {
    Unsigned,
    Signed,
    Float,
}

impl SampleType {
    pub(crate) fn new(kind: NumberKind, bits: usize) -> Option<Self> {
        use SampleType::{F16, F32, F64, I8, I16, I32, I64, U8, U16, U32, U64};

        [U8, I8, U16, I16, U32, I32, U64, I64, F16, F32, F64]
            .into_iter()
            .find(|sample| sample.kind() == kind && sample.bits() == bits)
    }

    pub(crate) fn kind(self) -> NumberKind {
        match self {
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => NumberKind::Unsigned,
            Self::I8 | Self::I16 | Self::I32 | Self::I64 => NumberKind::Signed,
            Self::F16 | Self::F32 | Self::F64 => NumberKind::Float,
        }
    }

    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }

    pub(crate) fn bits(self) -> usize {
        self.bytes() * 8
    }

    /// The stored values that stand for the two ends of a range.
    pub(crate) fn full_scale(self) -> [f64; 2] {
        let levels = (1u128 << self.bits()) as f64;
        match self.kind() {
            NumberKind::Unsigned => [0.0, levels - 1.0],
            NumberKind::Signed => [-levels / 2.0, levels / 2.0 - 1.0],
            NumberKind::Float => [0.0, 1.0],
        }
    }

    /// Fills `out` from the first sample of `bytes` and every `stride`th after it.
    pub(crate) fn decode(self, bytes: &[u8], order: ByteOrder, stride: usize, out: &mut [f32]) {
        macro_rules! decode_as {
            ($stored:ty, $to_f32:expr) => {
                match order {
                    ByteOrder::Little => decode_each(bytes, stride, out, |sample| {
                        $to_f32(<$stored>::from_le_bytes(sample))
                    }),
                    ByteOrder::Big => decode_each(bytes, stride, out, |sample| {
                        $to_f32(<$stored>::from_be_bytes(sample))
                    }),
                }
            };
        }

        match self {
            Self::U8 => decode_as!(u8, f32::from),
            Self::I8 => decode_as!(i8, f32::from),
            Self::U16 => decode_as!(u16, f32::from),
            Self::I16 => decode_as!(i16, f32::from),
            Self::U32 => decode_as!(u32, |value| value as f32),
            Self::I32 => decode_as!(i32, |value| value as f32),
            Self::U64 => decode_as!(u64, |value| value as f32),
            Self::I64 => decode_as!(i64, |value| value as f32),
            Self::F16 => decode_as!(f16, f16::to_f32),
            Self::F32 => decode_as!(f32, f32::from),
            Self::F64 => decode_as!(f64, |value| value as f32),
        }
    }
}

fn decode_each<const BYTES: usize>(
    bytes: &[u8],
    stride: usize,
    out: &mut [f32],
    decode: impl Fn([u8; BYTES]) -> f32,
) {
    let (samples, _) = bytes.as_chunks();

    // With no stride, the loop compiles to vector instructions.
    if stride == 1 {
        for (value, &sample) in out.iter_mut().zip(samples) {
            *value = decode(sample);
        }
    } else {
        for (value, &sample) in out.iter_mut().zip(samples.iter().step_by(stride)) {
            *value = decode(sample);
        }
    }
}

impl fmt::Display for SampleType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self.kind() {
            NumberKind::Unsigned => "unsigned",
            NumberKind::Signed => "signed",
            NumberKind::Float => "float",
        };
        write!(f, "{}-bit {kind}", self.bits())
    }
}
