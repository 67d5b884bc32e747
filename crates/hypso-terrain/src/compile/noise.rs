//! `Noise`, and `Warp`, which is made of it.

use std::collections::HashMap;

use hypso_config::schema::{Field, fields};
use hypso_config::{Diagnostic, Span};
use hypso_noise::{BuildError, Lattice, derive_seed};

use super::compiler::{Compiler, Compiling, MAX_WARNINGS, NoisePattern, Scope, SeedUse};
use crate::graph::Id;
use crate::op::{Exact, Motion, NoiseOp, NoiseSpec, Op};

/// Building a noise takes as long as looking at so many plain fields.
const NOISE_VISITS: usize = 4;
/// The noises that are looked at to suggest a seed. It keeps that search short.
const SEEDS_SEARCHED: usize = 1000;

impl Compiler<'_> {
    pub(super) fn noise(&mut self, noise: &fields::Noise, scope: Scope) -> Compiling<Id> {
        let slice = noise.slice.as_deref().unwrap_or(&[]);
        if noise.tilt && slice.is_empty() {
            return Err(self.error(noise.place.of("tilt"), "`tilt` needs a `slice` to lean"));
        }

        let has_table = noise.lattice == Lattice::Table;
        let pattern = NoisePattern {
            seed: noise.seed,
            basis: noise.basis,
            has_table,
            extra_dimensions: slice.len(),
        };
        self.noises.insert(noise.place.whole(), pattern);

        let seed = derive_seed(self.terrain.seed, noise.seed);
        let spec = NoiseSpec {
            basis: noise.basis,
            fractal: noise.fractal,
            interpolation: noise.interpolation,
            has_table,
            persistence: Exact(noise.persistence),
            lacunarity: Exact(noise.lacunarity),
            stretch: Exact(noise.stretch),
            rotation: Exact(noise.rotation),
            period: noise.period.map(Exact),
            slice: slice.iter().copied().map(Exact).collect(),
            tilt: noise.tilt,
            ..NoiseSpec::plain(seed, noise.wavelength, noise.octaves)
        };
        self.add_noise(spec, scope)
            .map_err(|error| self.explain(noise, error))
    }

    pub(super) fn warp(&mut self, warp: &fields::Warp, scope: Scope) -> Compiling<Id> {
        let east = self.warp_push(warp, warp.x.as_ref(), SeedUse::WarpEast, scope)?;
        let south = self.warp_push(warp, warp.z.as_ref(), SeedUse::WarpSouth, scope)?;

        let motion = Motion::Warp {
            distance: Exact(warp.distance),
        };
        let at = self.graph.add(Op::Move(motion), &[scope.at, east, south]);
        self.field(
            &warp.of,
            Scope {
                at,
                moved_by: Some("Warp"),
                ..scope
            },
        )
    }

    /// How far a warp pushes along one axis: by the `given` field, or else by its own noise.
    fn warp_push(
        &mut self,
        warp: &fields::Warp,
        given: Option<&Field>,
        axis: SeedUse,
        scope: Scope,
    ) -> Compiling<Id> {
        if let Some(field) = given {
            return self.field(field, scope);
        }

        let spec = NoiseSpec::plain(self.seed(warp.seed, axis), warp.wavelength, warp.octaves);
        self.add_noise(spec, scope)
            .map_err(|error| self.error(warp.place.of("octaves"), error.to_string()))
    }

    pub(super) fn add_noise(&mut self, spec: NoiseSpec, scope: Scope) -> Result<Id, BuildError> {
        let noise = NoiseOp::new(NoiseSpec {
            detail: Exact(scope.detail),
            magnification: Exact(scope.magnification),
            simd_limit: self.options.simd_limit,
            ..spec
        })?;

        self.visits += NOISE_VISITS;
        Ok(self.graph.add(Op::Noise(noise), &[scope.at]))
    }

    /// The noise crate's refusal, in the config's words.
    fn explain(&self, noise: &fields::Noise, error: BuildError) -> Diagnostic {
        match error {
            BuildError::Range { name, .. } if name.contains("finest") => self.error(
                noise.place.of("octaves"),
                "the finest octave is too fine: use fewer `octaves` or less `lacunarity`",
            ),
            BuildError::RotatedPeriod => self.error(
                noise.place.of("period"),
                "a `period` cannot hold with `rotation` or `tilt`",
            ),
            other => self.error(noise.place.of("period"), other.to_string()),
        }
    }

    /// A noise's pattern comes from its seed alone, so two with one seed are the same shapes at two
    /// sizes.
    pub(super) fn warn_of_copies(&self) -> Vec<Diagnostic> {
        let mut firsts = HashMap::new();
        let mut warnings = Vec::new();

        for (&span, pattern) in &self.noises {
            let first = *firsts.entry(pattern).or_insert(span);
            if !self.is_same_text(first, span) && warnings.len() < MAX_WARNINGS {
                warnings.push(self.warn_of_copy(span, first));
            }
        }
        warnings
    }

    /// Also where one file is included twice.
    fn is_same_text(&self, a: Span, b: Span) -> bool {
        let name = |span| self.config.source_of(span).name();
        a.in_part(0) == b.in_part(0) && name(a) == name(b)
    }

    fn warn_of_copy(&self, copy: Span, first: Span) -> Diagnostic {
        let source = self.config.source_of(first);
        let (line, _) = source.line_and_column(first);
        let place = if first.part() == copy.part() {
            format!("line {line}")
        } else {
            format!("line {line} of {}", source.name())
        };
        let message =
            format!("this noise is a copy of the one on {place}: they have the same seed");

        let searched = self.noises.values().take(SEEDS_SEARCHED);
        let is_unused = |seed: &u64| searched.clone().all(|pattern| pattern.seed != *seed);
        let seed = (1..).find(is_unused).unwrap_or(0);
        let help = format!(
            "give it its own, such as `seed: {seed}`; to use one noise twice, name it in `fields`"
        );

        self.error(copy, message).with_help(help).warning()
    }
}
