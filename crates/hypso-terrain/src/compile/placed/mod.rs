//! `Road`, `River`, `Lake` and `Flatten`.
//!
//! `plans` checks their numbers, this file puts them in the ground, and `maps` reads them back.

mod maps;
mod plans;

use std::ops::Range;

use hypso_config::Span;
use hypso_config::schema::Layer;
use hypso_erosion::DRY;
use hypso_erosion::endless::Quantity;

use super::compiler::{Compiler, Compiling, Scope};
use crate::cache::{Fingerprint, fingerprint};
use crate::erode::ErosionMap;
use crate::graph::{Id, Node};
use crate::math::LARGEST;
use crate::op::{Exact, Formula, Op, PlacedOp};
use crate::placed::{Plan, Task};
pub(super) use plans::PlacedTotals;

const MAX_PLACED: usize = 2000;
/// Earthworks may come this many times as steeply toward a stream as other layers.
const ABUTMENT: f64 = 3.0;
/// How far they may move ground that lies clear of the water of `Erode`, in metres.
const CLEAR_OF_ERODE: f64 = 1000.0;

/// A placed layer that is on.
pub(crate) struct PlacedLayer {
    pub plan: Plan,
    pub name: Option<String>,
    /// How many `Erode` layers come before it.
    pub erosions_before: usize,
    /// The ground so far: its height, its water's depth, its room for earthworks, and its distance
    /// from a road or a site.
    pub inputs: [Id; 4],
    /// Of all that its survey depends on but the erosion before it.
    pub fingerprint: Fingerprint,
    /// Tells its water from all other.
    pub id: u64,
    pub span: Span,
    pub mask: Option<Id>,
    /// For the last of a row of lakes and rivers: the height before them all, and after.
    change: Option<[Id; 2]>,
}

pub(super) fn is_placed(layer: &Layer) -> bool {
    matches!(
        layer,
        Layer::Road(_) | Layer::River(_) | Layer::Lake(_) | Layer::Flatten(_)
    )
}

impl Compiler<'_> {
    /// The scope after a layer that [`is_placed`].
    pub(super) fn place(
        &mut self,
        layer: &Layer,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Scope> {
        if !layer.enabled() {
            return self.plan(layer).map(|_| scope);
        }

        // It is fitted to the ground as that will be, and keeps off the water by itself.
        let scope = self.settled(scope);
        // Probes come after the layer's first compilation, and read the same survey.
        if !scope.is_probe() {
            self.add_placed(layer, mask, scope)?;
        }

        let number = scope.placed;
        let (first, before) = self
            .row_so_far(scope)
            .filter(|_| mask.is_none())
            .unwrap_or((number, scope.height));

        let room = self.natural_room(scope);
        let shaped = self.read_placed(
            Task::Shape,
            first..number + 1,
            false,
            &[before, room],
            scope,
        );
        let height = self.graph.masked(scope.height, shaped, mask);

        if !scope.is_probe() && self.placed[number].plan.is_water() {
            for earlier in &mut self.placed[first..number] {
                earlier.change = None;
            }
            self.placed[number].change = Some([before, height]);
        }
        Ok(Scope {
            height,
            settled: Some(height),
            placed: number + 1,
            ..scope
        })
    }

    /// Puts the beds and rims of placed water back in the ground that `Rivers` made of `before`.
    pub(super) fn mended(&mut self, before: Id, scope: Scope) -> Id {
        if !self.has_placed_water(scope) {
            return scope.height;
        }
        let inputs = [scope.height, self.natural_room(scope), before];
        self.read_placed(Task::Mend, 0..scope.placed, false, &inputs, scope)
    }

    /// Things of a kind that follow each other are one node, so that a block is gone over once for
    /// them all. This is the first of the row that the next one joins, and the height before it.
    fn row_so_far(&self, scope: Scope) -> Option<(usize, Id)> {
        let Node { op, inputs } = &self.graph.nodes()[scope.height];
        let Op::Placed(op) = op else {
            return None;
        };

        let is_water = |number: usize| self.placed[number].plan.is_water();
        let is_alike = is_water(op.chosen.start) == is_water(scope.placed);
        (op.task == Task::Shape && is_alike).then(|| (op.chosen.start, inputs[1]))
    }

    fn add_placed(&mut self, layer: &Layer, mask: Option<Id>, scope: Scope) -> Compiling<()> {
        let span = layer.place().whole();
        if self.placed.len() == MAX_PLACED {
            let message = format!("a config may have {MAX_PLACED} roads, rivers, lakes and sites");
            return Err(self.error(span, message));
        }

        let planned = self.plan(layer)?;
        self.check_routed_legs(&planned, span)?;
        self.warn_of_clashes(&planned.plan, span);

        let depth = self.water_map(ErosionMap::WaterDepth, Quantity::WaterDepth, true, scope);
        let natural = self.natural_room(scope);
        let room = self.placed_map(Task::Room, false, &[natural], scope);
        let from_built = self.distance_to_built(planned.plan.half_width(), scope);
        let inputs = [scope.height, depth, room, from_built];

        let numbers: Vec<_> = planned.numbers.iter().map(|x| x.to_bits()).collect();
        self.placed.push(PlacedLayer {
            plan: planned.plan,
            name: layer.name().map(str::to_owned),
            erosions_before: self.erosions.len(),
            fingerprint: fingerprint((
                self.graph.fingerprint(&inputs),
                (std::mem::discriminant(layer), &numbers, planned.seed),
                self.terrain.sea_level.map(Exact),
            )),
            inputs,
            id: numbers.into_iter().fold(0, hypso_noise::derive_seed),
            span,
            mask,
            change: None,
        });
        Ok(())
    }

    /// How far the water of `Rivers` and `Erode` lets earthworks move the ground, in metres.
    fn natural_room(&mut self, scope: Scope) -> Id {
        let mut room = self.graph.constant(LARGEST.into());
        if let Some(nodes) = scope.rivers {
            let leeway = self.read_rivers(Quantity::Leeway, false, nodes, scope);
            room = self.times(leeway, ABUTMENT);
        }

        if self.erosions_so_far(scope) > 0 {
            let depth = self.eroded_map(ErosionMap::WaterDepth, scope);
            let dryness = Formula::Smoothstep {
                from: Exact(0.0),
                to: Exact(DRY.into()),
            };
            let dryness = self.graph.formula(dryness, &[depth]);
            let exponent = Exact(3.0);
            let clear = self.graph.formula(Formula::Power { exponent }, &[dryness]);
            let clear = self.times(clear, CLEAR_OF_ERODE);
            room = self.graph.formula(Formula::Min, &[room, clear]);
        }
        room
    }

    fn times(&mut self, value: Id, factor: f64) -> Id {
        let factor = self.graph.constant(factor);
        self.graph.formula(Formula::Product, &[value, factor])
    }

    /// `inputs` are the task's. See [`PlacedOp`] for `is_map`.
    fn read_placed(
        &mut self,
        task: Task,
        chosen: Range<usize>,
        is_map: bool,
        inputs: &[Id],
        scope: Scope,
    ) -> Id {
        let last = &self.placed[chosen.end - 1];
        let op = PlacedOp {
            task,
            chosen,
            source: last.fingerprint,
            is_map,
            cost: Exact(last.plan.cost()),
        };
        self.graph
            .add(Op::Placed(op), &[&[scope.at], inputs].concat())
    }
}
