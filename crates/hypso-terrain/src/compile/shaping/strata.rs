//! The `Strata` layer and field, which have the same beds for the same keys.

use hypso_config::Span;
use hypso_config::schema::{fields, layers};

use crate::compile::compiler::{Compiler, Compiling, Scope, SeedUse};
use crate::graph::Id;
use crate::op::{Exact, Formula, NoiseSpec, Shaping, StrataOp, StrataUse};

/// The folds are so many beds wide, and the finest of their octaves frays each bed's edge.
const FOLD_BEDS: f64 = 80.0;
const FOLD_OCTAVES: u32 = 6;

/// The keys that the layer and the field share.
struct Beds {
    thickness: f64,
    dip: f64,
    toward: f64,
    folding: f64,
    variety: f64,
    seed: u64,
    span: Span,
}

/// The [`Beds`] of a layer or a field.
macro_rules! beds_of {
    ($strata:expr) => {
        Beds {
            thickness: $strata.thickness,
            dip: $strata.dip,
            toward: $strata.toward,
            folding: $strata.folding,
            variety: $strata.variety,
            seed: $strata.seed,
            span: $strata.place.whole(),
        }
    };
}

impl Compiler<'_> {
    pub(in crate::compile) fn strata_layer(
        &mut self,
        layer: &layers::Strata,
        scope: Scope,
    ) -> Compiling<Id> {
        let sharpness = Exact(layer.sharpness);
        self.strata(&beds_of!(layer), StrataUse::Ledges { sharpness }, scope)
    }

    pub(in crate::compile) fn strata_field(
        &mut self,
        field: &fields::Strata,
        scope: Scope,
    ) -> Compiling<Id> {
        self.refuse_if_moved("Strata", &field.place, scope)?;

        let hardness = self.strata(&beds_of!(field), StrataUse::Hardness, scope)?;
        Ok(self.scaled(hardness, field.soft, field.hard - field.soft))
    }

    fn strata(&mut self, beds: &Beds, purpose: StrataUse, scope: Scope) -> Compiling<Id> {
        let seed = self.seed(beds.seed, SeedUse::Folds);
        let spec = NoiseSpec::plain(seed, FOLD_BEDS * beds.thickness, FOLD_OCTAVES);
        let noise = self
            .add_noise(spec, scope)
            .map_err(|error| self.error(beds.span, error.to_string()))?;
        let folds = self.scaled(noise, 0.0, beds.folding * beds.thickness);

        let fall = libm::tan(beds.dip.to_radians());
        let (sine, cosine) = libm::sincos(beds.toward.to_radians());
        let op = StrataOp {
            seed: self.seed(beds.seed, SeedUse::Strata),
            thickness: Exact(2.0 * beds.thickness / libm::cos(beds.dip.to_radians())),
            fall: Exact([fall * sine, -fall * cosine]),
            variety: Exact(beds.variety),
            purpose,
        };
        Ok(self.shaping(Shaping::Strata(op), &[scope.at, scope.height, folds]))
    }

    /// `offset` plus `factor` times a value.
    fn scaled(&mut self, value: Id, offset: f64, factor: f64) -> Id {
        let remap = Formula::Remap {
            from: Exact(0.0),
            to: Exact(offset),
            scale: Exact(factor),
        };
        self.graph.formula(remap, &[value])
    }
}
