//! What is refused. Each message says what would be accepted.

use hypso_config::Config;
use hypso_config::schema::Layer;

use super::Plan;
use super::grid::{Grid, Tile};
use crate::engines::Engine;
use crate::error::{Error, refuse};
use crate::range::HeightRange;
use crate::request::{Format, Map, MeshFormat, Vector};

/// Samples along one side of a file. Memory grows with the width.
const MAX_SIDE: usize = 65_537;
/// A mesh is built in memory.
const MAX_MESH_SAMPLES: usize = 4097 * 4097;
/// Along each side of the whole, which job runners may make one at a time.
const MAX_TILES: usize = 100_000;
const MAX_TILES_PER_RUN: usize = 65_536;
const MAX_SAMPLES_PER_RUN: u64 = 1 << 36;

/// The narrowest export, in metres.
const MIN_SIZE: f64 = 1e-3;
/// The widest export, in metres.
const MAX_SIZE: f64 = 1e9;
/// Metres from the origin. Out there, f64 still tells millimetres apart.
const MAX_CENTER: f64 = 1e12;
/// Metres above or below 0.
const MAX_HEIGHT: f32 = 1e9;
/// The metres by which a typed range may miss a game's span: enough to type 1024 for 1023.984.
const SPAN_TOLERANCE: f32 = 0.02;

pub(super) fn resolution(grid: &Grid, format: Format) -> Result<(), Error> {
    let is_allowed = |side| (2..=MAX_SIDE).contains(side);
    if !grid.resolution.iter().all(is_allowed) {
        let typed = as_typed(grid.resolution);
        refuse!(
            "--resolution must be from 2 to {MAX_SIDE} a side, not {typed}; --tiles makes more"
        );
    }

    if format.is_mesh() && grid.samples_per_tile() > MAX_MESH_SAMPLES {
        let [columns, rows] = grid.resolution;
        refuse!(
            "a mesh may have 4097x4097 samples at most, not {columns}x{rows}; --tiles makes more"
        );
    }
    Ok(())
}

pub(super) fn tiles(grid: &Grid) -> Result<(), Error> {
    let [across, down] = grid.tile_counts();
    let allowed = 1..=MAX_TILES;
    if !allowed.contains(&across) || !allowed.contains(&down) {
        refuse!("--tiles must be from 1 to {MAX_TILES} a side, not {across}x{down}");
    }

    if let Some(Tile { x, y }) = grid.only_tile {
        if grid.tiles.is_none() {
            refuse!("--tile needs --tiles, to say how many there are");
        }
        if x >= across || y >= down {
            refuse!(
                "there is no tile {x},{y}: they run from 0,0 to {},{}",
                across - 1,
                down - 1
            );
        }
        return Ok(());
    }

    let count = across * down;
    let samples = (count as u64).saturating_mul(grid.samples_per_tile() as u64);
    if count > MAX_TILES_PER_RUN || samples > MAX_SAMPLES_PER_RUN {
        let [columns, rows] = grid.resolution;
        refuse!(
            "{count} tiles of {columns}x{rows} are too many for one run; \
             make them one at a time with --tile"
        );
    }
    Ok(())
}

pub(crate) fn region(center: [f64; 2], size: f64) -> Result<(), Error> {
    if !(MIN_SIZE..=MAX_SIZE).contains(&size) {
        refuse!("--size must be from {MIN_SIZE} to {MAX_SIZE:e} m, not {size}");
    }
    if !center.iter().all(|center| center.abs() <= MAX_CENTER) {
        refuse!("--center must be within {MAX_CENTER:e} m of the origin");
    }
    Ok(())
}

pub(super) fn range(range: HeightRange, format: Format) -> Result<(), Error> {
    let is_allowed = -MAX_HEIGHT <= range.min && range.min < range.max && range.max <= MAX_HEIGHT;
    if !is_allowed {
        refuse!("--range must be MIN,MAX with MIN below MAX, both within {MAX_HEIGHT:e} m");
    }

    if let Some(HeightRange { min, max }) = format.own_range()
        && (range.min < min || range.max > max)
    {
        refuse!("that --encoding holds {min} to {max} m, so --range must lie within that");
    }
    Ok(())
}

pub(super) fn max_error(max_error: f32, format: Format) -> Result<(), Error> {
    if !format.is_mesh() {
        refuse!("--max-error is for meshes: .glb, .obj and .stl");
    }
    if !(0.0..=MAX_HEIGHT).contains(&max_error) {
        refuse!("--max-error must be from 0 to {MAX_HEIGHT:e} m, not {max_error}");
    }
    Ok(())
}

pub(super) fn print_width(millimetres: f64, format: Format) -> Result<(), Error> {
    if format != Format::Mesh(MeshFormat::Stl) {
        refuse!("--print-width is for .stl");
    }
    if !(1.0..=1e6).contains(&millimetres) {
        refuse!("--print-width must be from 1 to 1e6 mm, not {millimetres}");
    }
    Ok(())
}

/// The rules in an engine's row.
pub(super) fn engine(
    engine: &Engine,
    grid: &Grid,
    range: Option<HeightRange>,
) -> Result<(), Error> {
    let name = engine.name;
    let [across, down] = grid.tile_counts();
    let Some(nearest) = engine.nearest_for_tiles(grid.resolution, [across, down]) else {
        refuse!("{across}x{down} tiles sum to no size that {name} takes; use fewer --tiles");
    };
    if nearest != grid.resolution {
        let in_tiles = match grid.tiles {
            Some(_) => format!(" in {across}x{down} tiles"),
            None => String::new(),
        };
        refuse!(
            "{name} does not take a resolution of {}{in_tiles}; the nearest that suits it is {}",
            as_typed(grid.resolution),
            as_typed(nearest)
        );
    }

    let Some(fixed) = engine.fixed_map else {
        return Ok(());
    };
    if grid.size != fixed.size || grid.tiles.is_some() {
        refuse!(
            "a {name} map is one file over {} m, so it takes no other --size and no --tiles",
            fixed.size
        );
    }
    if let Some(HeightRange { min, max }) = range
        && (max - min - fixed.span).abs() > SPAN_TOLERANCE
    {
        refuse!(
            "a {name} map spans {:.0} m of height; the nearest --range is {min},{}",
            fixed.span,
            fixed.range_from(min).max
        );
    }
    Ok(())
}

pub(super) fn maps(maps: &[Map], config: &Config) -> Result<(), Error> {
    let is_eroded = config.active_layers().any(Layer::has_water);

    if !is_eroded && let Some(map) = maps.iter().find(|map| map.needs_erosion()) {
        let name = map.name();
        refuse!(
            "the `{name}` map needs a `Rivers` or an `Erode` layer, or a `River` or a `Lake`, \
             and the config has none on"
        );
    }
    Ok(())
}

pub(super) fn vectors(vectors: &[Vector], config: &Config) -> Result<(), Error> {
    let is_rivers =
        |layer: &Layer| matches!(layer, Layer::Rivers(_) | Layer::River(_) | Layer::Lake(_));
    let has_rivers = config.active_layers().any(is_rivers);
    let has_roads = config
        .active_layers()
        .any(|layer| matches!(layer, Layer::Road(_)));

    if vectors.contains(&Vector::Objects) && config.terrain().objects.is_empty() {
        refuse!("--vectors objects needs a `Scatter` in `objects`, and the config has none");
    }
    if vectors.contains(&Vector::Roads) && !has_roads {
        refuse!("--vectors roads needs a `Road` layer, and the config has none on");
    }
    if !has_rivers && let Some(vector) = vectors.iter().find(|vector| vector.is_water()) {
        let name = vector.name();
        refuse!(
            "--vectors {name} needs a `Rivers` layer, a `River` or a `Lake`, \
             and the config has none on"
        );
    }
    Ok(())
}

pub(super) fn field(name: &str, plan: &Plan, config: &Config) -> Result<(), Error> {
    let known: Vec<_> = config.terrain().fields.keys().map(String::as_str).collect();
    if known.is_empty() {
        refuse!("--field takes the name of one of the config's `fields`, and it has none");
    }
    if !known
        .iter()
        .any(|known| known.to_lowercase() == name.to_lowercase())
    {
        refuse!(
            "there is no field called `{name}`; choose from {}",
            known.join(", ")
        );
    }

    if plan.format.is_mesh() {
        refuse!("--field is for heightmaps: .png, .r16, .raw, .r32, .exr and .tif");
    }
    if plan.importer.is_some() {
        refuse!("--importer builds a scene from the heights; use it without --field");
    }
    if !plan.maps.is_empty() || !plan.vectors.is_empty() {
        refuse!("--maps and --vectors go with the heights; export them without --field");
    }
    if let Some(engine) = plan.engine.filter(|engine| engine.fixed_map.is_some()) {
        refuse!(
            "a {} map holds heights alone; use --field without --engine",
            engine.name
        );
    }
    Ok(())
}

/// A resolution as `--resolution` takes it.
fn as_typed([columns, rows]: [usize; 2]) -> String {
    if columns == rows {
        columns.to_string()
    } else {
        format!("{columns}x{rows}")
    }
}
