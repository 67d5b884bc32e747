//! What to type into an engine's import dialog, as lines of text.

use serde_json::Value;

use crate::engines::Engine;
use crate::plan::Tile;
use crate::request::Map;
use crate::writers::scene::file_name;
use crate::writers::sidecar::Sidecar;

/// Empty without an engine, or for a field.
pub(super) fn text(sidecar: &Sidecar<'_>) -> String {
    let Some(engine) = sidecar.plan.engine.filter(|_| sidecar.plan.field.is_none()) else {
        return String::new();
    };
    if let Some(importer) = sidecar.plan.importer {
        let script = sidecar.plan.scene_file("import", importer.extension);
        return importer.steps.replace("SCRIPT", &file_name(&script));
    }

    let grid = &sidecar.plan.grid;
    let settings = sidecar.import_settings(engine, grid.only_tile);
    let width = settings.keys().map(String::len).max().unwrap_or(0);

    let mut lines = vec![format!("Import it in {}, with:", engine.dialog)];
    for (label, value) in settings {
        let value = match value {
            Value::String(text) => text,
            number => number.to_string(),
        };
        lines.push(format!("  {label:width$}  {value}"));
    }

    if grid.makes_every_tile() {
        lines.push(advice_on_tiles(sidecar, engine).to_owned());
    }
    if sidecar.plan.maps.contains(&Map::Splat) {
        lines.extend(engine.splat_note.map(str::to_owned));
    }
    lines.join("\n")
}

fn advice_on_tiles(sidecar: &Sidecar<'_>, engine: &Engine) -> &'static str {
    let settings_of = |x, y| sidecar.import_settings(engine, Some(Tile { x, y }));

    if engine.finds_tiles {
        "Choose tile x0_y0, and it finds the others."
    } else if settings_of(0, 0) != settings_of(1, 1) {
        "These are for tile x0_y0. Each tile's own are in its .json."
    } else {
        "These are for every tile. Place each by `west` and `north` in its .json."
    }
}
