//! What placed things leave besides heights: water, paving, and masks.

use hypso_config::nearest_name;
use hypso_config::schema::fields;
use hypso_erosion::endless::Quantity;

use super::super::compiler::{Compiler, Compiling, Scope};
use super::{PlacedLayer, is_placed};
use crate::graph::Id;
use crate::op::Formula;
use crate::placed::{Plan, Task};

// So many of each take as long as compiling one plain field.
const LAYERS_A_VISIT: usize = 200;
const ROWS_A_VISIT: usize = 10;
const COMPARED_BYTES_A_VISIT: usize = 200;

impl Compiler<'_> {
    pub(in crate::compile) fn has_placed_water(&self, scope: Scope) -> bool {
        let so_far = &self.placed[..scope.placed];
        so_far.iter().any(|layer| layer.plan.is_water())
    }

    pub(in crate::compile) fn has_roads(&self) -> bool {
        self.placed.iter().any(is_road)
    }

    /// One of the maps of `Rivers` and `Erode`, with placed lakes and rivers added.
    pub(in crate::compile) fn with_placed_water(
        &mut self,
        natural: Id,
        quantity: Quantity,
        is_map: bool,
        scope: Scope,
    ) -> Id {
        self.visits += scope.placed / LAYERS_A_VISIT;
        if !self.has_placed_water(scope) {
            return natural;
        }

        let task = match quantity {
            Quantity::Wear | Quantity::Deposits => {
                return self.earth_moved(natural, quantity, scope);
            }
            Quantity::Flow => return self.placed_map(Task::Flow, is_map, &[natural], scope),
            Quantity::Leeway => return self.placed_map(Task::Leeway, false, &[natural], scope),
            Quantity::VisibleDepth => Task::VisibleDepth,
            Quantity::BroadDepth => Task::BroadDepth,
            _ => Task::Depth,
        };

        let ground = self.settled(scope).height;
        self.placed_map(task, is_map, &[natural, ground], scope)
    }

    /// The share of each of a map's samples that roads cover.
    pub(in crate::compile) fn paving(&mut self, scope: Scope) -> Id {
        let none = self.graph.constant(0.0);
        self.of_each(Task::Paving, true, &[none], is_road, scope)
    }

    /// The distance to the nearest road's edge, or about `within` if that is less.
    pub(in crate::compile) fn distance_to_roads(&mut self, within: f64, scope: Scope) -> Id {
        self.distance_to(is_road, within, scope)
    }

    /// The same for roads and sites.
    pub(super) fn distance_to_built(&mut self, within: f64, scope: Scope) -> Id {
        self.distance_to(|layer| !layer.plan.is_water(), within, scope)
    }

    /// The `Placed` field.
    pub(in crate::compile) fn on_placed(
        &mut self,
        field: &fields::Placed,
        scope: Scope,
    ) -> Compiling<Id> {
        let bytes = field.name.as_ref().map_or(0, String::len);
        let compared = self.steps.len() + scope.placed;
        let visits = compared.saturating_mul(1 + bytes) / COMPARED_BYTES_A_VISIT;
        self.spend(visits, field.place.whole())?;
        self.check_name(field, scope)?;

        let within = field.margin + field.falloff;
        let distance = match &field.name {
            Some(name) => {
                let is_named = |layer: &PlacedLayer| is_same(layer.name.as_deref(), name);
                self.distance_to(is_named, within, scope)
            }
            None => self.distance_to_built(within, scope),
        };
        Ok(self.near(distance, field.margin, field.falloff))
    }

    /// `inputs` are the task's, which is one for lakes and rivers.
    pub(super) fn placed_map(
        &mut self,
        task: Task,
        is_map: bool,
        inputs: &[Id],
        scope: Scope,
    ) -> Id {
        self.of_each(task, is_map, inputs, |layer| layer.plan.is_water(), scope)
    }

    /// A layer that is off keeps its name, so that turning it off breaks nothing.
    fn check_name(&self, field: &fields::Placed, scope: Scope) -> Compiling<()> {
        let before = || self.layers_before(scope).filter(|layer| is_placed(layer));

        let Some(typed) = &field.name else {
            if before().next().is_some() {
                return Ok(());
            }
            let message = "`Placed` needs a `Road` or a `Flatten` layer before it";
            return Err(self.error(field.place.whole(), message));
        };
        if before().any(|layer| is_same(layer.name(), typed)) {
            return Ok(());
        }

        let message =
            format!("no `Road`, `Flatten`, `Lake` or `River` before this is called \"{typed}\"");
        let help = match nearest_name(typed, before().filter_map(|layer| layer.name())) {
            Some(name) => format!("did you mean \"{name}\"?"),
            None => format!("give an earlier one `name: {typed:?}`"),
        };
        Err(self.error(field.place.of("name"), message).with_help(help))
    }

    fn distance_to(
        &mut self,
        is_wanted: impl Fn(&PlacedLayer) -> bool,
        within: f64,
        scope: Scope,
    ) -> Id {
        let within = within as u32 + 2;
        let far = self.graph.constant(within.into());
        self.of_each(Task::Distance { within }, false, &[far], is_wanted, scope)
    }

    /// A task for each wanted thing so far, under its mask. Those in a row that have none share a
    /// node.
    fn of_each(
        &mut self,
        task: Task,
        is_map: bool,
        inputs: &[Id],
        is_wanted: impl Fn(&PlacedLayer) -> bool,
        scope: Scope,
    ) -> Id {
        let is_plain = |layer: &PlacedLayer| is_wanted(layer) && layer.mask.is_none();
        let rows = self.placed[..scope.placed]
            .chunk_by(|a, b| is_plain(a) && is_plain(b))
            .map(|row| (row.len(), is_wanted(&row[0]), row[0].mask));

        let mut inputs = inputs.to_vec();
        let mut first = 0;
        let rows: Vec<_> = rows.collect();
        self.visits += scope.placed / LAYERS_A_VISIT + rows.len() / ROWS_A_VISIT;

        for (count, is_wanted, mask) in rows {
            // A line cannot follow a mask, so the depths keep such a river.
            let task = match task {
                Task::BroadDepth if mask.is_some() => Task::VisibleDepth,
                other => other,
            };
            if is_wanted {
                let with_row = self.read_placed(task, first..first + count, is_map, &inputs, scope);
                inputs[0] = self.graph.masked(inputs[0], with_row, mask);
            }
            first += count;
        }
        inputs[0]
    }

    /// The ground that lakes and rivers took away, or else added.
    fn earth_moved(&mut self, mut most: Id, quantity: Quantity, scope: Scope) -> Id {
        let changes = self.placed[..scope.placed]
            .iter()
            .filter_map(|layer| layer.change);

        for mut heights in changes.collect::<Vec<_>>() {
            if quantity == Quantity::Deposits {
                heights.reverse();
            }
            self.visits += 1;
            let less = self.times(heights[1], -1.0);
            let moved = self.graph.formula(Formula::Sum, &[heights[0], less]);
            most = self.graph.formula(Formula::Max, &[moved, most]);
        }
        most
    }
}

fn is_road(layer: &PlacedLayer) -> bool {
    matches!(layer.plan, Plan::Road(_))
}

fn is_same(name: Option<&str>, typed: &str) -> bool {
    name.is_some_and(|name| lower_case(name).eq(lower_case(typed)))
}

fn lower_case(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase)
}
