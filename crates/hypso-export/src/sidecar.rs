//! The JSON beside each heightmap, and the numbers for an engine's import dialog.

use hypso_terrain::Terrain;
use serde_json::{Value, json};

use crate::engine::{Engine, Entry, Facts};
use crate::maps::Picture;
use crate::{Map, Plan};

pub(crate) struct Sidecar<'a> {
    pub plan: &'a Plan,
    pub terrain: &'a Terrain,
    pub pictures: &'a [Picture],
    /// Of the whole export.
    pub range: [f32; 2],
}

impl Sidecar<'_> {
    /// Describes one tile, or with `None` the whole export.
    pub(crate) fn json(&self, tile: Option<[usize; 2]>) -> Value {
        let plan = self.plan;
        let window = if tile.is_some() {
            plan.window(tile)
        } else {
            plan.whole_at(plan.resolution)
        };
        let ([width, height], [west, north]) = (window.size(), window.position(0, 0));
        let mut json = json!({
            "width": width,
            "height": height,
            "spacing": window.spacing(),
            "min_height": f64::from(self.range[0]),
            "max_height": f64::from(self.range[1]),
            "west": west,
            "north": north,
            "samples": plan.format.describe(),
            "first_row": if plan.engine.is_some_and(|engine| engine.south_first) { "south" } else { "north" },
            "sea_level": self.terrain.config().terrain().sea_level,
            "seed": self.terrain.config().terrain().seed,
        });
        if let Some([columns, rows]) = plan.tiles {
            let [width, height] = plan.resolution;
            json["tiles"] = json!({"columns": columns, "rows": rows, "width": width, "height": height, "shared_edges": plan.shares_edges()});
        }
        if let Some(tile) = tile {
            json["tile"] = json!(tile);
        }
        if !self.pictures.is_empty() {
            json["maps"] = self
                .pictures
                .iter()
                .map(|picture| (picture.part.clone(), self.describe(picture)))
                .collect();
        }
        if let Some(engine) = plan.engine {
            json["engine"] = json!(engine.name);
            json["import"] = self.settings(engine, tile).collect();
        }
        json
    }

    fn describe(&self, picture: &Picture) -> Value {
        match (picture.map, picture.map.erosion()) {
            (_, Some((_, half))) => json!({"mid_grey": half}),
            (Map::Splat, _) => {
                json!({"materials": self.terrain.materials()[picture.materials.clone()]})
            }
            (Map::Normal | Map::NormalGl | Map::NormalDx, _) => {
                json!({"green": if picture.green_north { "north" } else { "south" }})
            }
            _ => json!({}),
        }
    }

    fn settings(
        &self,
        engine: &Engine,
        tile: Option<[usize; 2]>,
    ) -> impl Iterator<Item = (&'static str, Value)> + use<> {
        let (window, [min, max]) = (self.plan.window(tile), self.range.map(f64::from));
        let ([columns, rows], first) =
            (window.size().map(|side| side as f64), window.position(0, 0));
        let [west, north] = [0, 1].map(|axis| first[axis] - self.plan.center[axis]);
        let facts = Facts {
            columns,
            rows,
            spacing: window.spacing(),
            min,
            span: max - min,
            west,
            north,
        };
        let extension = self.plan.extension.to_ascii_lowercase();
        let settings = engine.settings.iter().filter(move |setting| {
            setting.only.is_empty() || setting.only.contains(&extension.as_str())
        });
        settings.map(move |setting| match setting.value {
            Entry::Text(text) => (setting.label, json!(text)),
            Entry::Number(number) => (setting.label, to_type(number(&facts))),
        })
    }

    pub(crate) fn instructions(&self) -> String {
        let Some(engine) = self.plan.engine else {
            return String::new();
        };
        let settings: Vec<_> = self.settings(engine, self.plan.only_tile).collect();
        let width = settings
            .iter()
            .map(|(label, _)| label.len())
            .max()
            .unwrap_or(0);
        let mut lines = vec![format!("Import it in {}, with:", engine.dialog)];
        for (label, value) in settings {
            lines.push(format!(
                "  {label:width$}  {}",
                value
                    .as_str()
                    .map_or_else(|| value.to_string(), str::to_owned)
            ));
        }
        if self.plan.tiles.is_some() && self.plan.only_tile.is_none() {
            let differ = self
                .settings(engine, Some([0, 0]))
                .ne(self.settings(engine, Some([1, 1])));
            lines.push(String::from(match (engine.finds_tiles, differ) {
                (true, _) => "Choose tile x0_y0, and it finds the others.",
                (_, true) => "These are for tile x0_y0. Each tile's own are in its .json.",
                _ => "These are for every tile. Place each by `west` and `north` in its .json.",
            }));
        }
        lines.join("\n")
    }
}

/// Nine digits: all that an engine's f32 can use.
fn to_type(number: f64) -> Value {
    let rounded: f64 = format!("{number:.8e}").parse().unwrap_or(number);
    if rounded.fract() == 0.0 {
        json!(rounded as i64)
    } else {
        json!(rounded)
    }
}
