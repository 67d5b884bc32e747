//! Sampling the terrain under a chunk.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hypso_terrain::{Reach, Sampler, Surface, Terrain, Window};

use crate::ground::quadtree::ChunkKey;

/// The cells along one side of a chunk at its own detail. Its parent's detail has half as many.
pub(super) const TEXELS: usize = 128;
/// Those of a sketch: no fewer than the finest mesh has.
pub(super) const SKETCH_TEXELS: usize = 64;
/// Features narrower than this many samples would only alias.
const SAMPLES_A_FEATURE: f64 = 1.05;
/// A chunk nearly has no rivers if it would have none with this many times less detail.
const NEARLY_NO_RIVERS: f64 = 4.0;
/// In metres. Between samples that lie this far apart or more, narrow rivers are drawn as threads.
const THREAD_SPACING: f64 = 4.0;

/// A chunk's ground at one spacing, with a sample more on each side, for differences.
pub(super) struct Samples {
    pub cells: usize,
    /// In metres.
    pub spacing: f32,
    pub surface: Surface,
    pub water_depths: Vec<f32>,
    /// Whether the depths have every stream a sample wide. If not, they lack the narrow ones.
    pub widens_streams: bool,
    /// Those that are then drawn as threads.
    pub reaches: Vec<Reach>,
    /// The field that is painted on the ground, if one is.
    pub inspected: Option<Vec<f32>>,
}

impl Samples {
    /// The step in index from one row to the next.
    pub(super) fn stride(&self) -> usize {
        side_with_border(self.cells)
    }

    /// Columns and rows count from the chunk's corner.
    pub(super) fn index(&self, column: usize, row: usize) -> usize {
        (row + 1) * self.stride() + column + 1
    }

    pub(super) fn height(&self, column: usize, row: usize) -> f32 {
        self.surface.heights[self.index(column, row)]
    }
}

fn side_with_border(cells: usize) -> usize {
    cells + 3
}

/// Counted from the world's origin, so that neighbours agree to the bit.
fn first_sample(key: ChunkKey, cells: usize) -> [i64; 2] {
    key.index.map(|index| index * cells as i64 - 1)
}

/// In metres: how far round a chunk its rivers are looked for, with samples so far apart.
pub(super) fn river_margin(spacing: f64) -> f64 {
    const WIDEST_HALF_RIVER: f64 = 80.0;
    WIDEST_HALF_RIVER.max(2.0 * spacing)
}

/// The corners of a chunk with that margin.
pub(super) fn river_window(key: ChunkKey, spacing: f64) -> Window {
    let margin = river_margin(spacing);
    Window::new(
        (key.corner() - margin).into(),
        key.width() + 2.0 * margin,
        [2, 2],
    )
}

pub(super) struct ChunkSampler {
    /// It is left at the detail of the last samples.
    pub terrain: Sampler,
    is_draft: bool,
}

impl ChunkSampler {
    pub(super) fn new(terrain: &Terrain) -> Self {
        Self {
            terrain: terrain.sampler(),
            is_draft: false,
        }
    }

    /// The widest chunks reach far beyond the horizon, and their rivers would take longer than all
    /// the rest. So a chunk that nearly has no rivers drops enough detail to have none.
    fn leave_out_vast_rivers(&mut self, detail: f64) {
        if self.terrain.river_tile_width().is_none() {
            return;
        }

        self.terrain.drop_detail_below(NEARLY_NO_RIVERS * detail);
        if self.terrain.river_tile_width().is_some() {
            self.terrain.drop_detail_below(detail);
        }
    }

    pub(super) fn draft(&mut self, is_draft: bool) {
        self.is_draft = is_draft;
        self.terrain.wait_for_rivers(!is_draft);
    }

    /// Whether a chunk's rivers have been worked out.
    pub(super) fn is_ready(&mut self, key: ChunkKey) -> bool {
        let window = self.prepare(key, TEXELS);
        self.terrain.is_ready_over(&window)
    }

    /// Works out a chunk's rivers. `false` if `stop` was set meanwhile.
    pub(super) fn await_rivers(&mut self, key: ChunkKey, stop: &Arc<AtomicBool>) -> bool {
        self.prepare(key, TEXELS);
        let corners = Window::new(key.corner().into(), key.width(), [2, 2]);
        self.draft(false);
        self.terrain.stop_when(stop.clone());
        self.terrain.heights(&corners, &mut [0.0; 4]);
        self.terrain.stop_when(Arc::default());
        !stop.load(Ordering::Relaxed)
    }

    /// Sets the detail for a chunk with so many cells, and returns its window.
    fn prepare(&mut self, key: ChunkKey, cells: usize) -> Window {
        let spacing = key.width() / cells as f64;
        let size = [side_with_border(cells); 2];

        // The ground that the camera can touch is exactly the ground that is exported.
        let is_finest = key.level == 0 && cells == TEXELS;
        let dropped_below = if is_finest {
            0.0
        } else {
            SAMPLES_A_FEATURE * spacing
        };
        self.terrain.drop_detail_below(dropped_below);
        self.leave_out_vast_rivers(dropped_below);

        Window::new([0.0; 2], spacing, size).part(first_sample(key, cells), size)
    }

    pub(super) fn sample(&mut self, key: ChunkKey, cells: usize) -> Samples {
        let window = self.prepare(key, cells);
        let surface = self.terrain.surface(&window);

        // A draft must not wait for the reaches.
        let widens_streams = self.is_draft || window.spacing() < THREAD_SPACING;
        let (water_depths, reaches) = if widens_streams {
            (
                self.terrain.water_depths(&window, &surface.heights),
                Vec::new(),
            )
        } else {
            let around = river_window(key, window.spacing());
            let depths = self.terrain.broad_water_depths(&window, &surface.heights);
            (depths, self.terrain.pictured_reaches(&around))
        };

        Samples {
            cells,
            spacing: window.spacing() as f32,
            water_depths,
            widens_streams,
            reaches,
            inspected: self.terrain.inspected(&window, &surface),
            surface,
        }
    }
}
