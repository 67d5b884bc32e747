//! Seeds: turning one number into many unrelated ones.

/// A seed for one part of a larger whole. Any change to either argument gives an unrelated result.
///
/// ```
/// let world = 7;
/// let hills = hypso_noise::derive_seed(world, 0);
/// let clouds = hypso_noise::derive_seed(world, 1);
/// assert_ne!(hills, clouds);
/// ```
#[must_use]
pub const fn derive_seed(seed: u64, part: u64) -> u64 {
    // 2⁶⁴ over the golden ratio: its multiples lie far apart.
    const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

    let start = mix(seed.wrapping_add(GOLDEN));
    let step = part.wrapping_add(1).wrapping_mul(GOLDEN);
    mix(start.wrapping_add(step))
}

/// A bijection that spreads every bit over all the others and keeps 0 at 0. The constants are
/// SplitMix64's.
pub(crate) const fn mix(bits: u64) -> u64 {
    let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
