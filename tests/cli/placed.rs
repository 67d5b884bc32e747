//! Roads and placed water as GeoJSON, read by GDAL.

use serde_json::Value;

use crate::{Folder, number};

const LEVEL: &str = r#"Terrain(
    sea_level: None,
    layers: [
        Add(height: 20),
        Lake(center: (0, 300), radius: 100, level: 15, bays: 0),
        River(points: [(0, -900), (0, 300)], width: 20),
        Road(name: "high street", points: [(-900, -100, 24), (900, -100, 24)], width: 6),
    ],
    region: Region(size: 1000),
)"#;

/// A file's one feature, once GDAL has read it and written it again.
fn feature(folder: &Folder, name: &str) -> Value {
    let json = folder.run("ogr2ogr", &format!("-f GeoJSON /vsistdout/ {name}"));
    let collection: Value = serde_json::from_str(&json).unwrap();
    let [only] = collection["features"].as_array().unwrap().as_slice() else {
        panic!("{name} has not one feature")
    };
    only.clone()
}

#[test]
fn a_road_is_cut_off_at_the_border_and_lists_its_bridge() {
    let folder = Folder::with(LEVEL);
    folder.export("-o a.tif --resolution 33 --vectors roads");

    let road = feature(&folder, "a_roads.geojson");
    assert_eq!(road["properties"]["name"], "high street");
    assert_eq!(number(&road["properties"]["width"]), 6.0);

    let points: Vec<[f64; 3]> =
        serde_json::from_value(road["geometry"]["coordinates"].clone()).unwrap();
    assert_eq!(points[0][..2], [-500.0, 100.0]);
    assert_eq!(points[points.len() - 1][..2], [500.0, 100.0]);

    let written = &folder.json("a_roads.geojson")["features"][0]["properties"]["bridges"];
    let [[first, last]]: [[usize; 2]; 1] = serde_json::from_value(written.clone()).unwrap();
    assert!((-30.0..-10.0).contains(&points[first][0]));
    assert!((10.0..30.0).contains(&points[last][0]));
}

#[test]
fn placed_water_has_vectors_and_maps_with_no_rivers_layer() {
    let folder = Folder::with(LEVEL);
    folder.export("-o a.tif --resolution 101 --vectors rivers,lakes --maps water,flow");

    let lake = feature(&folder, "a_lakes.geojson");
    let river = feature(&folder, "a_rivers.geojson");
    assert_eq!(number(&lake["properties"]["level"]), 15.0);
    assert_eq!(river["properties"]["into"], "lake");
    assert_eq!(river["properties"]["into_id"], lake["properties"]["id"]);

    let water = folder.gdal("a_water.png").remove(0);
    let is_wet = |column: usize, row: usize| water[row * 101 + column] > 0.0;
    assert!(is_wet(50, 80) && is_wet(50, 40) && !is_wet(20, 40));
}

#[test]
fn roads_cannot_be_exported_from_a_config_that_has_none() {
    let message = Folder::new().stderr(2, "export world.ron -o a.tif --vectors roads");
    assert!(message.contains("needs a `Road` layer"), "{message}");
}
