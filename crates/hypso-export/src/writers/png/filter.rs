//! PNG's filters: each byte is stored as its difference from a guess made of its neighbours.

/// The guess is the pixel to the left.
const SUB: u8 = 1;
/// The guess is the best of the pixels to the left, above, and in the corner between them.
const PAETH: u8 = 4;

/// Each row as its filter's number and then its differences.
pub(super) fn rows(pixels: &[u8], width: usize, pixel_bytes: usize) -> Vec<u8> {
    let row_bytes = width * pixel_bytes;
    let row_count = pixels.len() / row_bytes;
    let mut filtered = vec![0; row_count * (1 + row_bytes)];

    // The first row must not depend on the band before. Under a row of zeros, Paeth gives Sub.
    let zeros = vec![0; row_bytes];
    let mut above = zeros.as_slice();
    let mut filter = SUB;

    for (row, out) in pixels
        .chunks(row_bytes)
        .zip(filtered.chunks_mut(1 + row_bytes))
    {
        out[0] = filter;
        paeth_row(row, above, pixel_bytes, &mut out[1..]);
        above = row;
        filter = PAETH;
    }
    filtered
}

fn paeth_row(row: &[u8], above: &[u8], pixel_bytes: usize, out: &mut [u8]) {
    // The first pixel has nothing to its left.
    for i in 0..pixel_bytes {
        out[i] = row[i].wrapping_sub(above[i]);
    }

    // Slices of one length need no bounds checks, so the loop compiles to vector instructions.
    let count = row.len() - pixel_bytes;
    let out = &mut out[pixel_bytes..][..count];
    let here = &row[pixel_bytes..][..count];
    let left = &row[..count];
    let up = &above[pixel_bytes..][..count];
    let corner = &above[..count];
    for i in 0..count {
        out[i] = here[i].wrapping_sub(paeth(left[i], up[i], corner[i]));
    }
}

/// Whichever of the three is nearest to left + up - corner.
#[inline]
fn paeth(left: u8, up: u8, corner: u8) -> u8 {
    let rise_up = i16::from(up) - i16::from(corner);
    let rise_left = i16::from(left) - i16::from(corner);

    let to_left = rise_up.abs();
    let to_up = rise_left.abs();
    let to_corner = (rise_up + rise_left).abs();

    let up_or_corner = if to_up <= to_corner { up } else { corner };
    if to_left <= to_up.min(to_corner) {
        left
    } else {
        up_or_corner
    }
}
