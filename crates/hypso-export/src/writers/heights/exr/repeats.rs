//! EXR's ZIP compression of rough ground, which needs no search.
//!
//! ZIP parts a block into its even and odd bytes, takes each byte's difference from the one before,
//! and deflates that (RFC 1951). The differences of rough ground are noise. So blue is stored as it
//! is, and green and red are copies of it.

use zlib_rs::adler32::adler32;

/// In samples. A narrower row's copies would not pay for their blocks.
const NARROWEST: usize = 128;
/// Ground is rough if no more than one sample in this many shares a low byte with the next.
const SAMPLES_PER_REPEAT: usize = 12;

const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// The three bits that begin a block that is not the last, and those of an empty last one.
const STORED_BLOCK: u32 = 0b000;
const FIXED_BLOCK: u32 = 0b010;
const LAST_FIXED_BLOCK: u32 = 0b011;
const LONGEST_COPY: usize = 258;
const SHORTEST_COPY: usize = 3;

/// Whether a search would find little more than the copies.
pub(super) fn is_rough(rows: &[&[f32]]) -> bool {
    let repeats = |row: &&[f32]| {
        let differences = row.array_windows().map(|[a, b]| a.to_bits() ^ b.to_bits());
        let repeats = differences.map(|bits| u32::from((bits & 0xff == 0) | (bits & 0xff00 == 0)));
        repeats.sum::<u32>() as usize
    };

    let width = rows[0].len();
    width >= NARROWEST
        && rows.iter().map(repeats).sum::<usize>() <= rows.len() * width / SAMPLES_PER_REPEAT
}

/// The zlib stream of a block with three equal channels. A row has at most 16,384 samples.
pub(super) fn compress(rows: &[&[f32]]) -> Vec<u8> {
    let length = 2 * rows[0].len();
    let mut stream = Stream::default();
    stream.bytes.reserve(rows.len() * length * 9 / 4);
    stream.bytes.extend(ZLIB_HEADER);

    let mut checksum = 1;
    let mut line = vec![0; length];
    // This leaves the very first byte as it is.
    let mut before = 128;
    for shift in [0, 8] {
        for row in rows {
            let [first, last] = differences(row, shift, &mut line);
            let wrapped = difference(last, first);

            line[0] = difference(before, first);
            checksum = adler32(checksum, &line);
            stream.store(&line, wrapped);

            line[0] = wrapped;
            checksum = adler32(adler32(checksum, &line), &line);
            stream.copy(2 * length - 1, length);
            before = last;
        }
    }

    stream.put(LAST_FIXED_BLOCK, 3);
    stream.end_block();
    stream.end_byte();
    stream.bytes.extend(checksum.to_be_bytes());
    stream.bytes
}

fn difference(before: u8, byte: u8) -> u8 {
    byte.wrapping_sub(before).wrapping_add(128)
}

/// Writes the differences of a row's even bytes, or with a `shift` of 8 its odd ones, all but the
/// first. Gives the first and the last of those bytes.
fn differences(row: &[f32], shift: u32, line: &mut [u8]) -> [u8; 2] {
    let low = |height: f32| (height.to_bits() >> shift) as u8;
    let high = |height: f32| (height.to_bits() >> (shift + 16)) as u8;

    let (pairs, _) = line.as_chunks_mut::<2>();
    pairs[0][1] = difference(low(row[0]), high(row[0]));
    for (pair, &[before, height]) in pairs[1..].iter_mut().zip(row.array_windows()) {
        *pair = [
            difference(high(before), low(height)),
            difference(low(height), high(height)),
        ];
    }
    [low(row[0]), high(row[row.len() - 1])]
}

/// Deflate's bits, which fill each byte from its lowest.
#[derive(Default)]
struct Stream {
    bytes: Vec<u8>,
    waiting: u32,
    waiting_bits: u32,
}

impl Stream {
    fn put(&mut self, value: u32, bits: u32) {
        self.waiting |= value << self.waiting_bits;
        self.waiting_bits += bits;
        while self.waiting_bits >= 8 {
            self.bytes.push(self.waiting as u8);
            self.waiting >>= 8;
            self.waiting_bits -= 8;
        }
    }

    /// A Huffman code goes in from its highest bit.
    fn put_code(&mut self, code: u32, bits: u32) {
        self.put(code.reverse_bits() >> (32 - bits), bits);
    }

    fn end_block(&mut self) {
        self.put_code(0, 7);
    }

    fn end_byte(&mut self) {
        self.put(0, (8 - self.waiting_bits) % 8);
    }

    /// A block of a line and one byte more.
    fn store(&mut self, line: &[u8], more: u8) {
        let length = line.len() as u16 + 1;
        self.put(STORED_BLOCK, 3);
        self.end_byte();
        self.bytes.extend(length.to_le_bytes());
        self.bytes.extend((!length).to_le_bytes());
        self.bytes.extend_from_slice(line);
        self.bytes.push(more);
    }

    /// A block that repeats what lies `distance` back, for at least three bytes.
    fn copy(&mut self, mut length: usize, distance: usize) {
        self.put(FIXED_BLOCK, 3);
        while length > 0 {
            let part = match length {
                ..=LONGEST_COPY => length,
                _ => LONGEST_COPY.min(length - SHORTEST_COPY),
            };
            self.put_length(part);

            let (symbol, extra, bits) = split(distance as u32 - 1, 1);
            self.put_code(symbol, 5);
            self.put(extra, bits);
            length -= part;
        }
        self.end_block();
    }

    fn put_length(&mut self, length: usize) {
        let (symbol, extra, bits) = match length {
            LONGEST_COPY => (28, 0, 0),
            _ => split((length - SHORTEST_COPY) as u32, 2),
        };
        // These symbols count from 257. The fixed codes have 7 bits up to 279, and then 8.
        match symbol {
            ..23 => self.put_code(symbol + 1, 7),
            _ => self.put_code(symbol - 23 + 0b1100_0000, 8),
        }
        self.put(extra, bits);
    }
}

/// A number as deflate's symbol, the rest, and the bits of that. The symbol holds the number's size
/// and so many bits after its highest.
fn split(number: u32, kept: u32) -> (u32, u32, u32) {
    let bits = number.max(1).ilog2().saturating_sub(kept);
    let symbol = (bits << kept) + (number >> bits);
    (symbol, number & ((1 << bits) - 1), bits)
}

#[cfg(test)]
mod tests {
    use zlib_rs::{InflateConfig, ReturnCode, decompress_slice};

    use super::*;

    fn rough(samples: usize) -> Vec<f32> {
        let height = |i: usize| (i as f32 * 1.7).sin() * 500.0;
        (0..samples).map(height).collect()
    }

    #[test]
    fn zlib_reads_back_the_differences_of_three_channels_at_any_width() {
        for width in (NARROWEST..NARROWEST + 140).chain([1025, 4096, 4097, 8193, 16_000]) {
            let heights = rough(2 * width);
            let rows: Vec<_> = heights.chunks(width).collect();
            assert!(is_rough(&rows));

            let lines = rows.iter().flat_map(|row| row.repeat(3));
            let bytes: Vec<_> = lines.flat_map(f32::to_le_bytes).collect();
            let halves = bytes.iter().step_by(2).chain(bytes[1..].iter().step_by(2));
            let expected: Vec<_> = halves.copied().collect();

            let mut room = vec![0; expected.len() + 1];
            let (read, code) =
                decompress_slice(&mut room, &compress(&rows), InflateConfig::default());
            for i in 1..read.len() {
                read[i] = read[i].wrapping_add(read[i - 1]).wrapping_sub(128);
            }
            assert_eq!(code, ReturnCode::Ok, "at {width}");
            assert!(read == expected, "at {width}");
        }
    }

    #[test]
    fn level_ground_and_whole_metres_are_not_rough() {
        let whole_metres: Vec<_> = rough(500).into_iter().map(f32::round).collect();
        assert!(!is_rough(&[&whole_metres]));
        assert!(!is_rough(&[&[-60.3; 500]]));
    }
}
