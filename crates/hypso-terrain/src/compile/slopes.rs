//! The slope of the terrain so far.
//!
//! It comes from three *probes*: the same layers evaluated at the corners of a small triangle, without the detail
//! that is finer than it. Within a probe, a layer that reads a slope is given the one at the triangle's middle. That
//! is first-order, and it keeps the cost linear: each size of triangle costs three more passes, however many layers
//! read it.

use std::collections::HashMap;

use super::{Compiler, Compiling, Scope};
use crate::curve::slope_mask;
use crate::graph::{Given, Id};

/// The height of a triangle whose sides are 1.
const ALTITUDE: f64 = 0.866_025_403_784_438_6;
/// North, south-west, south-east, and the middle.
const CORNERS: [[f64; 2]; 4] = [
    [0.0, -ALTITUDE * 2.0 / 3.0],
    [-0.5, ALTITUDE / 3.0],
    [0.5, ALTITUDE / 3.0],
    [0.0, 0.0],
];

/// For each size of triangle and each of its corners, the terrain after every layer so far.
pub(super) type Probes = HashMap<(u64, usize), Vec<Scope>>;

/// The nearest power of two, so that there are few sizes.
fn side_for(length: f64) -> f64 {
    const EXPONENT: u64 = 0x7ff << 52;
    f64::from_bits((length * std::f64::consts::SQRT_2).to_bits() & EXPONENT)
}

impl Compiler<'_> {
    /// The rise a metre to the east and to the south, measured over about `length`.
    pub(super) fn gradient(&mut self, scope: Scope, length: f64) -> Compiling<[Id; 2]> {
        let Some(layers) = scope.layers_done else {
            return Ok([1, 2].map(|part| self.graph.given(Given::Surface(part))));
        };
        let side = side_for(length);
        let [north, west, east] = [
            self.probe(side, 0, layers)?,
            self.probe(side, 1, layers)?,
            self.probe(side, 2, layers)?,
        ];
        let (across, down) = ((1.0 / side) as f32, (0.5 / (side * ALTITUDE)) as f32);
        Ok([
            self.graph
                .map(("east", side), [west, east], move |[west, east]| {
                    (east - west) * across
                }),
            self.graph
                .map(("south", side), [north, west, east], move |[n, w, e]| {
                    ((w - n) + (e - n)) * down
                }),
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
        Ok(self
            .graph
            .map(("slope", from, to), gradient, slope_mask(from, to)))
    }

    /// How the ground bulges over about `length`: toward 1 on summits and ridges, and toward -1 in valleys.
    pub(super) fn convexity(&mut self, layers: usize, length: f64) -> Compiling<Id> {
        let side = side_for(length);
        let mut probes = [0; 4];
        for (corner, probe) in probes.iter_mut().enumerate() {
            *probe = self.probe(side, corner, layers)?;
        }
        let scale = (8.0 / side) as f32;
        Ok(self
            .graph
            .map(("convexity", side), probes, move |[a, b, c, middle]| {
                let bulge = ((middle - a) + (middle - b) + (middle - c)) * scale;
                bulge / (1.0 + bulge * bulge).sqrt()
            }))
    }

    fn probe(&mut self, side: f64, corner: usize, layers: usize) -> Compiling<Id> {
        let key = (side.to_bits(), corner);
        // Whatever field asked, the layers are compiled from the top.
        let outer = (
            std::mem::take(&mut self.open),
            std::mem::take(&mut self.depth),
        );
        while self
            .probes
            .get(&key)
            .is_none_or(|scopes| scopes.len() <= layers)
        {
            let scope = match self
                .probes
                .get(&key)
                .and_then(|scopes| scopes.last())
                .copied()
            {
                Some(mut scope) => self.next_layer(&mut scope).map(|()| scope)?,
                None => self.level_ground(CORNERS[corner].map(|x| x * side), side),
            };
            self.probes.entry(key).or_default().push(scope);
        }
        (self.open, self.depth) = outer;
        Ok(self.probes[&key][layers].height)
    }
}
