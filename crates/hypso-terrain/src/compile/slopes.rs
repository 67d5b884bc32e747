//! The slope of the terrain so far.
//!
//! It comes from three *probes*: the same layers evaluated at the corners of a small triangle,
//! without the detail that is finer than it. Within a probe, a layer that reads a slope is given
//! the one at the triangle's middle. That is first-order, and it keeps the cost linear: each size
//! of triangle costs three more passes, however many layers read it.

use super::compiler::{Compiler, Compiling, Probe, Scope};
use crate::graph::Id;
use crate::op::{Exact, Formula, Op, SurfacePart};

/// The height of a triangle whose sides are 1.
const ALTITUDE: f64 = 0.866_025_403_784_438_6;
/// North, south-west, south-east, and the middle; then a wider hexagon round that.
const CORNERS: [[f64; 2]; 10] = [
    [0.0, -ALTITUDE * 2.0 / 3.0],
    [-0.5, ALTITUDE / 3.0],
    [0.5, ALTITUDE / 3.0],
    [0.0, 0.0],
    [-HEXAGON, 0.0],
    [HEXAGON, 0.0],
    [-0.5 * HEXAGON, -ALTITUDE * HEXAGON],
    [0.5 * HEXAGON, -ALTITUDE * HEXAGON],
    [-0.5 * HEXAGON, ALTITUDE * HEXAGON],
    [0.5 * HEXAGON, ALTITUDE * HEXAGON],
];
const MIDDLE: usize = 3;
/// The hexagon's radius, in sides. It keeps far more detail than a triangle of its size, since a
/// bend would show the grid of `Rivers` that have dropped theirs.
const HEXAGON: f64 = 8.0;
/// Scales a triangle's bulge so that the summits of ordinary hills come near 1.
const CONVEXITY_GAIN: f64 = 8.0;

/// The nearest power of two, so that there are few sizes.
fn side_for(length: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    f64::from_bits((length * std::f64::consts::SQRT_2).to_bits() & EXPONENT)
}

impl Compiler<'_> {
    /// The rise a metre to the east and to the south, measured over about `length`.
    pub(super) fn gradient(&mut self, scope: Scope, length: f64) -> Compiling<[Id; 2]> {
        let Some(layers) = scope.layers_done else {
            let parts = [SurfacePart::EastSlope, SurfacePart::SouthSlope];
            return Ok(parts.map(|part| self.graph.add(Op::Surface(part), &[])));
        };

        let side = side_for(length);
        let [north, west, east] = self.probe_corners(side, layers)?;

        let across = Formula::EastSlope {
            scale: Exact((1.0 / side) as f32),
        };
        let down = Formula::SouthSlope {
            scale: Exact((0.5 / (side * ALTITUDE)) as f32),
        };
        Ok([
            self.graph.formula(across, &[west, east]),
            self.graph.formula(down, &[north, west, east]),
        ])
    }

    /// A mask that goes from 0 to 1 between two slopes in degrees, measured over about `length`.
    pub(super) fn steepness(
        &mut self,
        from: f64,
        to: f64,
        length: f64,
        scope: Scope,
    ) -> Compiling<Id> {
        let gradient = self.gradient(scope, length)?;
        let mask = Formula::SlopeMask {
            from: Exact(from),
            to: Exact(to),
        };
        Ok(self.graph.formula(mask, &gradient))
    }

    /// How the ground bulges over about `length`: toward 1 on summits and ridges, and toward -1 in
    /// valleys.
    pub(super) fn convexity(&mut self, layers: usize, length: f64) -> Compiling<Id> {
        let side = side_for(length);
        let heights: [Id; 4] = self.probe_corners(side, layers)?;

        let scale = Exact((CONVEXITY_GAIN / side) as f32);
        Ok(self.graph.formula(Formula::Convexity { scale }, &heights))
    }

    /// The heights at a place and at six round it that span about `length`, and their distance.
    pub(super) fn hexagon(&mut self, scope: Scope, length: f64) -> Compiling<([Id; 7], f64)> {
        let distance = side_for(length) / 2.0;
        let heights =
            self.probe_corners_from(MIDDLE, distance / HEXAGON, self.steps_before(scope))?;
        Ok((heights, distance))
    }

    /// The terrain so far over the plain positions, without what is finer than `detail`.
    pub(super) fn smoothed(&mut self, scope: Scope, detail: f64) -> Compiling<Scope> {
        let layers = self.steps_before(scope);
        self.probe_corners_from::<1>(MIDDLE, detail, layers)?;

        let probe = Probe {
            side: Exact(detail),
            corner: MIDDLE,
        };
        Ok(self.probes[&probe][layers])
    }

    /// A material's scope as that of a last layer, which measures slopes with probes.
    pub(super) fn as_layer(&self, scope: Scope) -> Scope {
        Scope {
            layers_done: Some(self.steps_before(scope)),
            ..scope
        }
    }

    fn steps_before(&self, scope: Scope) -> usize {
        scope.layers_done.unwrap_or(self.steps.len())
    }

    /// The heights at the first `N` of [`CORNERS`], after so many layers.
    fn probe_corners<const N: usize>(&mut self, side: f64, layers: usize) -> Compiling<[Id; N]> {
        self.probe_corners_from(0, side, layers)
    }

    fn probe_corners_from<const N: usize>(
        &mut self,
        first: usize,
        side: f64,
        layers: usize,
    ) -> Compiling<[Id; N]> {
        // Whatever field asked, the layers are compiled from the top.
        let outer = std::mem::take(&mut self.nesting);

        let mut heights = [0; N];
        for (corner, height) in (first..).zip(&mut heights) {
            *height = self.probe(
                Probe {
                    side: Exact(side),
                    corner,
                },
                layers,
            )?;
        }

        self.nesting = outer;
        Ok(heights)
    }

    fn probe(&mut self, probe: Probe, layers: usize) -> Compiling<Id> {
        loop {
            let scopes = self.probes.entry(probe).or_default();
            if let Some(scope) = scopes.get(layers) {
                return Ok(scope.height);
            }

            let Exact(side) = probe.side;
            let next = match scopes.last().copied() {
                Some(scope) => self.next_layer(scope)?,
                None => self.level_ground(CORNERS[probe.corner].map(|x| x * side), side),
            };
            self.probes.entry(probe).or_default().push(next);
        }
    }
}
