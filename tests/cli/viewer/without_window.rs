//! Screenshots, and machines that cannot show a window.

use image::{Rgb, imageops};

use super::pictures::{Primary, share_of};
use super::{painted, take_turn};
use crate::{Folder, HYPSO, stderr_of};

/// Magenta ground under a blue sky: any crack or hole shows as a pixel that is not magenta.
#[test]
fn a_screenshot_needs_no_display_and_shows_no_crack_near_or_far_from_the_origin() {
    let _turn = take_turn();
    let mountains = "Add(height: 900), Add(height: 500, of: Noise(wavelength: 2000, octaves: 14))";
    let folder = Folder::with(&painted("#f0f", mountains));

    for camera in ["0,0,0,40,-35", "100000000,1400,-100000000,200,-40"] {
        let flags = format!("--window 480x270 --camera {camera} --screenshot a.png");
        folder.hypso(&format!("view world.ron {flags}"));
        let picture = image::open(folder.path("a.png")).unwrap().into_rgb8();
        assert_eq!(picture.dimensions(), (480, 270));

        let is_magenta = |&Rgb([red, green, _]): &Rgb<u8>| red > green;
        assert!(picture.pixels().all(is_magenta), "{camera}");

        let Rgb([first_red, ..]) = picture[(0, 0)];
        let differs = |&Rgb([red, ..]): &Rgb<u8>| red.abs_diff(first_red) > 15;
        assert!(picture.pixels().any(differs), "it must be lit");
    }
}

/// From 3 km up, a pixel spans from 15 to 40 m of the ground.
#[test]
fn a_brook_seen_from_afar_is_a_thin_unbroken_line() {
    let _turn = take_turn();
    let brook = "River(points: [(-600, 0), (900, -12000)], width: 4, bank: 80)";
    let picture_of = |layers: &str| {
        let folder = Folder::with(&painted("#b09060", &format!("Add(height: 100), {layers}")));
        let flags = "--quality low --window 320x180 --camera 0,3100,0,0,-45";
        folder.hypso(&format!("view world.ron {flags} --screenshot a.png"));
        image::open(folder.path("a.png")).unwrap().into_rgb8()
    };
    let [dry, wet] = ["", brook].map(picture_of);

    for row in 0..180 {
        let is_water = |&column: &u32| dry[(column, row)][0].abs_diff(wet[(column, row)][0]) > 20;
        let width = (0..320).filter(is_water).count();
        assert!((1..=3).contains(&width), "{width} pixels in row {row}");
    }
}

/// The pillar is too thin for the coarse map of the hills, so its image comes from the last frame.
#[test]
fn above_low_quality_water_mirrors_what_stands_in_it() {
    let _turn = take_turn();
    let folder = Folder::with(
        r##"(
            layers: [Add(height: -30), Add(height: 42, of: Smoothstep(from: 8, to: 6, of: Distance([(32, 32)])))],
            colors: (ramp: [(0, "#f00")], steep: None, water: "#000"),
            view: (from: (0, 0), sun_heading: 180),
        )"##,
    );

    let red_below_pillar = |quality: &str| {
        let flags = format!("--quality {quality} --window 160x120 --camera 32,2,92,0,0");
        folder.hypso(&format!("view world.ron {flags} --screenshot a.png"));
        let picture = image::open(folder.path("a.png")).unwrap().into_rgb8();

        // A pixel is 0.4 m there. So the pillar spans columns 66 to 94, and its foot is in row 65.
        let red_in = |left, top| {
            let part = imageops::crop_imm(&picture, left, top, 20, 8).to_image();
            share_of(Primary::Red, &part)
        };
        assert_eq!(red_in(70, 54), 1.0, "no water climbs the pillar");
        assert_eq!(red_in(20, 68), 0.0, "the water beside it");
        red_in(70, 68)
    };

    assert_eq!(red_below_pillar("low"), 0.0);
    assert!(red_below_pillar("medium") > 0.8);
}

#[test]
fn with_no_display_or_no_adapter_it_says_what_still_works() {
    let folder = Folder::new();

    for (arguments, display) in [("", ""), ("view world.ron", ":4242")] {
        let message = stderr_of(1, folder.command(HYPSO, arguments).env("DISPLAY", display));
        for word in ["display", "--screenshot", "export"] {
            assert!(message.contains(word), "{message}");
        }
    }

    let mut screenshot = folder.command(HYPSO, "view world.ron --screenshot a.png");
    let message = stderr_of(1, screenshot.env("VK_ICD_FILENAMES", "none.json"));
    for words in ["no graphics adapter", "export"] {
        assert!(message.contains(words), "{message}");
    }

    assert_eq!(folder.names(), ["world.ron"]);
}

#[test]
fn a_screenshot_tells_each_missing_or_broken_file_once_and_a_road_that_misses_the_ground() {
    let _turn = take_turn();
    let folder = Folder::with(
        r##"(
            layers: [
                Add(height: 500, of: Ramp(from: (0, 0), to: (500, 0))),
                Road(points: [(0, 0), (500, 0)]),
            ],
            objects: [
                Scatter(name: "a", spacing: 200, file: "absent.glb"),
                Scatter(name: "b", spacing: 200, file: "broken.glb"),
            ],
            colors: (materials: [
                (name: "c", color: "#888", mask: 0.5, texture: (color: "absent.png")),
                (name: "d", color: "#888", mask: 0.5, texture: (color: "broken.png")),
            ]),
        )"##,
    );
    folder.write("broken.glb", "no model");
    folder.write("broken.png", "no picture");

    let told = folder.stderr(0, "view world.ron --window 64x64 --screenshot a.png");
    let warnings: Vec<_> = told.lines().filter(|it| it.contains("warning")).collect();
    for cause in [
        "absent.glb",
        "broken.glb",
        "absent.png",
        "broken.png",
        "this road",
    ] {
        let about_it = warnings.iter().filter(|line| line.contains(cause));
        assert_eq!(about_it.count(), 1, "{cause}: {told}");
    }
}
