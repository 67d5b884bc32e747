//! What each engine's importer cannot take, and the names and numbers that get round that.

use serde_json::{Value, json};

use crate::{Folder, RIVER_WORLD, assert_mentions, number};

/// Nothing to compute, so that large exports are quick.
const LEVEL: &str = "(layers: [], region: Region(size: 8192))";

/// The dialog's entries for `file`, once these arguments have made it.
fn dialog(folder: &Folder, file: &str, arguments: &str) -> Value {
    folder.export(arguments);
    folder.json(&format!("{file}.json"))["import"].clone()
}

fn entries<const N: usize>(dialog: &Value, labels: [&str; N]) -> [f64; N] {
    labels.map(|label| number(&dialog[label]))
}

fn warnings(folder: &Folder, arguments: &str) -> String {
    folder.stderr(0, &format!("export world.ron {arguments}"))
}

#[test]
fn flax_gets_one_scale_and_a_position_that_allows_for_its_offset() {
    let arguments = "-o a --engine flax --size 8128 --range -300,500";
    let dialog = dialog(&Folder::with(LEVEL), "a.raw", arguments);

    assert_eq!(
        entries(&dialog, ["Scale X", "Scale Y", "Scale Z"]),
        [8.0; 3]
    );
    // 80,000 cm over 8, and half of that above -30,000 cm.
    assert_eq!(
        entries(&dialog, ["Heightmap Scale", "Position Y"]),
        [10_000.0, -25_000.0]
    );
}

#[test]
fn flax_gets_its_splat_map_south_first_and_other_maps_north_first() {
    for folder in [Folder::new(), Folder::with(RIVER_WORLD)] {
        // Two bands, of unequal height.
        let common = "--resolution 600 --size 3000 --maps splat,slope";
        folder.export(&format!("-o usual.raw {common}"));
        folder.export(&format!("-o flax.raw --engine flax {common}"));

        let flip = |band: &Vec<f32>| band.rchunks(600).flatten().copied().collect::<Vec<_>>();
        let usual = folder.gdal("usual_splat0.png");
        let flipped: Vec<_> = usual.iter().map(flip).collect();

        assert!(flipped != usual);
        assert!(folder.gdal("flax_splat0.png") == flipped);
        assert!(folder.read("flax_slope.png") == folder.read("usual_slope.png"));
        assert_eq!(
            folder.json("flax.raw.json")["maps"]["splat0"]["first_row"],
            "south"
        );
    }
}

#[test]
fn hterrain_gets_heights_within_its_dialogs_limit() {
    let folder = Folder::with(LEVEL);
    let cases = [
        ("-2000,2000", [-2000.0, 2000.0, 1.0]),
        ("-300,4500", [-100.0, 1500.0, 3.0]),
        ("-3000,100", [-1500.0, 50.0, 2.0]),
    ];

    for (range, expected) in cases {
        let arguments = format!("--engine hterrain --resolution 65 --range {range}");
        let raw = dialog(&folder, "a.raw", &format!("-o a.raw {arguments}"));
        let exr = dialog(&folder, "a.exr", &format!("-o a.exr {arguments}"));

        assert_eq!(
            entries(&raw, ["Min Height", "Max Height", "Map Scale Y"]),
            expected
        );
        assert_eq!(exr["Map Scale Y"], 1);
    }
}

#[test]
fn terrain3d_gets_a_region_size_and_a_position_for_each_tile() {
    let folder = Folder::with(LEVEL);
    let cases = [
        ("a.r16", "--resolution 1024x768", [256.0, -512.0, -256.0]),
        ("a.r16", "--resolution 8448x256", [512.0, -4096.0, 0.0]),
        (
            "a_x2_y0.r16",
            "--resolution 256 --tiles 3x2",
            [256.0, 256.0, -256.0],
        ),
        (
            "a_x31_y0.r16",
            "--resolution 512 --tiles 32x32 --tile 31,0",
            [512.0, 7680.0, -8192.0],
        ),
    ];
    let common = "-o a.r16 --engine terrain3d --range 0,1";

    for (file, grid, expected) in cases {
        assert_eq!(warnings(&folder, &format!("{common} {grid}")), "");
        let dialog = &folder.json(&format!("{file}.json"))["import"];
        let labels = ["Region Size", "Import Position X", "Import Position Y"];
        assert_eq!(entries(dialog, labels), expected, "{grid}");
    }

    for grid in [
        "256 --tiles 33x1",
        "2048x256 --tiles 10x1",
        "16640x256 --tiles 1",
    ] {
        let warning = warnings(&folder, &format!("{common} --resolution {grid} --tile 0,0"));
        assert_mentions(&warning, "cannot place");
    }
}

#[test]
fn terrain3d_gets_a_spacing_that_it_keeps() {
    let folder = Folder::with(LEVEL);
    let common = "-o a.r16 --engine terrain3d";
    assert_eq!(dialog(&folder, "a.r16", common)["Vertex Spacing"], 8);

    for (size, fitting) in [("8192", "8184"), ("100", "255.75"), ("2e5", "102300")] {
        let warning = warnings(&folder, &format!("{common} --size {size}"));
        assert_mentions(&warning, &format!("--size {fitting} would fit"));
        assert_eq!(warnings(&folder, &format!("{common} --size {fitting}")), "");
    }
}

#[test]
fn unreal_takes_any_whole_number_of_components_over_all_tiles() {
    let folder = Folder::with(LEVEL);
    let common = "-o a.r16 --engine unreal --range 0,1";

    for grid in ["1021", "2041", "4081x511", "8161x256", "473 --tiles 2x2"] {
        folder.export(&format!("{common} --resolution {grid}"));
    }

    // 2 x 1008 - 1 is 65 components of 31 cells.
    folder.export(&format!("{common} --tiles 2x2"));
    assert_eq!(folder.json("a.r16.json")["width"], 2016);

    let mistakes = [
        // 129 by 16 components of 63 cells.
        ("8129x1009", "is 8128x1009"),
        (
            "1009 --tiles 2x2",
            "in 2x2 tiles; the nearest that suits it is 1008",
        ),
        // 257 components of 7 cells.
        ("1800", "is 2017"),
        ("9 --tiles 70000x1 --tile 0,0", "use fewer --tiles"),
    ];
    for (grid, advice) in mistakes {
        let message = folder.stderr(2, &format!("export world.ron {common} --resolution {grid}"));
        assert_mentions(&message, advice);
    }
}

#[test]
fn unreal_is_warned_of_a_size_with_very_many_components() {
    let folder = Folder::new();
    let said = |side: u32| {
        folder.stderr(
            0,
            &format!("export minimal -o a --engine unreal --resolution {side}"),
        )
    };

    // 511 is 73 times 7.
    assert_mentions(&said(512), "5329 components of 7 cells");
    assert_mentions(&said(512), "505 a side");
    assert_eq!(said(505), "");
}

#[test]
fn only_a_name_that_unreal_takes_for_a_tile_gets_a_warning() {
    let folder = Folder::with(LEVEL);
    let warning = |name: &str| {
        warnings(
            &folder,
            &format!("-o {name} --engine unreal --resolution 8"),
        )
    };

    for name in ["box2", "map_v2", "valley2", "menu-1"] {
        assert_mentions(&warning(name), "to mark a tile");
    }
    for name in ["map2", "valley_2", "x-ray"] {
        assert_eq!(warning(name), "");
    }
}

#[test]
fn o3de_gets_names_that_pick_lossless_presets() {
    let folder = Folder::with(LEVEL);
    let export = |arguments: &str| {
        let printed = folder.export(&format!("-o a --engine o3de --resolution 9 {arguments}"));
        let pictures = printed.lines().filter(|line| line.ends_with(".png"));
        pictures.collect::<Vec<_>>().join(" ")
    };

    assert_eq!(
        export("--maps slope,splat,normal,color"),
        "a_gsi.png a_slope_gsi.png a_splat0_gsi.png a_normal.png a_color.png"
    );
    assert_eq!(
        export("--maps slope,normal --tiles 1"),
        "a_x0_y0_gsi.png a_slope_x0_y0_gsi.png a_normal_x0_y0_normal.png"
    );
}

#[test]
fn roblox_is_warned_of_a_box_too_high_or_too_large() {
    let folder = Folder::with(LEVEL);
    let warning = |arguments: &str| warnings(&folder, &format!("-o a --engine roblox {arguments}"));

    // A stud is half a metre, and the box is 16,384 wide.
    let full = warning("--resolution 4096 --size 8190 --range 0,706");
    assert_mentions(&full, "up to 1024 studs high, not 1412");
    assert_mentions(
        &full,
        "--resolution 3680x3680 would fit, or a --range of 512 m",
    );
    assert_eq!(warning("--resolution 3680 --size 8190 --range 0,706"), "");

    let narrow = warning("--resolution 101 --size 100 --range 0,5000");
    assert_mentions(&narrow, "up to 16384 studs high, not 20000");
}

#[test]
fn blender_is_told_a_clip_end_beyond_the_terrain() {
    let folder = Folder::with(LEVEL);

    // The diagonal is 11,585 m.
    for file in ["a.exr", "a.glb"] {
        let arguments = format!("-o {file} --engine blender --resolution 9");
        assert_eq!(
            dialog(&folder, file, &arguments)["View > Clip End"],
            json!(24_000)
        );
    }
}

#[test]
fn unity_is_told_where_splat_maps_go_if_there_are_any() {
    let folder = Folder::with(LEVEL);
    let common = "-o a --engine unity --resolution 33";

    assert!(!folder.export(common).contains("Terrain Toolbox"));
    assert_mentions(
        &folder.export(&format!("{common} --maps splat")),
        "Terrain Toolbox > Terrain Utilities",
    );
}
