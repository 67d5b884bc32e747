//! Randomness that depends on a cell's place in the world, and never on the window it is seen in.

use hypso_noise::{Noise, derive_seed};

use super::grid::{Cell, Grid, Rect};

/// A number that no other cell is likely to have.
pub(crate) fn identity(seed: u64, cell: Cell) -> u64 {
    derive_seed(derive_seed(seed, cell[0] as u64), cell[1] as u64)
}

/// From 0 to 1.
#[inline]
pub(crate) fn share(bits: u64) -> f32 {
    (bits >> 40) as f32 / (1 << 24) as f32
}

/// From 0 to 1, and unrelated from one cell to the next.
pub(crate) fn white(seed: u64, rect: Rect) -> Grid {
    // Odd, with their bits well mixed.
    const SCRAMBLE: u32 = 0x9e37_79b1;
    const STIR: u32 = 0x85eb_ca6b;

    let mut values = Vec::with_capacity(rect.len());
    for row in rect.first[1]..=rect.last()[1] {
        let key = derive_seed(seed, row as u64) as u32;
        values.extend((0..rect.size[0] as u32).map(|step| {
            let column = (rect.first[0] as u32).wrapping_add(step);
            let bits = column.wrapping_mul(SCRAMBLE) ^ key;
            let bits = (bits ^ (bits >> 15)).wrapping_mul(STIR);
            let bits = (bits ^ (bits >> 13)).wrapping_mul(SCRAMBLE);
            (bits >> 8) as i32 as f32 / (1 << 24) as f32
        }));
    }
    Grid::new(rect, values)
}

/// Smooth noise, mostly within -1..1, whose largest features are `wavelength` cells wide.
pub(crate) fn smooth(seed: u64, rect: Rect, wavelength: f64, octaves: u32) -> Grid {
    /// Perlin noise seldom leaves the middle of its range.
    const GAIN: f32 = 2.2;

    let noise = Noise::builder()
        .seed(seed)
        .wavelength(wavelength)
        .octaves(octaves)
        .persistence(0.7)
        .build();
    let noise = noise.expect("the parameters are in range");

    let mut values = vec![0.0; rect.len()];
    noise.sample_grid(
        &hypso_noise::Grid::new(rect.size).first(rect.first),
        &mut values,
    );
    for value in &mut values {
        *value *= GAIN;
    }
    Grid::new(rect, values)
}
