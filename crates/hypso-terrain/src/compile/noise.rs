//! The fields that bring something in: noise, warps made of it, and images.

use std::collections::HashMap;
use std::sync::Arc;

use hypso_config::schema::fields;
use hypso_config::{Diagnostic, Span};
use hypso_noise::{Basis, BuildError, Fractal, Lattice, Noise, NoiseBuilder, derive_seed};

use super::{Compiler, Compiling, MAX_WARNINGS, Scope};
use crate::graph::{Fingerprint, Id, Step, fingerprint};
use crate::image::{MAX_PIXELS, read};
use crate::raster::Raster;

/// Keeps the noise of a warp, of gullies and of erosion apart from a `Noise` that has the same seed.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    WarpEast = 1,
    WarpSouth = 2,
    Gullies = 3,
    Erosion = 4,
}

/// Every `Noise` in the text, with what decides its pattern.
pub(super) type Seen = HashMap<Span, (u64, Basis, bool, usize)>;
pub(super) type Images = HashMap<Fingerprint, Arc<Raster>>;

impl Compiler<'_> {
    pub(super) fn seed(&self, own: u64, purpose: Purpose) -> u64 {
        derive_seed(derive_seed(self.terrain.seed, own), !(purpose as u64))
    }

    pub(super) fn noise(&mut self, noise: &fields::Noise, scope: Scope) -> Compiling<Id> {
        let slice = noise.slice.as_deref().unwrap_or(&[]);
        self.noises.insert(
            noise.place.whole(),
            (
                noise.seed,
                noise.basis,
                noise.lattice == Lattice::Table,
                slice.len(),
            ),
        );
        if noise.tilt && slice.is_empty() {
            return Err(self.error(noise.place.of("tilt"), "`tilt` needs a `slice` to lean"));
        }
        let corners = match noise.basis {
            Basis::SmoothedValue => 4.0,
            Basis::Cellular | Basis::CellularEdge | Basis::CellularValue => 3.0,
            _ => 2.0,
        };
        let slopes = if noise.fractal == Fractal::SlopeDamped {
            3.0
        } else {
            1.0
        };
        let cost = f64::from(noise.octaves)
            * slopes
            * std::iter::repeat_n(corners, 2 + slice.len()).product::<f64>()
            / 4.0;
        let built = match slice.len() {
            0 => self.add_noise(self.describe::<2>(noise), slice, cost, scope),
            1 => self.add_noise(self.describe::<3>(noise), slice, cost, scope),
            _ => self.add_noise(self.describe::<4>(noise), slice, cost, scope),
        };
        built.map_err(|error| match error {
            BuildError::Range { name, .. } if name.contains("finest") => self.error(
                noise.place.of("octaves"),
                "the finest octave is too fine: use fewer `octaves` or less `lacunarity`",
            ),
            BuildError::RotatedPeriod => self.error(
                noise.place.of("period"),
                "a `period` cannot hold with `rotation` or `tilt`",
            ),
            other => self.error(noise.place.of("period"), other.to_string()),
        })
    }

    fn describe<const N: usize>(&self, noise: &fields::Noise) -> NoiseBuilder<N> {
        let builder = Noise::builder()
            .seed(derive_seed(self.terrain.seed, noise.seed))
            .basis(noise.basis)
            .fractal(noise.fractal)
            .interpolation(noise.interpolation)
            .lattice(noise.lattice.clone())
            .wavelength(noise.wavelength)
            .octaves(noise.octaves)
            .persistence(noise.persistence)
            .lacunarity(noise.lacunarity)
            .stretch(std::array::from_fn(|axis| {
                noise.stretch.get(axis).copied().unwrap_or(1.0)
            }))
            .period(std::array::from_fn(|axis| noise.period?.get(axis).copied()))
            .rotate(0, 1, noise.rotation);
        if noise.tilt { builder.tilt() } else { builder }
    }

    fn add_noise<const N: usize>(
        &mut self,
        builder: NoiseBuilder<N>,
        slice: &[f64],
        cost: f64,
        scope: Scope,
    ) -> Result<Id, BuildError> {
        let mut noise = self
            .options
            .simd_limit
            .into_iter()
            .fold(builder.clone(), NoiseBuilder::simd_limit)
            .build()?;
        let (magnification, place) = (scope.magnification, slice.to_vec());
        if scope.detail > 0.0 {
            noise = noise.without_detail_below(scope.detail / magnification);
        }
        self.visits += 4;
        let step = Step::values(move |inputs, out| {
            let (at, detail) = (inputs.positions(0), inputs.context.detail / magnification);
            let coarse = (detail > 0.0).then(|| noise.without_detail_below(detail));
            let others: Vec<_> = place
                .iter()
                .map(|&x| vec![x; if at.is_grid { 1 } else { out.len() }])
                .collect();
            let axes = std::array::from_fn(|axis| {
                if axis < 2 {
                    &at.axes[axis][..]
                } else {
                    &others[axis - 2]
                }
            });
            let noise = coarse.as_ref().unwrap_or(&noise);
            if at.is_grid {
                noise.sample_axes(axes, out)
            } else {
                noise.sample_points(axes, out)
            }
        });
        Ok(self.graph.add(
            (builder, slice, scope.detail, magnification),
            &[scope.at],
            cost,
            step,
        ))
    }

    /// The warped positions.
    pub(super) fn warp(&mut self, warp: &fields::Warp, scope: Scope) -> Compiling<Id> {
        let mut inputs = [scope.at; 3];
        for (input, (field, purpose)) in inputs[1..]
            .iter_mut()
            .zip([(&warp.x, Purpose::WarpEast), (&warp.z, Purpose::WarpSouth)])
        {
            let noise = Noise::<2>::builder()
                .seed(self.seed(warp.seed, purpose))
                .wavelength(warp.wavelength)
                .octaves(warp.octaves);
            *input = match field {
                Some(field) => self.field(field, scope)?,
                None => {
                    let built = self.add_noise(noise, &[], warp.octaves.into(), scope);
                    built
                        .map_err(|error| self.error(warp.place.of("octaves"), error.to_string()))?
                }
            };
        }
        let distance = warp.distance;
        Ok(self
            .graph
            .moved(("warp", distance), &inputs, move |inputs, out| {
                let (east, south) = (inputs.values(1), inputs.values(2));
                out.set_each_point(inputs.positions(0), |i, x, z| {
                    [
                        x - distance * f64::from(east[i]),
                        z - distance * f64::from(south[i]),
                    ]
                });
            }))
    }

    /// A noise's pattern comes from its seed alone, so two with one seed are the same shapes at two sizes.
    pub(super) fn warn_of_copies(&self) -> Vec<Diagnostic> {
        let source = self.config.source();
        let mut noises: Vec<_> = self.noises.iter().collect();
        noises.sort_by_key(|(span, _)| **span);
        let unused_seed = (1..)
            .find(|&seed| {
                noises
                    .iter()
                    .take(1000)
                    .all(|(_, pattern)| pattern.0 != seed)
            })
            .unwrap_or(0);
        let mut firsts = HashMap::new();
        let copies = noises
            .iter()
            .map(|&(span, pattern)| (*span, *firsts.entry(pattern).or_insert(*span)));
        let warn = |(span, first): (Span, Span)| {
            let message = format!(
                "this noise is a copy of the one on line {}: they have the same seed",
                source.line_and_column(first).0
            );
            let help = format!(
                "give it its own, such as `seed: {unused_seed}`; to use one noise twice, name it in `fields`"
            );
            self.error(span, message).with_help(help).warning()
        };
        copies
            .filter(|(span, first)| span != first)
            .take(MAX_WARNINGS)
            .map(warn)
            .collect()
    }

    pub(super) fn image(&mut self, image: &fields::Image, scope: Scope) -> Compiling<Id> {
        let path = self.config.source().resolve(&image.path);
        let fail = |cause: String| {
            self.error(
                image.place.of("path"),
                format!("cannot read the image {}: {cause}", path.display()),
            )
        };
        let file = path.metadata().map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => fail("there is no such file".into())
                .with_help("a path starts from the config's folder".to_owned()),
            _ => fail(error.to_string()),
        })?;
        if !file.is_file() {
            return Err(fail("it is not an ordinary file".into()));
        }
        let key = fingerprint((
            &path,
            file.len(),
            file.modified().ok(),
            image.columns,
            image.no_data.map(f64::to_bits),
        ));
        let raster = match self
            .images
            .get(&key)
            .cloned()
            .or_else(|| self.options.cache.get(key))
        {
            Some(raster) => raster,
            None => {
                let room = MAX_PIXELS
                    .saturating_sub(self.images.values().map(|raster| raster.values.len()).sum());
                let raster = read(&path, image.columns, image.no_data, room)
                    .map_err(|cause| fail(cause.to_string()))?;
                self.options.cache.keep(key, raster)
            }
        };
        self.images.insert(key, raster.clone());
        self.visits += 20;

        let (center, outside) = (image.center, image.outside);
        let spacing = image.size / (raster.width.max(2) - 1) as f64;
        let middle = [raster.width, raster.height].map(|count| (count - 1) as f64 / 2.0);
        Ok(self.graph.place(
            ("image", key, center, spacing, outside),
            scope.at,
            10.0,
            move |x, z| {
                raster.sample(
                    (x - center[0]) / spacing + middle[0],
                    (z - center[1]) / spacing + middle[1],
                    outside,
                )
            },
        ))
    }
}
