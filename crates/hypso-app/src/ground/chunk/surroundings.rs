//! What stands on and round a chunk's ground: forests, and the hills that hide its sky.

use bevy::prelude::*;
use hypso_terrain::{Sampler, Terrain};

use super::lattice::Lattice;
use super::samples::Samples;
use crate::ground::art::Art;
use crate::ground::quadtree::ChunkKey;

/// They are sampled no more finely than at every so many texels. With more, far hedges are blots.
const FOREST_TEXELS: f64 = 2.0;
const VALLEY_TEXELS: f64 = 4.0;
/// In metres: the finest lattice for forests.
const FOREST_SPACING: f64 = 4.0;
/// In metres. Ground is a valley if it lies below its surroundings at these scales.
const VALLEY_SCALES: [f64; 2] = [64.0, 512.0];

/// In metres. Lower objects make no forest.
const LEAST_TREE_HEIGHT: f32 = 4.0;
/// The share of its bounds that a crown fills.
const CROWN_FILL: f32 = 0.55;
/// A forest is mostly seen from the side, where it hides this many times more ground.
const SIDEWAYS_COVER: f32 = 3.0;

/// One kind of tree, as it looks from afar.
pub(super) struct Crown {
    scatter: usize,
    /// As sRGB, out of 255.
    color: Vec3,
    /// How many crowns deep the ground is hidden, where the density is 1.
    layers: f32,
}

impl Crown {
    pub(super) fn all_of(terrain: &Terrain, art: &Art) -> Vec<Self> {
        let mut crowns = Vec::new();
        for (index, (scatter, model)) in terrain.scatters().iter().zip(&art.models).enumerate() {
            let scale = scatter.scale[0].midpoint(scatter.scale[1]);
            if 2.0 * model.bounds.half_height * scale < LEAST_TREE_HEIGHT {
                continue;
            }

            let area = CROWN_FILL * (model.bounds.size() * scale).powi(2);
            crowns.push(Self {
                scatter: index,
                color: Vec3::from(model.mean_color.map(f32::from)),
                layers: SIDEWAYS_COVER * area * scatter.per_square_metre() as f32,
            });
        }
        crowns
    }
}

/// Each has a value for each texel, with no border.
pub(super) struct Surroundings {
    /// How steeply the land rises round it, in metres a metre. It is negative on a ridge.
    pub enclosure: Vec<f32>,
    /// The colour of the trees, and the share of the ground that they hide. Empty if there are none.
    pub forest: Vec<Vec4>,
}

impl Surroundings {
    /// `sampler` has just given the samples, and is left at another detail.
    pub(super) fn sample(
        sampler: &mut Sampler,
        key: ChunkKey,
        samples: &Samples,
        crowns: &[Crown],
    ) -> Self {
        Self {
            forest: forest(sampler, key, samples, crowns),
            enclosure: enclosure(sampler, key, samples),
        }
    }
}

fn forest(sampler: &mut Sampler, key: ChunkKey, samples: &Samples, crowns: &[Crown]) -> Vec<Vec4> {
    if crowns.is_empty() {
        return Vec::new();
    }
    let spacing = FOREST_SPACING.max(FOREST_TEXELS * f64::from(samples.spacing));
    let lattice = Lattice::under(key, spacing);
    let densities = sampler.densities(&lattice.window);

    let mut sums = vec![Vec4::ZERO; densities[0].len()];
    for crown in crowns {
        for (sum, density) in sums.iter_mut().zip(&densities[crown.scatter]) {
            *sum += crown.color.extend(1.0) * crown.layers * density;
        }
    }
    if sums.iter().all(|sum| sum.w <= 0.0) {
        return Vec::new();
    }

    // The cover is spread, and not the crowns: the thin edge of many layers would widen each wood.
    let covered: Vec<_> = sums.into_iter().map(covering).collect();
    let [red, green, blue, cover] = [0, 1, 2, 3].map(|channel| {
        let values: Vec<_> = covered.iter().map(|point| point[channel]).collect();
        lattice.spread(&values, samples.cells)
    });
    let texel = |at: usize| {
        let color = vec3(red[at], green[at], blue[at]) / cover[at].max(f32::MIN_POSITIVE);
        color.extend(cover[at])
    };
    (0..cover.len()).map(texel).collect()
}

/// Turns the sum of some layers of crowns into the same colour, weighted by the share that they hide.
fn covering(sum: Vec4) -> Vec4 {
    // Near 1 - exp(-layers), which is what crowns placed by chance would hide.
    sum * (1.0 + 0.7 * sum.w) / (1.0 + sum.w + 0.7 * sum.w * sum.w)
}

fn enclosure(sampler: &mut Sampler, key: ChunkKey, samples: &Samples) -> Vec<f32> {
    let side = samples.cells + 1;
    let mut enclosure = vec![0.0; side * side];

    let finest = VALLEY_TEXELS * f64::from(samples.spacing);
    for scale in VALLEY_SCALES.into_iter().filter(|&scale| scale >= finest) {
        sampler.drop_detail_below(scale);
        let lattice = Lattice::under(key, scale);
        let [columns, rows] = lattice.window.size();
        let mut heights = vec![0.0; columns * rows];
        sampler.heights(&lattice.window, &mut heights);

        let around = lattice.spread(&heights, samples.cells);
        for (at, (enclosure, around)) in enclosure.iter_mut().zip(around).enumerate() {
            *enclosure += (around - samples.height(at % side, at / side)) / scale as f32;
        }
    }
    enclosure
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crowns_keep_their_colour_and_hide_about_what_chance_would_have_them() {
        let color = vec3(40.0, 90.0, 30.0);
        for layers in [0.0, 0.1, 0.5, 1.0, 3.0, 20.0] {
            let covered = covering(layers * color.extend(1.0));

            assert!((covered.w - (1.0 - f32::exp(-layers))).abs() < 0.06);
            assert!(covered.xyz().abs_diff_eq(covered.w * color, 1e-3));
        }
    }
}
