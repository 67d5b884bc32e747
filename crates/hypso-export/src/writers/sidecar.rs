//! The JSON beside each heightmap, with the numbers for an engine's import dialog.

use std::ffi::OsStr;
use std::io::Write;
use std::path::PathBuf;

use hypso_terrain::Terrain;
use serde_json::{Value, json};

use super::coordinates::Coordinates;
use super::maps::{Content, Picture};
use crate::engines::{Engine, Facts};
use crate::error::Error;
use crate::output::Outputs;
use crate::plan::{Plan, Tile};
use crate::range::HeightRange;
use crate::request::{Format, HeightFormat};
use crate::sampling::Progress;

type JsonObject = serde_json::Map<String, Value>;

/// All that the JSON files are made from.
pub(crate) struct Sidecar<'a> {
    pub plan: &'a Plan,
    pub terrain: &'a Terrain,
    pub pictures: &'a [Picture],
    /// Of the whole export.
    pub range: HeightRange,
}

impl Sidecar<'_> {
    /// Writes one for each heightmap, one for a whole set of tiles, and any that the engine reads.
    pub(crate) fn write(
        &self,
        progress: &Progress<'_>,
        outputs: &mut Outputs,
    ) -> Result<(), Error> {
        let Plan { grid, names, .. } = self.plan;
        let mut write_json = |path: PathBuf, json: &Value| {
            outputs.write(&path, |sink| {
                progress.check_cancelled()?;
                writeln!(sink, "{json:#}")
            })
        };

        for tile in grid.tiles_to_make() {
            write_json(names.sidecar(tile), &self.describe(tile))?;
        }
        if grid.makes_every_tile() {
            write_json(names.sidecar(None), &self.describe(None))?;
        }

        if self.plan.has_size_file() {
            let [width, height] = grid.resolution;
            // "bbp" is so spelled.
            let size = json!({"width": width, "height": height, "bbp": 16});
            for tile in grid.tiles_to_make() {
                write_json(names.heights_as(tile, "json"), &size)?;
            }
        }
        Ok(())
    }

    /// The entries of the engine's import dialog for one tile, in their order.
    pub(crate) fn import_settings(&self, engine: &Engine, tile: Option<Tile>) -> JsonObject {
        let facts = self.facts(tile);
        engine
            .settings
            .iter()
            .filter(|setting| setting.is_for(&self.plan.names.extension))
            .map(|setting| (setting.label.to_owned(), setting.value(&facts)))
            .collect()
    }

    pub(crate) fn facts(&self, tile: Option<Tile>) -> Facts {
        let grid = &self.plan.grid;
        let window = grid.window(tile);
        let [columns, rows] = window.size();
        let [west, north] = window.position(0, 0);
        let [whole_columns, whole_rows] = grid.whole().size();
        let [first_column, first_row] = grid.first_sample(tile);
        let min = f64::from(self.range.min);

        Facts {
            columns: columns as f64,
            rows: rows as f64,
            whole_columns: whole_columns as f64,
            whole_rows: whole_rows as f64,
            first_column: first_column as f64,
            first_row: first_row as f64,
            spacing: window.spacing(),
            min,
            span: f64::from(self.range.max) - min,
            west: west - grid.center[0],
            north: north - grid.center[1],
        }
    }

    /// One tile, or with `None` the whole export.
    fn describe(&self, tile: Option<Tile>) -> Value {
        let grid = &self.plan.grid;
        let mut json = self.describe_heights(tile);

        for (name, value) in self.terrain.config().params() {
            json["params"][name] = json!(value);
        }
        if let Some([columns, rows]) = grid.tiles {
            let [width, height] = grid.resolution;
            json["tiles"] = json!({
                "columns": columns,
                "rows": rows,
                "width": width,
                "height": height,
                "shared_edges": grid.shares_edges,
            });
        }
        if let Some(Tile { x, y }) = tile {
            json["tile"] = json!([x, y]);
        }
        for picture in self.pictures {
            json["maps"][&picture.name] = self.describe_picture(picture);
            if picture.south_first {
                json["maps"][&picture.name]["first_row"] = json!("south");
            }
        }
        for &vector in &self.plan.vectors {
            let path = self.plan.names.vector(vector, grid.only_tile);
            let file = path.file_name().map(OsStr::to_string_lossy);
            json["vectors"][vector.name()] = json!({"file": file});
        }
        if let Some(name) = &self.plan.field {
            json["field"] = json!(name);
        }
        let coordinates = Coordinates::of(self.terrain);
        if self.plan.format == Format::Heights(HeightFormat::Tiff) && coordinates.source.is_some() {
            json["pixel_size"] = json!(coordinates.pixel_size(grid.whole().spacing()));
        }
        if grid.draft {
            json["draft"] = json!({"detail": grid.detail()});
        }
        if let Some(engine) = self.plan.engine {
            json["engine"] = json!(engine.name);
            json["import"] = self.import_settings(engine, tile).into();
        }
        json
    }

    fn describe_heights(&self, tile: Option<Tile>) -> Value {
        let window = match tile {
            Some(_) => self.plan.grid.window(tile),
            None => self.plan.grid.whole(),
        };
        let [width, height] = window.size();
        let [west, north] = window.position(0, 0);
        let config = self.terrain.config().terrain();

        json!({
            "width": width,
            "height": height,
            "spacing": window.spacing(),
            "min_height": f64::from(self.range.min),
            "max_height": f64::from(self.range.max),
            "west": west,
            "north": north,
            "samples": self.plan.format.sample_type(),
            "first_row": if self.plan.is_south_first() { "south" } else { "north" },
            "sea_level": config.sea_level,
            "seed": config.seed,
        })
    }

    fn describe_picture(&self, picture: &Picture) -> Value {
        match &picture.content {
            Content::Erosion(scale) => json!({"mid_grey": scale.mid_grey}),
            Content::Weights { materials, .. } => {
                json!({"materials": self.terrain.materials()[materials.clone()]})
            }
            Content::Normals { green_north: true } => json!({"green": "north"}),
            Content::Normals { green_north: false } => json!({"green": "south"}),
            Content::Colors | Content::Slope | Content::Hillshade => json!({}),
        }
    }
}
