//! `Stamps`, and `Crater`, which is made for them.

use hypso_config::schema::{Field, fields};

use crate::compile::compiler::{Compiler, Compiling, Scope, SeedUse};
use crate::compile::fields::MAX_DEPTH;
use crate::graph::Id;
use crate::op::{Exact, NoiseSpec, Op, Profile, Shape, Shaping, StampsOp};

/// The widest stamp's radius, in spacings. Every sample looks at the cells within it.
const MOST_REACH: f64 = 8.0;
/// The density is read without what is finer than this share of the spacing.
const DENSITY_DETAIL: f64 = 1.0 / 32.0;
/// A radius that is found from the field is this much wider, so that the fade leaves the field whole.
const FADE_ROOM: f64 = 1.18;
/// As for `Scale`.
const MAGNIFICATIONS: (f64, f64) = (1e-30, 1e30);

/// At the full roughness, the share by which a crater's noise changes its radius.
const CRATER_ROUGHNESS: f64 = 0.3;
/// That noise's wavelength in radii, and its octaves.
const CRATER_WAVELENGTH: f64 = 0.8;
const CRATER_OCTAVES: u32 = 4;

impl Compiler<'_> {
    pub(in crate::compile) fn stamps(
        &mut self,
        stamps: &fields::Stamps,
        scope: Scope,
    ) -> Compiling<Id> {
        let [one, other] = stamps.scale;
        let scale = [one.min(other), one.max(other)];

        let magnification = scope.magnification * scale[1];
        let stamp_scope = Scope {
            at: self.graph.add(Op::Positions, &[]),
            magnification: magnification.clamp(MAGNIFICATIONS.0, MAGNIFICATIONS.1),
            moved_by: Some("Stamps"),
            ..scope
        };
        let of = self.field(&stamps.of, stamp_scope)?;

        let density = match &stamps.density {
            Some(field) => {
                let detail = DENSITY_DETAIL * stamps.spacing * scope.magnification;
                let inner_scope = self.inner_scope(scope, detail)?;
                let density = self.field(field, inner_scope)?;
                Some(self.inner(density, field.place().whole())?)
            }
            None => None,
        };

        let op = StampsOp {
            of: self.inner(of, stamps.place.whole())?,
            density,
            seed: self.seed(stamps.seed, SeedUse::Stamps),
            spacing: Exact(stamps.spacing),
            radius: Exact(self.stamp_radius(stamps, scale[1])?),
            scale: Exact(scale),
            turn: Exact(stamps.turn),
            jitter: Exact(stamps.jitter),
            scales_value: stamps.scales_value,
            overlap: stamps.overlap,
            magnification: Exact(scope.magnification),
        };
        Ok(self.shaping(Shaping::Stamps(op), &[scope.at]))
    }

    fn stamp_radius(&mut self, stamps: &fields::Stamps, greatest_scale: f64) -> Compiling<f64> {
        let radius = match stamps.radius {
            Some(radius) => radius,
            None => self
                .reach_of(&stamps.of)?
                .map_or(stamps.spacing, |reach| FADE_ROOM * reach),
        };

        let reach = radius * greatest_scale;
        if reach > MOST_REACH * stamps.spacing {
            let message = format!(
                "these stamps overlap too much: the largest reaches {reach:.0} m, which is over \
                 {MOST_REACH} times the `spacing`"
            );
            let spacing = (reach / MOST_REACH).ceil();
            let help =
                format!("use a `spacing` of {spacing} or more, or a smaller `radius` or `scale`");
            return Err(self
                .error(stamps.place.of("spacing"), message)
                .with_help(help));
        }
        Ok(radius)
    }

    /// How far from the origin a field is not 0, if that can be told.
    fn reach_of(&mut self, field: &Field) -> Compiling<Option<f64>> {
        self.spend(1, field.place().whole())?;
        // A cycle of names is told as a mistake elsewhere.
        if self.nesting.depth >= MAX_DEPTH {
            return Ok(None);
        }

        self.nesting.depth += 1;
        let reach = self.reach_of_kind(field);
        self.nesting.depth -= 1;
        reach
    }

    fn reach_of_kind(&mut self, field: &Field) -> Compiling<Option<f64>> {
        let length = |[east, south]: [f64; 2]| (east * east + south * south).sqrt();
        let round = |center, radius: f64| Some(length(center) + radius);

        Ok(match field {
            Field::Crater(crater) => {
                let least_factor = 1.0 - CRATER_ROUGHNESS * crater.roughness / 2.0;
                // Its debris is all but gone well before its end.
                round(
                    crater.center,
                    Profile::CRATER_REACH * crater.radius / least_factor / FADE_ROOM,
                )
            }
            Field::Cone(cone) => round(cone.center, cone.radius),
            Field::Disc(disc) => round(disc.center, disc.radius + disc.falloff),
            // The fade ends at its borders, so that they do not show.
            Field::Image(image) => round(image.center, image.size / 2.0 / FADE_ROOM),

            Field::Abs(abs) => self.reach_of(&abs.of)?,
            Field::Power(power) => self.reach_of(&power.of)?,
            Field::Curve(curve) => self.reach_of(&curve.of)?,
            Field::Clamp(clamp) => self.reach_of(&clamp.of)?,
            Field::Smoothstep(step) => self.reach_of(&step.of)?,
            Field::Rotate(rotate) => self
                .reach_of(&rotate.of)?
                .and_then(|reach| round(rotate.center.map(|metres| 2.0 * metres), reach)),
            Field::Move(moved) => self
                .reach_of(&moved.of)?
                .and_then(|reach| round(moved.by, reach)),
            Field::Scale(scale) if scale.center == [0.0; 2] => {
                let factor = scale.by[0].abs().max(scale.by[1].abs());
                self.reach_of(&scale.of)?.map(|reach| reach * factor)
            }
            Field::Warp(warp) => self
                .reach_of(&warp.of)?
                .map(|reach| reach + warp.distance / 2.0),
            Field::Blur(blur) => self.reach_of(&blur.of)?.map(|reach| reach + blur.radius),
            Field::Named(named) => match self.field_called(named) {
                Some(field) => self.reach_of(field)?,
                None => None,
            },

            Field::Product(product) => self.reaches_of(&product.of)?.reduce(f64::min),
            Field::Min(min) => self.reaches_of(&min.of)?.reduce(f64::min),
            Field::Sum(sum) => self.reaches_of(&sum.of)?.reduce(f64::max),
            Field::Max(max) => self.reaches_of(&max.of)?.reduce(f64::max),
            _ => None,
        })
    }

    /// Those that can be told.
    fn reaches_of(&mut self, fields: &[Field]) -> Compiling<impl Iterator<Item = f64> + use<>> {
        let reaches: Compiling<Vec<_>> = fields.iter().map(|field| self.reach_of(field)).collect();
        Ok(reaches?.into_iter().flatten())
    }

    pub(in crate::compile) fn crater(
        &mut self,
        crater: &fields::Crater,
        scope: Scope,
    ) -> Compiling<Id> {
        let points = vec![Exact(crater.center)];
        let distance = self
            .graph
            .add(Op::Shape(Shape::Distance { points }), &[scope.at]);

        let noise = if crater.roughness > 0.0 {
            let seed = self.seed(crater.seed, SeedUse::Crater);
            let spec = NoiseSpec::plain(seed, CRATER_WAVELENGTH * crater.radius, CRATER_OCTAVES);
            self.add_noise(spec, scope)
                .map_err(|error| self.error(crater.place.of("radius"), error.to_string()))?
        } else {
            self.graph.constant(0.0)
        };

        let profile = Profile::Crater {
            radius: Exact(crater.radius as f32),
            rim: Exact(crater.rim as f32),
            floor: Exact(crater.floor as f32),
            peak: Exact(crater.peak as f32),
            roughness: Exact((CRATER_ROUGHNESS * crater.roughness) as f32),
        };
        Ok(self.profile(profile, &[distance, noise]))
    }
}
