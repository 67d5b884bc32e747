//! Units, projections, orientations, voids and tiles.

use hypso_elevation::{Elevation, Settings};

use crate::{COLUMNS, Folder, ROWS, TILED, grid, height, is_in_gap, settings};
use crate::{assert_heights, assert_mentions, assert_size};

#[test]
fn the_ground_is_measured_in_metres() {
    // At 47° north a second of arc is 21.127 m east and 30.881 m north. A metre of Web Mercator
    // at 60° is 0.50126 m and 0.50042 m, and one of the ellipsoid's Mercator 0.50126 m both ways.
    let cases = [
        ("EPSG:32632 -a_ullr 0 980 1950 0", [1920.0, 960.0]),
        (
            "EPSG:4326 -a_ullr 9 47.0068056 9.0180556 46.9931944",
            [1352.1, 1482.3],
        ),
        ("EPSG:3857 -a_ullr 0 8400473 1950 8399003", [962.4, 720.6]),
        ("EPSG:3395 -a_ullr 0 8363434 1950 8361964", [962.4, 721.8]),
        ("EPSG:2229 -a_ullr 0 4900 6500 0", [1950.7, 1463.0]),
    ];
    let folder = Folder::new();

    for (place, size) in cases {
        for name in ["a.tif", "b.bil", "c.bt"] {
            folder.convert(&format!("-a_srs {place}"), name);
            assert_size(&folder.read(name), size, &format!("{name} {place}"));
        }
    }
}

#[test]
fn projections_that_do_not_keep_lengths_get_a_warning() {
    let cases = [
        ("EPSG:6933", true),
        ("EPSG:3413", true),
        ("ESRI:54008", true),
        ("ESRI:54009", true),
        ("EPSG:3035", false),
        ("EPSG:28992", false),
        ("EPSG:2056", false),
    ];
    let folder = Folder::new();

    for (system, is_stretched) in cases {
        for name in ["a.tif", "b.bil"] {
            folder.convert(&format!("-a_srs {system} -a_ullr 0 980 1950 0"), name);
            let warnings = folder.read(name).report.warnings.concat();
            assert_eq!(
                warnings.contains("keep lengths"),
                is_stretched,
                "{system} {name}"
            );
        }
    }
}

#[test]
fn feet_become_metres() {
    let folder = Folder::new();
    let place = "-a_ullr 0 4900 6500 0";

    folder.convert(&format!("-a_srs EPSG:2229+6360 {place}"), "a.tif");
    let read = folder.read("a.tif");
    assert_heights(
        &read,
        &grid(|x, y| height(x, y) * 1200.0 / 3937.0),
        1e-4,
        "by the system",
    );
    assert_size(&read, [1950.7, 1463.0], "by the system");

    folder.convert("", "b.vrt");
    let text = String::from_utf8(folder.bytes("b.vrt")).unwrap();
    folder.write(
        "b.vrt",
        text.replace(
            "</VRTRasterBand>",
            "<UnitType>ft</UnitType></VRTRasterBand>",
        ),
    );
    folder.run("gdal_translate b.vrt b.tif");
    assert_heights(
        &folder.read("b.tif"),
        &grid(|x, y| height(x, y) * 0.3048),
        1e-4,
        "by the band",
    );

    folder.convert(&format!("-a_srs EPSG:2229 {place}"), "c.tif");
    assert_mentions(&folder.read("c.tif").report.warnings[0], "`unit`");
}

#[test]
fn north_is_up_however_the_file_lies() {
    // The four terms of a world file: mirrored each way, a quarter turn, and a turn of 37°.
    let steps = ["30 0 0 30", "-30 0 0 -30", "0 -30 -30 0", "24 18 18 -24"];
    let folder = Folder::new();

    for step in steps {
        // A plane that rises 0.1 to the east and 0.3 to the north.
        let terms: Vec<f32> = step.split(' ').map(|term| term.parse().unwrap()).collect();
        let plane = |x: f32, y: f32| 0.1 * x + 0.3 * y;
        folder.write_grid("plane.tif", |column, row| {
            column as f32 * plane(terms[0], terms[1]) + row as f32 * plane(terms[2], terms[3])
        });
        folder.run(
            "gdal_translate -co PROFILE=BASELINE --config GDAL_PAM_ENABLED NO plane.tif a.tif",
        );
        folder.write("a.tfw", format!("{step} 0 0").replace(' ', "\n"));
        folder.run("gdal_translate a.tif b.tif");

        let Elevation {
            heights, report, ..
        } = folder.read("b.tif");
        assert_eq!(heights, folder.read("a.tif").heights);
        let middle = report.rows / 2 * report.columns + report.columns / 2;
        let eastward = heights[middle + 1] - heights[middle];
        let northward = heights[middle - report.columns] - heights[middle];
        assert!(
            (eastward - 3.0).abs() < 0.01 && (northward - 9.0).abs() < 0.01,
            "{step}"
        );
    }
}

#[test]
fn voids_are_filled_however_they_are_marked() {
    let mask = "-mask mask,1 -a_nodata none --config GDAL_TIFF_INTERNAL_MASK";
    let commands = [
        "gdal_translate".to_owned(),
        format!("gdal_translate {TILED} -co SPARSE_OK=YES -co COMPRESS=DEFLATE"),
        format!("gdal_translate {mask} YES"),
        format!("gdal_translate {mask} NO"),
        "gdalwarp -dstalpha -dstnodata None".to_owned(),
        "gdalwarp -dstnodata nan -co COMPRESS=LERC".to_owned(),
    ];
    let folder = Folder::new();
    folder.write_gap(500.0);
    folder.run("gdal_translate -a_nodata 500 gap.tif tagged.tif");

    for (index, command) in commands.iter().enumerate() {
        folder.run(&format!("{command} tagged.tif {index}.tif"));
        let read = folder.read(&format!("{index}.tif"));
        assert_eq!(read.report.voids, 256, "{command}");
        // The ripples are 20 m high, and cannot be known.
        assert_heights(&read, &grid(height), 20.0, command);
    }
}

#[test]
fn a_void_in_a_plane_is_filled_with_the_plane() {
    let plane = |column: usize, row: usize| (3 * column + 7 * row) as f32;
    let folder = Folder::new();
    folder.write_grid(
        "a.tif",
        |x, y| if is_in_gap(x, y) { -1.0 } else { plane(x, y) },
    );

    let read = folder.try_read("a.tif", &settings(|keys| keys.no_data = Some(-1.0)));
    assert_heights(&read.unwrap(), &grid(plane), 0.1, "plane");
}

#[test]
fn a_mark_with_no_tag_is_named() {
    let folder = Folder::new();

    for (mark, filled) in [(-32768.0, 256), (-9999.0, 256), (0.0, 0)] {
        folder.write_gap(mark);
        let report = folder.read("gap.tif").report;
        assert_eq!(report.voids, filled);
        assert_mentions(&report.warnings[0], &format!("`no_data: {mark}`"));
    }
}

#[test]
fn terraces_are_named_and_can_be_smoothed() {
    let slope = |column: usize, row: usize| column as f32 / 7.0 + row as f32 / 11.0;
    let folder = Folder::new();
    folder.write_grid("slope.tif", slope);
    folder.run("gdal_translate -ot Byte slope.tif a.png");
    assert_mentions(&folder.refusal("a.png"), "`range");

    let mut keys = settings(|keys| keys.range = Some([0.0, 255.0]));
    assert_mentions(
        &folder.try_read("a.png", &keys).unwrap().report.warnings[0],
        "`smooth",
    );

    keys.smooth = Some(true);
    let smoothed = folder.try_read("a.png", &keys).unwrap().heights;
    let errors = smoothed
        .iter()
        .zip(grid(slope))
        .map(|(found, exact)| (found - exact).abs());
    let mean_error = errors.sum::<f32>() / (COLUMNS * ROWS) as f32;
    // Rounding alone leaves a quarter of a step.
    assert!(mean_error < 0.05, "{mean_error}");
}

#[test]
fn tiles_join_into_the_whole() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("tiles")).unwrap();
    folder.convert("-srcwin 0 0 30 49", "tiles/west.tif");
    folder.convert("-srcwin 30 0 35 21", "tiles/north.bil");
    folder.convert("-srcwin 29 20 36 29", "tiles/south.bt");

    let read = folder.read("tiles");
    assert_eq!(read.heights, grid(height));
    assert_size(&read, [1920.0, 1440.0], "tiles");

    folder.convert("-a_srs EPSG:32633", "other.tif");
    let paths = ["plain.tif", "other.tif"].map(|name| folder.path(name));
    let refusal = Elevation::read(&paths, &Settings::default()).unwrap_err();
    assert_mentions(&refusal.to_string(), "gdalwarp");
}

#[test]
fn depths_lie_below_zero() {
    let folder = Folder::new();

    for (system, unit) in [(5715, 1.0), (8051, 0.3048)] {
        for name in ["a.tif", "b.asc"] {
            folder.convert(&format!("-a_srs EPSG:32632+{system}"), name);
            let read = folder.read(name);
            assert_heights(&read, &grid(|x, y| -height(x, y) * unit), 1e-3, name);
            assert_mentions(&read.report.warnings[0], "depths");
        }
    }
}

#[test]
fn a_square_resolution_has_two_samples_a_side() {
    let folder = Folder::new();

    for (window, resolution) in [
        ("1 1", [2, 2]),
        ("1 9", [2, 9]),
        ("9 1", [9, 2]),
        ("9 5", [9, 5]),
    ] {
        folder.convert(&format!("-srcwin 0 0 {window}"), "a.tif");
        assert_eq!(folder.read("a.tif").report.square_resolution(), resolution);
    }
}

#[test]
fn warping_mends_a_projection_that_stretches() {
    let folder = Folder::new();
    folder.run("gdalwarp -t_srs EPSG:6933 -tr 5 5 -dstnodata -9999 plain.tif a.tif");
    folder.run("gdalwarp -t_srs EPSG:32632 -tr 30 30 a.tif b.tif");

    // At 47°, a cylinder that is true at 30° widens by cos 30° / cos 47°.
    // A warp covers the outer edges of the samples, which are 1950 x 1470 m apart.
    for (name, stretch) in [("a.tif", 1.27), ("b.tif", 1.0)] {
        let [width, depth] = folder.read(name).report.size();
        assert!(
            (width / stretch / 1950.0 - 1.0).abs() < 0.03,
            "{name}: {width}"
        );
        assert!(
            (depth * stretch / 1470.0 - 1.0).abs() < 0.03,
            "{name}: {depth}"
        );
    }
}
