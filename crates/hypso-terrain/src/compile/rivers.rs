//! The `Rivers` layer, and keeping later layers off its water.

use hypso_config::schema::layers;
use hypso_erosion::endless::{Quantity, Settings};

use super::compiler::{Compiler, Compiling, RiversLayer, RiversNodes, Scope, SeedUse};
use crate::cache::fingerprint;
use crate::graph::Id;
use crate::op::{Exact, Formula, Op, RiversOp};

impl Compiler<'_> {
    /// The scope after the layer. The layer applies its mask itself, since its water must follow it.
    pub(super) fn rivers(
        &mut self,
        layer: &layers::Rivers,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Scope> {
        let mask = mask.unwrap_or_else(|| self.graph.constant(1.0));
        let acts = layer.enabled && layer.strength > 0.0;

        // Probes come after the layer's first compilation, and read the same result.
        if !scope.is_probe() {
            let hardness = self.field(&layer.hardness, scope)?;
            let rainfall = self.field(&layer.rainfall, scope)?;
            if acts {
                self.add_rivers(layer, [scope.height, mask, hardness, rainfall])?;
            }
        }
        if !acts {
            return Ok(scope);
        }

        let land = scope.height;
        let mut nodes = RiversNodes {
            mask,
            land,
            ground: land,
        };
        nodes.ground = self.read_rivers(Quantity::Height, false, nodes, scope);
        Ok(Scope {
            height: nodes.ground,
            rivers: Some(nodes),
            ..scope
        })
    }

    /// The height after all layers, with the change of those after `Rivers` faded out at its water.
    pub(super) fn with_water_held(&mut self, scope: Scope) -> Id {
        match scope.rivers {
            Some(nodes) if nodes.ground != scope.height => {
                let leeway = self.read_rivers(Quantity::Leeway, false, nodes, scope);
                self.graph
                    .formula(Formula::Hold, &[nodes.ground, scope.height, leeway])
            }
            _ => scope.height,
        }
    }

    /// See [`RiversOp`] for `is_map`.
    pub(super) fn read_rivers(
        &mut self,
        quantity: Quantity,
        is_map: bool,
        nodes: RiversNodes,
        scope: Scope,
    ) -> Id {
        let layer = self
            .rivers
            .as_ref()
            .expect("a scope with rivers comes after their layer");
        let op = RiversOp {
            source: layer.fingerprint,
            quantity,
            detail: Exact(scope.detail),
            is_map,
        };

        let mut inputs = vec![scope.at, nodes.mask];
        inputs.extend(quantity.needs_land().then_some(nodes.land));
        self.graph.add(Op::Rivers(op), &inputs)
    }

    fn add_rivers(&mut self, layer: &layers::Rivers, inputs: [Id; 4]) -> Compiling<()> {
        if self.rivers.is_some() {
            let help =
                "one layer drains the whole world; vary it with `rainfall`, `hardness` and `mask`";
            let error = self.error(
                layer.place.whole(),
                "a config may have one `Rivers` layer that is on",
            );
            return Err(error.with_help(help.to_owned()));
        }

        let settings = Settings {
            valley_size: layer.valley_size,
            strength: layer.strength as f32,
            talus: libm::tan(layer.talus.to_radians()) as f32,
            deposition: layer.deposition as f32,
            lakes: layer.lakes as f32,
            spring_area: layer.spring_area as f32,
            width: layer.width as f32,
            sea_level: self.terrain.sea_level.map(|level| level as f32),
            seed: self.seed(layer.seed, SeedUse::Rivers),
            simd_limit: self.options.simd_limit,
        };

        self.rivers = Some(RiversLayer {
            erosions_before: self.erosions.len(),
            fingerprint: fingerprint((self.graph.fingerprint(&inputs), &settings)),
            inputs,
            settings,
        });
        Ok(())
    }
}
