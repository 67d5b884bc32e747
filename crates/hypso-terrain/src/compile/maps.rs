//! What `Rivers` and `Erode` leave besides heights, as masks and as maps.

use hypso_config::schema::{Layer, Place};
use hypso_erosion::endless::Quantity;

use super::compiler::{Compiler, Compiling, Scope};
use crate::erode::ErosionMap;
use crate::graph::Id;
use crate::op::Formula;

impl Compiler<'_> {
    /// `step` of one of the maps so far.
    pub(super) fn erosion_mask(
        &mut self,
        map: ErosionMap,
        step: Formula,
        place: &Place,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved(&format!("{map:?}"), place, scope)?;

        let mut before = self.layers_before(scope);
        if !before.any(|layer| matches!(layer, Layer::Rivers(_) | Layer::Erode(_))) {
            let message = format!("`{map:?}` needs an `Erode` or a `Rivers` layer before it");
            return Err(self.error(place.whole(), message));
        }

        let values = self.of_both(map, quantity(map), false, scope);
        Ok(self.graph.formula(step, &[values]))
    }

    /// One of the maps of the finished surface.
    pub(super) fn erosion_map(&mut self, map: ErosionMap, surface: Scope) -> Id {
        self.of_both(map, quantity(map), true, surface)
    }

    /// The depth of lakes and rivers, which is above 0 only within them.
    pub(super) fn water_depth(&mut self, scope: Scope) -> Id {
        self.of_both(ErosionMap::WaterDepth, Quantity::WaterDepth, false, scope)
    }

    /// The depth of the water as a picture should show it.
    pub(super) fn visible_depth(&mut self, surface: Scope) -> Id {
        self.of_both(
            ErosionMap::WaterDepth,
            Quantity::VisibleDepth,
            true,
            surface,
        )
    }

    /// The greater of what the two kinds of layer give.
    fn of_both(&mut self, map: ErosionMap, quantity: Quantity, is_map: bool, scope: Scope) -> Id {
        let eroded = self.eroded_map(map, scope);
        let Some(nodes) = scope.rivers else {
            return eroded;
        };

        let of_rivers = self.read_rivers(quantity, is_map, nodes, scope);
        self.graph.formula(Formula::Max, &[of_rivers, eroded])
    }
}

fn quantity(map: ErosionMap) -> Quantity {
    match map {
        ErosionMap::Flow => Quantity::Flow,
        ErosionMap::Wear => Quantity::Wear,
        ErosionMap::Deposits => Quantity::Deposits,
        ErosionMap::WaterDepth => Quantity::WaterDepth,
    }
}
