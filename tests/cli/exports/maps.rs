//! The pictures beside the heights.

use serde_json::json;

use crate::{Folder, assert_within, number};

/// It rises 3 in 12 to the east and 4 in 12 to the south, so its normal is (-3, 12, -4) / 13.
const PLANE: &str = "(
    layers: [Add(height: 2500, of: Ramp(from: (-1800, -2400), to: (1800, 2400)))],
    region: (size: 100),
)";

/// Red from 0 m up, and blue below.
const TWO_COLOURS: &str = r##"(
    layers: [Add(height: 9, of: Noise())],
    colors: (ramp: [(-9, "#00f"), (0, "#f00")], bands: true),
)"##;

#[track_caller]
fn assert_every_pixel(folder: &Folder, name: &str, expected: &[f64], tolerance: f64) {
    let bands = folder.gdal(name);
    assert_eq!(bands.len(), expected.len());

    for (band, &expected) in bands.iter().zip(expected) {
        assert_within(vec![expected; band.len()], band, tolerance);
    }
}

#[test]
fn a_plane_has_the_normal_slope_and_shade_of_its_mathematics() {
    let folder = Folder::with(PLANE);
    folder.export("-o a.png --resolution 5 --maps normal,normal-dx,slope,hillshade");
    folder.export("-o unreal.png --resolution 127 --engine unreal --maps normal");

    let byte = |thirteenths: f64| 127.5 + 127.5 * thirteenths / 13.0;
    let green_north = [-3.0, 4.0, 12.0].map(byte);
    let green_south = [-3.0, -4.0, 12.0].map(byte);
    assert_every_pixel(&folder, "a_normal.png", &green_north, 0.51);
    assert_every_pixel(&folder, "a_normal-dx.png", &green_south, 0.51);
    assert_every_pixel(&folder, "unreal_normal.png", &green_south, 0.51);

    let degrees = (5f64 / 12.0).atan().to_degrees();
    assert_every_pixel(&folder, "a_slope.png", &[degrees / 90.0 * 65535.0], 1.0);

    let light = (3.0 / 2.0 + 4.0 / 2.0 + 12.0 * 0.5f64.sqrt()) / 13.0;
    assert_every_pixel(&folder, "a_hillshade.png", &[255.0 * light], 0.51);
}

#[test]
fn splat_weights_sum_to_one() {
    let folder = Folder::new();
    folder.export("-o a.png --resolution 129 --maps splat");
    let weights = [folder.gdal("a_splat0.png"), folder.gdal("a_splat1.png")].concat();

    for sample in 0..129 * 129 {
        let sum: f32 = weights.iter().map(|band| band[sample]).sum();
        assert_eq!(sum, 255.0);
    }

    let maps = &folder.json("a.png.json")["maps"];
    assert_eq!(maps["splat1"]["materials"], json!(["dry/grass"]));

    let sand = &weights[2];
    let grass = &weights[4];
    assert!(sand.contains(&0.0));
    assert!(
        grass
            .iter()
            .all(|&weight| (weight - 0.3 * 255.0).abs() < 1.0)
    );
}

#[test]
fn colours_lie_where_the_heights_say() {
    let folder = Folder::with(TWO_COLOURS);
    folder.export("-o a.png --resolution 129 --maps colour");
    let reds = folder.gdal("a_color.png").remove(0);
    let heights = folder.heights("--resolution 129");

    for (red, height) in reds.into_iter().zip(heights) {
        assert_eq!(red == 255.0, height >= 0.0, "at {height} m");
    }
}

/// Hills, and then these layers.
fn hills_with(layers: &str) -> Folder {
    let hills = "Add(height: 900, of: Noise(wavelength: 3000))";
    Folder::with(&format!("(sea_level: None, layers: [{hills}, {layers}])"))
}

/// The amounts in a map of `a.png`, by the manual's formula.
fn erosion_amounts(folder: &Folder, map: &str) -> Vec<f64> {
    let mid_grey = number(&folder.json("a.png.json")["maps"][map]["mid_grey"]);
    let samples = folder.gdal(&format!("a_{map}.png")).remove(0);
    let decode = |sample: f64| mid_grey * sample / (65535.0 - sample);
    samples.into_iter().map(f64::from).map(decode).collect()
}

#[test]
fn erosion_maps_decode_to_metres() {
    let folder = hills_with("Erode(resolution: 129)");
    folder.export("-o a.png --resolution 129 --maps flow,wear,deposits,water");

    let before = hills_with("").heights("--resolution 129");
    let after = folder.heights("--resolution 129");
    let wear = erosion_amounts(&folder, "wear");
    let deposits = erosion_amounts(&folder, "deposits");
    let worn: Vec<usize> = (0..wear.len()).filter(|&i| wear[i] > 0.0).collect();
    assert!(worn.len() > 1000);
    for i in worn {
        let by_the_maps = f64::from(before[i]) - wear[i] + deposits[i];
        assert_within([by_the_maps], &[after[i]], 0.1);
    }

    let flow = erosion_amounts(&folder, "flow");
    assert!(flow.iter().all(|&area| area > 0.004));
    assert!(flow.iter().any(|&area| area > 5.0));

    let water = erosion_amounts(&folder, "water");
    assert!(water.iter().any(|&depth| depth > 0.5));
    for (depth, area) in water.into_iter().zip(flow) {
        assert!(
            depth == 0.0 || area > 0.1,
            "{depth} m of water from {area} km²"
        );
    }
}
