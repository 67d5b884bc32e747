//! Real places: reading exports back, `new --from`, and exports that lie over their source.

use crate::{Folder, assert_mentions, assert_within, number};

fn reading(field: &str) -> String {
    format!("(layers: [Add(height: 1, of: {field})])")
}

/// Makes `place.tif`: the world's heights, given a place by these options of `gdal_translate`.
fn folder_with_place(options: &str) -> Folder {
    let folder = Folder::new();
    folder.export("-o local.tif --resolution 65x49");
    folder.run(
        "gdal_translate",
        &format!("-q {options} local.tif place.tif"),
    );
    folder
}

const IN_UTM: &str = "-a_srs EPSG:32632 -a_ullr 500000 5200000 501950 5198530";

#[test]
fn every_export_reads_back_through_its_json() {
    // Each row has the file, its resolution, more options, and half its step in metres.
    let cases = [
        ("a.png", "65x49", "", 0.01),
        ("b.png", "65x49", "--encoding terrain-rgb", 0.051),
        ("c.png", "65x49", "--encoding terrarium", 0.003),
        ("d.r16", "65x49", "--range -900,900", 0.015),
        ("e.r32", "65x49", "", 0.001),
        ("f.exr", "65x49", "", 0.001),
        ("g.tif", "65x49", "", 0.001),
        ("h.raw", "65", "--engine unity", 0.01),
        ("i.raw", "65", "--engine flax", 0.01),
        ("j.png", "127", "--engine unreal", 0.01),
        ("k_gsi.png", "65", "--engine o3de", 0.01),
        ("l.exr", "65", "--engine hterrain", 0.001),
    ];
    let folder = Folder::new();

    for (name, resolution, options, tolerance) in cases {
        let exact = folder.heights(&format!("--resolution {resolution}"));
        folder.export(&format!("-o {name} --resolution {resolution} {options}"));
        folder.write("back.ron", reading(&format!("Elevation(path: {name:?})")));

        let export = format!("export back.ron -o back.r32 --size 4096 --resolution {resolution}");
        assert_eq!(folder.stderr(0, &export), "", "{name}");
        assert_within(
            folder.floats("back.r32").into_iter().map(f64::from),
            &exact,
            tolerance,
        );
    }
}

#[test]
fn a_folder_of_exported_tiles_is_the_whole_export() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("tiles")).unwrap();
    folder.export("-o tiles/a.r32 --tiles 2x2 --resolution 33 --maps normal");
    folder.write("back.ron", reading(r#"Elevation(path: "tiles")"#));

    folder.hypso("export back.ron -o back.r32 --size 4096 --resolution 65");
    assert_eq!(folder.floats("back.r32"), folder.heights("--resolution 65"));

    let refusal = folder.stderr(1, "export back.ron -o tiles/a_x0_y0.r32");
    assert_mentions(&refusal, "made from that file");
}

#[test]
fn check_says_what_was_read_and_what_image_ignores() {
    let folder = folder_with_place(&format!("{IN_UTM} -a_scale 2"));

    folder.write("a.ron", reading(r#"Elevation(path: ["place.tif"])"#));
    let report = folder.hypso("check a.ron");
    for part in ["65 x 49", "1920 x 1440 m", "heights", "no voids"] {
        assert_mentions(&report, part);
    }

    folder.write("a.ron", reading(r#"Image(path: "place.tif", size: 1920)"#));
    assert_mentions(
        &folder.stderr(0, "check a.ron"),
        "Elevation(path: \"place.tif\")",
    );
}

#[test]
fn a_new_config_exports_over_its_source() {
    let places = [
        IN_UTM,
        "-a_srs EPSG:4326 -a_ullr 9 47.02 9.03 47.006",
        "-a_srs EPSG:3857 -a_ullr 1000000 6000000 1002600 5998040",
        "-a_srs EPSG:2229 -a_ullr 6500000 1900000 6506500 1895100",
    ];

    for place in places {
        let folder = folder_with_place(place);
        std::fs::create_dir(folder.path("configs")).unwrap();
        folder.hypso("new configs/a.ron --from place.tif");
        folder.hypso("export configs/a.ron -o out.tif --resolution 65x49");

        // GDAL moves the export onto the source's grid, by their coordinates alone.
        folder.run("gdal_create", "-q -if place.tif -burn nan over.tif");
        folder.run("gdalwarp", "-q -r bilinear out.tif over.tif");
        let source = folder.gdal("place.tif").remove(0);
        let over = folder.gdal("over.tif").remove(0);

        let changes: Vec<f32> = over
            .iter()
            .zip(&source)
            .map(|(a, b)| (a - b).abs())
            .collect();
        let covered: Vec<f32> = changes
            .into_iter()
            .filter(|change| !change.is_nan())
            .collect();
        let mean = covered.iter().sum::<f32>() / covered.len() as f32;
        assert!(covered.len() > source.len() * 9 / 10, "{place}");
        assert!((0.01..6.0).contains(&mean), "{place}: {mean} m");

        let system = |name| folder.run("gdalsrsinfo", &format!("-o proj4 {name}"));
        assert_eq!(system("out.tif"), system("place.tif"));
    }
}

#[test]
fn an_export_in_the_coordinates_of_its_source_keeps_its_size() {
    let cases = [
        (IN_UTM, ", size: 700"),
        (
            "-a_srs EPSG:4326 -a_ullr 9 47.02 9.03 47.006",
            ", center: (0, 900000)",
        ),
        (
            "-a_srs EPSG:3857 -a_ullr 0 1470 1950 0",
            ", size: (90, 5000)",
        ),
    ];

    for (place, keys) in cases {
        let folder = folder_with_place(place);
        folder.write(
            "a.ron",
            reading(&format!(r#"Elevation(path: "place.tif"{keys})"#)),
        );
        folder.hypso("export a.ron -o out.tif --size 640 --resolution 65x33");

        folder.write("b.ron", reading(r#"Elevation(path: "out.tif")"#));
        assert_mentions(&folder.hypso("check b.ron"), "ground 640 x 320 m");
    }
}

#[test]
fn rivers_are_in_the_coordinates_of_the_source() {
    let folder = folder_with_place(IN_UTM);
    folder.hypso("new a.ron --from place.tif");
    folder.hypso("export a.ron -o a.tif --resolution 65x49 --vectors rivers");

    let rivers = folder.json("a_rivers.geojson");
    assert_eq!(rivers["crs"]["properties"]["name"], "EPSG:32632");
    let point = &rivers["features"][0]["geometry"]["coordinates"][0];
    assert!((500_000.0..501_950.0).contains(&number(&point[0])));
    assert!((5_198_530.0..5_200_000.0).contains(&number(&point[1])));
}

#[test]
fn a_negative_scale_mirrors() {
    let folder = Folder::with(&reading("Noise()"));
    let plain = folder.heights("--resolution 65");

    folder.write("world.ron", reading("Scale(by: -1, of: Noise())"));
    let mirrored = folder.heights("--resolution 65");
    assert_within(mirrored.into_iter().rev().map(f64::from), &plain, 1e-5);

    folder.write("world.ron", reading("Scale(by: (1, 0), of: Noise())"));
    assert_mentions(&folder.stderr(1, "check world.ron"), "away from 0");
}

#[test]
fn an_stl_has_its_printed_width() {
    const HEADER_BYTES: usize = 84;
    const TRIANGLE_BYTES: usize = 50;

    let folder = Folder::new();
    let corners = |options: &str| {
        folder.export(&format!("-o a.stl --resolution 9 {options}"));
        let bytes = folder.read("a.stl");
        let triangles = bytes[HEADER_BYTES..].chunks(TRIANGLE_BYTES);
        let numbers = triangles.flat_map(|triangle| triangle[12..48].as_chunks().0);
        numbers.copied().map(f32::from_le_bytes).collect::<Vec<_>>()
    };

    let scaled = corners("")
        .into_iter()
        .map(|metres| f64::from(metres) * 200.0 / 4096.0);
    assert_within(scaled, &corners("--print-width 200"), 1e-4);
    assert_mentions(
        &folder.stderr(2, "export world.ron -o a.png --print-width 200"),
        ".stl",
    );
}
