//! The height of the ground at any place.

use std::array::from_fn;

use hypso_noise::{Ground, Gullies};

use super::hillsides::Hillsides;
use super::reader::{Reader, Run, Sample, share_of};
use crate::endless::curves::pieces::{Bank, REACH};
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::laws::depth;
use crate::endless::settings::SeedUse;

/// The distance between the largest rills, in cells: just below what the lattice can hold.
const RILL_WAVELENGTH: f32 = 2.6;
/// Their depth on a slope of 45°, as a share of that distance.
const RILL_DEPTH: f64 = 0.09;
const RILL_OCTAVES: u32 = 3;
const RILL_SHARPNESS: f64 = 0.6;

impl Reader<'_> {
    pub(super) fn heights(&mut self, out: &mut [f32]) {
        let hillsides = self.hillsides(out);

        if let Some(rills) = self.rills() {
            let Hillsides {
                slopes,
                convexity,
                roughness,
            } = &hillsides;
            let mut cuts = vec![0.0; out.len()];
            let ground = Ground::new([&slopes[0], &slopes[1]], convexity);
            match self.query.is_grid {
                true => rills.sample_axes(self.query.places, ground, &mut cuts),
                false => rills.sample_points(self.query.places, ground, &mut cuts),
            }
            for ((out, cut), roughness) in out.iter_mut().zip(cuts).zip(roughness) {
                *out += cut * roughness;
            }
        }

        self.each_run(|reader, run| reader.cut_channels(run, out));

        for ((height, &land), &mask) in out.iter_mut().zip(self.query.land).zip(self.query.mask) {
            let share = share_of(mask);
            *height = if share < 1.0 {
                lerp(land, *height, share)
            } else {
                *height
            };
        }
    }

    #[inline(always)]
    fn cut_channels(&self, run: &Run, out: &mut [f32]) {
        /// So many samples fill a vector.
        const LANES: usize = 4;

        if !self.tile.pieces.has_any_near(run.cell) {
            return;
        }
        let [east, south] = self.query.places;

        for (index, column) in run.samples().step_by(LANES) {
            let count = LANES.min(run.columns.end - column);
            let places: [_; LANES] = from_fn(|lane| east[column + lane.min(count - 1)]);
            let banks = (self.tile.pieces).nearest_to_each(run.cell, places, south[run.row]);

            for (lane, &bank) in banks[..count].iter().enumerate() {
                if let Some(bank) = bank {
                    let sample = self.sample(run, index + lane, column + lane);
                    out[sample.index] = self.with_channel(out[sample.index], bank, &sample);
                }
            }
        }
    }

    pub(super) fn deposits(&self, sample: &Sample) -> f32 {
        self.share(sample) * sample.spot.linear(&self.tile.deposits)
    }

    /// The gullies that are too small for the finest lattice.
    fn rills(&self) -> Option<Gullies> {
        let settings = &self.rivers.settings;
        let wavelength = f64::from(RILL_WAVELENGTH * self.spacing);
        // A rill and its crest are one wavelength.
        let shortest = 1.5 * self.query.detail;
        if self.level < settings.finest_level() || shortest > wavelength {
            return None;
        }

        let seed = settings.seed(SeedUse::Texture, 0);
        let rills = Gullies::new(
            seed,
            wavelength,
            RILL_DEPTH * wavelength,
            RILL_OCTAVES,
            RILL_SHARPNESS,
        )
        .expect("the parameters are in range");
        let rills = rills.without_detail_below(shortest);
        Some(match settings.simd_limit {
            Some(limit) => rills.simd_limit(limit),
            None => rills,
        })
    }

    /// How far the bed has risen to a bar. None lies across the mouth of a side stream.
    fn shoal(&self, bank: Bank, out: f32, sample: &Sample) -> f32 {
        let area = bank.section.area;
        let shoal = self.rivers.channels.shoal(area, out, sample.place);
        if shoal == 0.0 {
            return 0.0;
        }
        let gap = (self.tile.pieces).outside_lesser(sample.spot.cell, sample.place, 0.5 * area);
        shoal * smoothstep(0.0, REACH * self.spacing, gap)
    }

    /// The ground with a stream's bed cut into it, and its banks raised to hold it.
    fn with_channel(&self, ground: f32, bank: Bank, sample: &Sample) -> f32 {
        /// The slope of a bank at the water's edge.
        const BANK_SLOPE: f32 = 0.25;
        /// How high a bank stands on level ground, in metres.
        const BANK_HEIGHT: f32 = 0.25;
        /// The same for a bar.
        const BAR_HEIGHT: f32 = 0.1;

        let section = bank.section;
        let shaped = if bank.outside < 0.0 {
            let out = 1.0 + bank.outside / section.half_width;
            let bed = section.surface - depth(section.half_width) * (1.0 - out * out);
            lerp(
                bed,
                section.surface + BAR_HEIGHT,
                self.shoal(bank, out, sample),
            )
        } else {
            let reach = REACH * self.spacing;
            let mut rise = least(BANK_SLOPE * bank.outside, BANK_HEIGHT);
            if rise < BAR_HEIGHT {
                rise = lerp(rise, BAR_HEIGHT, self.shoal(bank, 1.0, sample));
            }
            let lip = section.surface + rise;
            // High ground comes back at once, as a V. Low ground comes back late, behind a levee.
            let share = if ground > lip {
                let out = least(
                    bank.outside / least(2.0 + 2.0 * section.half_width, reach),
                    1.0,
                );
                out * (2.0 - out)
            } else {
                smoothstep(0.2, 1.0, bank.outside / reach)
            };
            lerp(lip, ground, share)
        };

        // In a lake or the sea it only cuts.
        let standing = most(
            self.lake_level(sample).unwrap_or(f32::MIN),
            self.rivers.settings.sea(),
        );
        let emerged = smoothstep(0.0, BANK_HEIGHT, most(section.surface, ground) - standing);
        if emerged < 1.0 {
            lerp(least(ground, shaped), shaped, emerged)
        } else {
            shaped
        }
    }
}
