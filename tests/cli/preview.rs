//! `hypso preview`.

use image::{GenericImageView, RgbImage};

use crate::{Folder, assert_mentions};

/// Grey ground with a hill in the middle, sea in the north-east, a wood in the south-west, and a
/// road that is narrower than a pixel.
const SCENE: &str = r##"Terrain(
    layers: [
        Add(height: 10),
        Add(height: 150, of: Cone(radius: 250)),
        Add(height: -60, of: Disc(center: (350, -350), radius: 80, falloff: 20)),
        Road(points: [(-450, -200), (-450, 100)], width: 3),
    ],
    objects: [Scatter(name: "fir", spacing: 7, mask: Disc(center: (-350, 350), radius: 100, falloff: 0))],
    region: Region(size: 1000),
    colors: Colors(ramp: [(0, "#999")], steep: None),
)"##;

fn preview(folder: &Folder, arguments: &str) -> RgbImage {
    folder.hypso(&format!("preview world.ron -o map.png {arguments}"));
    image::open(folder.path("map.png")).unwrap().into_rgb8()
}

#[test]
fn north_is_up_the_sun_is_in_the_north_west_and_water_woods_and_roads_show() {
    let folder = Folder::with(SCENE);

    // The first draws the wood as a tint, and the second tree by tree.
    for side in [200, 300] {
        let map = preview(&folder, &format!("--resolution {side}"));
        let at = |east: i32, south: i32| {
            let pixel = |metres: i32| (metres + 500) as u32 * side / 1000;
            map.get_pixel(pixel(east), pixel(south)).0.map(i32::from)
        };

        let [red, _, blue] = at(350, -350);
        assert!(blue > red + 40, "the sea");
        let [red, green, _] = at(-350, 350);
        assert!(green > red + 10, "the wood");
        let [red, _, blue] = at(-450, 0);
        assert!(red > blue + 30, "the road");
        assert!(at(-90, -90)[0] > at(-400, -400)[0] + 15, "the sunny side");
        assert!(at(90, 90)[0] < at(-400, -400)[0] - 15, "the shady side");
    }
}

#[test]
fn a_sheet_has_the_map_of_each_seed_in_order() {
    let folder = Folder::new();
    let sheet = preview(&folder, "--resolution 100 --seeds 5..7,2");
    assert_eq!(sheet.dimensions(), (212, 212));

    for (seed, left, top) in [(6, 108, 4), (2, 108, 108)] {
        let map = preview(&folder, &format!("--resolution 100 --seed {seed}"));
        let part = |rows: u32| {
            [
                sheet.view(left, top + rows, 100, 20),
                map.view(0, rows, 100, 20),
            ]
        };

        let [on_sheet, alone] = part(30).map(|part| part.to_image());
        assert!(on_sheet == alone);
        let [labelled, plain] = part(0).map(|part| part.to_image());
        assert!(labelled != plain);
    }
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_cause() {
    let folder = Folder::new();

    for (code, arguments, cause) in [
        (2, "-o a.jpg", "must end in .png"),
        (2, "-o a.png --resolution 9999", "from 16 to 4096"),
        (2, "-o a.png --size 0", "--size must be"),
        (2, "-o a.png --seeds 9..1", "try 1..9"),
        (
            2,
            "-o a.png --seeds 0..18446744073709551615",
            "256 seeds at most",
        ),
        (2, "-o a.png --seeds 1..99 --resolution 4000", "too large"),
        (1, "-o missing/a.png", "cannot write"),
    ] {
        let said = folder.stderr(code, &format!("preview world.ron {arguments}"));
        assert_mentions(&said, cause);
    }
    assert_eq!(folder.names(), ["world.ron"]);
}
