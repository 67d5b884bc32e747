//! The `Erode` layer.

use hypso_config::schema::layers;
use hypso_erosion::{DRY, Settings};

use crate::cache::fingerprint;
use crate::compile::compiler::{Compiler, Compiling, ErodeLayer, Scope, SeedUse};
use crate::erode::{ErosionMap, Square};
use crate::graph::Id;
use crate::op::{ErosionOp, Exact, Op};

const MAX_EROSIONS: usize = 16;
/// The cells of all erosion grids together, which bounds their memory.
const MAX_EROSION_CELLS: usize = 2 * 4096 * 4096;

/// How many valleys lie across a square: by default, at most, and at least.
const USUAL_VALLEYS: f64 = 20.0;
const MOST_VALLEYS: f64 = 256.0;
const FEWEST_VALLEYS: f64 = 2.0;

impl Compiler<'_> {
    pub(in crate::compile) fn erode(
        &mut self,
        layer: &layers::Erode,
        index: usize,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<Id> {
        if !layer.enabled {
            return Ok(scope.height);
        }
        // Probes come after the layer's first compilation, and read the same result.
        if !scope.is_probe() {
            self.add_erosion(layer, index, mask, scope)?;
        }

        let area = self
            .erosions
            .partition_point(|earlier| earlier.index < index);
        let op = self.read_erosion(area, None, scope.detail);
        Ok(self.graph.add(op, &[scope.at, scope.height]))
    }

    /// One map of the `Erode` layers so far. Where squares overlap, the later one holds.
    pub(in crate::compile) fn eroded_map(&mut self, map: ErosionMap, scope: Scope) -> Id {
        let nothing = if map == ErosionMap::WaterDepth {
            DRY
        } else {
            0.0
        };
        let mut so_far = self.graph.constant(nothing.into());

        for area in 0..self.erosions_so_far(scope) {
            let op = self.read_erosion(area, Some(map), 0.0);
            let with_this = self.graph.add(op, &[scope.at, so_far]);
            so_far = self
                .graph
                .masked(so_far, with_this, self.erosions[area].mask);
        }
        so_far
    }

    pub(in crate::compile) fn erosions_so_far(&self, scope: Scope) -> usize {
        let layers_done = scope.layers_done.unwrap_or(usize::MAX);
        self.erosions
            .partition_point(|erosion| erosion.index < layers_done)
    }

    fn read_erosion(&self, area: usize, map: Option<ErosionMap>, detail: f64) -> Op {
        let layer = &self.erosions[area];
        Op::Erosion(ErosionOp {
            area,
            source: layer.fingerprint,
            map,
            strength: Exact(layer.strength),
            detail: Exact(detail),
        })
    }

    fn add_erosion(
        &mut self,
        layer: &layers::Erode,
        index: usize,
        mask: Option<Id>,
        scope: Scope,
    ) -> Compiling<()> {
        let cells = self.erosion_cells(layer)?;
        let settings = self.erosion_settings(layer)?;

        let inputs: Vec<_> = [scope.height].into_iter().chain(mask).collect();
        let fingerprint = fingerprint((
            self.graph.fingerprint(&inputs),
            Exact([layer.center[0], layer.center[1], layer.size]),
            Exact([
                settings.valley_size,
                settings.talus,
                settings.deposition,
                settings.lakes,
            ]),
            settings.sea_level.map(Exact),
            settings.seed,
        ));

        self.erosions.push(ErodeLayer {
            index,
            height: scope.height,
            mask,
            strength: layer.strength as f32,
            square: Square {
                center: layer.center,
                size: layer.size,
            },
            cells,
            settings,
            fingerprint,
        });
        Ok(())
    }

    fn erosion_cells(&self, layer: &layers::Erode) -> Compiling<usize> {
        let cells = (layer.resolution as usize - 1).next_power_of_two();
        let earlier: usize = self.erosions.iter().map(|layer| layer.cells.pow(2)).sum();

        if self.erosions.len() == MAX_EROSIONS || earlier + cells.pow(2) > MAX_EROSION_CELLS {
            let message = format!(
                "a config may have {MAX_EROSIONS} `Erode` layers, \
                 with the samples of two of resolution 4097"
            );
            return Err(self.error(layer.place.of("resolution"), message));
        }
        Ok(cells)
    }

    fn erosion_settings(&self, layer: &layers::Erode) -> Compiling<Settings> {
        let valley_size = layer.valley_size.unwrap_or(layer.size / USUAL_VALLEYS);
        let least = layer.size / MOST_VALLEYS;
        let most = layer.size / FEWEST_VALLEYS;
        if !(least..=most).contains(&valley_size) {
            let message = format!("`valley_size` must be from {least} to {most} for this `size`");
            return Err(self.error(layer.place.of("valley_size"), message));
        }

        let mut settings = Settings::new(0.0, valley_size as f32);
        settings.talus = libm::tan(layer.talus.to_radians()) as f32;
        settings.deposition = layer.deposition as f32;
        settings.lakes = layer.lakes as f32;
        settings.sea_level = self.terrain.sea_level.map(|level| level as f32);
        settings.seed = self.seed(layer.seed, SeedUse::Erosion);
        Ok(settings)
    }
}
