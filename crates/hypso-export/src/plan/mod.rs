//! Making and checking every choice, before any work is done.

mod checks;
mod format;
mod grid;
mod importer;
mod names;

use hypso_config::Config;

pub(crate) use checks::region as check_region;
pub(crate) use grid::{Grid, Tile};
use names::FileNames;

use crate::engines::{Engine, Importer, Spacings, Tiling};
use crate::error::Error;
use crate::output::Outputs;
use crate::range::HeightRange;
use crate::request::{Format, Map, Request, Vector};

/// Samples along each side, where neither the request nor an engine says.
const DEFAULT_SIDE: usize = 1025;

/// An export that is known to make sense.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) names: FileNames,
    pub(crate) format: Format,
    pub(crate) engine: Option<&'static Engine>,
    pub(crate) grid: Grid,
    /// The range that the request or the engine set.
    pub(crate) range: Option<HeightRange>,
    pub(crate) maps: Vec<Map>,
    pub(crate) vectors: Vec<Vector>,
    pub(crate) max_error: Option<f32>,
    pub(crate) print_width: Option<f64>,
    pub(crate) importer: Option<Importer>,
    /// The named field that stands in for the height.
    pub(crate) field: Option<String>,
}

impl Plan {
    /// Fills in what the request leaves open.
    ///
    /// # Errors
    /// [`Error::Refused`], with what would be accepted.
    pub fn new(request: &Request, config: &Config) -> Result<Self, Error> {
        let names = FileNames::new(request)?;
        let fixed_map = request.engine.and_then(|engine| engine.fixed_map);
        let typed_range = request.range.map(|[min, max]| HeightRange { min, max });
        let game_range = fixed_map.map(|fixed| fixed.range(config.terrain().sea_level));

        let mut plan = Self {
            format: format::choose(request, &names.extension)?,
            names,
            engine: request.engine,
            grid: choose_grid(request, config),
            range: typed_range.or(game_range),
            maps: without_repeats(&request.maps),
            vectors: without_repeats(&request.vectors),
            max_error: request.max_error,
            print_width: request.print_width,
            importer: None,
            field: request.field.clone(),
        };
        if request.importer {
            plan.add_importer(config)?;
        }
        plan.check(config)?;

        // The game's span is exact, where a person types it rounded.
        if let Some(fixed) = fixed_map {
            plan.range = plan.range.map(|range| fixed.range_from(range.min));
        }
        if request.size.is_none()
            && let Some(spacings) = plan.spacings()
            && spacings.holds(plan.grid.whole().spacing())
        {
            plan.grid.size = spacings.nearest_size(plan.grid.size, plan.grid.cells_across());
        }
        Ok(plan)
    }

    /// The spacings that its engine takes, if that does not take all.
    pub(crate) fn spacings(&self) -> Option<Spacings> {
        self.engine?.spacings
    }

    /// Whether it writes rivers or lakes as vectors.
    pub(crate) fn has_water_vectors(&self) -> bool {
        self.vectors.iter().any(|vector| vector.is_water())
    }

    /// Whether a raw file's size goes in `NAME.json` too.
    pub(crate) fn has_size_file(&self) -> bool {
        self.format == Format::RAW_16 && self.engine.is_some_and(|engine| engine.raw_size_file)
    }

    /// Whether a raw file's first row is the southern one.
    pub(crate) fn is_south_first(&self) -> bool {
        self.engine.is_some_and(|engine| engine.south_first)
    }

    fn check(&self, config: &Config) -> Result<(), Error> {
        checks::resolution(&self.grid, self.format)?;
        checks::tiles(&self.grid)?;
        checks::region(self.grid.center, self.grid.size)?;
        self.check_scene_size()?;
        if let Some(range) = self.range {
            checks::range(range, self.format)?;
        }
        if let Some(max_error) = self.max_error {
            checks::max_error(max_error, self.format)?;
        }
        if let Some(width) = self.print_width {
            checks::print_width(width, self.format)?;
        }
        if let Some(engine) = self.engine {
            checks::engine(engine, &self.grid, self.range)?;
        }
        if let Some(name) = &self.field {
            checks::field(name, self, config)?;
        }
        checks::maps(&self.maps, config)?;
        checks::vectors(&self.vectors, config)?;

        self.check_files(config)
    }

    /// Finds a missing folder or a file that must be kept now, and not after the work is done.
    fn check_files(&self, config: &Config) -> Result<(), Error> {
        let mut outputs = Outputs::new(config);
        let tiles = self.grid.tiles_to_make();
        outputs.create(&self.names.heights(tiles[0]))?;

        for tile in tiles {
            outputs.check(&self.names.sidecar(tile))?;
            if self.has_size_file() {
                outputs.check(&self.names.heights_as(tile, "json"))?;
            }
        }
        if self.grid.makes_every_tile() {
            outputs.check(&self.names.sidecar(None))?;
        }
        if let Some(importer) = self.importer {
            outputs.check(&self.scene_file("import", importer.extension))?;
            outputs.check(&self.scene_file("scene", "json"))?;
        }
        for &vector in &self.vectors {
            outputs.check(&self.names.vector(vector, self.grid.only_tile))?;
        }
        Ok(())
    }
}

/// The request has the first say, then the engine, and then the config's region.
fn choose_grid(request: &Request, config: &Config) -> Grid {
    let engine = request.engine;
    let region = &config.terrain().region;
    let fixed_map = engine.and_then(|engine| engine.fixed_map);
    let default_size = fixed_map.map_or(region.size, |fixed| fixed.size);

    Grid {
        resolution: request
            .resolution
            .unwrap_or_else(|| default_resolution(request)),
        center: request.center.unwrap_or(region.center),
        size: request.size.unwrap_or(default_size),
        tiles: request.tiles,
        only_tile: request.tile.map(|[x, y]| Tile { x, y }),
        shares_edges: engine.is_none_or(|engine| engine.tiling == Tiling::SharedEdges),
        draft: request.draft,
    }
}

fn default_resolution(request: &Request) -> [usize; 2] {
    let Some(engine) = request.engine else {
        return [DEFAULT_SIDE; 2];
    };
    let usual = [engine.default_side; 2];
    let tiles = request.tiles.unwrap_or([1, 1]);
    engine.nearest_for_tiles(usual, tiles).unwrap_or(usual)
}

fn without_repeats<T: Copy + PartialEq>(items: &[T]) -> Vec<T> {
    let mut unique = Vec::new();
    for &item in items {
        if !unique.contains(&item) {
            unique.push(item);
        }
    }
    unique
}
