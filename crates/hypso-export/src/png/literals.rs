//! Deflate for bytes that never repeat: one block of Huffman-coded literals (RFC 1951).
//!
//! zlib can do the same, but it queues every byte and builds a new code for each 32 KB, and takes five times as long.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The bytes, and the end of the block.
const SYMBOLS: usize = 257;
/// Four codes and a part of a byte fit 64 bits.
const LONGEST: u32 = 14;

/// Some bits, lowest first, and how many.
type Code = (u64, u32);

struct Bits {
    bytes: Vec<u8>,
    whole: usize,
    pending: Code,
}

impl Bits {
    /// Up to 56 at once.
    #[inline]
    fn push(&mut self, code: Code) {
        let (bits, count) = join(self.pending, code);
        self.bytes[self.whole..self.whole + 8].copy_from_slice(&bits.to_le_bytes());
        self.whole += count as usize / 8;
        self.pending = (bits >> (count & !7), count & 7);
    }
}

#[inline]
fn join(first: Code, second: Code) -> Code {
    (first.0 | second.0 << first.1, first.1 + second.1)
}

/// A block that is not the last, and an empty one after it that ends on a byte.
pub(super) fn deflate(bytes: &[u8]) -> Vec<u8> {
    let (fours, rest) = bytes.as_chunks::<4>();
    // Apart, so that a frequent byte does not wait on its own count.
    let mut counts = [[0u32; SYMBOLS]; 4];
    for four in fours {
        (0..4).for_each(|i| counts[i][usize::from(four[i])] += 1);
    }
    let counts: [u64; SYMBOLS] =
        std::array::from_fn(|symbol| counts.iter().map(|part| u64::from(part[symbol])).sum());
    let codes = canonical(code_lengths(&counts));

    let size: u64 = counts
        .iter()
        .zip(&codes)
        .map(|(count, code)| count * u64::from(code.1))
        .sum();
    let mut out = Bits {
        bytes: vec![0; size as usize / 8 + SYMBOLS],
        whole: 0,
        pending: (0, 0),
    };
    // Its own codes: 257 literals, 1 distance, and 19 lengths, of which the three for repeats come first and are unused.
    [(0b100, 3), (0, 5), (0, 5), (15, 4), (0, 9)]
        .into_iter()
        .chain([(4, 3); 16])
        .for_each(|field| out.push(field));
    for length in codes.iter().map(|code| code.1).chain([0]) {
        out.push(((length.reverse_bits() >> 28).into(), 4));
    }
    for four in fours {
        let [a, b, c, d] = four.map(|byte| codes[usize::from(byte)]);
        out.push(join(join(a, b), join(c, d)));
    }
    rest.iter()
        .for_each(|&byte| out.push(codes[usize::from(byte)]));
    out.push(join(codes[SYMBOLS - 1], (0, 3)));
    out.bytes
        .truncate(out.whole + usize::from(out.pending.1 > 0));
    out.bytes.extend([0, 0, 0xff, 0xff]);
    out.bytes
}

/// Huffman's lengths, with every symbol given a code. Rare ones are counted up until none is too long.
fn code_lengths(counts: &[u64; SYMBOLS]) -> [u32; SYMBOLS] {
    let mut least = (counts.iter().sum::<u64>() >> LONGEST).max(1);
    loop {
        let mut trees: BinaryHeap<_> = counts
            .iter()
            .map(|&count| count.max(least))
            .zip(0..)
            .map(Reverse)
            .collect();
        let (mut parents, mut next) = ([0; 2 * SYMBOLS - 1], SYMBOLS);
        while let (Some(Reverse(a)), Some(Reverse(b))) = (trees.pop(), trees.pop()) {
            (parents[a.1], parents[b.1]) = (next, next);
            trees.push(Reverse((a.0 + b.0, next)));
            next += 1;
        }
        let mut depths = [0; 2 * SYMBOLS - 1];
        (0..next - 1)
            .rev()
            .for_each(|node| depths[node] = depths[parents[node]] + 1);
        if depths.iter().all(|&depth| depth <= LONGEST) {
            return std::array::from_fn(|symbol| depths[symbol]);
        }
        least *= 2;
    }
}

/// Codes count up in the order of their lengths, and are sent highest bit first.
fn canonical(lengths: [u32; SYMBOLS]) -> [Code; SYMBOLS] {
    let (mut codes, mut next) = ([(0, 0); SYMBOLS], 0u64);
    for length in 1..=LONGEST {
        next *= 2;
        for (code, _) in codes
            .iter_mut()
            .zip(lengths)
            .filter(|(_, own)| *own == length)
        {
            *code = (next.reverse_bits() >> (64 - length), length);
            next += 1;
        }
    }
    codes
}

#[cfg(test)]
mod tests {
    use zlib_rs::{InflateConfig, ReturnCode, decompress_slice};

    use super::*;

    #[test]
    fn zlib_reads_back_any_length_and_any_skew() {
        // Counts that halve from byte to byte would give the longest codes.
        let skewed: Vec<u8> = (1..1u32 << 20).map(|i| i.trailing_zeros() as u8).collect();
        let even: Vec<u8> = (0..70_001u32)
            .map(|i| (i.wrapping_mul(2_654_435_761) >> 24) as u8)
            .collect();
        for bytes in (0..40)
            .map(|length| &even[..length])
            .chain([&skewed[..], &even, &[7; 999]])
        {
            let stream = [deflate(bytes), deflate(bytes), vec![0x03, 0x00]].concat();
            let mut room = vec![0; 2 * bytes.len() + 1];
            let (read, code) =
                decompress_slice(&mut room, &stream, InflateConfig { window_bits: -15 });
            assert!(
                code == ReturnCode::Ok && read == bytes.repeat(2),
                "{code:?} for {} bytes",
                bytes.len()
            );
        }
        // Its entropy is 2 bits a byte.
        assert!(deflate(&skewed).len() < skewed.len() * 21 / 80);
    }
}
