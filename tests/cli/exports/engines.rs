//! Each engine's file, decoded by that engine's own formula.

use serde_json::{Value, json};

use crate::{Folder, WORLD, assert_within, number};

/// The numbers that hypso printed for an engine's import dialog, by their labels.
struct Dialog(Vec<(String, f64)>);

impl Dialog {
    fn parse(printed: &str) -> Self {
        let entry = |line: &str| {
            let (label, value) = line.trim().rsplit_once("  ")?;
            Some((label.trim().to_owned(), value.parse().ok()?))
        };
        Self(printed.lines().filter_map(entry).collect())
    }

    #[track_caller]
    fn get(&self, label: &str) -> f64 {
        match self.0.iter().find(|(own, _)| own == label) {
            Some(&(_, value)) => value,
            None => panic!("no {label} in {:?}", self.0),
        }
    }

    /// The height of a sample, where 0 to 65535 run from one entry to another.
    fn between(&self, min: &str, max: &str, sample: f64) -> f64 {
        self.get(min) + sample / 65535.0 * (self.get(max) - self.get(min))
    }

    fn assert_matches(&self, json: &Value) {
        for (label, value) in &self.0 {
            assert!((number(&json[label]) - value).abs() < 1e-9, "{label}");
        }
    }
}

/// An export, and how its engine reads it.
struct Target {
    /// What follows `--engine`.
    arguments: &'static str,
    file: &'static str,
    /// In samples.
    side: usize,
    /// In metres.
    size: f64,
    south_first: bool,
    /// From a stored sample to its height.
    metres: fn(f64, &Dialog) -> f64,
    /// The distance between samples.
    spacing: fn(&Dialog) -> f64,
}

/// What a target leaves unsaid.
const USUAL: Target = Target {
    arguments: "",
    file: "a.png",
    side: 1025,
    size: 4096.0,
    south_first: false,
    metres: |sample, _| sample,
    spacing: |_| f64::NAN,
};

fn unreal_metres(sample: f64, dialog: &Dialog) -> f64 {
    let centimetres = (sample - 32768.0) / 128.0 * dialog.get("Scale Z") + dialog.get("Location Z");
    centimetres / 100.0
}

const TARGETS: &[Target] = &[
    Target {
        arguments: "unity",
        file: "a.raw",
        south_first: true,
        metres: |sample, dialog| {
            sample / 65536.0 * dialog.get("Terrain Size Y") + dialog.get("Position Y")
        },
        spacing: |dialog| dialog.get("Terrain Size X") / (dialog.get("Resolution") - 1.0),
        ..USUAL
    },
    Target {
        arguments: "unreal",
        side: 1009,
        metres: unreal_metres,
        spacing: |dialog| dialog.get("Scale X") / 100.0,
        ..USUAL
    },
    Target {
        arguments: "unreal --resolution 253",
        file: "a.r16",
        side: 253,
        metres: unreal_metres,
        spacing: |dialog| dialog.get("Scale Y") / 100.0,
        ..USUAL
    },
    Target {
        arguments: "terrain3d --resolution 256",
        file: "a.exr",
        side: 256,
        // The nearest to the region with a spacing in steps of 0.05 m.
        size: 255.0 * 16.05,
        spacing: |dialog| dialog.get("Vertex Spacing"),
        ..USUAL
    },
    Target {
        arguments: "terrain3d",
        file: "a.r16",
        side: 1024,
        size: 1023.0 * 4.0,
        metres: |sample, dialog| dialog.between("R16 Range Min", "R16 Range Max", sample),
        spacing: |dialog| dialog.get("Vertex Spacing"),
        ..USUAL
    },
    Target {
        arguments: "hterrain --resolution 65",
        file: "a.exr",
        side: 65,
        spacing: |dialog| dialog.get("Map Scale X"),
        ..USUAL
    },
    Target {
        arguments: "hterrain",
        file: "a.raw",
        metres: |sample, dialog| dialog.between("Min Height", "Max Height", sample),
        spacing: |dialog| dialog.get("Map Scale Z"),
        ..USUAL
    },
    Target {
        arguments: "blender --resolution 100",
        file: "a.exr",
        side: 100,
        spacing: |dialog| dialog.get("Dimensions X") / dialog.get("Grid X Subdivisions"),
        ..USUAL
    },
    Target {
        arguments: "o3de",
        file: "a_gsi.png",
        metres: |sample, dialog| {
            dialog.get("Translate Z") + (sample / 65535.0 - 0.5) * dialog.get("Box Dimensions Z")
        },
        spacing: |dialog| dialog.get("Box Dimensions X") / 1024.0,
        ..USUAL
    },
    Target {
        arguments: "flax",
        file: "a.raw",
        side: 1017,
        south_first: true,
        metres: |sample, dialog| {
            let height = dialog.get("Heightmap Scale");
            let floor = dialog.get("Position Y") - height / 2.0;
            (floor + sample / 65535.0 * height * dialog.get("Scale Y")) / 100.0
        },
        spacing: |dialog| dialog.get("Scale X"),
        ..USUAL
    },
    Target {
        arguments: "roblox",
        side: 1024,
        metres: |sample, dialog| {
            let studs = dialog.get("Position Y") + (sample / 65535.0 - 0.5) * dialog.get("Size Y");
            studs * dialog.get("Metres a stud")
        },
        spacing: |dialog| dialog.get("Size X") / 1024.0 * dialog.get("Metres a stud"),
        ..USUAL
    },
    // These two games have one scale, so nothing that hypso prints goes into their formulas.
    Target {
        arguments: "cities1 --range -600,424",
        side: 1081,
        size: 17280.0,
        metres: |sample, _| sample / 64.0 - 600.0,
        spacing: |_| 16.0,
        ..USUAL
    },
    Target {
        arguments: "cities2 --range -600,3496",
        side: 4096,
        size: 14336.0,
        metres: |sample, _| sample / 65535.0 * 4096.0 - 600.0,
        spacing: |_| 14336.0 / 4095.0,
        ..USUAL
    },
];

impl Target {
    /// As other programs read them, with the north row first.
    fn samples(&self, folder: &Folder) -> Vec<f32> {
        let samples = match self.file.rsplit_once('.') {
            Some((_, "png")) => folder.gdal(self.file).remove(0),
            Some((_, "exr")) => folder.openexr(self.file),
            _ => folder.gdal_raw(self.file, [self.side; 2]),
        };

        if self.south_first {
            samples.rchunks(self.side).flatten().copied().collect()
        } else {
            samples
        }
    }
}

/// North-west, north-east, south-west and south-east.
fn corners(samples: &[f32], side: usize) -> [f32; 4] {
    assert_eq!(samples.len(), side * side);
    [0, side - 1, side * (side - 1), side * side - 1].map(|corner| samples[corner])
}

fn assert_a_mirror_would_show(heights: &[f32], side: usize) {
    let mut corners = corners(heights, side);
    corners.sort_by(f32::total_cmp);
    assert!(corners.windows(2).all(|pair| pair[1] - pair[0] > 1.0));
}

#[test]
fn every_engine_gets_the_heights_back_to_within_one_step() {
    // Less steep, so that it fits the 1024 m of the first Cities game.
    let world = WORLD.replace("700", "500");

    for target in TARGETS {
        let Target {
            arguments,
            file,
            side,
            size,
            ..
        } = *target;
        println!("{arguments}");
        let folder = Folder::with(&world);
        let typed_name = file.replace("_gsi", "");
        let printed = folder.export(&format!("-o {typed_name} --engine {arguments}"));

        let dialog = Dialog::parse(&printed);
        let json = folder.json(&format!("{file}.json"));
        dialog.assert_matches(&json["import"]);

        let width = (target.spacing)(&dialog) * (side - 1) as f64;
        assert_eq!(width.round(), size.round());

        let exact = folder.heights(&format!("--resolution {side} --size {size}"));
        assert_a_mirror_would_show(&exact, side);

        let step = (number(&json["max_height"]) - number(&json["min_height"])) / 65535.0;
        let decode = |sample: f32| (target.metres)(sample.into(), &dialog);
        assert_within(
            target.samples(&folder).into_iter().map(decode),
            &exact,
            0.6 * step,
        );
    }
}

/// 150 m high at the origin, rising 1 in 200 to the east and 1 in 100 to the south.
const PLANE: &str = "(
    sea_level: 10,
    layers: [
        Add(height: 100, of: Ramp(from: (-10000, 0), to: (10000, 0))),
        Add(height: 200, of: Ramp(from: (0, -10000), to: (0, 10000))),
    ],
)";

/// The corners of `a.png`, which must be one band of 16 bits, with this many samples a side.
fn corners_of_png(folder: &Folder, side: usize) -> [f32; 4] {
    let info = folder.gdal_info("a.png");
    assert_eq!(info["size"], json!([side, side]));
    assert_eq!(info["bands"].as_array().unwrap().len(), 1);
    assert_eq!(info["bands"][0]["type"], "UInt16");

    corners(&folder.gdal("a.png")[0], side)
}

/// The game has 1081 samples over 17,280 m, heights of 0 to 1024 m, and its sea at 40 m.
#[test]
fn cities1_gets_the_samples_that_its_scale_dictates() {
    let folder = Folder::with(PLANE);
    let dialog = Dialog::parse(&folder.export("-o a --engine cities1"));

    // 8640 m out, the corners are 20.4, 106.8, 193.2 and 279.6 m high. The sea must rise by 30 m,
    // and a metre is 64 steps.
    assert_eq!(
        corners_of_png(&folder, 1081),
        [3226.0, 8755.0, 14285.0, 19814.0]
    );
    assert_eq!(dialog.get("Metres added to every height"), 30.0);

    // Ground at the config's sea level, at the game's floor, and at its ceiling.
    for (height, sample) in [(0, 2560.0), (-40, 0.0), (984, 65535.0)] {
        let level = Folder::with(&format!("(layers: [Add(height: {height})])"));
        level.export("-o a --engine cities1");
        assert_eq!(corners_of_png(&level, 1081), [sample; 4], "{height} m");
    }
}

/// The game has 4096 samples over 14,336 m, heights of 0 to 4096 m, and its sea at 511.7 m.
#[test]
fn cities2_gets_the_samples_that_its_scale_dictates() {
    let folder = Folder::with(PLANE);
    let dialog = Dialog::parse(&folder.export("-o a --engine cities2"));

    // 7168 m out, the corners are 42.48, 114.16, 185.84 and 257.52 m high. The sea must rise by
    // 501.7 m, and a metre is 65535 / 4096 steps.
    assert_eq!(
        corners_of_png(&folder, 4096),
        [8707.0, 9854.0, 11000.0, 12147.0]
    );
    assert_eq!(dialog.get("Height Scale"), 4096.0);
    assert!((dialog.get("Metres added to every height") - 501.7).abs() < 1e-4);

    // This range leaves the heights as they are.
    let dialog = Dialog::parse(&folder.export("-o a --engine cities2 --range 0,4096"));
    assert_eq!(
        corners_of_png(&folder, 4096),
        [680.0, 1827.0, 2973.0, 4120.0]
    );
    assert_eq!(dialog.get("Metres added to every height"), 0.0);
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
fn unreal_gets_a_raw_files_size_and_a_grey_file_for_each_material() {
    let folder = Folder::new();
    folder.export("-o a.raw --engine unreal --resolution 127 --maps splat");

    assert_eq!(
        folder.json("a.json"),
        json!({"width": 127, "height": 127, "bbp": 16})
    );
    assert_eq!(folder.gdal("a_splat4_dry-grass.png").len(), 1);
}

#[test]
fn unity_gets_splat_maps_whose_side_is_a_power_of_two() {
    let folder = Folder::new();
    folder.export("-o a --engine unity --resolution 129 --maps splat");

    assert_eq!(folder.gdal_info("a_splat1.png")["size"], json!([128, 128]));
}

#[test]
fn each_engine_is_told_how_to_place_its_tiles() {
    let folder = Folder::new();
    let cases = [
        ("unity --resolution 33", "Each tile's own"),
        ("unreal --resolution 32x64", "finds the others"),
        ("hterrain --resolution 65", "Place each"),
    ];

    for (arguments, advice) in cases {
        let printed = folder.export(&format!("-o v1.2 --tiles 2x1 --engine {arguments}"));
        assert!(printed.starts_with("v1.2_x0_y0."), "{printed}");
        assert!(printed.contains(advice), "{printed}");
    }
}
