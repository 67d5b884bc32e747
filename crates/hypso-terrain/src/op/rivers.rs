//! Reading the `Rivers` layer.

use hypso_erosion::endless::{Quantity, Query};

use super::inputs::Inputs;
use super::parameters::Exact;
use crate::cache::Fingerprint;
use crate::math::bounded;

/// Its inputs are positions, the layer's mask, and the height before it if the quantity needs that.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct RiversOp {
    /// Of the layer's inputs and settings.
    pub source: Fingerprint,
    pub quantity: Quantity,
    /// Features smaller than this many metres are always left out.
    pub detail: Exact<f64>,
    /// Whether streams are drawn as wide as the samples lie apart. That is for maps alone, since a
    /// height may depend on nothing but its position.
    pub is_map: bool,
}

impl RiversOp {
    pub(super) fn cost(&self) -> f64 {
        if self.quantity.needs_land() {
            40.0
        } else {
            10.0
        }
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let context = inputs.context;
        let rivers = context
            .rivers
            .expect("the rivers are made before anything that reads them");
        let at = inputs.positions(0);

        let query = Query {
            places: at.slices(),
            is_grid: at.is_grid,
            mask: inputs.values(1),
            land: if self.quantity.needs_land() {
                inputs.values(2)
            } else {
                &[]
            },
            detail: context.detail.max(self.detail.0),
            line_width: if self.is_map { context.spacing } else { 0.0 },
            waits: !context.never_waits,
            stop: context.stop,
        };
        rivers.read(self.quantity, query, out);

        inputs.vectors.update(out, [], |value, []| bounded(value));
    }
}
