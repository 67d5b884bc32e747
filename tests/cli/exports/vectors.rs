//! Rivers and lakes as GeoJSON, read by GDAL and laid over the rasters of the same export.

use std::collections::HashMap;

use serde_json::Value;

use crate::{Folder, RIVER_WORLD, assert_mentions, number};

/// Samples along each side. They lie 4 m apart, so that one falls in all but the least streams.
const SIDE: usize = 2049;

fn exported() -> Folder {
    let folder = Folder::with(RIVER_WORLD);
    folder.export(&format!(
        "-o a.tif --resolution {SIDE} --maps water --vectors rivers,lakes"
    ));
    folder
}

/// A file's features, once GDAL has read them and written them again.
fn features(folder: &Folder, name: &str) -> Vec<Value> {
    let json = folder.run("ogr2ogr", &format!("-f GeoJSON /vsistdout/ {name}"));
    let collection: Value = serde_json::from_str(&json).unwrap();
    collection["features"].as_array().unwrap().clone()
}

fn by_id(features: &[Value]) -> HashMap<u64, &Value> {
    let id = |feature: &Value| feature["properties"]["id"].as_u64().unwrap();
    let map: HashMap<_, _> = features.iter().map(|each| (id(each), each)).collect();

    assert_eq!(map.len(), features.len(), "an id is used twice");
    map
}

fn points(reach: &Value) -> Vec<[f64; 3]> {
    serde_json::from_value(reach["geometry"]["coordinates"].clone()).unwrap()
}

fn list(reach: &Value, key: &str) -> Vec<f64> {
    serde_json::from_value(reach["properties"][key].clone()).unwrap()
}

/// The value that GDAL burns into each sample of `a.tif`, or NaN where it burns none.
fn burn(folder: &Folder, arguments: &str) -> Vec<f32> {
    folder.run("gdal_create", "-q -if a.tif -burn nan burnt.tif");

    // GDAL warns here if the two files' coordinate systems differ.
    let mut command = folder.command("gdal_rasterize", &format!("-q {arguments} burnt.tif"));
    assert_eq!(crate::stderr_of(0, &mut command), "");
    folder.gdal("burnt.tif").remove(0)
}

#[test]
fn lakes_lie_over_the_water_map_at_their_level() {
    let folder = exported();
    let levels = burn(&folder, "-a level a_lakes.geojson");
    let ground = folder.gdal("a.tif").remove(0);
    let pixels = folder.gdal("a_water.png").remove(0);
    let mid_grey = number(&folder.json("a.tif.json")["maps"]["water"]["mid_grey"]) as f32;

    let mut in_lakes = 0;
    let mut at_level = 0;
    let mut deep_elsewhere = 0;
    for ((level, ground), pixel) in levels.into_iter().zip(ground).zip(pixels) {
        let depth = mid_grey * pixel / (65535.0 - pixel);
        if level.is_nan() {
            // No river here is this deep.
            deep_elsewhere += usize::from(depth > 4.0);
        } else {
            in_lakes += 1;
            at_level += usize::from(depth > 0.0 && (ground + depth - level).abs() < 0.2);
        }
    }

    assert!(in_lakes > 10_000, "{in_lakes}");
    assert!(at_level > in_lakes * 97 / 100, "{at_level} of {in_lakes}");
    assert!(deep_elsewhere < in_lakes / 100, "{deep_elsewhere}");
}

#[test]
fn the_ground_under_a_river_is_a_bed_just_below_its_surface() {
    let folder = exported();
    let ground = folder.gdal("a.tif").remove(0);
    let transform = folder.gdal_info("a.tif")["geoTransform"].clone();
    let [west, step_east, _, north, _, step_north]: [f64; 6] =
        serde_json::from_value(transform).unwrap();

    let mut depths = Vec::new();
    for reach in features(&folder, "a_rivers.geojson") {
        for ([x, y, z], width) in points(&reach).into_iter().zip(list(&reach, "widths")) {
            let pixel = [(x - west) / step_east, (y - north) / step_north];
            let is_inside = pixel.iter().all(|at| (0.0..SIDE as f64).contains(at));
            let [right, down] = pixel.map(|at| at.fract() - 0.5);
            let metres_from_sample = right.hypot(down) * step_east;

            if is_inside && metres_from_sample < width / 4.0 {
                let [column, row] = pixel.map(|at| at as usize);
                depths.push(z - f64::from(ground[row * SIDE + column]));
            }
        }
    }

    // A sample a little upstream on a steep reach may lie higher, and a mouth is in deep water.
    let is_bed = |depth: &&f64| (0.0..3.0).contains(*depth);
    let beds = depths.iter().filter(is_bed).count();
    assert!(depths.len() > 1000, "{}", depths.len());
    assert!(beds > depths.len() * 95 / 100, "{beds} of {}", depths.len());
}

/// Checks every reach and lake of an export, and returns what each reach flows into.
fn follow_the_water(arguments: &str) -> Vec<String> {
    let folder = Folder::with(RIVER_WORLD);
    folder.export(&format!("-o a.tif --vectors rivers,lakes {arguments}"));
    let reaches = features(&folder, "a_rivers.geojson");
    let lakes = features(&folder, "a_lakes.geojson");
    let reach_with = by_id(&reaches);
    let lake_with = by_id(&lakes);

    let mut ends = Vec::new();
    for reach in &reaches {
        let properties = &reach["properties"];
        let line = points(reach);
        let areas = list(reach, "areas");
        let end = line[line.len() - 1];

        assert!(line.is_sorted_by(|a, b| a[2] >= b[2]), "{reach}");
        assert!(areas.is_sorted(), "{reach}");
        assert_eq!(list(reach, "widths").len(), line.len());
        assert_eq!(number(&properties["surface_start"]), line[0][2]);
        assert_eq!(number(&properties["surface_end"]), end[2]);

        let into = properties["into"].as_str().unwrap();
        match (into, properties["into_id"].as_u64()) {
            ("reach", Some(id)) => {
                let next = reach_with[&id];
                assert_eq!(points(next)[0], end);
                assert!(list(next, "areas")[0] >= number(&properties["area"]));
            }
            ("lake", Some(id)) => assert!(number(&lake_with[&id]["properties"]["level"]) <= end[2]),
            ("sea" | "beyond", None) => {}
            other => panic!("{other:?}"),
        }
        ends.push(into.to_owned());
    }

    let mut outflows = 0;
    for lake in lakes.iter().map(|lake| &lake["properties"]) {
        if let Some(id) = lake["outflow"].as_u64() {
            assert_eq!(points(reach_with[&id])[0][2], number(&lake["level"]));
            outflows += 1;
        }
    }
    assert!(outflows > 0);
    ends
}

#[test]
fn water_only_falls_and_gathers_and_every_id_resolves() {
    let mut ends = follow_the_water("--resolution 9");
    ends.extend(follow_the_water("--resolution 513 --size 40000 --draft"));

    ends.sort();
    ends.dedup();
    assert_eq!(ends, ["beyond", "lake", "reach", "sea"]);
}

#[test]
fn lakes_are_valid_polygons_also_where_the_border_cuts_them() {
    let folder = Folder::with(RIVER_WORLD);
    let query = "SELECT ST_IsValidReason(geometry) AS reason FROM lakes";

    let mut count = 0;
    for size in [3000, 5003, 8192, 11_111, 14_000] {
        folder.export(&format!(
            "-o a.tif --resolution 9 --size {size} --vectors lakes"
        ));
        let mut command = folder.command("ogr2ogr", "-f CSV /vsistdout/ a_lakes.geojson");
        let reasons = crate::stdout_of(command.args(["-dialect", "sqlite", "-sql", query]));

        for reason in reasons.lines().skip(1) {
            assert_eq!(reason, "Valid Geometry", "at {size} m");
            count += 1;
        }
    }
    assert!(count >= 5, "{count}");
}

#[test]
fn tiles_share_one_file_and_a_lone_tile_has_its_own() {
    let folder = Folder::with(RIVER_WORLD);
    folder.export("-o a.tif --resolution 17 --vectors rivers");
    let tiled = "--resolution 9 --tiles 2x2 --vectors rivers,RIVERS";

    let listed = folder.export(&format!("-o b.tif {tiled}"));
    assert_eq!(listed.matches("geojson").count(), 1);
    assert!(folder.read("a_rivers.geojson") == folder.read("b_rivers.geojson"));
    for name in ["b.tif.json", "b_x1_y0.tif.json"] {
        let file = &folder.json(name)["vectors"]["rivers"]["file"];
        assert_eq!(file, "b_rivers.geojson");
    }

    folder.export(&format!("-o c.tif {tiled} --tile 1,0"));
    let part = features(&folder, "c_rivers_x1_y0.geojson").len();
    let whole = features(&folder, "a_rivers.geojson").len();
    assert!(0 < part && part < whole, "{part} of {whole}");
}

#[test]
fn vectors_need_a_rivers_layer_and_a_known_name() {
    let folder = Folder::new();
    let refusal =
        |list: &str| folder.stderr(2, &format!("export world.ron -o a.tif --vectors {list}"));

    assert_mentions(&refusal("lakes"), "needs a `Rivers` layer");
    assert_mentions(&refusal("river"), "did you mean `rivers`");
    assert_eq!(folder.names(), ["world.ron"]);
}
