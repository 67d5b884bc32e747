//! What each kind of field means.

use hypso_config::schema::{Field, Place, fields};

use super::compiler::{Compiler, Compiling, Scope};
use crate::erode::ErosionMap;
use crate::graph::Id;
use crate::math::TINY;
use crate::math::geometry::distance;
use crate::op::{Exact, Formula, Motion, Op, Shape};

/// Fields within fields, counted through named ones. It bounds the stack.
pub(super) const MAX_DEPTH: usize = 200;
/// So many points of a curve or a path take as long to compile as one field.
const POINTS_A_VISIT: usize = 4;
/// Positions are divided by the factor of a `Scale`.
const LEAST_FACTOR: f64 = 0.001;
/// Scales compound, and what they magnify by must stay finite and above 0.
const MAX_MAGNIFICATION: f64 = 1e30;
const MIN_MAGNIFICATION: f64 = 1e-30;

impl Compiler<'_> {
    pub(super) fn field(&mut self, field: &Field, scope: Scope) -> Compiling<Id> {
        let span = field.place().whole();
        if self.nesting.depth == MAX_DEPTH {
            let message =
                format!("fields may be nested {MAX_DEPTH} deep at most, named ones included");
            self.mistakes.is_over_limit = true;
            return Err(self.error(span, message));
        }

        self.nesting.depth += 1;
        let id = self.unless_mistaken(span, |this| this.field_of_kind(field, scope))?;
        if let Some(id) = id.filter(|_| !scope.is_probe()) {
            self.doubt_field(field, id, scope);
        }

        let id = id.unwrap_or_else(|| self.graph.constant(1.0));
        self.nesting.depth -= 1;
        self.spend(1, span)?;

        if self.options.inspect == Some(span) && !scope.is_probe() {
            self.inspected.get_or_insert(id);
        }
        Ok(id)
    }

    fn field_of_kind(&mut self, field: &Field, scope: Scope) -> Compiling<Id> {
        match field {
            Field::Constant(constant) => Ok(self.graph.constant(constant.value)),
            Field::Noise(noise) => self.noise(noise, scope),
            Field::Image(image) => self.image(image, scope),
            Field::Elevation(elevation) => self.elevation(elevation, scope),
            Field::Strokes(strokes) => self.strokes(strokes, scope),
            Field::Named(named) => self.named_field(&named.name, named.place.of("name"), scope),

            Field::Sum(sum) => self.combine(Formula::Sum, &sum.of, scope),
            Field::Product(product) => self.combine(Formula::Product, &product.of, scope),
            Field::Min(min) => self.combine(Formula::Min, &min.of, scope),
            Field::Max(max) => self.combine(Formula::Max, &max.of, scope),
            Field::Mix(mix) => self.mix(mix, scope),

            Field::Abs(abs) => self.reshape(Formula::Abs, &abs.of, scope),
            Field::Invert(invert) => self.reshape(Formula::Invert, &invert.of, scope),
            Field::Power(power) => {
                let exponent = Exact(power.exponent as f32);
                self.reshape(Formula::Power { exponent }, &power.of, scope)
            }
            Field::Clamp(clamp) => self.clamp(clamp, scope),
            Field::Remap(remap) => self.remap(remap, scope),
            Field::Smoothstep(step) => {
                self.reshape(smoothstep(step.from, step.to), &step.of, scope)
            }
            Field::Curve(curve) => {
                let of = self.field(&curve.of, scope)?;
                self.curve(of, &curve.points, &curve.place, false)
            }

            Field::Move(moved) => {
                let by = Exact(moved.by.map(|metres| -metres));
                self.under_motion("Move", Motion::Shift { by }, &moved.of, scope)
            }
            Field::Scale(scale) => self.scale(scale, scope),
            Field::Rotate(rotate) => {
                let motion = Motion::Rotate {
                    degrees: Exact(rotate.by),
                    center: Exact(rotate.center),
                };
                self.under_motion("Rotate", motion, &rotate.of, scope)
            }
            Field::Warp(warp) => self.warp(warp, scope),

            Field::Blur(blur) => self.blur_field(blur, scope),
            Field::Stamps(stamps) => self.stamps(stamps, scope),
            Field::Crater(crater) => self.crater(crater, scope),
            Field::Strata(strata) => self.strata_field(strata, scope),
            Field::Curvature(mask) => self.curvature(mask, scope),
            Field::Aspect(mask) => self.aspect(mask, scope),
            Field::Occlusion(mask) => self.occlusion(mask, scope),

            Field::Height(mask) => {
                self.refuse_if_moved("Height", &mask.place, scope)?;
                Ok(self
                    .graph
                    .formula(smoothstep(mask.from, mask.to), &[scope.height]))
            }
            Field::Slope(mask) => {
                self.refuse_if_moved("Slope", &mask.place, scope)?;
                self.steepness(mask.from, mask.to, mask.over, scope)
            }
            Field::Flow(mask) => {
                let step = smoothstep(mask.from, mask.to);
                self.erosion_mask(ErosionMap::Flow, step, &mask.place, scope)
            }
            Field::Wear(mask) => {
                let step = smoothstep(mask.from, mask.to);
                self.erosion_mask(ErosionMap::Wear, step, &mask.place, scope)
            }
            Field::Deposits(mask) => {
                let step = smoothstep(mask.from, mask.to);
                self.erosion_mask(ErosionMap::Deposits, step, &mask.place, scope)
            }
            Field::WaterDepth(mask) => {
                let step = smoothstep(mask.from, mask.to);
                self.erosion_mask(ErosionMap::WaterDepth, step, &mask.place, scope)
            }

            Field::Disc(disc) => {
                let distance = self.distance(&[disc.center], &disc.place, scope)?;
                Ok(self.near(distance, disc.radius, disc.falloff))
            }
            Field::Path(path) => {
                let distance = self.distance(&path.points, &path.place, scope)?;
                Ok(self.near(distance, path.width / 2.0, path.falloff))
            }
            Field::Polygon(polygon) => self.polygon(polygon, scope),
            Field::Placed(placed) => self.on_placed(placed, scope),
            Field::Distance(line) => self.distance(&line.points, &line.place, scope),
            Field::Cone(cone) => Ok(self.cone(cone, scope)),
            Field::Ramp(ramp) => self.ramp(ramp, scope),

            newer => {
                let message =
                    "this hypso-terrain has no arm for this kind of field: it needs a newer one";
                Err(self.error(newer.place().whole(), message))
            }
        }
    }

    /// Joins one or more fields, two at a time, from the first on.
    fn combine(&mut self, formula: Formula, fields: &[Field], scope: Scope) -> Compiling<Id> {
        let mut so_far = self.field(&fields[0], scope)?;
        for field in &fields[1..] {
            let next = self.field(field, scope)?;
            so_far = self.graph.formula(formula.clone(), &[so_far, next]);
        }
        Ok(so_far)
    }

    fn mix(&mut self, mix: &fields::Mix, scope: Scope) -> Compiling<Id> {
        let from = self.field(&mix.from, scope)?;
        let to = self.field(&mix.to, scope)?;
        let by = self.field(&mix.by, scope)?;
        Ok(self.graph.formula(Formula::Mix, &[from, to, by]))
    }

    /// A formula of one field.
    fn reshape(&mut self, formula: Formula, field: &Field, scope: Scope) -> Compiling<Id> {
        let of = self.field(field, scope)?;
        Ok(self.graph.formula(formula, &[of]))
    }

    fn clamp(&mut self, clamp: &fields::Clamp, scope: Scope) -> Compiling<Id> {
        let min = clamp.min as f32;
        let max = clamp.max as f32;
        if min > max {
            let message = format!("`min` is {min}, above `max`, which is {max}");
            return Err(self.error(clamp.place.of("min"), message));
        }

        self.reshape(
            Formula::Clamp {
                min: Exact(min),
                max: Exact(max),
            },
            &clamp.of,
            scope,
        )
    }

    fn remap(&mut self, remap: &fields::Remap, scope: Scope) -> Compiling<Id> {
        let run = remap.from[1] - remap.from[0];
        if run.abs() < TINY {
            return Err(self.error(remap.place.of("from"), "`from` needs two different values"));
        }

        let formula = Formula::Remap {
            from: Exact(remap.from[0]),
            to: Exact(remap.to[0]),
            scale: Exact((remap.to[1] - remap.to[0]) / run),
        };
        self.reshape(formula, &remap.of, scope)
    }

    /// With `extends`, the curve goes on straight beyond its ends. Without, it is level there.
    pub(super) fn curve(
        &mut self,
        of: Id,
        points: &[[f64; 2]],
        place: &Place,
        extends: bool,
    ) -> Compiling<Id> {
        self.spend(points.len() / POINTS_A_VISIT, place.whole())?;

        let curve = Formula::curve(points, extends).map_err(|input| {
            self.error(
                place.of("points"),
                format!("the curve has two points at {input}"),
            )
        })?;
        Ok(self.graph.formula(curve, &[of]))
    }

    /// A field at moved positions. `kind` is what the config calls the motion.
    fn under_motion(
        &mut self,
        kind: &'static str,
        motion: Motion,
        field: &Field,
        scope: Scope,
    ) -> Compiling<Id> {
        let at = self.graph.moved(motion, scope.at);
        self.field(
            field,
            Scope {
                at,
                moved_by: Some(kind),
                ..scope
            },
        )
    }

    fn scale(&mut self, scale: &fields::Scale, scope: Scope) -> Compiling<Id> {
        let [east, south] = scale.by.map(f64::abs);
        if east.min(south) < LEAST_FACTOR {
            let message = format!("`by` must be at least {LEAST_FACTOR} away from 0");
            return Err(self.error(scale.place.of("by"), message));
        }

        let magnification = scope.magnification * east.max(south);
        let magnification = magnification.clamp(MIN_MAGNIFICATION, MAX_MAGNIFICATION);

        let motion = Motion::Scale {
            by: Exact(scale.by),
            center: Exact(scale.center),
        };
        self.under_motion(
            "Scale",
            motion,
            &scale.of,
            Scope {
                magnification,
                ..scope
            },
        )
    }

    fn distance(&mut self, points: &[[f64; 2]], place: &Place, scope: Scope) -> Compiling<Id> {
        self.spend(points.len() / POINTS_A_VISIT, place.whole())?;

        let points = points.iter().copied().map(Exact).collect();
        Ok(self
            .graph
            .add(Op::Shape(Shape::Distance { points }), &[scope.at]))
    }

    fn polygon(&mut self, polygon: &fields::Polygon, scope: Scope) -> Compiling<Id> {
        self.spend(polygon.points.len() / POINTS_A_VISIT, polygon.place.whole())?;

        let corners = polygon.points.iter().copied().map(Exact).collect();
        let distance = self
            .graph
            .add(Op::Shape(Shape::Area { corners }), &[scope.at]);
        Ok(self.near(distance, 0.0, polygon.falloff))
    }

    pub(super) fn near(&mut self, distance: Id, reach: f64, falloff: f64) -> Id {
        let near = Formula::Near {
            reach: Exact(reach),
            falloff: Exact(falloff),
        };
        self.graph.formula(near, &[distance])
    }

    fn cone(&mut self, cone: &fields::Cone, scope: Scope) -> Id {
        let shape = Shape::Cone {
            center: Exact(cone.center),
            radius: Exact(cone.radius),
            exponent: Exact(cone.power as f32),
        };
        self.graph.add(Op::Shape(shape), &[scope.at])
    }

    fn ramp(&mut self, ramp: &fields::Ramp, scope: Scope) -> Compiling<Id> {
        if distance(ramp.from, ramp.to[0], ramp.to[1]) < TINY {
            let message = "`from` and `to` must be different places";
            return Err(self.error(ramp.place.of("to"), message));
        }

        let shape = Shape::Ramp {
            from: Exact(ramp.from),
            to: Exact(ramp.to),
        };
        Ok(self.graph.add(Op::Shape(shape), &[scope.at]))
    }

    /// For the fields that read the terrain so far, which is known only where the sample is.
    pub(super) fn refuse_if_moved(&self, kind: &str, place: &Place, scope: Scope) -> Compiling<()> {
        let Some(mover) = scope.moved_by else {
            return Ok(());
        };

        let message = format!("`{kind}` reads the terrain so far, so it cannot be under `{mover}`");
        let through = self.nesting.names.last();
        let help = through.map(|by| format!("it is reached through the field \"{}\"", by.name));
        Err(self.error(place.whole(), message).with_help(help))
    }
}

pub(super) fn smoothstep(from: f64, to: f64) -> Formula {
    Formula::Smoothstep {
        from: Exact(from),
        to: Exact(to),
    }
}
