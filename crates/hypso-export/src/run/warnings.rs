//! What is surely not meant, in an export that was made all the same.

use hypso_config::schema::Layer;
use hypso_terrain::Terrain;

use super::rivers::RiverLoad;
use crate::plan::{Grid, Plan};
use crate::range::{Extent, HeightRange};

pub(super) fn all(
    plan: &Plan,
    terrain: &Terrain,
    extent: Extent,
    range: Option<HeightRange>,
) -> Vec<String> {
    let warnings = [
        saturated_heights(extent, range),
        name_like_a_tile(plan),
        missed_erosion(&plan.grid, terrain),
        dropped_rivers(plan, terrain),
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
    let engine = plan.engine.filter(|engine| engine.finds_tiles)?;
    let stem = plan.names.heights_stem(None);
    let is_tile_number = |pair: &[u8]| pair[0] == b'x' && pair[1].is_ascii_digit();

    stem.as_bytes().windows(2).any(is_tile_number).then(|| {
        format!(
            "{} takes an x before a digit in a file's name for a tile's number; rename the file",
            engine.name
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
        Layer::Erode(erode) => erode.enabled && overlaps_square(grid, erode.center, erode.size),
        Layer::Rivers(rivers) => rivers.enabled,
        _ => false,
    };
    if terrain.config().terrain().layers.iter().any(erodes_here) {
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
