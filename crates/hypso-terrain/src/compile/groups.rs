//! `Group` and `Include`, whose layers stand in one row with the others.

use hypso_config::Step;
use hypso_config::schema::Layer;

use super::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;
use crate::op::{Exact, Formula};

/// A group whose end has not come yet.
#[derive(Clone, Copy)]
pub(super) struct OpenGroup {
    /// The height that it blends from.
    before: Id,
    mask: Option<Id>,
    outer: Option<usize>,
    /// Whether it or a group round it has a mask.
    is_masked: bool,
}

impl<'a> Compiler<'a> {
    /// The layers that made a scope's height, on or off, without the groups that hold them.
    pub(super) fn layers_before(&self, scope: Scope) -> impl Iterator<Item = &'a Layer> + use<'a> {
        let done = scope.layers_done.unwrap_or(self.steps.len());

        self.steps[..done].iter().filter_map(Step::layer)
    }

    pub(super) fn is_in_masked_group(&self, scope: Scope) -> bool {
        scope
            .group
            .is_some_and(|group| self.groups[group].is_masked)
    }

    pub(super) fn open_group(&mut self, group: &Layer, scope: Scope) -> Compiling<Scope> {
        let mask = self.mask_of(group, scope)?;
        self.spend(1, group.place().whole())?;

        let open = OpenGroup {
            before: scope.height,
            mask: mask.filter(|_| group.enabled()),
            outer: scope.group,
            is_masked: mask.is_some() || self.is_in_masked_group(scope),
        };
        Ok(self.within(open, scope))
    }

    pub(super) fn close_group(&mut self, scope: Scope) -> Scope {
        let group = self.groups[scope.group.expect("a group closes after it opens")];

        Scope {
            height: self.blended(group, scope.height),
            group: group.outer,
            ..scope
        }
    }

    /// Applies a layer whose water must lie on the ground as it will be. The groups round it blend
    /// first, it acts under their masks and its own, and they start again from its result.
    pub(super) fn outside_groups(
        &mut self,
        mut mask: Option<Id>,
        scope: Scope,
        apply: impl FnOnce(&mut Self, Option<Id>, Scope) -> Compiling<Scope>,
    ) -> Compiling<Scope> {
        let outward = std::iter::successors(scope.group, |&index| self.groups[index].outer);
        let groups: Vec<_> = outward.map(|index| self.groups[index]).collect();
        self.visits += groups.len();

        let mut outside = Scope {
            group: None,
            ..scope
        };
        for &group in &groups {
            outside.height = self.blended(group, outside.height);
            mask = self.both(mask, group.mask);
        }

        let mut after = apply(self, mask, outside)?;
        for group in groups.iter().rev() {
            let again = OpenGroup {
                before: after.height,
                outer: after.group,
                ..*group
            };
            after = self.within(again, after);
        }
        Ok(after)
    }

    fn within(&mut self, group: OpenGroup, scope: Scope) -> Scope {
        self.groups.push(group);
        Scope {
            group: Some(self.groups.len() - 1),
            ..scope
        }
    }

    fn blended(&mut self, group: OpenGroup, height: Id) -> Id {
        if height == group.before {
            return height;
        }
        self.graph.masked(group.before, height, group.mask)
    }

    /// The mask that holds where both do.
    fn both(&mut self, a: Option<Id>, b: Option<Id>) -> Option<Id> {
        let (Some(a), Some(b)) = (a, b) else {
            return a.or(b);
        };

        let clamp = Formula::Clamp {
            min: Exact(0.0),
            max: Exact(1.0),
        };
        let shares = [a, b].map(|mask| self.graph.formula(clamp.clone(), &[mask]));
        Some(self.graph.formula(Formula::Product, &shares))
    }
}
