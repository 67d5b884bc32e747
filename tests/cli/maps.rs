//! The pictures beside the heights.

use crate::{Folder, assert_within};

#[test]
fn a_plane_has_the_normal_slope_and_shade_of_its_mathematics() {
    // It rises 3 in 12 to the east and 4 in 12 to the south, so its normal is (-3, 12, -4) / 13.
    let folder = Folder::with(
        "(layers: [Add(height: 2500, of: Ramp(from: (-1800, -2400), to: (1800, 2400)))], region: (size: 100))",
    );
    folder.export("-o a.png --resolution 5 --maps normal,normal-dx,slope,hillshade");
    folder.export("-o unreal.png --resolution 127 --engine unreal --maps normal");
    let assert_all = |name: &str, expected: &[f64], tolerance: f64| {
        for (band, &expected) in folder.gdal(name).iter().zip(expected) {
            assert_within(vec![expected; band.len()], band, tolerance);
        }
    };
    let bytes = |parts: [f64; 3]| parts.map(|part| 127.5 + 127.5 * part / 13.0);
    assert_all("a_normal.png", &bytes([-3.0, 4.0, 12.0]), 0.51);
    assert_all("a_normal-dx.png", &bytes([-3.0, -4.0, 12.0]), 0.51);
    assert_all("unreal_normal.png", &bytes([-3.0, -4.0, 12.0]), 0.51);
    assert_all(
        "a_slope.png",
        &[(5f64 / 12.0).atan().to_degrees() / 90.0 * 65535.0],
        1.0,
    );
    assert_all(
        "a_hillshade.png",
        &[255.0 * (3.0 / 2.0 + 4.0 / 2.0 + 12.0 * 0.5f64.sqrt()) / 13.0],
        0.51,
    );
}

#[test]
fn splat_weights_sum_to_one_and_colours_lie_where_the_heights_say() {
    let folder = Folder::new();
    folder.export("-o a.png --resolution 129 --maps splat");
    let weights = [folder.gdal("a_splat0.png"), folder.gdal("a_splat1.png")].concat();
    assert!((0..129 * 129).all(|i| weights.iter().map(|band| band[i]).sum::<f32>() == 255.0));
    assert_eq!(
        folder.json("a.png.json")["maps"]["splat1"]["materials"],
        serde_json::json!(["dry/grass"])
    );
    assert!(
        weights[4]
            .iter()
            .all(|&weight| (weight - 0.3 * 255.0).abs() < 1.0)
            && weights[2].contains(&0.0)
    );

    let folder = Folder::with(
        r##"(layers: [Add(height: 9, of: Noise())], colors: (ramp: [(-9, "#00f"), (0, "#f00")], bands: true))"##,
    );
    folder.export("-o a.png --resolution 129 --maps colour");
    assert!(
        folder.gdal("a_color.png")[0]
            .iter()
            .zip(folder.heights("--resolution 129"))
            .all(|(&red, height)| (red == 255.0) == (height >= 0.0))
    );
}

#[test]
fn erosion_maps_decode_to_metres() {
    let config = |erode: &str| {
        format!(
            "(sea_level: None, layers: [Add(height: 900, of: Noise(wavelength: 3000)), {erode}])"
        )
    };
    let (folder, plain) = (
        Folder::with(&config("Erode(resolution: 129)")),
        Folder::with(&config("")),
    );
    folder.export("-o a.png --resolution 129 --maps flow,wear,deposits,water");
    let decoded = |map: &str| {
        let mid_grey = crate::number(&folder.json("a.png.json")["maps"][map]["mid_grey"]);
        folder
            .gdal(&format!("a_{map}.png"))
            .remove(0)
            .into_iter()
            .map(|v| mid_grey * f64::from(v) / (65535.0 - f64::from(v)))
            .collect::<Vec<_>>()
    };
    let (wear, deposits, before) = (
        decoded("wear"),
        decoded("deposits"),
        plain.heights("--resolution 129"),
    );
    let worn: Vec<usize> = (0..wear.len()).filter(|&i| wear[i] > 0.0).collect();
    let after = folder.heights("--resolution 129");
    assert!(worn.len() > 1000);
    assert_within(
        worn.iter()
            .map(|&i| f64::from(before[i]) - wear[i] + deposits[i]),
        &worn.iter().map(|&i| after[i]).collect::<Vec<_>>(),
        0.1,
    );
    let (flow, water) = (decoded("flow"), decoded("water"));
    assert!(flow.iter().all(|&area| area > 0.004) && flow.iter().any(|&area| area > 5.0));
    assert!(
        water.iter().any(|&depth| depth > 0.5)
            && water
                .iter()
                .zip(&flow)
                .all(|(&depth, &area)| depth == 0.0 || area > 0.1)
    );
}
