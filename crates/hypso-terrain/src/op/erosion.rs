//! Reading what an `Erode` layer made.

use super::inputs::Inputs;
use super::parameters::Exact;
use crate::cache::Fingerprint;
use crate::erode::ErosionMap;

/// Within the layer's square, takes the value before toward the eroded one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ErosionOp {
    /// Which of the `Erode` layers that are on.
    pub area: usize,
    /// Of that layer's input and settings.
    pub source: Fingerprint,
    /// The height, if this is `None`.
    pub map: Option<ErosionMap>,
    pub strength: Exact<f32>,
    /// Features smaller than this many metres are always left out.
    pub detail: Exact<f64>,
}

impl ErosionOp {
    pub(super) fn cost(&self) -> f64 {
        if self.map.is_some() { 10.0 } else { 20.0 }
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let area = &inputs.context.eroded[self.area];
        let before = inputs.values(1);
        let at = inputs.positions(0);
        let strength = self.strength.0;

        if let Some(map) = self.map {
            // Weaker erosion moves less ground, but drains as much.
            let scale = if map == ErosionMap::Flow {
                1.0
            } else {
                strength
            };
            at.for_each(|i, x, z| {
                out[i] = toward(before[i], area.presence(x, z), || {
                    area.map(map, x, z) * scale
                });
            });
        } else {
            let is_fine = inputs.context.detail.max(self.detail.0) <= area.spacing;
            at.for_each(|i, x, z| {
                let share = area.presence(x, z) * strength;
                out[i] = toward(before[i], share, || area.height(x, z, before[i], is_fine));
            });
        }
    }
}

/// `target` is called only where it counts, which is where the eroded grid has it.
#[inline]
fn toward(value: f32, share: f32, target: impl FnOnce() -> f32) -> f32 {
    if share > 0.0 {
        value + (target() - value) * share
    } else {
        value
    }
}
