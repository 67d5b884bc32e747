//! The `Rivers` layer, and keeping later layers off its water.

use hypso_config::schema::layers;
use hypso_erosion::endless::{Quantity, Settings};

use crate::cache::fingerprint;
use crate::compile::compiler::{Compiler, Compiling, RiversLayer, RiversNodes, Scope, SeedUse};
use crate::graph::Id;
use crate::math::LARGEST;
use crate::op::{Exact, Formula, Op, RiversOp};

impl Compiler<'_> {
    /// The scope after the layer. The layer applies its mask itself, since its water must follow it.
    pub(in crate::compile) fn rivers(
        &mut self,
        layer: &layers::Rivers,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Scope> {
        let mask = mask.unwrap_or_else(|| self.graph.constant(1.0));
        let acts = layer.enabled && layer.strength > 0.0;

        // Its land is the ground as that lies round placed water.
        let scope = if acts { self.settled(scope) } else { scope };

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
        let nodes = RiversNodes { mask, land };
        let after = Scope {
            height: self.read_rivers(Quantity::Height, false, nodes, scope),
            rivers: Some(nodes),
            ..scope
        };

        let height = self.mended(land, after);
        Ok(Scope {
            height,
            settled: Some(height),
            ..after
        })
    }

    /// With the change of the latest layers faded out at the water of `Rivers`, `River` and `Lake`.
    pub(in crate::compile) fn settled(&mut self, scope: Scope) -> Scope {
        let has_water = scope.rivers.is_some() || self.has_placed_water(scope);
        let Some(held) = scope
            .settled
            .filter(|&held| has_water && held != scope.height)
        else {
            return scope;
        };

        let natural = match scope.rivers {
            Some(nodes) => self.read_rivers(Quantity::Leeway, false, nodes, scope),
            None => self.graph.constant(LARGEST.into()),
        };
        let leeway = self.with_placed_water(natural, Quantity::Leeway, false, scope);
        let height = self
            .graph
            .formula(Formula::Hold, &[held, scope.height, leeway]);
        Scope {
            height,
            settled: Some(height),
            ..scope
        }
    }

    /// See [`RiversOp`] for `is_map`.
    pub(in crate::compile) fn read_rivers(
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
            placed_before: self.placed.len(),
            fingerprint: fingerprint((self.graph.fingerprint(&inputs), &settings)),
            inputs,
            settings,
        });
        Ok(())
    }
}
