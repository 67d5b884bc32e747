//! How much an export asks of the `Rivers` layer, which works in tiles, and the limits on that.

use hypso_terrain::Terrain;

use crate::error::{Error, refuse};
use crate::plan::{Grid, Plan};

/// The most river tiles in one run: a square of 600 km at the usual valley size.
const MAX_TILES: u64 = 40_000;
/// The same with vectors, which are gathered in memory: 90 km.
const MAX_TILES_WITH_VECTORS: u64 = 900;
/// More tiles than this take long enough to say so first.
const MANY_TILES: u64 = 2_000;
/// What a tile takes on one core, roughly.
const SECONDS_PER_TILE: f64 = 0.03;
/// Each size that is tried for a suggestion is this share of the one before.
const SHRINK: f64 = 0.97;

/// The river tiles under a plan.
pub(super) struct RiverLoad<'a> {
    pub plan: &'a Plan,
    pub terrain: &'a Terrain,
}

impl RiverLoad<'_> {
    /// Whether any rivers show at the plan's detail.
    pub(super) fn has_rivers(&self) -> bool {
        self.tile_width(&self.plan.grid).is_some()
    }

    /// Whether the terrain has rivers, and a draft is too coarse for them.
    pub(super) fn drops_rivers(&self) -> bool {
        self.has_layer() && !self.has_rivers()
    }

    fn has_layer(&self) -> bool {
        self.terrain.sampler().river_tile_width().is_some()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let grid = &self.plan.grid;
        if self.fits(grid) {
            return Ok(());
        }

        let Some(tiles) = self.tiles(grid) else {
            refuse!(
                "a --draft with samples {:.0} m apart has no rivers for --vectors; --size {} \
                 would fit",
                grid.whole().spacing(),
                self.size_that_fits()
            );
        };
        let (subject, limit) = self.limit();
        refuse!(
            "this export needs about {tiles} river tiles, and {subject} may have {limit}; {}",
            self.remedies().join("; ")
        )
    }

    /// What to say before an export that will take long. It goes over its tiles `passes` times.
    pub(super) fn notice(&self, passes: u64) -> Option<String> {
        let grid = &self.plan.grid;
        let tiles = self.tiles(grid).filter(|&tiles| tiles > MANY_TILES)?;

        let seconds = (tiles * passes) as f64 * SECONDS_PER_TILE;
        let minutes = (seconds / 60.0).ceil();
        let quicker = if grid.draft {
            "a lower --resolution is quicker"
        } else {
            "--draft is quicker where samples lie far apart"
        };
        Some(format!(
            "this export needs about {tiles} river tiles, or some {minutes} minutes of one core; \
             {quicker}"
        ))
    }

    /// Who is limited, and to how many tiles.
    fn limit(&self) -> (&'static str, u64) {
        if !self.plan.has_water_vectors() {
            ("one run", MAX_TILES)
        } else {
            ("--vectors", MAX_TILES_WITH_VECTORS)
        }
    }

    fn fits(&self, grid: &Grid) -> bool {
        let (_, limit) = self.limit();
        match self.tiles(grid) {
            Some(tiles) => tiles <= limit,
            None => !self.plan.has_water_vectors() || !self.has_layer(),
        }
    }

    fn tile_width(&self, grid: &Grid) -> Option<f64> {
        let mut sampler = self.terrain.sampler();
        sampler.drop_detail_below(grid.detail());
        sampler.river_tile_width()
    }

    /// `None` if no rivers show.
    fn tiles(&self, grid: &Grid) -> Option<u64> {
        let tile_width = self.tile_width(grid)?;
        let window = grid.window_to_make();

        let [across, down] = window.size().map(|samples| {
            let metres = (samples - 1) as f64 * window.spacing();
            let crossed = (metres / tile_width).ceil() as u64 + 1;
            // Heights skip the tiles that fall between their samples, and vectors do not.
            if self.plan.vectors.is_empty() {
                crossed.min(samples as u64)
            } else {
                crossed
            }
        });
        Some(across.saturating_mul(down))
    }

    fn remedies(&self) -> Vec<String> {
        let grid = &self.plan.grid;
        let draft = match self.draft_resolution_that_fits() {
            Some(resolution) if resolution == grid.resolution => "--draft would fit".to_owned(),
            Some([columns, rows]) => {
                format!("--draft with --resolution {columns}x{rows} would fit")
            }
            None => "--draft is not enough".to_owned(),
        };

        let mut remedies = vec![draft, format!("--size {} would fit", self.size_that_fits())];
        if grid.only_tile.is_none() {
            remedies.push("--tiles with --tile makes one part at a time".to_owned());
        }
        remedies
    }

    /// The plan's own, or that halved as often as it takes.
    fn draft_resolution_that_fits(&self) -> Option<[usize; 2]> {
        let mut grid = self.plan.grid;
        grid.draft = true;

        while !self.fits(&grid) {
            if grid.resolution.contains(&2) {
                return None;
            }
            grid.resolution = grid.resolution.map(|side| side.div_ceil(2));
        }
        Some(grid.resolution)
    }

    /// In whole metres, with two digits that count.
    fn size_that_fits(&self) -> f64 {
        let mut grid = self.plan.grid;

        while !self.fits(&grid) && grid.size > 1.0 {
            let smaller = grid.size * SHRINK;
            let unit = 10f64.powi(smaller.log10() as i32 - 1).max(1.0);
            grid.size = (smaller / unit).floor() * unit;
        }
        grid.size
    }
}
