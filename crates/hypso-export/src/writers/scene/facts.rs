//! `NAME_scene.json`: all that an importer's script needs to know.
//!
//! Places are metres east and south of the export's middle. A file that is not there has the name
//! "", as Unity's reader knows no null.

use std::path::{Path, absolute};

use hypso_terrain::{Model, Scatter};
use serde_json::{Value, json};

use super::file_name;
use super::stand_ins::StandIn;
use crate::plan::{Plan, Tile};
use crate::request::Vector;
use crate::writers::maps::Content;
use crate::writers::sidecar::Sidecar;

pub(super) fn describe(sidecar: &Sidecar<'_>, water: Option<&Path>) -> Value {
    let Sidecar { plan, terrain, .. } = *sidecar;
    let Plan { grid, names, .. } = plan;
    let [columns, rows] = grid.resolution;

    let tiles = grid.tiles_to_make().into_iter();
    let scatters = terrain.scatters().iter();
    let has_objects = plan.vectors.contains(&Vector::Objects);
    let objects = has_objects.then(|| file_name(&names.vector(Vector::Objects, grid.only_tile)));

    json!({
        "hypso_scene": 1,
        "name": names.heights_stem(grid.only_tile),
        "center": grid.center,
        "spacing": grid.whole().spacing(),
        "columns": columns,
        "rows": rows,
        "min_height": f64::from(sidecar.range.min),
        "max_height": f64::from(sidecar.range.max),
        "materials": terrain.materials(),
        "tiles": tiles.map(|tile| describe_tile(sidecar, tile)).collect::<Vec<_>>(),
        "water": water.map(file_name).unwrap_or_default(),
        "objects": objects.unwrap_or_default(),
        "scatters": scatters.map(|scatter| describe_scatter(plan, scatter)).collect::<Vec<_>>(),
    })
}

fn describe_tile(sidecar: &Sidecar<'_>, tile: Option<Tile>) -> Value {
    let plan = sidecar.plan;
    let facts = sidecar.facts(tile);
    let files = |is_wanted: fn(&Content) -> bool| -> Vec<String> {
        let pictures = sidecar.pictures.iter();
        let wanted = pictures.filter(|picture| is_wanted(&picture.content));
        wanted
            .map(|picture| file_name(&picture.path(plan, tile)))
            .collect()
    };
    let file = |is_wanted| files(is_wanted).pop().unwrap_or_default();

    json!({
        "name": plan.names.heights_stem(tile),
        "west": facts.west,
        "north": facts.north,
        "heights": file_name(&plan.names.heights(tile)),
        "color": file(|content| matches!(content, Content::Colors)),
        "normal": file(|content| matches!(content, Content::Normals { green_north: true })),
        "splats": files(|content| matches!(content, Content::Weights { .. })),
        "dialog": plan.engine.map(|engine| sidecar.import_settings(engine, tile)),
    })
}

fn describe_scatter(plan: &Plan, scatter: &Scatter) -> Value {
    // The user's own model stays where it is, with any files that it refers to.
    let file = match &scatter.model {
        Model::File(path) => absolute(path).unwrap_or_default(),
        _ => Default::default(),
    };

    json!({
        "name": scatter.name,
        "file": file.to_string_lossy(),
        "stand_in": file_name(&plan.scene_file(StandIn::of(scatter).name, "glb")),
    })
}
