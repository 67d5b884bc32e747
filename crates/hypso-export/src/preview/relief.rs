//! Light on the ground and the water: a warm sun in the north-west, as on maps, and a cool sky.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

use hypso_terrain::Window;
use rayon::prelude::*;

use super::Drawing;
use super::canvas::{Color, mix, to_bytes};
use super::ground::Ground;

/// The sine and cosine of the sun's elevation, which is 34 degrees.
const SUN_SINE: f32 = 0.559;
const SUN_COSINE: f32 = 0.829;
/// On level ground they sum to a little over 1, so that a map is bright.
const SUNLIGHT: Color = [1.08, 1.02, 0.88];
const SKYLIGHT: Color = [0.51, 0.54, 0.63];
/// The share of the sunlight that a cast shadow takes. All of it would hide the slopes there.
const SHADOW_STRENGTH: f32 = 0.45;
/// How far under a shadow's edge it is full, in spacings.
const SHADOW_SOFTNESS: f32 = 6.0;

/// Gentle land is drawn steeper, toward this root mean square of its slopes, and by this at most.
const WANTED_SLOPE: f32 = 0.36;
const MOST_EXAGGERATION: f32 = 5.0;

/// The colour of shallow water is the deep one's, moved this far toward a clear blue.
const CLEAR_WATER: Color = [112.0, 184.0, 224.0];
const SHALLOWS_CLEARNESS: f32 = 0.7;
/// In metres: water this deep is halfway to its deep colour.
const SHALLOWS_DEPTH: f32 = 9.0;
/// The share of the bed that shows through the shallowest water.
const BED_SHOWING: f32 = 0.1;

/// How much sun and sky each sample gets.
pub(super) struct Lighting {
    size: [usize; 2],
    exaggeration: f32,
    /// 0 in full shadow, and 1 outside any.
    unshadowed: Vec<f32>,
    /// The sunlight on each slope, where level ground gets [`SUN_SINE`].
    sun: Vec<f32>,
}

impl Lighting {
    pub(super) fn new(ground: &[Ground], window: &Window) -> Self {
        let exaggeration = exaggeration(ground);
        let facing_sun = |ground: &Ground| {
            let [east, south] = ground.gradient.map(|rise| rise * exaggeration);
            let toward = SUN_SINE + SUN_COSINE * FRAC_1_SQRT_2 * (east + south);
            toward.max(0.0) * upness([east, south])
        };

        Self {
            size: window.size(),
            exaggeration,
            unshadowed: unshadowed(ground, window, exaggeration),
            sun: ground.par_iter().map(facing_sun).collect(),
        }
    }

    /// The light on a thing that stands at a sample, where level ground in the sun has about 1.
    pub(super) fn at(&self, sample: usize) -> Color {
        self.light(sample, 1.0)
    }

    pub(super) fn paint(&self, ground: &[Ground], deep_water: [u8; 3]) -> Drawing {
        let deep = deep_water.map(f32::from);
        let shallow = mix(deep, CLEAR_WATER, SHALLOWS_CLEARNESS);

        let pixel = |(sample, ground): (usize, &Ground)| {
            let open_sky = upness(ground.gradient.map(|rise| rise * self.exaggeration));
            let light = self.light(sample, 0.5 + 0.5 * open_sky);
            let lit = [0, 1, 2].map(|part| f32::from(ground.color[part]) * light[part]);
            if ground.depth <= 0.0 {
                return to_bytes(lit.map(without_glare));
            }

            let shallowness = 1.0 / (1.0 + ground.depth / SHALLOWS_DEPTH);
            let water = mix(deep, shallow, shallowness);
            to_bytes(mix(water, lit, BED_SHOWING * shallowness))
        };

        Drawing {
            size: self.size,
            pixels: ground.par_iter().enumerate().map(pixel).collect(),
        }
    }

    fn light(&self, sample: usize, sky: f32) -> Color {
        let sun = self.sun[sample] * (1.0 - SHADOW_STRENGTH * (1.0 - self.unshadowed[sample]));
        [0, 1, 2].map(|part| SUNLIGHT[part] * sun + SKYLIGHT[part] * sky)
    }
}

/// The upward part of the unit normal.
fn upness([east, south]: [f32; 2]) -> f32 {
    1.0 / (1.0 + east * east + south * south).sqrt()
}

/// Bends the brightest values under white, so that sunlit snow keeps its shapes.
fn without_glare(value: f32) -> f32 {
    const KNEE: f32 = 200.0;
    const ROOM: f32 = 70.0;

    let over = (value - KNEE).max(0.0);
    value.min(KNEE) + over / (1.0 + over / ROOM)
}

fn exaggeration(ground: &[Ground]) -> f32 {
    let mut sum = 0.0;
    let mut count = 0.0;
    for Ground { gradient, .. } in ground.iter().filter(|ground| ground.depth <= 0.0) {
        // One cliff must not count for a whole plain.
        sum += f64::from(gradient[0] * gradient[0] + gradient[1] * gradient[1]).min(1.0);
        count += 1.0;
    }

    if sum == 0.0 {
        return 1.0;
    }
    (WANTED_SLOPE / (sum / count).sqrt() as f32).clamp(1.0, MOST_EXAGGERATION)
}

/// The sun shines along the samples' diagonals, so one sweep carries each shadow's edge down them.
fn unshadowed(ground: &[Ground], window: &Window, exaggeration: f32) -> Vec<f32> {
    let [columns, _] = window.size();
    let spacing = window.spacing() as f32 / exaggeration;
    let fall = SQRT_2 * spacing * SUN_SINE / SUN_COSINE;

    let mut edges = vec![f32::MIN; columns];
    let mut shares = Vec::with_capacity(ground.len());
    for row in ground.chunks(columns) {
        edges.rotate_right(1);
        edges[0] = f32::MIN;

        for (edge, ground) in edges.iter_mut().zip(row) {
            let surface = ground.height + ground.depth.max(0.0);
            *edge = surface.max(*edge - fall);
            shares.push(1.0 - ((*edge - surface) / (SHADOW_SOFTNESS * spacing)).min(1.0));
        }
    }
    shares
}
