//! Gullies at scattered points.

use fearless_simd::prelude::*;

use super::cut::Cut;
use super::stripes::Blend;
use super::{Ground, Gullies, NEEDS, PERSISTENCE};
use crate::cells::{AxisPosition, BLOCK, Coordinates, locate_block, vectors_in_block};
use crate::simd::{lanes, store_some, vectorized};

impl Gullies {
    pub(super) fn carve_points<S: Simd>(
        &self,
        simd: S,
        coordinates: [&[f64]; 2],
        ground: Ground<'_>,
        out: &mut [f32],
    ) {
        let vectors = vectors_in_block::<S>(out.len());
        let mut positions = vec![AxisPosition::zero(simd); 2 * vectors];
        let mut cuts = vec![Cut::zero(simd); vectors];
        let mut axes = [Coordinates::new(), Coordinates::new()];

        for (block, out) in out.chunks_mut(BLOCK).enumerate() {
            let start = block * BLOCK;
            let end = start + out.len();
            for axis in 0..2 {
                axes[axis].load(simd, &coordinates[axis][start..end]);
            }

            let [east, south] = ground.gradient;
            let vectors = cuts.iter_mut().zip((start..end).step_by(lanes::<S>()));
            vectorized!(simd, {
                for (cut, first) in vectors {
                    let gradient = [&east[first..], &south[first..]];
                    *cut = Cut::begin(simd, gradient, &ground.convexity[first..]);
                }
            });

            let positions = &mut positions[..2 * vectors_in_block::<S>(out.len())];
            let mut depth = self.depth;
            for planes in &self.octaves {
                let located = locate_block(simd, planes, NEEDS, &axes, positions);
                let vectors = cuts.iter_mut().zip(located.iter());
                vectorized!(simd, {
                    for (cut, at) in vectors {
                        cut.aim(simd);
                        let mut blend = Blend::new(simd, cut.across());
                        blend.add_all(at[0], at[1]);
                        cut.shape(blend.finish(simd), depth, self.rounding);
                    }
                });
                depth *= PERSISTENCE;
            }

            for (cut, out) in cuts.iter().zip(out.chunks_mut(lanes::<S>())) {
                store_some::<S>(cut.height, out);
            }
        }
    }
}
