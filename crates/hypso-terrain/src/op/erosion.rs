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
        let vectors = inputs.vectors;

        let presence = area.square.presence(vectors, at);
        if presence.iter().all(|&presence| presence == 0.0) {
            return out.copy_from_slice(before);
        }

        let reading = area.reading(vectors, at);
        let strength = self.strength.0;
        let is_fine = inputs.context.detail.max(self.detail.0) <= area.spacing;
        let (targets, scale, weight) = match self.map {
            None => (reading.heights(before, is_fine), 1.0, strength),
            // Weaker erosion moves less ground, but drains as much.
            Some(ErosionMap::Flow) => (reading.map(ErosionMap::Flow), 1.0, 1.0),
            Some(map) => (reading.map(map), strength, 1.0),
        };

        vectors.update(
            out,
            [before, &targets, &presence],
            move |_, [value, target, presence]| toward(value, target * scale, presence * weight),
        );
    }
}

#[inline]
fn toward(value: f32, target: f32, share: f32) -> f32 {
    if share > 0.0 {
        value + (target - value) * share
    } else {
        value
    }
}
