//! What each kind of layer means.

use hypso_config::schema::{Field, Layer, layers};
use hypso_erosion::{DRY, Settings};
use hypso_noise::{Ground, Gullies};

use super::noise::Purpose;
use super::{Compiler, Compiling, Scope};
use crate::curve::{smooth_max, terrace};
use crate::erosion::{ErosionJob, ErosionMap};
use crate::graph::{Id, Step, fingerprint};
use crate::program::Program;

const MAX_EROSIONS: usize = 16;
/// The cells of all erosion grids together.
const MAX_EROSION_CELLS: usize = 2 * 4096 * 4096;

/// The `Erode` layers that are on.
#[derive(Default)]
pub(super) struct Erosion {
    pub jobs: Vec<ErosionJob>,
    /// For each job, its layer's index and its mask.
    layers: Vec<(usize, Option<Id>)>,
}

impl Compiler<'_> {
    /// Applies the first layer that the scope's height does not have yet.
    pub(super) fn next_layer(&mut self, scope: &mut Scope) -> Compiling<()> {
        let index = scope.layers_done.expect("layers come before materials");
        let layer = &self.terrain.layers[index];
        // A layer that is off is still checked, but only once.
        if layer.enabled() || scope.detail == 0.0 {
            let mask = layer
                .mask()
                .map(|mask| self.field(mask, *scope))
                .transpose()?;
            let changed = self.layer(layer, index, mask, *scope)?;
            if layer.enabled() {
                scope.height =
                    mask.map_or(changed, |mask| self.graph.mix(scope.height, changed, mask));
            }
        }
        scope.layers_done = Some(index + 1);
        self.spend(1, layer.place().whole())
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
            Layer::Add(add) => self.join("add", add.height, &add.of, scope, |height, term| {
                height + term
            }),
            Layer::Multiply(multiply) => {
                self.join("multiply", 1.0, &multiply.by, scope, |height, by| {
                    height * by
                })
            }
            Layer::Blend(blend) => {
                self.join("blend", blend.height, &blend.of, scope, |_, target| target)
            }
            Layer::SmoothMax(max) => {
                let width = max.smoothing as f32;
                self.join(
                    ("max", width),
                    max.height,
                    &max.of,
                    scope,
                    move |height, floor| smooth_max(height, floor, width),
                )
            }
            Layer::SmoothMin(min) => {
                let width = min.smoothing as f32;
                self.join(
                    ("min", width),
                    min.height,
                    &min.of,
                    scope,
                    move |height, top| -smooth_max(-height, -top, width),
                )
            }
            Layer::Curve(curve) => self.curve(scope.height, &curve.points, &curve.place, true),
            Layer::Terrace(ledges) => {
                let (name, cut) = (
                    ("terrace", ledges.step, ledges.offset, ledges.sharpness),
                    terrace(ledges.step, ledges.offset, ledges.sharpness),
                );
                Ok(self
                    .graph
                    .map(name, [scope.height], move |[height]| cut(height)))
            }
            Layer::Gullies(gullies) => self.gullies(gullies, index, scope),
            Layer::Erode(erode) if erode.enabled => self.erode(erode, index, mask, scope),
            Layer::Erode(_) => Ok(scope.height),
            newer => Err(self.error(
                newer.place().whole(),
                "this layer needs a newer hypso-terrain",
            )),
        }
    }

    /// Joins the height so far with `metres` times a field.
    fn join(
        &mut self,
        name: impl std::fmt::Debug,
        metres: f64,
        field: &Field,
        scope: Scope,
        join: impl Fn(f32, f32) -> f32 + Send + Sync + 'static,
    ) -> Compiling<Id> {
        let (of, metres) = (self.field(field, scope)?, metres as f32);
        // Adding 0 turns -0 into 0.
        Ok(self
            .graph
            .map((name, metres), [scope.height, of], move |[height, of]| {
                join(height, metres * of) + 0.0
            }))
    }

    fn gullies(&mut self, layer: &layers::Gullies, index: usize, scope: Scope) -> Compiling<Id> {
        // A slope that turns within one gully would twist it into streaks.
        let over = 0.8 * layer.wavelength;
        let ([east, south], convexity) =
            (self.gradient(scope, over)?, self.convexity(index, over)?);
        let seed = self.seed(layer.seed, Purpose::Gullies);
        let gullies = Gullies::new(
            seed,
            layer.wavelength,
            layer.depth,
            layer.octaves,
            layer.sharpness,
        );
        let gullies =
            gullies.map_err(|error| self.error(layer.place.whole(), error.to_string()))?;
        let gullies = self
            .options
            .simd_limit
            .into_iter()
            .fold(gullies, Gullies::simd_limit);
        let step = Step::values(move |inputs, out| {
            let ground = Ground::new([inputs.values(1), inputs.values(2)], inputs.values(3));
            // A gully and its crest are one wavelength, where a cell of noise is half of one.
            let gullies =
                gullies.without_detail_below(1.5 * inputs.context.detail.max(scope.detail));
            gullies.sample_points(inputs.positions(0).as_points().slices(), ground, out);
        });
        let name = (
            "gullies",
            seed,
            layer.wavelength,
            layer.depth,
            layer.octaves,
            layer.sharpness,
            scope.detail,
        );
        let cut = self.graph.add(
            name,
            &[scope.at, east, south, convexity],
            4.0 * f64::from(layer.octaves),
            step,
        );
        Ok(self.graph.map("sum", [scope.height, cut], |[a, b]| a + b))
    }

    fn erode(
        &mut self,
        layer: &layers::Erode,
        index: usize,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Id> {
        // Probes come after the layer's first compilation, and read the same result.
        if scope.detail == 0.0 {
            self.add_erosion_job(layer, index, mask, scope)?;
        }
        let job = self
            .erosion
            .layers
            .partition_point(|&(layer, _)| layer < index);
        let strength = layer.strength as f32;
        let step = Step::values(move |inputs, out| {
            let (area, before) = (&inputs.context.eroded[job], inputs.values(1));
            let fine = inputs.context.detail.max(scope.detail) <= area.spacing;
            inputs.positions(0).for_each(|i, x, z| {
                let share = area.presence(x, z) * strength;
                out[i] = if share > 0.0 {
                    before[i] + (area.height(x, z, before[i], fine) - before[i]) * share
                } else {
                    before[i]
                };
            });
        });
        let name = (
            "erode",
            job,
            self.erosion.jobs[job].fingerprint,
            strength,
            scope.detail,
        );
        Ok(self.graph.add(name, &[scope.at, scope.height], 20.0, step))
    }

    fn add_erosion_job(
        &mut self,
        layer: &layers::Erode,
        index: usize,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<()> {
        let (jobs, cells) = (
            &self.erosion.jobs,
            (layer.resolution as usize - 1).next_power_of_two(),
        );
        if jobs.len() == MAX_EROSIONS
            || jobs.iter().map(|job| job.cells.pow(2)).sum::<usize>() + cells * cells
                > MAX_EROSION_CELLS
        {
            let message = format!(
                "a config may have {MAX_EROSIONS} `Erode` layers, with the samples of two of resolution 4097"
            );
            return Err(self.error(layer.place.of("resolution"), message));
        }
        let valley_size = layer.valley_size.unwrap_or(layer.size / 20.0);
        if !(layer.size / 256.0..=layer.size / 2.0).contains(&valley_size) {
            let message = format!(
                "`valley_size` must be from {} to {} for this `size`",
                layer.size / 256.0,
                layer.size / 2.0
            );
            return Err(self.error(layer.place.of("valley_size"), message));
        }
        let mut settings = Settings::new(0.0, valley_size as f32);
        settings.talus = libm::tan(layer.talus.to_radians()) as f32;
        (settings.deposition, settings.lakes) = (layer.deposition as f32, layer.lakes as f32);
        settings.sea_level = self.terrain.sea_level.map(|level| level as f32);
        settings.seed = self.seed(layer.seed, Purpose::Erosion);

        let inputs: Vec<Id> = [scope.height].into_iter().chain(mask).collect();
        let sources: Vec<_> = inputs
            .iter()
            .map(|&input| self.graph.nodes[input].fingerprint)
            .collect();
        let fingerprint = fingerprint((
            format!("{:?}", (&settings, layer.center, layer.size)),
            sources,
        ));
        let input = Program::new(&self.graph, &inputs);
        self.erosion.jobs.push(ErosionJob {
            input,
            center: layer.center,
            size: layer.size,
            cells,
            settings,
            fingerprint,
        });
        self.erosion.layers.push((index, mask));
        Ok(())
    }

    /// One map of the erosion so far. Where areas overlap, the later one holds.
    pub(super) fn erosion_map(&mut self, map: ErosionMap, scope: Scope) -> Id {
        let nothing = if map == ErosionMap::WaterDepth {
            DRY
        } else {
            0.0
        };
        let mut so_far = self.graph.constant(nothing.into());
        for job in 0..self.erosion.layers.len() {
            let (index, mask) = self.erosion.layers[job];
            let Layer::Erode(layer) = &self.terrain.layers[index] else {
                continue;
            };
            if scope.layers_done.is_some_and(|done| index >= done) {
                break;
            }
            // Weaker erosion moves less ground, but drains as much.
            let scale = if map == ErosionMap::Flow {
                1.0
            } else {
                layer.strength as f32
            };
            let step = Step::values(move |inputs, out| {
                let (area, before) = (&inputs.context.eroded[job], inputs.values(1));
                inputs.positions(0).for_each(|i, x, z| {
                    let share = area.presence(x, z);
                    out[i] = if share > 0.0 {
                        before[i] + (area.map(map, x, z) * scale - before[i]) * share
                    } else {
                        before[i]
                    };
                });
            });
            let name = (map, job, self.erosion.jobs[job].fingerprint, scale);
            let with_this = self.graph.add(name, &[scope.at, so_far], 10.0, step);
            so_far = mask.map_or(with_this, |mask| self.graph.mix(so_far, with_this, mask));
        }
        so_far
    }
}
