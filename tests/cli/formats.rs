//! Heightmap formats, read back by GDAL and OpenEXR.

use crate::{Folder, HYPSO, assert_within, number};

/// Not square, and tall enough to be written in several bands.
const SIZE: [usize; 2] = [1025, 601];
const ARGUMENTS: &str = "--resolution 1025x601";

#[test]
fn sixteen_bit_files_give_the_heights_back_to_within_half_a_step() {
    let folder = Folder::new();
    let exact = folder.heights(ARGUMENTS);
    let [lowest, highest] = [f32::min, f32::max]
        .map(|pick: fn(f32, f32) -> f32| f64::from(exact.iter().copied().reduce(pick).unwrap()));
    for name in ["a.png", "a.r16", "a.RAW"] {
        assert_eq!(
            folder.export(&format!("-o {name} {ARGUMENTS}")),
            format!("{name}\n{name}.json\n")
        );
        let json = folder.json(&format!("{name}.json"));
        assert_eq!(
            ["width", "height", "spacing"].map(|key| number(&json[key])),
            [1025.0, 601.0, 4.0]
        );
        assert_within(
            ["min_height", "max_height"].map(|key| number(&json[key])),
            &[lowest as f32, highest as f32],
            1e-9,
        );
        let samples = if name == "a.png" {
            folder.gdal(name).remove(0)
        } else {
            folder.gdal_raw(name, SIZE)
        };
        let step = (highest - lowest) / 65535.0;
        assert_within(
            samples
                .iter()
                .map(|&sample| lowest + f64::from(sample) * step),
            &exact,
            0.500_001 * step,
        );
    }
    let png = folder.read("a.png");
    assert!(!png[..100].windows(4).any(|chunk| {
        [b"gAMA", b"sRGB", b"iCCP"]
            .iter()
            .any(|name| chunk == *name)
    }));
}

#[test]
fn a_geotiff_has_the_exact_heights_at_the_right_places() {
    let folder = Folder::new();
    folder.export(&format!("-o a.tif {ARGUMENTS}"));
    assert!(folder.gdal("a.tif")[0] == folder.heights(ARGUMENTS));
    // GDAL gives the outer corner of the first pixel, whose middle is the first sample.
    let transform: Vec<f64> = folder.gdal_info("a.tif")["geoTransform"]
        .as_array()
        .unwrap()
        .iter()
        .map(number)
        .collect();
    assert_eq!(
        transform,
        [
            300.0 - 2048.0 - 2.0,
            4.0,
            0.0,
            200.0 + 1200.0 + 2.0,
            0.0,
            -4.0
        ]
    );
    let at_place: f32 = folder
        .run("gdallocationinfo", "-valonly -geoloc a.tif 700 600")
        .trim()
        .parse()
        .unwrap();
    assert_eq!(
        at_place,
        folder
            .hypso("sample world.ron 700,-600")
            .trim()
            .parse::<f32>()
            .unwrap()
    );
}

#[test]
fn an_exr_has_the_exact_heights() {
    let folder = Folder::new();
    folder.export(&format!("-o a.exr {ARGUMENTS}"));
    assert!(
        folder
            .run("exrheader", "a.exr")
            .contains("(0 0) - (1024 600)")
    );
    assert!(folder.openexr("a.exr") == folder.heights(ARGUMENTS));

    // So wide a file is tiled, and must stay as small for its samples.
    let bytes_a_sample = [16_000, 16_385].map(|width| {
        let arguments = format!("--resolution {width}x40");
        folder.export(&format!("-o wide.exr {arguments}"));
        assert!(folder.openexr("wide.exr") == folder.heights(&arguments));
        folder.read("wide.exr").len() as f64 / f64::from(width * 40)
    });
    assert!(
        bytes_a_sample[1] < 1.2 * bytes_a_sample[0],
        "{bytes_a_sample:?}"
    );
}

#[test]
fn rgb_encodings_follow_their_formulas() {
    let folder = Folder::new();
    let exact = folder.heights(ARGUMENTS);
    let mapbox: fn([f64; 3]) -> f64 = |[r, g, b]| 0.1 * (65536.0 * r + 256.0 * g + b) - 10000.0;
    let mapzen: fn([f64; 3]) -> f64 = |[r, g, b]| 256.0 * r + g + b / 256.0 - 32768.0;
    for (name, decode, step) in [
        ("terrain-rgb", mapbox, 0.1),
        ("terrarium", mapzen, 1.0 / 256.0),
    ] {
        folder.export(&format!("-o a.png --encoding {name} {ARGUMENTS}"));
        let bands = folder.gdal("a.png");
        assert_within(
            (0..exact.len()).map(|i| decode([0, 1, 2].map(|band| bands[band][i].into()))),
            &exact,
            0.500_001 * step,
        );
    }
}

#[test]
fn heights_beyond_the_range_saturate_and_are_counted() {
    let folder = Folder::new();
    let exact = folder.heights("--resolution 65");
    let outside = exact
        .iter()
        .filter(|height| !(-20.0..=50.0).contains(*height))
        .count();
    let warning = folder.stderr(
        0,
        "export world.ron -o a.png --resolution 65 --range -20,50",
    );
    assert!(
        outside > 100 && warning.starts_with(&format!("warning: {outside} samples")),
        "{warning}"
    );
    let held: Vec<f32> = exact
        .iter()
        .map(|height| height.clamp(-20.0, 50.0))
        .collect();
    assert_within(
        folder.gdal("a.png")[0]
            .iter()
            .map(|&sample| f64::from(sample) / 65535.0 * 70.0 - 20.0),
        &held,
        0.5001 * 70.0 / 65535.0,
    );
}

#[test]
fn level_ground_exports_cleanly() {
    let folder = Folder::with("(layers: [Add(height: 12.5)])");
    for name in ["a.png", "a.r16", "a.exr", "a.tif", "a.glb", "a.stl"] {
        assert_eq!(
            folder.stderr(
                0,
                &format!("export world.ron -o {name} --resolution 2 --maps normal,slope")
            ),
            ""
        );
        let json = folder.json(&format!("{name}.json"));
        assert_eq!(
            [&json["min_height"], &json["max_height"]].map(number),
            [12.5; 2]
        );
    }
    assert_eq!(folder.gdal("a.png"), [[0.0; 4]]);
    folder.export("-o a --engine unreal --resolution 127");
    assert!(number(&folder.json("a.png.json")["import"]["Scale Z"]) > 0.0);
}

/// Memory depends on the width, so a strip as wide as a 16385² export shows it.
#[test]
fn a_large_export_streams() {
    let folder = Folder::with("(layers: [Add(height: 500, of: Constant(1))])");
    for output in ["a.png --maps normal", "a.r32", "a.exr", "a.tif"] {
        folder.run(
            "time",
            &format!("-f %M -o peak.txt {HYPSO} export world.ron --threads 2 --resolution 16385x4400 -o {output}"),
        );
        let megabytes = folder.text("peak.txt").trim().parse::<usize>().unwrap() / 1024;
        assert!(
            megabytes < 200,
            "{output} took {megabytes} MB, and its heights are 275"
        );
    }
}
