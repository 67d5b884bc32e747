//! Files that lie beside the one that is meant.

use std::fs;

use hypso_elevation::{Elevation, Settings};

use crate::{Folder, assert_mentions, assert_size, grid, height};

#[test]
fn a_header_describes_only_its_own_grid() {
    let folder = Folder::new();
    folder.convert("", "a.bil");
    let others = ["a.nc", "a.img", "a.xyz", "a.gpkg", "a.dem", "a.grd"];

    for name in others {
        folder.write(name, folder.bytes("a.bil"));
        assert_mentions(&folder.refusal(name), "gdal_translate");
    }
    for name in ["a.hdr", "a.prj"] {
        assert_mentions(&folder.refusal(name), "describes another file");
    }

    // With no other owner, a header belongs to a file of just the length that it states.
    fs::remove_file(folder.path("a.bil")).unwrap();
    assert_eq!(folder.read("a.dem").heights, grid(height));
    folder.convert("", "a.xyz");
    assert_mentions(&folder.refusal("a.xyz"), "gdal_translate");
}

#[test]
fn a_geotiff_wins_over_a_stale_json() {
    let folder = Folder::new();
    let json = r#"{"width": 65, "height": 49, "spacing": 30, "min_height": 0, "max_height": 1,
        "west": 0, "north": 0, "samples": "f32", "first_row": "north"}"#;
    let edits = [
        ("-a_ullr 0 490 650 0", [640.0, 480.0]),
        ("-srcwin 0 0 11 21", [300.0, 600.0]),
        ("-ot UInt16", [1920.0, 1440.0]),
        ("-a_srs EPSG:32632+8228", [1920.0, 1440.0]),
    ];

    for (edit, size) in edits {
        folder.convert(edit, "alone.tif");
        folder.convert(edit, "a.tif");
        folder.write("a.tif.json", json);

        let read = folder.read("a.tif");
        assert_size(&read, size, edit);
        assert_eq!(read.heights, folder.read("alone.tif").heights, "{edit}");
    }
}

#[test]
fn tiles_that_disagree_are_named() {
    let folder = Folder::new();
    fs::create_dir(folder.path("tiles")).unwrap();
    folder.convert("-srcwin 0 0 40 49", "tiles/1.tif");
    folder.convert("-srcwin 30 0 35 49 -ot Int16", "tiles/2.tif");
    assert_eq!(folder.read("tiles").report.warnings, [""; 0]);

    folder.write_grid("tiles/0-slope.tif", |column, _| column as f32);
    let read = folder.read("tiles");
    assert_eq!(read.heights, grid(|column, _| column as f32));
    assert_eq!(read.report.warnings.len(), 2);
    for (warning, hidden) in read.report.warnings.iter().zip(["1.tif", "2.tif"]) {
        assert_mentions(warning, "0-slope.tif: it comes first");
        assert_mentions(warning, hidden);
    }

    let listed = ["tiles/0-slope.tif", "tiles/1.tif"].map(|name| folder.path(name));
    let read = Elevation::read(&listed, &Settings::default()).unwrap();
    assert_eq!(read.report.warnings, [""; 0]);
}

#[test]
fn a_tile_that_is_passed_over_is_named() {
    let folder = Folder::new();
    fs::create_dir_all(folder.path("tiles/more")).unwrap();
    folder.convert("-srcwin 30 0 35 49", "tiles/3.img");
    assert_mentions(&folder.refusal("tiles"), "3.img");

    folder.convert("-srcwin 0 0 30 49", "tiles/1.bil");
    folder.write("tiles/licence.txt", "free");
    let warnings = folder.read("tiles").report.warnings;
    assert_eq!(warnings.len(), 1);
    assert_mentions(&warnings[0], "passed over 3.img, more;");
}
