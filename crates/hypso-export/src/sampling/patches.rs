//! Sampling in the order that suits `Rivers`.
//!
//! Its tiles are dear, and it keeps only some 170. A band of rows may cross more than that, and the
//! next band would make them all again. So many bands are sampled together as a strip, in square
//! patches that go down the strip before they go across it.

use std::ops::Range;

use hypso_terrain::Window;

use super::bands::sample_count;

/// The most samples along a patch's side, so that a strip has enough for every core.
const MAX_PATCH_SIDE: usize = 512;
/// The patches in one run down a strip. Their tiles, and the coarser ones that those are made from,
/// must still be kept when the run beside it comes.
const PATCHES_PER_RUN: usize = 16;
/// So many are sure to be kept.
const FEW_TILES: f64 = 100.0;

/// Values over a window, row by row. A layer may have several values for each sample.
pub(crate) type Layers<T> = Vec<Vec<T>>;

/// A rectangle within a strip.
pub(super) struct Patch {
    left: usize,
    top: usize,
    pub window: Window,
}

impl Patch {
    /// Patches about a tile wide that cover a strip, in the order in which to sample them.
    fn all_of(strip: &Window, tile_width: f64) -> Vec<Self> {
        let [width, height] = strip.size();
        let side = ((tile_width / strip.spacing()) as usize).clamp(1, MAX_PATCH_SIDE);
        let run_rows = side * PATCHES_PER_RUN;

        let mut patches = Vec::new();
        for run_top in (0..height).step_by(run_rows) {
            let run_end = height.min(run_top + run_rows);
            for left in (0..width).step_by(side) {
                for top in (run_top..run_end).step_by(side) {
                    let size = [side.min(width - left), side.min(height - top)];
                    let window = strip.part([left as i64, top as i64], size);
                    patches.push(Self { left, top, window });
                }
            }
        }
        patches
    }

    /// Neighbours would wait for the same tiles. So where all of a strip's tiles can be kept, each
    /// thread gets a stretch of the patches to itself.
    pub(super) fn dealt(strip: &Window, tile_width: f64, threads: usize) -> Vec<Self> {
        let patches = Self::all_of(strip, tile_width);
        let tiles = strip
            .size()
            .map(|samples| samples as f64 * strip.spacing() / tile_width + 2.0);
        if tiles[0] * tiles[1] > FEW_TILES {
            return patches;
        }

        let stretch = patches.len().div_ceil(threads);
        let mut placed: Vec<_> = (0..stretch).cycle().zip(patches).collect();
        placed.sort_by_key(|&(place, _)| place);
        placed.into_iter().map(|(_, patch)| patch).collect()
    }
}

/// The values of some whole rows, gathered from patches.
pub(super) struct Strip<T> {
    window: Window,
    /// Empty until the first patch tells how many there are.
    layers: Layers<T>,
}

impl<T: Copy> Strip<T> {
    pub(super) fn new(window: Window) -> Self {
        Self {
            window,
            layers: Vec::new(),
        }
    }

    pub(super) fn paste(&mut self, patch: &Patch, layers: &Layers<T>) {
        let [width, _] = self.window.size();
        let [patch_width, _] = patch.window.size();

        for (index, values) in layers.iter().enumerate() {
            let per_sample = values.len() / sample_count(&patch.window);
            if index == self.layers.len() {
                let length = per_sample * sample_count(&self.window);
                self.layers.push(vec![values[0]; length]);
            }

            for (row, values) in values.chunks(patch_width * per_sample).enumerate() {
                let start = ((patch.top + row) * width + patch.left) * per_sample;
                self.layers[index][start..][..values.len()].copy_from_slice(values);
            }
        }
    }

    pub(super) fn rows(&self, rows: Range<usize>) -> Layers<T> {
        let [_, height] = self.window.size();
        let cut = |layer: &Vec<T>| {
            let per_row = layer.len() / height;
            layer[rows.start * per_row..rows.end * per_row].to_vec()
        };
        self.layers.iter().map(cut).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many tiles a store of 170 makes for these patches, if it drops the longest unused.
    fn tiles_made(patches: &[Patch], tile_width: f64) -> usize {
        let tile_at = |place: [f64; 2]| place.map(|metres| (metres / tile_width) as usize);
        let mut store = Vec::new();
        let mut made = 0;

        for Patch { window, .. } in patches {
            let [columns, rows] = window.size();
            let [west, north] = tile_at(window.position(0, 0));
            let [east, south] = tile_at(window.position(columns - 1, rows - 1));

            for tile in [[west, north], [east, north], [west, south], [east, south]] {
                made += usize::from(!store.contains(&tile));
                store.retain(|kept| *kept != tile);
                store.insert(0, tile);
                store.truncate(170);
            }
        }
        made
    }

    #[test]
    fn few_tiles_are_made_twice_though_a_row_of_them_overflows_the_store() {
        // 200 tiles across, and 50 down.
        let strip = Window::new([100.0, 100.0], 585.0, [1025, 256]);
        let made = tiles_made(&Patch::all_of(&strip, 3000.0), 3000.0);

        assert!((10_000..11_000).contains(&made), "{made}");
    }
}
