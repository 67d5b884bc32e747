//! The height of the ground at any place.

use hypso_noise::{Ground, Gullies};

use super::reader::{Reader, Sample};
use super::smooth::{Smooth, Weights};
use crate::endless::curves::course::{Outlet, length};
use crate::endless::curves::pieces::{Bank, REACH};
use crate::endless::lattice::filters::{least, lerp, most, smoothstep};
use crate::endless::lattice::spot::Spot;
use crate::endless::laws::depth;
use crate::endless::settings::SeedUse;
use crate::endless::tiles::TileKey;

/// One tile's ground fades into the next one's over this many cells on each side of their border.
const FADE: i64 = 2;
/// Ground is all sediment up to the first slope, and all bare from the second.
const BARE_SLOPES: [f32; 2] = [0.03, 0.3];
/// Scales a cell's bulge so that a sharp crest comes near 1.
const CONVEXITY_GAIN: f32 = 8.0;
/// The share of the land's detail between the cells that bare ground keeps.
const KEPT_DETAIL: f32 = 0.5;
/// The distance between the largest rills, in cells: just below what the lattice can hold.
const RILL_WAVELENGTH: f32 = 2.6;
/// Their depth on a slope of 45°, as a share of that distance.
const RILL_DEPTH: f64 = 0.09;
const RILL_OCTAVES: u32 = 3;
const RILL_SHARPNESS: f64 = 0.6;

/// What steers the rills at each sample.
struct Hillsides {
    slopes: [Vec<f32>; 2],
    convexity: Vec<f32>,
    /// How much of the rills shows.
    roughness: Vec<f32>,
}

impl Reader<'_> {
    pub(super) fn heights(&mut self, out: &mut [f32]) {
        let hillsides = self.smooth_heights(out);

        if let Some(rills) = self.rills() {
            let Hillsides {
                slopes,
                convexity,
                roughness,
            } = &hillsides;
            let mut cuts = vec![0.0; out.len()];
            rills.sample_points(
                self.query.places,
                Ground::new([&slopes[0], &slopes[1]], convexity),
                &mut cuts,
            );
            for ((out, cut), roughness) in out.iter_mut().zip(cuts).zip(roughness) {
                *out += cut * roughness;
            }
        }

        self.each(|reader, sample| {
            let height = &mut out[sample.index];
            if let Some(bank) = reader.bank(sample) {
                *height = reader.with_channel(*height, bank, sample);
            }
            let share = reader.share(sample);
            if share < 1.0 {
                *height = lerp(reader.query.land[sample.index], *height, share);
            }
        });
    }

    pub(super) fn deposits(&self, sample: &Sample) -> f32 {
        self.share(sample) * sample.spot.linear(&self.tile.deposits)
    }

    /// The tiles' ground, with some of the land's own detail between their cells.
    fn smooth_heights(&mut self, out: &mut [f32]) -> Hillsides {
        let zeros = || vec![0.0; out.len()];
        let mut hillsides = Hillsides {
            slopes: [zeros(), zeros()],
            convexity: zeros(),
            roughness: zeros(),
        };
        let sea = self.rivers.settings.sea();
        let per_metre = 1.0 / self.spacing;

        self.each(|reader, sample| {
            let smooth = reader.smooth(&sample.spot);
            let land = reader.query.land[sample.index];
            let slope = [smooth.rise[0] * per_metre, smooth.rise[1] * per_metre];
            let steepness = length(slope);
            let weakness = most(1.0 - reader.exposure(sample), 0.0);

            // The detail is all kept where nothing has changed, as under the sea. It is not kept on
            // sediment, nor where it would breach a lake's rim.
            let dryness = smoothstep(
                0.0,
                0.5,
                sample.spot.linear(&reader.tile.shore_distance) * per_metre,
            );
            let bare = smoothstep(BARE_SLOPES[0], BARE_SLOPES[1], steepness) * dryness;
            let is_changed = most(smoothstep(0.0, 0.5, smooth.change.abs()), 1.0 - dryness);
            let dropped = is_changed * (1.0 - bare * lerp(KEPT_DETAIL, 1.0, weakness));
            let height = land + smooth.change - dropped * (land - smooth.land);

            let index = sample.index;
            out[index] = if land <= sea && reader.is_open_sea(&sample.spot) {
                least(height, sea)
            } else {
                height
            };

            let above_sea = smoothstep(0.0, 0.3, least(height - sea, reader.spacing) * per_metre);
            hillsides.roughness[index] =
                least(steepness, 1.0) * bare * above_sea * (1.0 - weakness);
            hillsides.slopes[0][index] = slope[0];
            hillsides.slopes[1][index] = slope[1];
            hillsides.convexity[index] =
                (CONVEXITY_GAIN * smooth.bulge * per_metre).clamp(-1.0, 1.0);
        });
        hillsides
    }

    /// Whether all four cells round a place are sea. A cubic would overshoot into islets there.
    fn is_open_sea(&self, spot: &Spot) -> bool {
        let bodies = &self.tile.relief.bodies;
        let [first, others @ ..] = spot.corners(&bodies.numbers);
        others == [first; 3]
            && bodies
                .numbered(first)
                .is_some_and(|body| body.outlet == Outlet::Sea)
    }

    /// The ground of the tile that owns a place, faded into its neighbours' near their borders.
    #[inline(always)]
    fn smooth(&mut self, spot: &Spot) -> Smooth {
        let weights = [Weights::new(spot.part[0]), Weights::new(spot.part[1])];
        if self.core.grown(-FADE).contains(spot.cell) {
            Smooth::new(&self.tile, spot, &weights)
        } else {
            self.faded(spot, &weights)
        }
    }

    #[inline(never)]
    fn faded(&mut self, spot: &Spot, weights: &[Weights; 2]) -> Smooth {
        let first = TileKey::owning(self.level, spot.cell.map(|x| x - FADE));
        let last = TileKey::owning(self.level, spot.cell.map(|x| x + FADE));
        let share = |axis: usize| {
            let beyond = (spot.cell[axis] - last.core().first[axis]) as f32 + spot.part[axis];
            smoothstep(-FADE as f32, FADE as f32, beyond)
        };

        let mut row = |south: i64| {
            let mut at = |east: i64| {
                Smooth::new(
                    self.fetch(TileKey {
                        index: [east, south],
                        ..first
                    }),
                    spot,
                    weights,
                )
            };
            let west = at(first.index[0]);
            if first.index[0] == last.index[0] {
                west
            } else {
                west.toward(at(last.index[0]), share(0))
            }
        };
        let north = row(first.index[1]);
        if first.index[1] == last.index[1] {
            north
        } else {
            north.toward(row(last.index[1]), share(1))
        }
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

    /// The ground with a stream's bed cut into it, and its banks raised to hold it.
    fn with_channel(&self, ground: f32, bank: Bank, sample: &Sample) -> f32 {
        /// The slope of a bank at the water's edge.
        const BANK_SLOPE: f32 = 0.25;
        /// How high a bank stands on level ground, in metres.
        const BANK_HEIGHT: f32 = 0.25;

        let section = bank.section;
        let shaped = if bank.outside < 0.0 {
            let out = 1.0 + bank.outside / section.half_width;
            section.surface - depth(section.half_width) * (1.0 - out * out)
        } else {
            let reach = REACH * self.spacing;
            let lip = section.surface + least(BANK_SLOPE * bank.outside, BANK_HEIGHT);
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
