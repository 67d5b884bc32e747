//! The `Blur` layer and field.

use hypso_config::Span;
use hypso_config::schema::{Field, fields, layers};

use crate::compile::compiler::{Compiler, Compiling, Scope};
use crate::graph::Id;
use crate::op::{BlurLattice, BlurOp, Exact, Shaping};

/// A config's `radius`, in standard deviations.
const RADIUS_DEVIATIONS: f64 = 2.0;

/// What is blurred, and how.
pub(super) struct Blurring<'a> {
    /// The height so far, if this is `None`.
    pub of: Option<&'a Field>,
    pub lattice: BlurLattice,
    /// Where the result is wanted.
    pub mask: Option<Id>,
    pub span: Span,
}

impl Compiler<'_> {
    pub(in crate::compile) fn blur_layer(
        &mut self,
        layer: &layers::Blur,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Id> {
        if layer.radius == 0.0 || !layer.enabled {
            return Ok(scope.height);
        }

        let blurring = Blurring {
            of: None,
            lattice: lattice_for(layer.radius),
            mask,
            span: layer.place.whole(),
        };
        self.blurred(&blurring, scope)
    }

    pub(in crate::compile) fn blur_field(
        &mut self,
        blur: &fields::Blur,
        scope: Scope,
    ) -> Compiling<Id> {
        if blur.radius == 0.0 {
            return self.field(&blur.of, scope);
        }

        let blurring = Blurring {
            of: Some(&blur.of),
            lattice: lattice_for(blur.radius),
            mask: None,
            span: blur.place.whole(),
        };
        self.blurred(&blurring, scope)
    }

    pub(super) fn blurred(&mut self, blurring: &Blurring<'_>, scope: Scope) -> Compiling<Id> {
        // Noise that is finer than the readings would only alias.
        let detail = blurring.lattice.spacing() * scope.magnification;
        let inner_scope = self.inner_scope(scope, detail)?;
        let of = match blurring.of {
            Some(field) => self.field(field, inner_scope)?,
            None => inner_scope.height,
        };

        let op = BlurOp {
            of: self.inner(of, blurring.span)?,
            lattice: blurring.lattice,
            detail: Exact(scope.detail),
            magnification: Exact(scope.magnification),
        };
        let mask = blurring.mask.unwrap_or_else(|| self.graph.constant(1.0));
        Ok(self.shaping(Shaping::Blur(op), &[scope.at, mask]))
    }
}

fn lattice_for(radius: f64) -> BlurLattice {
    /// In metres. With less, the readings of the farthest places could not be counted.
    const LEAST_RADIUS: f64 = 0.01;

    BlurLattice::new(radius.max(LEAST_RADIUS) / RADIUS_DEVIATIONS)
}
