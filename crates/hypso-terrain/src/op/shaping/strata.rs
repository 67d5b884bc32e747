//! Tilted beds of soft and hard rock.
//!
//! They come in *pairs*, a soft bed under a hard one. A place's *level* is its height above the
//! tilted plane through the origin, counted in pairs.

use hypso_noise::derive_seed;

use super::share_of;
use crate::math::bounded;
use crate::math::curves::smoothstep;
use crate::op::{Exact, Inputs};

pub(super) const COST: f64 = 6.0;

/// With the full variety: how far a pair's base strays, in pairs, how far the hard bed's share of
/// its pair strays from a half, and how far each bed's hardness strays toward the other kind's.
const BASE_STRAY: f64 = 0.35;
const SHARE_STRAY: f64 = 0.3;
const HARDNESS_STRAY: f64 = 0.55;
/// One bed's hardness passes into the next one's within this many pairs of their border.
const BLENDING: f64 = 0.025;
/// At the full sharpness, the share of its run that the hardest bed's cliff loses.
const MOST_STEEPENING: f64 = 0.92;
/// Beds fade away as the least detail grows from this many pairs to three times that.
const FADING_PAIRS: f64 = 1.5;

/// What each of a pair's random numbers decides.
const FOR_BASE: u64 = 0;
const FOR_SHARE: u64 = 1;
const FOR_SOFT: u64 = 2;
const FOR_HARD: u64 = 3;

/// Its inputs are positions, the height so far, and how far the beds are folded up, in metres.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct StrataOp {
    pub seed: u64,
    /// Of a pair on average, straight down, in metres.
    pub thickness: Exact<f64>,
    /// How far the beds fall in a metre to the east, and to the south.
    pub fall: Exact<[f64; 2]>,
    pub variety: Exact<f64>,
    pub purpose: StrataUse,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum StrataUse {
    /// From 0 to 1.
    Hardness,
    /// The height, with a cliff in each hard bed and a ledge on it.
    Ledges { sharpness: Exact<f64> },
}

/// Its first three are levels.
#[derive(Clone, Copy, Default)]
struct Pair {
    base: f64,
    border: f64,
    top: f64,
    /// Of the hard bed below it, of its own two, and of the soft bed above it.
    hardnesses: [f64; 4],
}

impl StrataOp {
    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let heights = inputs.values(1);
        let folds = inputs.values(2);
        let Exact(thickness) = self.thickness;
        let Exact(fall) = self.fall;

        let fading = FADING_PAIRS * thickness;
        let contrast = f64::from(smoothstep(3.0 * fading, fading)(
            inputs.context.unseen() as f32
        ));

        let mut pair = Pair::default();
        inputs.positions(0).for_each(|i, x, z| {
            let height = f64::from(heights[i]);
            let level = (height - f64::from(folds[i]) + fall[0] * x + fall[1] * z) / thickness;
            // Beyond this, an f64 no longer tells the beds of a pair apart.
            let level = level.clamp(-1e14, 1e14);
            if !(pair.base..pair.top).contains(&level) {
                pair = self.pair_at(level);
            }

            let value = match self.purpose {
                StrataUse::Hardness => 0.5 + (pair.hardness(level) - 0.5) * contrast,
                StrataUse::Ledges { sharpness } => {
                    height + pair.lift(level, sharpness.0) * thickness * contrast
                }
            };
            out[i] = bounded(value as f32);
        });
    }

    /// From 0 up to the variety.
    fn random(&self, pair: i64, purpose: u64) -> f64 {
        self.variety.0 * share_of(derive_seed(derive_seed(self.seed, pair as u64), purpose))
    }

    fn pair_at(&self, level: f64) -> Pair {
        let either_way = |pair, purpose| 2.0 * self.random(pair, purpose) - self.variety.0;
        let base = |pair: i64| pair as f64 + BASE_STRAY * either_way(pair, FOR_BASE);
        let soft = |pair| HARDNESS_STRAY * self.random(pair, FOR_SOFT) / 2.0;
        let hard = |pair| 1.0 - HARDNESS_STRAY * self.random(pair, FOR_HARD);

        let nearest = level.round() as i64;
        let index = nearest - i64::from(level < base(nearest));
        let [base, top] = [index, index + 1].map(base);
        Pair {
            base,
            border: base + (top - base) * (0.5 + SHARE_STRAY * either_way(index, FOR_SHARE)),
            top,
            hardnesses: [hard(index - 1), soft(index), hard(index), soft(index + 1)],
        }
    }
}

impl Pair {
    fn hardness(&self, level: f64) -> f64 {
        let step = smoothstep(-BLENDING, BLENDING);
        let borders = [self.base, self.border, self.top];

        let mut hardness = self.hardnesses[0];
        for (border, above) in borders.iter().zip(&self.hardnesses[1..]) {
            hardness += (above - hardness) * f64::from(step((level - border) as f32));
        }
        hardness
    }

    /// How far a level moves. The ground that ends up in the hard bed comes from a narrower band of
    /// levels, so it is steeper, and the cliffs lie where the field says that the rock is hard.
    fn lift(&self, level: f64, sharpness: f64) -> f64 {
        let soft = self.border - self.base;
        let hard = self.top - self.border;
        let cliff_run = hard * (1.0 - MOST_STEEPENING * sharpness * self.hardnesses[2]);
        let apron_run = soft + hard - cliff_run;

        // The apron is level on the ledge below it, and steepens toward the cliff's foot.
        let at_ledge = (1.0 - sharpness) * (1.0 - sharpness);
        let at_foot = soft / apron_run * (1.0 + sharpness);

        let above_base = level - self.base;
        let new_above_base = if above_base < apron_run {
            hermite(above_base, [apron_run, soft], [at_ledge, at_foot])
        } else {
            soft + hermite(
                above_base - apron_run,
                [cliff_run, hard],
                [at_foot, at_ledge],
            )
        };
        new_above_base - above_base
    }
}

/// The cubic from (0, 0) to (run, rise) that has these slopes at its ends.
fn hermite(x: f64, [run, rise]: [f64; 2], [first, last]: [f64; 2]) -> f64 {
    let t = x / run;
    let rest = 1.0 - t;
    rise * t * t * (3.0 - 2.0 * t) + run * t * rest * (first * rest - last * t)
}
