//! What each kind of layer means.

use hypso_config::Step;
use hypso_config::schema::{Field, Layer, layers};

use super::compiler::{Compiler, Compiling, Scope, SeedUse};
use super::placed::is_placed;
use crate::graph::Id;
use crate::op::{Exact, Formula, GulliesOp, GulliesSpec, Join, Op};

/// The length over which gullies measure the slope, as a share of their wavelength. A slope that
/// turns within one gully would twist it into streaks.
const GULLY_SLOPE_LENGTH: f64 = 0.8;

impl Compiler<'_> {
    /// Applies the first step that the scope's height does not have yet.
    pub(super) fn next_layer(&mut self, scope: Scope) -> Compiling<Scope> {
        let index = scope.layers_done.expect("layers come before materials");

        let after = match &self.steps[index] {
            Step::Open(group) => self.open_group(group, scope)?,
            Step::Close => self.close_group(scope),
            Step::Layer(layer) => self.checked_layer(layer, index, scope)?,
        };
        Ok(Scope {
            layers_done: Some(index + 1),
            ..after
        })
    }

    fn checked_layer(&mut self, layer: &Layer, index: usize, scope: Scope) -> Compiling<Scope> {
        let span = layer.place().whole();
        let mut after = None;

        // A layer that is off is still checked, but only once.
        if layer.enabled() || !scope.is_probe() {
            let mask = self.mask_of(layer, scope)?;
            let apply = |this: &mut Self, mask, scope| this.masked_layer(layer, index, mask, scope);

            after = self.unless_mistaken(span, |this| {
                // These leave more than heights, which a group's blend would not fade.
                if layer.enabled() && (layer.has_water() || is_placed(layer)) {
                    this.outside_groups(mask, scope, apply)
                } else {
                    apply(this, mask, scope)
                }
            })?;
        }

        if let Some(after) = after.filter(|_| !scope.is_probe()) {
            self.doubt_layer(layer, scope, after.height);
        }

        self.spend(1, span)?;
        Ok(after.unwrap_or(scope))
    }

    pub(super) fn mask_of(&mut self, layer: &Layer, scope: Scope) -> Compiling<Option<Id>> {
        layer.mask().map(|mask| self.field(mask, scope)).transpose()
    }

    /// The scope after a layer.
    fn masked_layer(
        &mut self,
        layer: &Layer,
        index: usize,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Scope> {
        if let Layer::Rivers(rivers) = layer {
            return self.rivers(rivers, mask, scope);
        }
        if is_placed(layer) {
            return self.place(layer, mask, scope);
        }

        let mut after = scope;
        let changed = self.layer(layer, index, mask, scope)?;
        if layer.enabled() {
            after.height = self.graph.masked(scope.height, changed, mask);
        }
        Ok(after)
    }

    /// The height where the layer's mask is 1.
    fn layer(
        &mut self,
        layer: &Layer,
        index: usize,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Id> {
        match layer {
            Layer::Add(add) => self.join(Join::Add, add.height, &add.of, scope),
            Layer::Multiply(multiply) => self.join(Join::Multiply, 1.0, &multiply.by, scope),
            Layer::Blend(blend) => self.join(Join::Replace, blend.height, &blend.of, scope),
            Layer::SmoothMax(max) => {
                let smoothing = Exact(max.smoothing as f32);
                self.join(Join::SmoothMax { smoothing }, max.height, &max.of, scope)
            }
            Layer::SmoothMin(min) => {
                let smoothing = Exact(min.smoothing as f32);
                self.join(Join::SmoothMin { smoothing }, min.height, &min.of, scope)
            }
            Layer::Curve(curve) => self.curve(scope.height, &curve.points, &curve.place, true),
            Layer::Terrace(terrace) => Ok(self.terrace(terrace, scope)),
            Layer::Strata(strata) => self.strata_layer(strata, scope),
            Layer::Blur(blur) => self.blur_layer(blur, mask, scope),
            Layer::Gullies(gullies) => self.gullies(gullies, index, scope),
            Layer::Erode(erode) => self.erode(erode, index, mask, scope),

            newer => {
                let message =
                    "this hypso-terrain has no arm for this kind of layer: it needs a newer one";
                Err(self.error(newer.place().whole(), message))
            }
        }
    }

    /// Joins the height so far with `metres` times a field.
    fn join(&mut self, join: Join, metres: f64, field: &Field, scope: Scope) -> Compiling<Id> {
        let of = self.field(field, scope)?;
        let formula = Formula::Join {
            join,
            metres: Exact(metres as f32),
        };
        Ok(self.graph.formula(formula, &[scope.height, of]))
    }

    fn terrace(&mut self, layer: &layers::Terrace, scope: Scope) -> Id {
        let formula = Formula::Terrace {
            step: Exact(layer.step),
            offset: Exact(layer.offset),
            sharpness: Exact(layer.sharpness),
        };
        self.graph.formula(formula, &[scope.height])
    }

    fn gullies(&mut self, layer: &layers::Gullies, index: usize, scope: Scope) -> Compiling<Id> {
        let over = GULLY_SLOPE_LENGTH * layer.wavelength;
        let [east, south] = self.gradient(scope, over)?;
        let convexity = self.convexity(index, over)?;

        let spec = GulliesSpec {
            seed: self.seed(layer.seed, SeedUse::Gullies),
            wavelength: Exact(layer.wavelength),
            depth: Exact(layer.depth),
            octaves: layer.octaves,
            sharpness: Exact(layer.sharpness),
            detail: Exact(scope.detail),
            simd_limit: self.options.simd_limit,
        };
        let gullies = GulliesOp::new(spec)
            .map_err(|error| self.error(layer.place.whole(), error.to_string()))?;

        let cut = self
            .graph
            .add(Op::Gullies(gullies), &[scope.at, east, south, convexity]);
        Ok(self.graph.formula(Formula::Sum, &[scope.height, cut]))
    }
}
