//! Heightmap formats, read back by GDAL and OpenEXR.

use crate::{Folder, HYPSO, assert_within, number};

/// Not square, and tall enough to be written in several bands.
const SIZE: [usize; 2] = [1025, 601];
const ARGUMENTS: &str = "--resolution 1025x601";

/// The most that rounding may cost, in steps, with room for the arithmetic of the test itself.
const HALF_A_STEP: f64 = 0.500_001;

#[test]
fn sixteen_bit_files_give_the_heights_back_to_within_half_a_step() {
    let folder = Folder::new();
    let exact = folder.heights(ARGUMENTS);
    let lowest = f64::from(exact.iter().copied().reduce(f32::min).unwrap());
    let highest = f64::from(exact.iter().copied().reduce(f32::max).unwrap());
    let step = (highest - lowest) / 65535.0;

    for name in ["a.png", "a.r16", "a.RAW"] {
        let printed = folder.export(&format!("-o {name} {ARGUMENTS}"));
        assert_eq!(printed, format!("{name}\n{name}.json\n"));

        let json = folder.json(&format!("{name}.json"));
        assert_eq!(json["width"], 1025);
        assert_eq!(json["height"], 601);
        assert_eq!(json["spacing"], 4.0);
        assert!((number(&json["min_height"]) - lowest).abs() <= 1e-9);
        assert!((number(&json["max_height"]) - highest).abs() <= 1e-9);

        let samples = match name {
            "a.png" => folder.gdal(name).remove(0),
            _ => folder.gdal_raw(name, SIZE),
        };
        let decode = |sample: f32| lowest + f64::from(sample) * step;
        assert_within(samples.into_iter().map(decode), &exact, HALF_A_STEP * step);
    }
}

#[test]
fn a_png_has_no_chunk_that_would_bend_its_heights() {
    let folder = Folder::new();
    folder.export("-o a.png --resolution 65");

    let png = folder.read("a.png");
    let header = &png[..100];
    for chunk in ["gAMA", "sRGB", "iCCP"] {
        let is_there = header.windows(4).any(|bytes| bytes == chunk.as_bytes());
        assert!(!is_there, "{chunk}");
    }
}

#[test]
fn a_geotiff_has_the_exact_heights_at_the_right_places() {
    let folder = Folder::new();
    folder.export(&format!("-o a.tif {ARGUMENTS}"));
    assert!(folder.gdal("a.tif")[0] == folder.heights(ARGUMENTS));

    // GDAL gives the outer corner of the first pixel, whose middle is the first sample.
    let west = 300.0 - 2048.0 - 2.0;
    let north = 200.0 + 1200.0 + 2.0;
    let info = folder.gdal_info("a.tif");
    let transform = info["geoTransform"].as_array().unwrap();
    let transform: Vec<f64> = transform.iter().map(number).collect();
    assert_eq!(transform, [west, 4.0, 0.0, north, 0.0, -4.0]);

    let height = |printed: String| printed.trim().parse::<f32>().unwrap();
    let by_gdal = folder.run("gdallocationinfo", "-valonly -geoloc a.tif 700 600");
    let by_hypso = folder.hypso("sample world.ron 700,-600");
    assert_eq!(height(by_gdal), height(by_hypso));
}

#[test]
fn an_exr_has_the_exact_heights() {
    let folder = Folder::new();
    folder.export(&format!("-o a.exr {ARGUMENTS}"));

    let header = folder.run("exrheader", "a.exr");
    assert!(header.contains("(0 0) - (1024 600)"), "{header}");
    assert!(folder.openexr("a.exr") == folder.heights(ARGUMENTS));
}

#[test]
fn an_exr_so_wide_that_it_is_tiled_stays_exact_and_small() {
    let folder = Folder::new();
    let bytes_per_sample = |width: u32| {
        let arguments = format!("--resolution {width}x40");
        folder.export(&format!("-o a.exr {arguments}"));
        assert!(folder.openexr("a.exr") == folder.heights(&arguments));
        folder.read("a.exr").len() as f64 / f64::from(width * 40)
    };

    let in_lines = bytes_per_sample(16_000);
    let in_tiles = bytes_per_sample(16_385);
    assert!(in_tiles < 1.2 * in_lines, "{in_tiles} against {in_lines}");
}

#[test]
fn rgb_encodings_follow_their_formulas() {
    let folder = Folder::new();
    let exact = folder.heights(ARGUMENTS);
    let check = |encoding: &str, step: f64, decode: fn([f64; 3]) -> f64| {
        folder.export(&format!("-o a.png --encoding {encoding} {ARGUMENTS}"));
        let bands = folder.gdal("a.png");
        let pixel = |sample: usize| [0, 1, 2].map(|band| f64::from(bands[band][sample]));
        let decoded = (0..exact.len()).map(pixel).map(decode);
        assert_within(decoded, &exact, HALF_A_STEP * step);
    };

    check("terrain-rgb", 0.1, |[r, g, b]| {
        0.1 * (65536.0 * r + 256.0 * g + b) - 10000.0
    });
    check("terrarium", 1.0 / 256.0, |[r, g, b]| {
        256.0 * r + g + b / 256.0 - 32768.0
    });
}

#[test]
fn heights_beyond_the_range_saturate_and_are_counted() {
    let folder = Folder::new();
    let exact = folder.heights("--resolution 65");
    let is_outside = |height: &&f32| !(-20.0..=50.0).contains(*height);
    let outside = exact.iter().filter(is_outside).count();
    assert!(outside > 100);

    let arguments = "export world.ron -o a.png --resolution 65 --range -20,50";
    let warning = folder.stderr(0, arguments);
    assert!(
        warning.starts_with(&format!("warning: {outside} samples")),
        "{warning}"
    );

    let held: Vec<f32> = exact
        .iter()
        .map(|height| height.clamp(-20.0, 50.0))
        .collect();
    let step = 70.0 / 65535.0;
    let samples = folder.gdal("a.png").remove(0);
    let decode = |sample: f32| f64::from(sample) * step - 20.0;
    assert_within(samples.into_iter().map(decode), &held, HALF_A_STEP * step);
}

#[test]
fn level_ground_exports_cleanly() {
    let folder = Folder::with("(layers: [Add(height: 12.5)])");

    for name in ["a.png", "a.r16", "a.exr", "a.tif", "a.glb", "a.stl"] {
        let arguments = format!("export world.ron -o {name} --resolution 2 --maps normal,slope");
        assert_eq!(folder.stderr(0, &arguments), "");

        let json = folder.json(&format!("{name}.json"));
        assert_eq!(json["min_height"], 12.5);
        assert_eq!(json["max_height"], 12.5);
    }
    assert_eq!(folder.gdal("a.png"), [[0.0; 4]]);

    folder.export("-o a --engine unreal --resolution 127");
    assert!(number(&folder.json("a.png.json")["import"]["Scale Z"]) > 0.0);
}

/// Memory depends on the width, so a strip as wide as a 16385² export shows it.
#[test]
fn a_large_export_streams() {
    let folder = Folder::with("(layers: [Add(height: 500, of: Constant(1))])");
    let export = format!("{HYPSO} export world.ron --threads 2 --resolution 16385x4400");

    for output in ["a.png --maps normal", "a.r32", "a.exr", "a.tif"] {
        folder.run("time", &format!("-f %M -o peak.txt {export} -o {output}"));

        let kilobytes: usize = folder.text("peak.txt").trim().parse().unwrap();
        let megabytes = kilobytes / 1024;
        assert!(
            megabytes < 200,
            "{output} took {megabytes} MB, and its heights are 275"
        );
    }
}
