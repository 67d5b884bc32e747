//! Pieces of deflate (RFC 1951) that join into one stream.
//!
//! A piece refers to nothing before it, holds no last block, and ends on a byte.

use std::io;

use zlib_rs::{Deflate, DeflateConfig, DeflateFlush, Strategy};

/// What goes before the first piece.
pub(super) const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
/// What goes after the last, before the checksum.
pub(super) const EMPTY_LAST_BLOCK: [u8; 2] = [0x03, 0x00];

/// zlib is the slower coder, and earns its time when more than one word in this many is a run.
const WORDS_PER_RUN: usize = 16;

/// What filtering leaves of terrain is noise, in which only runs repeat: searching further gains
/// nothing.
pub(super) fn piece(bytes: &[u8]) -> io::Result<Vec<u8>> {
    if has_many_runs(bytes) {
        piece_of_runs(bytes)
    } else {
        piece_of_noise(bytes)
    }
}

fn has_many_runs(bytes: &[u8]) -> bool {
    let (words, _) = bytes.as_chunks::<8>();
    let runs = words.iter().filter(|word| **word == [word[0]; 8]).count();
    runs > words.len() / WORDS_PER_RUN
}

fn piece_of_runs(bytes: &[u8]) -> io::Result<Vec<u8>> {
    /// Room for the empty block with which a flush ends on a byte.
    const FLUSH_BYTES: usize = 64;

    let mut deflate = Deflate::new_with_config(DeflateConfig {
        // Negative for no header or checksum.
        window_bits: -15,
        strategy: Strategy::Rle,
        // The most, for the longest blocks.
        mem_level: 9,
        ..DeflateConfig::default()
    });

    let mut piece = vec![0; zlib_rs::compress_bound(bytes.len()) + FLUSH_BYTES];
    deflate
        .compress(bytes, &mut piece, DeflateFlush::SyncFlush)
        .map_err(|error| io::Error::other(error.as_str()))?;
    piece.truncate(deflate.total_out() as usize);
    Ok(piece)
}

/// fdeflate writes only whole zlib streams, each of one block. That block is cut out and followed
/// by an empty stored one, which ends on a byte.
fn piece_of_noise(bytes: &[u8]) -> io::Result<Vec<u8>> {
    const CHECKSUM_BYTES: usize = 4;
    const LAST_BLOCK_BIT: u8 = 1;
    /// The header of a stored block that is not the last is this many zero bits.
    const STORED_HEADER_ZEROS: u32 = 3;
    /// A length of 0, and its complement.
    const NO_STORED_BYTES: [u8; 4] = [0x00, 0x00, 0xff, 0xff];

    let mut compressor = fdeflate::Compressor::new(Vec::with_capacity(bytes.len()))?;
    compressor.write_data(bytes)?;
    let mut piece = compressor.finish()?;

    piece.truncate(piece.len() - CHECKSUM_BYTES);
    piece.drain(..ZLIB_HEADER.len());
    piece[0] &= !LAST_BLOCK_BIT;

    // The code that ends the block ends in a 1, so the zeros after it are padding. That is no
    // promise of fdeflate's, so `Cargo.toml` pins its version.
    let padding_zeros = piece[piece.len() - 1].leading_zeros();

    // They serve as the stored block's header, if there are enough.
    if padding_zeros < STORED_HEADER_ZEROS {
        piece.push(0);
    }
    piece.extend(NO_STORED_BYTES);
    Ok(piece)
}

#[cfg(test)]
mod tests {
    use zlib_rs::{InflateConfig, ReturnCode, decompress_slice};

    use super::*;

    #[track_caller]
    fn assert_zlib_reads_back(parts: &[&[u8]]) {
        let mut stream = Vec::new();
        for part in parts {
            stream.extend(piece(part).unwrap());
        }
        stream.extend(EMPTY_LAST_BLOCK);

        let expected = parts.concat();
        let mut room = vec![0; expected.len() + 1];
        let headless = InflateConfig { window_bits: -15 };
        let (read, code) = decompress_slice(&mut room, &stream, headless);

        assert_eq!(code, ReturnCode::Ok, "for {} bytes", expected.len());
        assert!(read == expected, "for {} bytes", expected.len());
    }

    fn noise(length: u32) -> Vec<u8> {
        let scramble = |i: u32| (i.wrapping_mul(2_654_435_761) >> 24) as u8;
        (0..length).map(scramble).collect()
    }

    #[test]
    fn pieces_join_at_whichever_bit_their_blocks_end() {
        // The byte 1 has a code of three bits, so eight counts of it give every ending.
        for length in 0..40 {
            for ones in 0..8 {
                let bytes = [noise(length), vec![1; ones]].concat();
                assert_zlib_reads_back(&[&bytes, &bytes]);
            }
        }
    }

    #[test]
    fn pieces_of_noise_and_of_runs_join_in_either_order() {
        let noise = noise(70_001);
        let runs = [7; 999];
        assert!(!has_many_runs(&noise));
        assert!(has_many_runs(&runs));

        assert_zlib_reads_back(&[&noise, &runs, &noise]);
    }
}
