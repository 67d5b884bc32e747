//! What each kind of field means.

use hypso_config::schema::{Field, Place};
use hypso_config::{Span, nearest_name};

use super::{Compiler, Compiling, MAX_DEPTH, Scope};
use crate::ErosionMap;
use crate::curve::{Spline, TINY, power, smoothstep};
use crate::graph::Id;
use crate::shapes::{along, distance, distance_to_line};

impl Compiler<'_> {
    pub(super) fn field(&mut self, field: &Field, scope: Scope) -> Compiling<Id> {
        let span = field.place().whole();
        if self.depth == MAX_DEPTH {
            return Err(self.error(
                span,
                format!("fields may be nested {MAX_DEPTH} deep at most, named ones included"),
            ));
        }
        self.depth += 1;
        let id = self.field_of_kind(field, scope)?;
        self.depth -= 1;
        self.spend(1, span)?;
        if self.options.inspect == Some(span) && scope.detail == 0.0 {
            self.inspected.get_or_insert(id);
        }
        Ok(id)
    }

    fn field_of_kind(&mut self, field: &Field, scope: Scope) -> Compiling<Id> {
        match field {
            Field::Constant(constant) => Ok(self.graph.constant(constant.value)),
            Field::Noise(noise) => self.noise(noise, scope),
            Field::Image(image) => self.image(image, scope),
            Field::Named(named) => self.named_field(&named.name, named.place.of("name"), scope),

            Field::Sum(sum) => self.fold("sum", &sum.of, scope, |[a, b]| a + b),
            Field::Product(product) => self.fold("product", &product.of, scope, |[a, b]| a * b),
            Field::Min(min) => self.fold("min", &min.of, scope, |[a, b]| if a < b { a } else { b }),
            Field::Max(max) => self.fold("max", &max.of, scope, |[a, b]| if a > b { a } else { b }),
            Field::Mix(mix) => {
                let (from, to, by) = (
                    self.field(&mix.from, scope)?,
                    self.field(&mix.to, scope)?,
                    self.field(&mix.by, scope)?,
                );
                Ok(self.graph.mix(from, to, by))
            }

            Field::Abs(abs) => self.reshape("abs", &abs.of, scope, f32::abs),
            Field::Invert(invert) => self.reshape("invert", &invert.of, scope, |value| 1.0 - value),
            Field::Power(raised) => {
                let exponent = raised.exponent as f32;
                self.reshape(("power", exponent), &raised.of, scope, move |value| {
                    power(value, exponent)
                })
            }
            Field::Clamp(clamp) => {
                let (min, max) = (clamp.min as f32, clamp.max as f32);
                if min > max {
                    return Err(self.error(
                        clamp.place.of("min"),
                        format!("`min` is {min}, above `max`, which is {max}"),
                    ));
                }
                self.reshape(("clamp", min, max), &clamp.of, scope, move |value| {
                    value.clamp(min, max)
                })
            }
            Field::Remap(remap) => {
                let ([a, b], [c, d]) = (remap.from, remap.to);
                if (b - a).abs() < TINY {
                    return Err(
                        self.error(remap.place.of("from"), "`from` needs two different values")
                    );
                }
                let scale = (d - c) / (b - a);
                self.reshape(("remap", a, c, scale), &remap.of, scope, move |x| {
                    (c + (f64::from(x) - a) * scale) as f32
                })
            }
            Field::Smoothstep(step) => {
                let of = self.field(&step.of, scope)?;
                Ok(self.smoothstep(of, step.from, step.to))
            }
            Field::Curve(curve) => {
                let of = self.field(&curve.of, scope)?;
                self.curve(of, &curve.points, &curve.place, false)
            }

            Field::Move(moved) => {
                let by = moved.by;
                let at = self
                    .graph
                    .moved_by_axis(("move", by), scope.at, move |axis, x| x - by[axis]);
                self.field(
                    &moved.of,
                    Scope {
                        at,
                        moved_by: Some("Move"),
                        ..scope
                    },
                )
            }
            Field::Scale(scaled) => {
                let (by, center) = (scaled.by, scaled.center);
                let shrink =
                    move |axis: usize, x: f64| center[axis] + (x - center[axis]) / by[axis];
                let at = self
                    .graph
                    .moved_by_axis(("scale", by, center), scope.at, shrink);
                let magnification = (scope.magnification * by[0].max(by[1])).clamp(1e-30, 1e30);
                self.field(
                    &scaled.of,
                    Scope {
                        at,
                        magnification,
                        moved_by: Some("Scale"),
                        ..scope
                    },
                )
            }
            Field::Rotate(turned) => {
                let ((sin, cos), [cx, cz]) = (libm::sincos(turned.by.to_radians()), turned.center);
                let at = self.graph.moved(
                    ("rotate", turned.by, cx, cz),
                    &[scope.at],
                    move |inputs, out| {
                        out.set_each_point(inputs.positions(0), |_, x, z| {
                            [
                                cx + cos * (x - cx) + sin * (z - cz),
                                cz + cos * (z - cz) - sin * (x - cx),
                            ]
                        });
                    },
                );
                self.field(
                    &turned.of,
                    Scope {
                        at,
                        moved_by: Some("Rotate"),
                        ..scope
                    },
                )
            }
            Field::Warp(warp) => {
                let at = self.warp(warp, scope)?;
                self.field(
                    &warp.of,
                    Scope {
                        at,
                        moved_by: Some("Warp"),
                        ..scope
                    },
                )
            }

            Field::Height(mask) => {
                self.refuse_if_moved("Height", &mask.place, scope)?;
                Ok(self.smoothstep(scope.height, mask.from, mask.to))
            }
            Field::Slope(mask) => {
                self.refuse_if_moved("Slope", &mask.place, scope)?;
                self.steepness(mask.from, mask.to, mask.over, scope)
            }
            Field::Flow(mask) => {
                self.erosion_mask(ErosionMap::Flow, [mask.from, mask.to], &mask.place, scope)
            }
            Field::Wear(mask) => {
                self.erosion_mask(ErosionMap::Wear, [mask.from, mask.to], &mask.place, scope)
            }
            Field::Deposits(mask) => self.erosion_mask(
                ErosionMap::Deposits,
                [mask.from, mask.to],
                &mask.place,
                scope,
            ),
            Field::WaterDepth(mask) => self.erosion_mask(
                ErosionMap::WaterDepth,
                [mask.from, mask.to],
                &mask.place,
                scope,
            ),

            Field::Disc(disc) => self.near(
                &[disc.center],
                disc.radius,
                disc.falloff,
                &disc.place,
                scope,
            ),
            Field::Path(path) => self.near(
                &path.points,
                path.width / 2.0,
                path.falloff,
                &path.place,
                scope,
            ),
            Field::Distance(line) => self.distance(&line.points, &line.place, scope),
            Field::Cone(cone) => {
                let (center, radius, exponent) = (cone.center, cone.radius, cone.power as f32);
                let value = move |x, z| {
                    power(
                        (1.0 - distance(center, x, z) / radius).max(0.0) as f32,
                        exponent,
                    )
                };
                Ok(self
                    .graph
                    .place(("cone", center, radius, exponent), scope.at, 2.0, value))
            }
            Field::Ramp(ramp) => {
                let (from, to) = (ramp.from, ramp.to);
                if distance(from, to[0], to[1]) < TINY {
                    return Err(self.error(
                        ramp.place.of("to"),
                        "`from` and `to` must be different places",
                    ));
                }
                Ok(self
                    .graph
                    .place(("ramp", from, to), scope.at, 1.0, move |x, z| {
                        along(from, to, x, z) as f32
                    }))
            }
            newer => Err(self.error(
                newer.place().whole(),
                "this field needs a newer hypso-terrain",
            )),
        }
    }

    pub(super) fn named_field(&mut self, typed: &str, span: Span, scope: Scope) -> Compiling<Id> {
        let Some(&(name, field)) = self.named.get(&typed.to_lowercase()) else {
            let help = match nearest_name(typed, self.named.values().map(|(name, _)| *name)) {
                Some(name) => format!("did you mean \"{name}\"?"),
                None => format!("define it at the top, as in `fields: {{{typed:?}: Noise()}}`"),
            };
            return Err(self
                .error(span, format!("there is no field called \"{typed}\""))
                .with_help(help));
        };
        if let Some(first) = self.open.iter().position(|&open| open == name) {
            return Err(self.error(
                span,
                format!(
                    "these fields form a cycle: {} -> {name}",
                    self.open[first..].join(" -> ")
                ),
            ));
        }
        self.used.insert(name);
        let key = (
            name,
            scope.at,
            scope.height,
            scope.detail.to_bits(),
            scope.layers_done,
        );
        if let Some(&id) = self.compiled_named.get(&key) {
            return Ok(id);
        }
        self.open.push(name);
        let id = self.field(field, scope)?;
        self.open.pop();
        self.compiled_named.insert(key, id);
        Ok(id)
    }

    fn fold(
        &mut self,
        name: &str,
        fields: &[Field],
        scope: Scope,
        join: impl Fn([f32; 2]) -> f32 + Copy + Send + Sync + 'static,
    ) -> Compiling<Id> {
        let first = self.field(&fields[0], scope)?;
        fields[1..].iter().try_fold(first, |so_far, field| {
            let next = self.field(field, scope)?;
            Ok(self.graph.map(name, [so_far, next], join))
        })
    }

    fn reshape(
        &mut self,
        name: impl std::fmt::Debug,
        field: &Field,
        scope: Scope,
        shape: impl Fn(f32) -> f32 + Send + Sync + 'static,
    ) -> Compiling<Id> {
        let of = self.field(field, scope)?;
        Ok(self.graph.map(name, [of], move |[value]| shape(value)))
    }

    fn smoothstep(&mut self, of: Id, from: f64, to: f64) -> Id {
        let step = smoothstep(from, to);
        self.graph
            .map(("smoothstep", from, to), [of], move |[value]| step(value))
    }

    pub(super) fn curve(
        &mut self,
        of: Id,
        points: &[[f64; 2]],
        place: &Place,
        extend: bool,
    ) -> Compiling<Id> {
        self.spend(points.len() / 4, place.whole())?;
        let twice = |input| {
            self.error(
                place.of("points"),
                format!("the curve has two points at {input}"),
            )
        };
        let spline = Spline::new(points, extend).map_err(twice)?;
        Ok(self
            .graph
            .map(("curve", points, extend), [of], move |[value]| {
                spline.at(value)
            }))
    }

    fn distance(&mut self, points: &[[f64; 2]], place: &Place, scope: Scope) -> Compiling<Id> {
        self.spend(points.len() / 4, place.whole())?;
        let (line, cost) = (points.to_vec(), 2.0 * points.len() as f64);
        Ok(self
            .graph
            .place(("distance", points), scope.at, cost, move |x, z| {
                distance_to_line(&line, x, z) as f32
            }))
    }

    /// 1 within `reach` of a line, and 0 from `falloff` further on.
    fn near(
        &mut self,
        points: &[[f64; 2]],
        reach: f64,
        falloff: f64,
        place: &Place,
        scope: Scope,
    ) -> Compiling<Id> {
        let (distance, step) = (
            self.distance(points, place, scope)?,
            smoothstep(-reach - falloff, -reach),
        );
        Ok(self
            .graph
            .map(("near", reach, falloff), [distance], move |[distance]| {
                step(-distance)
            }))
    }

    fn erosion_mask(
        &mut self,
        map: ErosionMap,
        [from, to]: [f64; 2],
        place: &Place,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved(&format!("{map:?}"), place, scope)?;
        let before = &self.terrain.layers[..scope.layers_done.unwrap_or(self.terrain.layers.len())];
        if !before
            .iter()
            .any(|layer| matches!(layer, hypso_config::schema::Layer::Erode(_)))
        {
            return Err(self.error(
                place.whole(),
                format!("`{map:?}` needs an `Erode` layer before it"),
            ));
        }
        let values = self.erosion_map(map, scope);
        Ok(self.smoothstep(values, from, to))
    }

    fn refuse_if_moved(&self, kind: &str, place: &Place, scope: Scope) -> Compiling<()> {
        let Some(mover) = scope.moved_by else {
            return Ok(());
        };
        let through = self
            .open
            .last()
            .map(|name| format!("it is reached through the field \"{name}\""));
        let message = format!("`{kind}` reads the terrain so far, so it cannot be under `{mover}`");
        Err(self.error(place.whole(), message).with_help(through))
    }
}
