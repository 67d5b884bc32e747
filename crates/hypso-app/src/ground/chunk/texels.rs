//! What a chunk's textures say of each place, at one of its two details.

use bevy::prelude::*;
use hypso_config::schema::{Look, Sky};
use hypso_terrain::Terrain;

use super::looks::{Looks, Shares, Textured, rise};
use super::samples::Samples;
use super::surroundings::Surroundings;

/// The share of the sky's light that reaches flat ground, which leaves room for ridges to get more.
const FLAT_OPENNESS: f32 = 0.7;
/// How much less the deepest hollow gets.
const HOLLOW_SHADE: f32 = 0.5;
/// How deep a hollow it makes that the land rises round a place at 45°.
const VALLEY_WEIGHT: f32 = 4.0;

/// In metres. Between these widths of a texel, the forest's floor turns into its canopy.
const CANOPY_SPACINGS: [f32; 2] = [0.5, 4.0];
/// Crowns shade one another, so a canopy is darker than their leaves.
const CANOPY_BRIGHTNESS: f32 = 0.92;
/// Dead leaves and needles, as sRGB, and the most of a forest's floor that they cover.
const LITTER: Vec3 = vec3(100.0, 90.0, 60.0);
const LITTER_SHARE: f32 = 0.55;
/// The share of the sky that the thickest forest hides from its floor.
const FOREST_SHADE: f32 = 0.08;

/// Keeps the ramp's colour known where steep ground covers it all.
const LEAST_RAMP_WEIGHT: f32 = 0.02;
/// A stream that is one texel wide still covers most of a coarse texel.
const WETNESS_GAIN: f32 = 1.6;

/// Metres a metre. This and the next keep values within the range of an f16.
const STEEPEST: f32 = 100.0;
/// In metres.
const DEEPEST: f32 = 3e4;

/// What decides the turf at one place.
pub(super) struct Underfoot {
    pub shares: Shares,
    /// The weights of the materials that have textures, and of steep ground.
    pub textured: f32,
    pub steepness: f32,
    /// Metres a metre.
    pub slope: f32,
    /// The share of it that trees hide.
    pub forest: f32,
    /// Of water, in metres. It is negative above a shore.
    pub depth: f32,
    /// Of the water's surface, in metres a metre.
    pub fall: f32,
    /// Whether anything could grow on bare ground.
    pub has_air: bool,
}

/// Columns and rows count from the chunk's corner.
pub(super) struct Texels<'a> {
    pub samples: &'a Samples,
    surroundings: Surroundings,
    looks: &'a Looks,
    /// The materials' weights and their colour, under the steep ground.
    weights: Vec<Vec<f32>>,
    colors: Vec<[u8; 3]>,
    /// 0 where the forest's floor is drawn, and 1 where its canopy is.
    farness: f32,
    has_air: bool,
}

impl<'a> Texels<'a> {
    pub(super) fn new(
        terrain: &Terrain,
        looks: &'a Looks,
        samples: &'a Samples,
        surroundings: Surroundings,
    ) -> Self {
        let surface = &samples.surface;
        let mut weights = surface.weights.clone();

        let is_steep = |&steep: &usize| weights[steep].iter().any(|&weight| weight > 0.0);
        let colors = match looks.steep.filter(is_steep) {
            Some(steep) => {
                remove_material(&mut weights, steep);
                terrain.colors(&surface.heights, &weights)
            }
            None => surface.colors.clone(),
        };

        Self {
            samples,
            surroundings,
            looks,
            weights,
            colors,
            farness: rise(CANOPY_SPACINGS.map(f32::log2), samples.spacing.log2()),
            has_air: terrain.config().terrain().colors.sky != Sky::Space,
        }
    }

    /// The colour, and how open to the sky the ground is.
    #[inline]
    pub(super) fn color(&self, column: usize, row: usize) -> [u8; 4] {
        let at = self.samples.index(column, row);
        let [east, south] = &self.samples.surface.gradients;
        let down = self.samples.stride();

        // On a cliff a slight bend is a great change of gradient, which would draw dark streaks.
        let bend = east[at + 1] - east[at - 1] + south[at + down] - south[at - down];
        let curvature = bend / (1.0 + 0.4 * (east[at] * east[at] + south[at] * south[at]));
        let enclosure = self.surroundings.enclosure[self.unbordered(column, row)];
        let hollowness = curvature + VALLEY_WEIGHT * enclosure;
        let openness = FLAT_OPENNESS - HOLLOW_SHADE * hollowness / (1.0 + hollowness.abs());

        let forest = self.forest(column, row);
        let floor = forest.w * (1.0 - self.farness);
        let color = Vec3::from(self.colors[at].map(f32::from))
            .lerp(LITTER, LITTER_SHARE * floor)
            .lerp(CANOPY_BRIGHTNESS * forest.xyz(), forest.w * self.farness);

        let openness = 255.0 * openness * (1.0 - FOREST_SHADE * floor);
        (color.extend(openness) + 0.5)
            .to_array()
            .map(|part| part as u8)
    }

    /// The gradient east and south, the depth of water, and the weight of steep ground or else the
    /// inspected field.
    #[inline]
    pub(super) fn shape(&self, column: usize, row: usize) -> [f32; 4] {
        let at = self.samples.index(column, row);
        let [east, south] = &self.samples.surface.gradients;

        let last = match &self.samples.inspected {
            Some(values) => values[at].clamp(-1.0, 1.0),
            None => self.steepness(at) * (1.0 - self.forest(column, row).w * self.farness),
        };
        [
            east[at].clamp(-STEEPEST, STEEPEST),
            south[at].clamp(-STEEPEST, STEEPEST),
            self.samples.water_depths[at].clamp(-DEEPEST, DEEPEST),
            last,
        ]
    }

    /// The shares of rock, scree, sand and snow; then of road, soil, canopy and water. What they
    /// leave is grass.
    pub(super) fn covers(&self, column: usize, row: usize) -> [[u8; 4]; 2] {
        let shares = self.shares(column, row);
        let [rock, scree, sand, snow, road, soil] = [
            Look::Rock,
            Look::Scree,
            Look::Sand,
            Look::Snow,
            Look::Road,
            Look::Soil,
        ]
        .map(|look| shares[look as usize]);

        let canopy = self.forest(column, row).w * self.farness;
        let wetness = self.wetness(self.samples.index(column, row));
        [[rock, scree, sand, snow], [road, soil, canopy, wetness]].map(|four| four.map(byte))
    }

    /// The weights of up to four materials that have textures.
    pub(super) fn textured(&self, column: usize, row: usize, materials: &[Textured]) -> [u8; 4] {
        let at = self.samples.index(column, row);
        let uncovered = 1.0 - self.forest(column, row).w * self.farness;
        let weight = |it: &Textured| self.samples.surface.weights[it.material][at] * uncovered;
        [0, 1, 2, 3].map(|slot| byte(materials.get(slot).map_or(0.0, weight)))
    }

    pub(super) fn underfoot(&self, column: usize, row: usize) -> Underfoot {
        let at = self.samples.index(column, row);
        let textured = self.looks.textured.iter();

        Underfoot {
            shares: self.shares(column, row),
            textured: textured.map(|it| self.weights[it.material][at]).sum(),
            steepness: self.steepness(at),
            slope: self.slope(at),
            forest: self.forest(column, row).w,
            depth: self.samples.water_depths[at],
            fall: self.fall(at),
            has_air: self.has_air,
        }
    }

    /// 0 on land.
    fn fall(&self, at: usize) -> f32 {
        let depths = &self.samples.water_depths;
        let level = |at: usize| self.samples.surface.heights[at] + depths[at];
        let round = [at + 1, at + self.samples.stride()];
        if depths[at] <= 0.0 || round.iter().any(|&at| depths[at] <= 0.0) {
            return 0.0;
        }
        (Vec2::from(round.map(level)) - level(at)).length() / self.samples.spacing
    }

    fn slope(&self, at: usize) -> f32 {
        let [east, south] = &self.samples.surface.gradients;
        vec2(east[at], south[at]).length()
    }

    fn shares(&self, column: usize, row: usize) -> Shares {
        let at = self.samples.index(column, row);
        let slope = self.slope(at);
        let mut shares = self.looks.shares(&self.weights, at, self.colors[at], slope);

        let littered = shares[Look::Grass as usize] * LITTER_SHARE * self.forest(column, row).w;
        shares[Look::Grass as usize] -= littered;
        shares[Look::Soil as usize] += littered;
        shares
    }

    /// The share of the water round a texel, for where a pixel spans many.
    fn wetness(&self, at: usize) -> f32 {
        let is_wet = |at: usize| f32::from(self.samples.water_depths[at] > 0.0);
        let row = |at: usize| is_wet(at - 1) + 2.0 * is_wet(at) + is_wet(at + 1);

        let down = self.samples.stride();
        WETNESS_GAIN * (row(at - down) + 2.0 * row(at) + row(at + down)) / 16.0
    }

    #[inline]
    fn steepness(&self, at: usize) -> f32 {
        let weights = &self.samples.surface.weights;
        self.looks.steep.map_or(0.0, |steep| weights[steep][at])
    }

    #[inline]
    fn forest(&self, column: usize, row: usize) -> Vec4 {
        let forest = self.surroundings.forest.get(self.unbordered(column, row));
        forest.copied().unwrap_or_default()
    }

    #[inline]
    fn unbordered(&self, column: usize, row: usize) -> usize {
        row * (self.samples.cells + 1) + column
    }
}

/// Shares a material's weight out among the rest.
fn remove_material(weights: &mut [Vec<f32>], material: usize) {
    let removed = weights[material].clone();
    weights[material].fill(0.0);
    for (ramp, removed) in weights[0].iter_mut().zip(&removed) {
        *ramp += LEAST_RAMP_WEIGHT * removed;
    }

    for weights in weights {
        for (weight, removed) in weights.iter_mut().zip(&removed) {
            *weight /= 1.0 - (1.0 - LEAST_RAMP_WEIGHT) * removed;
        }
    }
}

fn byte(share: f32) -> u8 {
    (255.0 * share + 0.5) as u8
}
