//! Telling hypso's own JSON files and scripts from other people's.
//!
//! The user names only the heightmap, and a project may well have a `world.json` of its own.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use serde_json::{Map, Value, json};

/// Far more than any description of a heightmap.
const MAX_BYTES: u64 = 1 << 20;

/// Every release has written these beside a heightmap.
const SIDECAR_KEYS: [&str; 6] = [
    "spacing",
    "min_height",
    "west",
    "north",
    "samples",
    "first_row",
];
/// All that a raw file's size has.
const RAW_SIZE_KEYS: [&str; 3] = ["width", "height", "bbp"];

/// The GeoTIFF's local grid, as WKT. GeoJSON that names no system is taken to be in degrees.
const LOCAL_GRID: &str = concat!(
    r#"LOCAL_CS["unnamed",UNIT["metre",1,AUTHORITY["EPSG","9001"]],"#,
    r#"AXIS["Easting",EAST],AXIS["Northing",NORTH]]"#,
);

/// How each of hypso's GeoJSON files starts. A GIS program that saves one starts it otherwise.
const GEOJSON_START: &str =
    r#"{"type":"FeatureCollection","crs":{"type":"name","properties":{"name":"#;

/// The first line of a CSV of objects.
pub(crate) const OBJECT_COLUMNS: &str = "name,x,y,z,heading,scale\n";
/// How an importer's facts start.
const SCENE_START: &str = "{\n  \"hypso_scene\"";
/// What an importer's first line says after its language's comment sign.
const SCRIPT_MARK: &[u8] =
    b" hypso wrote this script, and replaces it unless you remove this line.";

/// That start, with the name of a coordinate system or else the local grid.
pub(crate) fn geojson_opening(system: Option<&str>) -> String {
    let name = json!(system.unwrap_or(LOCAL_GRID));
    format!("{GEOJSON_START}{name}}}}},")
}

/// Fails if `path` is a JSON file, a CSV file or a script that hypso did not write.
pub(super) fn refuse_foreign(path: &Path) -> io::Result<()> {
    let is_ours: fn(&[u8]) -> bool = match path.extension().and_then(|ending| ending.to_str()) {
        Some("json") => {
            |bytes| describes_a_heightmap(bytes) || bytes.starts_with(SCENE_START.as_bytes())
        }
        Some("py" | "gd" | "cs") => is_an_importer,
        Some("geojson") => |bytes| bytes.starts_with(GEOJSON_START.as_bytes()),
        Some("csv") => |bytes| bytes.starts_with(OBJECT_COLUMNS.as_bytes()),
        _ => return Ok(()),
    };
    if !path.is_file() {
        return Ok(());
    }

    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
    if is_ours(&bytes) {
        return Ok(());
    }
    Err(io::Error::other(
        "it exists and hypso did not write it; move it, or choose another name",
    ))
}

fn is_an_importer(bytes: &[u8]) -> bool {
    let first_line = bytes.split(|&byte| byte == b'\n').next();
    first_line.is_some_and(|line| line.trim_ascii_end().ends_with(SCRIPT_MARK))
}

fn describes_a_heightmap(bytes: &[u8]) -> bool {
    let Ok(object) = serde_json::from_slice::<Map<String, Value>>(bytes) else {
        return false;
    };
    SIDECAR_KEYS.iter().all(|key| object.contains_key(*key)) || object.keys().eq(RAW_SIZE_KEYS)
}
