//! What is surely not meant, in an export that was made all the same.

use hypso_config::schema::Layer;
use hypso_terrain::Terrain;

use super::rivers::RiverLoad;
use crate::engines::Engine;
use crate::output::leftovers_in;
use crate::plan::{Grid, Plan};
use crate::range::{Extent, HeightRange};
use crate::writers::sidecar::Sidecar;

pub(super) fn all(
    sidecar: &Sidecar<'_>,
    extent: Extent,
    range: Option<HeightRange>,
) -> Vec<String> {
    let Sidecar { plan, terrain, .. } = *sidecar;
    let too_large = |engine: &Engine| (engine.size_warning)(&sidecar.facts(None));

    let warnings = [
        saturated_heights(extent, range),
        name_like_a_tile(plan),
        spacing_not_taken(plan),
        plan.engine.and_then(too_large),
        missed_erosion(&plan.grid, terrain),
        dropped_rivers(plan, terrain),
        leftovers_in(plan.names.folder()),
    ];
    warnings.into_iter().flatten().collect()
}

fn saturated_heights(extent: Extent, range: Option<HeightRange>) -> Option<String> {
    let HeightRange { min, max } = range?;
    let Extent {
        lowest,
        highest,
        below,
        above,
    } = extent;
    let outside = below + above;

    (outside > 0).then(|| {
        format!(
            "{outside} samples lie outside the range {min} to {max} m and were saturated \
             ({below} below, {above} above); the terrain spans {lowest} to {highest} m"
        )
    })
}

fn name_like_a_tile(plan: &Plan) -> Option<String> {
    let engine = plan.engine?;
    let stem = plan.names.heights_stem(None);

    let starts_with_number = |text: &str| {
        let digits = text.strip_prefix('-').unwrap_or(text);
        digits.starts_with(|first: char| first.is_ascii_digit())
    };
    let (_, letter) = stem
        .match_indices(engine.tile_letters)
        .find(|(at, letter)| starts_with_number(&stem[at + letter.len()..]))?;

    Some(format!(
        "{} takes the `{letter}` before a number in `{stem}` to mark a tile; rename the file",
        engine.name
    ))
}

fn spacing_not_taken(plan: &Plan) -> Option<String> {
    /// The share by which a size may miss: less than an engine's f32 shows.
    const TOLERANCE: f64 = 1e-7;

    let name = plan.engine?.name;
    let grid = &plan.grid;
    let cells = grid.cells_across();
    let size = plan.spacings()?.nearest_size(grid.size, cells);

    ((size - grid.size).abs() > TOLERANCE * size).then(|| {
        format!(
            "{name} will make the spacing {:.2} m and not {:.5}; --size {size} would fit",
            size / cells,
            grid.size / cells
        )
    })
}

fn dropped_rivers(plan: &Plan, terrain: &Terrain) -> Option<String> {
    RiverLoad { plan, terrain }.drops_rivers().then(|| {
        format!(
            "a --draft with samples {:.0} m apart is too coarse to show any rivers",
            plan.grid.whole().spacing()
        )
    })
}

fn missed_erosion(grid: &Grid, terrain: &Terrain) -> Option<String> {
    if !terrain.is_eroded() || grid.only_tile.is_some() {
        return None;
    }

    let erodes_here = |layer: &Layer| match layer {
        Layer::Erode(erode) => overlaps_square(grid, erode.center, erode.size),
        Layer::Rivers(_) => true,
        other => other.has_water(),
    };
    if terrain.config().active_layers().any(erodes_here) {
        return None;
    }

    let warning = "the export lies outside the square of every `Erode` layer; \
                   see their `center` and `size`";
    Some(warning.to_owned())
}

fn overlaps_square(grid: &Grid, center: [f64; 2], size: f64) -> bool {
    let corner = grid.whole().position(0, 0);

    (0..2).all(|axis| {
        let half_export = grid.center[axis] - corner[axis];
        let distance = (center[axis] - grid.center[axis]).abs();
        distance < size / 2.0 + half_export
    })
}
