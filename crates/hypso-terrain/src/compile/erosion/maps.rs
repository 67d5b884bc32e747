//! What `Rivers`, `Erode`, `River` and `Lake` leave besides heights, as masks and as maps.

use hypso_config::schema::Place;
use hypso_erosion::endless::Quantity;

use crate::compile::compiler::{Compiler, Compiling, Scope};
use crate::erode::ErosionMap;
use crate::graph::Id;
use crate::op::Formula;

impl Compiler<'_> {
    /// `step` of one of the maps so far.
    pub(in crate::compile) fn erosion_mask(
        &mut self,
        map: ErosionMap,
        step: Formula,
        place: &Place,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved(&format!("{map:?}"), place, scope)?;

        let done = scope.layers_done.unwrap_or(usize::MAX);
        if self.first_water.is_none_or(|first| first >= done) {
            let message = format!(
                "`{map:?}` needs an `Erode` or a `Rivers` layer before it, or a `River` or a `Lake`"
            );
            return Err(self.error(place.whole(), message));
        }

        let values = self.water_map(map, quantity(map), false, scope);
        Ok(self.graph.formula(step, &[values]))
    }

    /// One of the maps of the finished surface.
    pub(in crate::compile) fn erosion_map(&mut self, map: ErosionMap, surface: Scope) -> Id {
        self.water_map(map, quantity(map), true, surface)
    }

    /// The depth of lakes and rivers, which is above 0 only within them.
    pub(in crate::compile) fn water_depth(&mut self, scope: Scope) -> Id {
        self.water_map(ErosionMap::WaterDepth, Quantity::WaterDepth, false, scope)
    }

    /// One of the depths of the water that are meant for pictures.
    pub(in crate::compile) fn pictured_depth(&mut self, quantity: Quantity, surface: Scope) -> Id {
        self.water_map(ErosionMap::WaterDepth, quantity, true, surface)
    }

    /// The greatest of what the kinds of layer give.
    pub(in crate::compile) fn water_map(
        &mut self,
        map: ErosionMap,
        quantity: Quantity,
        is_map: bool,
        scope: Scope,
    ) -> Id {
        let mut natural = self.eroded_map(map, scope);
        if let Some(nodes) = scope.rivers {
            let of_rivers = self.read_rivers(quantity, is_map, nodes, scope);
            natural = self.graph.formula(Formula::Max, &[of_rivers, natural]);
        }
        self.with_placed_water(natural, quantity, is_map, scope)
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
