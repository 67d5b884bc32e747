//! Each engine's file, decoded by that engine's own formula from the numbers that hypso prints.

use crate::{Folder, assert_within, number};

/// From a stored sample and the import dialog's numbers to metres.
type Formula = fn(f64, &dyn Fn(&str) -> f64) -> f64;

struct Target {
    arguments: &'static str,
    file: &'static str,
    side: usize,
    south_first: bool,
    metres: Formula,
    /// From the dialog's numbers to the distance between samples.
    spacing: Formula,
}

const fn target(
    arguments: &'static str,
    file: &'static str,
    side: usize,
    metres: Formula,
    spacing: Formula,
) -> Target {
    Target {
        arguments,
        file,
        side,
        south_first: false,
        metres,
        spacing,
    }
}

const UNREAL: Formula = |v, n| ((v - 32768.0) / 128.0 * n("Scale Z") + n("Location Z")) / 100.0;

const TARGETS: [Target; 13] = [
    Target {
        south_first: true,
        ..target(
            "unity",
            "a.raw",
            1025,
            |v, n| v / 65536.0 * n("Terrain Size Y") + n("Position Y"),
            |_, n| n("Terrain Size X") / (n("Resolution") - 1.0),
        )
    },
    target("unreal", "a.png", 1009, UNREAL, |_, n| n("Scale X") / 100.0),
    target("unreal --resolution 253", "a.r16", 253, UNREAL, |_, n| {
        n("Scale Y") / 100.0
    }),
    target(
        "terrain3d --resolution 256",
        "a.exr",
        256,
        |v, _| v,
        |_, n| n("Vertex Spacing"),
    ),
    target(
        "terrain3d",
        "a.r16",
        1024,
        |v, n| n("R16 Range Min") + v / 65535.0 * (n("R16 Range Max") - n("R16 Range Min")),
        |_, n| n("Vertex Spacing"),
    ),
    target(
        "hterrain --resolution 65",
        "a.exr",
        65,
        |v, _| v,
        |_, n| n("Map Scale X"),
    ),
    target(
        "hterrain",
        "a.raw",
        1025,
        |v, n| n("Min Height") + v / 65535.0 * (n("Max Height") - n("Min Height")),
        |_, n| n("Map Scale Z"),
    ),
    target(
        "blender --resolution 100",
        "a.exr",
        100,
        |v, _| v,
        |_, n| n("Dimensions X") / n("Grid X Subdivisions"),
    ),
    target(
        "o3de",
        "a_gsi.png",
        1025,
        |v, n| n("Translate Z") + (v / 65535.0 - 0.5) * n("Box Dimensions Z"),
        |_, n| n("Box Dimensions X") / 1024.0,
    ),
    Target {
        south_first: true,
        ..target(
            "flax",
            "a.raw",
            1017,
            |v, n| (v / 65535.0 * n("Heightmap Scale") + n("Position Y")) / 100.0,
            |_, n| n("Scale X"),
        )
    },
    target(
        "roblox",
        "a.png",
        1024,
        |v, n| (n("Position Y") + (v / 65535.0 - 0.5) * n("Size Y")) * n("Metres a stud"),
        |_, n| n("Size X") / 1024.0 * n("Metres a stud"),
    ),
    target(
        "cities1 --range -600,424",
        "a.png",
        1081,
        |v, n| v / 64.0 - n("Metres added to every height"),
        |_, _| 16.0,
    ),
    target(
        "cities2 --range -600,3496",
        "a.png",
        4096,
        |v, n| v / 65535.0 * n("Height Scale") - n("Metres added to every height"),
        |_, _| 14336.0 / 4095.0,
    ),
];

#[test]
fn every_engine_gets_the_heights_back_to_within_one_step() {
    for target in TARGETS {
        let (folder, file, side) = (
            Folder::with(&crate::WORLD.replace("700", "500")),
            target.file,
            target.side,
        );
        println!("{}", target.arguments);
        let printed = folder.export(&format!(
            "-o {} --engine {}",
            file.replace("_gsi", ""),
            target.arguments
        ));
        let json = folder.json(&format!("{file}.json"));
        let numbers: Vec<(&str, f64)> = printed
            .lines()
            .filter_map(|line| line.trim().rsplit_once("  "))
            .filter_map(|(label, value)| Some((label.trim(), value.parse().ok()?)))
            .collect();
        assert!(
            numbers
                .iter()
                .all(|(label, value)| (number(&json["import"][label]) - value).abs() < 1e-9)
        );
        let dialog = |label: &str| {
            numbers
                .iter()
                .find(|entry| entry.0 == label)
                .unwrap_or_else(|| panic!("no {label} in {printed}"))
                .1
        };

        let mut samples = match &file[file.len() - 3..] {
            "png" => folder.gdal(file).remove(0),
            "exr" => folder.openexr(file),
            _ => folder.gdal_raw(file, [side; 2]),
        };
        if target.south_first {
            samples = samples.rchunks(side).flatten().copied().collect();
        }
        let size = ((target.spacing)(0.0, &dialog) * (side - 1) as f64).round();
        assert_eq!(
            size,
            [("cities1", 17280.0), ("cities2", 14336.0), ("", 4096.0)]
                .iter()
                .find(|game| target.arguments.starts_with(game.0))
                .unwrap()
                .1
        );
        let exact = folder.heights(&format!("--resolution {side} --size {size}"));
        let mut corners =
            [0, side - 1, side * (side - 1), side * side - 1].map(|corner| exact[corner]);
        corners.sort_by(f32::total_cmp);
        assert!(
            corners.windows(2).all(|pair| pair[1] - pair[0] > 1.0),
            "a mirrored file must not pass"
        );
        let step = (number(&json["max_height"]) - number(&json["min_height"])) / 65535.0;
        assert_within(
            samples
                .iter()
                .map(|&sample| (target.metres)(sample.into(), &dialog)),
            &exact,
            0.6 * step,
        );
    }
}

#[test]
fn what_an_engine_would_mangle_is_refused_with_the_nearest_that_it_takes() {
    let folder = Folder::new();
    let mistakes = [
        ("a --engine unity --resolution 1000", "is 1025"),
        ("a --engine unity --resolution 513x257", "is 513"),
        ("a --engine unreal --resolution 2049", "is 2017"),
        ("a --engine terrain3d --resolution 1025x300", "is 1024x256"),
        ("a --engine roblox --resolution 5000", "is 4096"),
        ("a.png --engine terrain3d", "8 bits"),
        ("a.r16 --engine hterrain", ".exr, .raw"),
        ("a.png --engine unity", ".raw"),
        ("a --engine cities1 --size 5000", "17280"),
        ("a --engine cities2 --range 0,100", "0,4096"),
        ("a --engine godot", "terrain3d"),
    ];
    for (arguments, nearest) in mistakes {
        let message = folder.stderr(2, &format!("export world.ron -o {arguments}"));
        assert!(message.contains(nearest), "{arguments}: {message}");
    }
}

#[test]
fn engines_get_the_other_files_that_they_look_for() {
    let folder = Folder::new();
    folder.export("-o a.raw --engine unreal --resolution 127 --maps splat");
    assert_eq!(
        folder.json("a.json"),
        serde_json::json!({"width": 127, "height": 127, "bbp": 16})
    );
    assert_eq!(
        folder.gdal_info("a_splat4_dry-grass.png")["bands"]
            .as_array()
            .unwrap()
            .len(),
        1
    );
    assert!(
        folder
            .stderr(
                0,
                "export world.ron -o a_127x127.png --engine unreal --resolution 127"
            )
            .contains("tile")
    );
    folder.export("-o b --engine unity --resolution 129 --maps splat");
    assert_eq!(
        folder.gdal_info("b_splat1.png")["size"],
        serde_json::json!([128, 128])
    );
    for (engine, side, advice) in [
        ("unity", 33, "Each tile's own"),
        ("unreal", 127, "finds the others"),
        ("hterrain", 65, "Place each"),
    ] {
        let printed = folder.export(&format!(
            "-o v1.2 --engine {engine} --resolution {side} --tiles 2x1"
        ));
        assert!(
            printed.starts_with("v1.2_x0_y0.") && printed.contains(advice),
            "{printed}"
        );
    }
    folder.export("-o c --engine cities1");
    assert_eq!(number(&folder.json("c.png.json")["min_height"]), -40.0);
}
