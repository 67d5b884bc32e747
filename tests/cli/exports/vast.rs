//! Exports over many river tiles: drafts, limits, and stopping.

use hypso_config::Config;
use hypso_terrain::{Terrain, Window};

use crate::{Folder, RIVER_WORLD, assert_mentions, assert_within, number};

/// What the library gives for a square round `RIVER_WORLD`'s region, in one call.
fn library_heights(folder: &Folder, size: f64, side: usize, detail: f64) -> Vec<f32> {
    let config = Config::read(folder.path("world.ron")).unwrap();
    let corner = config.terrain().region.center.map(|x| x - size / 2.0);
    let window = Window::new(corner, size / (side - 1) as f64, [side; 2]);

    let mut sampler = Terrain::new(&config).unwrap().sampler();
    sampler.drop_detail_below(detail);
    let mut heights = vec![0.0; side * side];
    sampler.heights(&window, &mut heights);
    heights
}

#[test]
fn patches_join_into_the_heights_of_one_call_also_when_they_wait_on_the_disk() {
    // More samples than one strip holds, or than are kept in memory.
    let side = 2945;
    let folder = Folder::with(RIVER_WORLD);
    let exact = library_heights(&folder, 8192.0, side, 0.0);

    folder.export(&format!("-o a.r16 --resolution {side}"));
    assert_eq!(folder.names(), ["a.r16", "a.r16.json", "world.ron"]);

    let json = folder.json("a.r16.json");
    let min = number(&json["min_height"]);
    let step = (number(&json["max_height"]) - min) / 65535.0;
    let samples = folder.gdal_raw("a.r16", [side; 2]);
    let decoded = samples.iter().map(|&sample| min + f64::from(sample) * step);
    assert_within(decoded, &exact, 0.501 * step);
}

#[test]
fn a_draft_drops_detail_under_its_spacing_and_says_so() {
    let folder = Folder::with(RIVER_WORLD);

    let draft = folder.heights("--resolution 65 --draft --vectors rivers");
    assert_eq!(
        number(&folder.json("exact.r32.json")["draft"]["detail"]),
        134.4
    );
    assert_eq!(draft, library_heights(&folder, 8192.0, 65, 134.4));
    let draft_rivers = folder.read("exact_rivers.geojson");

    let exact = folder.heights("--resolution 65 --vectors rivers");
    assert!(folder.json("exact.r32.json").get("draft").is_none());
    assert_eq!(exact, library_heights(&folder, 8192.0, 65, 0.0));
    assert_ne!(draft, exact);
    assert!(draft_rivers.len() < folder.read("exact_rivers.geojson").len());
}

#[test]
fn too_many_river_tiles_are_refused_with_what_would_fit() {
    let folder = Folder::with(RIVER_WORLD);
    let refusal =
        |arguments: &str| folder.stderr(2, &format!("export world.ron -o a.png {arguments}"));

    // Tiles are 3 km wide, so 900 km may cross 301 of them, and 597 km 200.
    let message = refusal("--size 900000");
    assert_mentions(
        &message,
        "about 90601 river tiles, and one run may have 40000",
    );
    assert_mentions(&message, "--draft would fit; --size 580000 would fit");

    let message = refusal("--size 150000 --resolution 16385 --vectors lakes");
    assert_mentions(&message, "2601 river tiles, and --vectors may have 900");
    assert_mentions(&message, "--draft with --resolution 4097x4097 would fit");
    assert_mentions(&message, "--size 85000 would fit");

    let message = refusal("--size 1e8 --draft --vectors rivers");
    assert_mentions(&message, "has no rivers for --vectors");
    assert_eq!(folder.names(), ["world.ron"]);
}

#[test]
fn a_draft_too_coarse_for_rivers_warns() {
    let folder = Folder::with(RIVER_WORLD);
    let message = folder.stderr(
        0,
        "export world.ron -o a.png --size 1e7 --resolution 65 --draft",
    );

    assert_mentions(&message, "too coarse to show any rivers");
}

#[test]
fn a_lone_tile_of_a_vast_world_is_told_a_range_that_holds_it() {
    let folder = Folder::with(RIVER_WORLD);
    let tile = "--size 3e6 --resolution 65 --tiles 1001x1001 --tile 500,500";

    let message = folder.stderr(2, &format!("export world.ron -o a.png {tile}"));
    let range = message.split_whitespace().last().unwrap();

    let arguments = format!("export world.ron -o a.png {tile} --range {range}");
    assert_eq!(folder.stderr(0, &arguments), "");
}

#[cfg(unix)]
#[test]
fn a_long_export_says_so_first_and_stops_inside_its_one_band() {
    use std::io::{BufRead, BufReader};
    use std::process::Stdio;

    let folder = Folder::with(RIVER_WORLD);
    let arguments = "export world.ron -o a.tif --size 590000 --resolution 257";
    let mut command = folder.command(crate::HYPSO, arguments);
    let mut export = command.stderr(Stdio::piped()).spawn().unwrap();

    let mut lines = BufReader::new(export.stderr.take().unwrap()).lines();
    let notice = lines.next().unwrap().unwrap();
    crate::wait_for("the export to start", || folder.names().len() > 1);
    crate::stdout_of(&mut folder.shell_command(&format!("kill -INT {}", export.id())));

    crate::wait_for("the export to stop", || {
        export.try_wait().unwrap().is_some()
    });
    assert_mentions(&notice, "note: this export needs about 39204 river tiles");
    assert_mentions(&lines.next().unwrap().unwrap(), "cancelled");
    assert_eq!(folder.names(), ["world.ron"]);
}
