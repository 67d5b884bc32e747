//! The fields that tell how the ground lies: `Curvature`, `Aspect` and `Occlusion`.

use hypso_config::schema::fields;

use super::blur::Blurring;
use crate::compile::compiler::{Compiler, Compiling, Scope};
use crate::compile::fields::smoothstep;
use crate::graph::Id;
use crate::op::{BlurLattice, Exact, Formula, Profile};

/// The standard deviations of the neighbourhoods that occlusion looks over, as shares of its radius.
const OCCLUSION_SCALES: [f64; 3] = [1.0 / 2.0, 1.0 / 4.5, 1.0 / 10.0];
/// A mask needs fewer readings than a height: this many in a deviation.
const OCCLUSION_READINGS: f64 = 4.0;
/// The mean distance of a Gaussian's weight from its middle, in deviations: the root of half of pi.
const MEAN_DISTANCE: f64 = 1.253_314_137_315_5;

impl Compiler<'_> {
    pub(in crate::compile) fn curvature(
        &mut self,
        mask: &fields::Curvature,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved("Curvature", &mask.place, scope)?;

        let (heights, distance) = self.hexagon(scope, mask.over)?;
        let distance = Exact(distance as f32);
        let degrees = self.profile(Profile::Bend { distance }, &heights);
        Ok(self.between(mask.from, mask.to, degrees))
    }

    pub(in crate::compile) fn aspect(
        &mut self,
        mask: &fields::Aspect,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved("Aspect", &mask.place, scope)?;

        let gradient = self.gradient(self.as_layer(scope), mask.over)?;
        let facing = Profile::Facing {
            toward: Exact(mask.toward),
            width: Exact(mask.width),
            falloff: Exact(mask.falloff),
        };
        Ok(self.profile(facing, &gradient))
    }

    /// Searching for the horizon would take dozens of passes over the terrain. The mean height of a
    /// neighbourhood tells nearly as much, is smooth, and costs less the wider it is.
    pub(in crate::compile) fn occlusion(
        &mut self,
        mask: &fields::Occlusion,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved("Occlusion", &mask.place, scope)?;

        let mut most = self.graph.constant(0.0);
        for share in OCCLUSION_SCALES {
            let deviation = share * mask.radius;
            let blurring = Blurring {
                of: None,
                lattice: BlurLattice::new(deviation).no_finer_than(deviation / OCCLUSION_READINGS),
                mask: None,
                span: mask.place.whole(),
            };
            let around = self.blurred(&blurring, scope)?;

            let distance = Exact((MEAN_DISTANCE * deviation) as f32);
            let hidden = self.profile(Profile::Hidden { distance }, &[scope.height, around]);
            most = self.graph.formula(Formula::Max, &[most, hidden]);
        }
        Ok(self.between(mask.from, mask.to, most))
    }

    fn between(&mut self, from: f64, to: f64, value: Id) -> Id {
        self.graph.formula(smoothstep(from, to), &[value])
    }
}
