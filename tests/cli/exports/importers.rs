//! What `--importer` writes. `tests/engines/run` runs the scripts.

use serde_json::Value;

use crate::{Folder, HYPSO, assert_mentions, number, stdout_of};

/// Its triangles, as assimp reads them.
fn triangles(folder: &Folder, name: &str) -> Vec<[[f64; 3]; 3]> {
    folder.run("assimp", &format!("export {name} read.stl"));
    let text = folder.text("read.stl");

    let coordinates: Vec<f64> = text
        .lines()
        .filter_map(|line| line.trim().strip_prefix("vertex"))
        .flat_map(|line| line.split_whitespace().map(|word| word.parse().unwrap()))
        .collect();
    coordinates.as_chunks().0.as_chunks().0.to_vec()
}

/// Positive if it faces up.
fn area_from_above([a, b, c]: &[[f64; 3]; 3]) -> f64 {
    ((b[2] - a[2]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[2] - a[2])) / 2.0
}

/// Every string in it that ends as one of the export's files does.
fn files_named_in(json: &Value) -> Vec<&str> {
    let is_file =
        |text: &str| [".png", ".exr", ".raw", ".glb", ".csv"].map(|end| text.ends_with(end));
    match json {
        Value::String(text) if is_file(text).contains(&true) => vec![text],
        Value::Array(items) => items.iter().flat_map(files_named_in).collect(),
        Value::Object(entries) => entries.values().flat_map(files_named_in).collect(),
        _ => Vec::new(),
    }
}

#[test]
fn each_script_comes_with_all_that_it_reads_and_holds_no_name() {
    let config = r##"Terrain(
        layers: [Add(height: 50, of: Noise(wavelength: 300))],
        region: Region(size: 511),
        colors: Colors(materials: [Material(name: "\"); evil()", color: "#dc9", mask: 0.5)]),
        objects: [Scatter(name: "evil, \"fir\"", spacing: 90)],
    )"##;
    // The files: heights, colours, normals and splat maps for two tiles; water, objects and a model.
    let engines = [
        ("blender", "33", "py", 9),
        ("hterrain", "65", "gd", 11),
        ("terrain3d", "256", "gd", 9),
        ("unity", "33", "cs", 9),
        ("unreal", "32x29", "py", 13),
    ];

    for (engine, resolution, extension, file_count) in engines {
        let folder = Folder::with(config);
        let arguments = format!(
            "export world.ron --importer --engine {engine} --resolution {resolution} --tiles 2x1 -o"
        );
        let report = stdout_of(folder.command(HYPSO, &arguments).arg("a'); evil(é"));

        let facts = folder.json("a'); evil(é_scene.json");
        assert_eq!(facts["materials"][2], "\"); evil()");
        assert_eq!(facts["scatters"][0]["name"], "evil, \"fir\"");
        let files = files_named_in(&facts);
        assert_eq!(files.len(), file_count, "{engine}: {files:?}");
        assert!(files.iter().all(|file| folder.path(file).is_file()));

        let script = format!("a'); evil(é_import.{extension}");
        assert_eq!(report.matches(&script).count(), 2, "{report}");
        assert!(!folder.text(&script).contains("evil("), "{engine}");
    }
}

#[test]
fn the_water_covers_what_is_wet_at_its_level() {
    let folder = Folder::with(
        "Terrain(
            sea_level: None,
            layers: [
                Add(height: 900, of: Noise(wavelength: 2500)),
                Erode(center: (1e9, 0), resolution: 129, lakes: 1),
            ],
            region: Region(center: (1e9, 0)),
        )",
    );
    folder.export("-o a --engine blender --resolution 193 --importer --maps water");
    let facts = folder.json("a_scene.json");
    let spacing = number(&facts["spacing"]);

    // The map is 0 on dry land.
    let heights = folder.openexr("a.exr");
    let depths = folder.gdal("a_water.png").remove(0);
    let wet_area = depths.iter().filter(|&&depth| depth > 0.0).count() as f64 * spacing * spacing;

    let water = triangles(&folder, "a_water.glb");
    assert!(
        water
            .iter()
            .all(|triangle| area_from_above(triangle) >= -0.01)
    );
    let area: f64 = water.iter().map(area_from_above).sum();
    assert!(
        (area / wet_area - 1.0).abs() < 0.25,
        "{area} for {wet_area}"
    );

    let mut checked = 0;
    for &[east, level, south] in water.as_flattened() {
        let [column, row] = [east, south].map(|metres| metres / spacing + 96.0);
        let sample = (193.0 * row.round() + column.round()) as usize;
        let is_on_sample = (column - column.round()).abs() + (row - row.round()).abs() < 1e-4;

        // The map holds 2 v / (65535 - v) metres.
        let depth = 2.0 * depths[sample] / (65535.0 - depths[sample]);
        if is_on_sample && (1.0..10.0).contains(&depth) {
            assert!((level - f64::from(heights[sample] + depth)).abs() < 0.01);
            checked += 1;
        }
    }
    assert!(checked > 20, "{checked}");
}

#[test]
fn dry_land_has_no_water_and_a_sea_is_one_rectangle() {
    let folder = Folder::with("Terrain(layers: [Add(height: 50)], region: Region(size: 100))");
    let arguments = "-o a --engine blender --resolution 5x3 --importer";
    folder.export(arguments);
    assert_eq!(folder.json("a_scene.json")["water"], "");
    assert_eq!(folder.json("a_scene.json")["objects"], "");

    folder.write(
        "world.ron",
        "Terrain(sea_level: 60, layers: [], region: Region(size: 100))",
    );
    folder.export(arguments);
    let sea = triangles(&folder, "a_water.glb");
    assert_eq!(
        sea.iter().map(area_from_above).collect::<Vec<_>>(),
        [2500.0; 2]
    );
    assert!(sea.as_flattened().iter().all(|corner| corner[1] == 60.0));
}

#[test]
fn a_script_that_the_user_has_made_their_own_is_kept() {
    let folder = Folder::new();
    let arguments = "export world.ron -o a --engine blender --resolution 9 --importer";
    folder.hypso(arguments);
    folder.hypso(arguments);

    let script = folder.text("a_import.py");
    let (_, own) = script.split_once('\n').unwrap();
    folder.write("a_import.py", own);

    assert_mentions(&folder.stderr(1, arguments), "hypso did not write it");
    assert_eq!(folder.text("a_import.py"), own);
}

#[test]
fn what_no_script_can_build_is_refused() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("a.png", "unity, unreal, terrain3d, hterrain, blender"),
        ("a --engine flax", "needs one of these as --engine"),
        ("a.glb --engine blender", "reads .exr, not .glb"),
        ("a --engine blender --tiles 17x17", "with --tile"),
    ] {
        let message = folder.stderr(2, &format!("export world.ron --importer -o {arguments}"));
        assert_mentions(&message, cause);
    }
    assert_eq!(folder.names(), ["world.ron"]);
}
