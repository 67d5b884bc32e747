//! `--vectors objects` and `--field`.

use crate::{Folder, assert_mentions};

const FOREST: &str = r#"Terrain(
    fields: {"east": Product([0.5, Ramp(from: (-200, 0), to: (200, 0))]), "high": Height(from: 0, to: 90)},
    layers: [Add(height: 80, of: Noise(wavelength: 300))],
    objects: [
        Scatter(name: "fir", spacing: 1.5, mask: Field("east")),
        Scatter(name: "=1+1, \"old\" oak", spacing: 40),
        Scatter(name: "007", spacing: 40),
    ],
    region: Region(size: 400),
)"#;

fn sorted_rows(folder: &Folder, names: &[&str]) -> Vec<String> {
    let mut rows = Vec::new();
    for name in names {
        rows.extend(folder.text(name).lines().skip(1).map(str::to_owned));
    }
    rows.sort();
    rows
}

#[test]
fn gdal_reads_the_objects_and_they_stand_on_the_ground() {
    let folder = Folder::with(FOREST);
    folder.export("-o a.r32 --resolution 9 --vectors objects");
    folder.run(
        "ogr2ogr",
        "-f GeoJSON read.json a_objects.csv -oo AUTODETECT_TYPE=YES",
    );
    let json = folder.json("read.json");
    let features = json["features"].as_array().unwrap();
    let rows: Vec<_> = features
        .iter()
        .map(|feature| &feature["properties"])
        .collect();

    let mut names: Vec<_> = rows
        .iter()
        .map(|row| row["name"].as_str().unwrap())
        .collect();
    names.dedup();
    assert_eq!(names, ["fir", "'=1+1, \"old\" oak", "'007"]);

    for row in rows.iter().step_by(rows.len() / 5) {
        let height = folder.hypso(&format!("sample world.ron {},{}", row["x"], row["z"]));
        let error = height.trim().parse::<f64>().unwrap() - row["y"].as_f64().unwrap();
        assert!(error.abs() < 6e-4, "{row}");
    }
}

#[test]
fn tiles_share_out_the_objects_and_threads_change_no_byte() {
    let folder = Folder::with(FOREST);
    let export = |arguments| folder.export(&format!("--vectors objects {arguments}"));
    export("-o a.r32 --resolution 9 --threads 1");
    export("-o b.r32 --resolution 9 --threads 3");
    export("-o c.r32 --tiles 1x2 --resolution 9x5 --tile 0,0");
    export("-o c.r32 --tiles 1x2 --resolution 9x5 --tile 0,1");

    assert!(folder.read("a_objects.csv") == folder.read("b_objects.csv"));
    let of_tiles = sorted_rows(&folder, &["c_objects_x0_y0.csv", "c_objects_x0_y1.csv"]);
    assert!(of_tiles == sorted_rows(&folder, &["a_objects.csv"]));
}

#[test]
fn what_cannot_be_exported_is_refused_with_its_cause() {
    let folder = Folder::with(FOREST);
    folder.write("mine_objects.csv", "my,own\n");

    for (code, arguments, cause) in [
        (2, "minimal -o a.png --vectors objects", "needs a `Scatter`"),
        (
            2,
            "world.ron -o a.png --vectors objects --size 1e6",
            "would fit",
        ),
        (
            1,
            "world.ron -o mine.png --vectors objects",
            "hypso did not write it",
        ),
        (
            2,
            "world.ron -o a.png --field west",
            "choose from east, high",
        ),
        (2, "world.ron -o a.glb --field east", "is for heightmaps"),
    ] {
        assert_mentions(&folder.stderr(code, &format!("export {arguments}")), cause);
    }
    assert_eq!(folder.names(), ["mine_objects.csv", "world.ron"]);
}

#[test]
fn a_field_takes_the_place_of_the_height_and_a_mask_spans_0_to_1() {
    let folder = Folder::with(FOREST);
    folder.export("-o a.png --resolution 5 --field east");
    assert_eq!(
        folder.gdal("a.png")[0][..5],
        [0.0, 8192.0, 16384.0, 24576.0, 32768.0]
    );

    let said = folder.stderr(0, "export world.ron -o a.r32 --resolution 9 --field High");
    assert_eq!(said, "");
    for (mask, height) in folder
        .floats("a.r32")
        .into_iter()
        .zip(folder.heights("--resolution 9"))
    {
        let t = (height / 90.0).clamp(0.0, 1.0);
        assert!((mask - t * t * (3.0 - 2.0 * t)).abs() < 1e-6);
    }
}
