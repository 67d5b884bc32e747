//! How a stream's channel varies along it: narrows and wide reaches, pools and bars.
//!
//! Each is a function of the place and the stream's size, so all that draw a stream agree.

use super::course::Place;
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::random;
use crate::endless::lattice::spot::Spot;
use crate::endless::laws::Laws;
use crate::endless::settings::{SeedUse, Settings};

/// How far the width strays from the usual, as a share of it.
const WIDTH_VARIETY: f32 = 0.35;
/// The length of a wide reach and of a bar, in half-widths of the stream.
const REACH_LENGTH: f32 = 7.0;
const BAR_LENGTH: f32 = 4.0;
/// In metres. A stream's pieces could not follow anything shorter.
const SHORTEST: f32 = 16.0;
/// Streams have bars between these half-widths, in metres, and all of them from there on.
const BARS_START: [f32; 2] = [2.0, 5.0];
/// The share of the half-width that is never shoaled, so that the water is unbroken.
const FAIRWAY: f32 = 0.12;

#[derive(Clone, Copy)]
pub(crate) struct Channels {
    laws: Laws,
    seeds: [u64; 2],
}

impl Channels {
    pub(crate) fn new(settings: &Settings) -> Self {
        Self {
            laws: Laws::new(settings),
            seeds: [SeedUse::Widths, SeedUse::Bars].map(|it| settings.seed(it, 0)),
        }
    }

    /// Of a stream that drains so many km² there, in metres.
    pub(crate) fn half_width(&self, area: f32, place: Place) -> f32 {
        let usual = self.laws.half_width(area);
        let chance = noise(self.seeds[0], place, REACH_LENGTH * usual);
        least(
            usual * (1.0 + WIDTH_VARIETY * chance),
            self.laws.widest_half(),
        )
    }

    /// How far the bed has risen to a bar, from 0 to 1. `out` runs from 0 in the stream's middle to
    /// 1 at its bank.
    pub(crate) fn shoal(&self, area: f32, out: f32, place: Place) -> f32 {
        let usual = self.laws.half_width(area);
        if usual <= BARS_START[0] || out <= FAIRWAY {
            return 0.0;
        }

        let chance = noise(self.seeds[1], place, BAR_LENGTH * usual);
        let size = smoothstep(BARS_START[0], BARS_START[1], usual);
        let edge = lerp(1.6, 0.55, size * smoothstep(-0.4, 0.7, chance));
        smoothstep(most(edge - 0.6, FAIRWAY), edge, out)
    }
}

/// Smooth, and within -1..1. It blends the two powers of two round `length`, so that its features
/// stay in their places as a stream grows.
fn noise(seed: u64, place: Place, length: f32) -> f32 {
    /// An f32's sign and exponent.
    const POWER_BITS: u32 = 0xff80_0000;

    let length = most(length, SHORTEST);
    let shorter = f32::from_bits(length.to_bits() & POWER_BITS);

    let [one, other] = [shorter, 2.0 * shorter].map(|cell_size| {
        let seed = seed ^ u64::from(cell_size.to_bits());
        let [(column, east), (row, south)] = place.map(|it| Spot::along(it / f64::from(cell_size)));
        let corner = |cell| 2.0 * random::share(random::identity(seed, cell)) - 1.0;
        let along = |row| lerp(corner([column, row]), corner([column + 1, row]), ease(east));
        lerp(along(row), along(row + 1), ease(south))
    });
    lerp(one, other, length / shorter - 1.0)
}

fn ease(share: f32) -> f32 {
    smoothstep(0.0, 1.0, share)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_noise_has_no_step_where_a_stream_outgrows_a_power_of_two() {
        for step in 0..50 {
            let place = [37.0 * f64::from(step), 1e9];
            let [under, over] = [63.99, 64.01].map(|length| noise(1, place, length));
            assert!((under - over).abs() < 0.01 && under.abs() <= 1.0);
        }
    }
}
