//! Each field and layer against its definition.

use hypso_terrain::Window;

use crate::{
    assert_near, correlation, differences, heights, largest, layers, square, steps, terrain,
};

/// Its value is x, within a kilometre of the origin.
const X: &str = "Remap(from: (0, 1), to: (-1024, 1024), of: Ramp(from: (-1024, 0), to: (1024, 0)))";

#[test]
fn fields_follow_their_definitions() {
    // Each row has a field, a position, and the value there.
    let cases = [
        ("Constant(0.25)", [0.0, 0.0], 0.25),
        ("Sum([X, 2, 3])", [4.0, 0.0], 9.0),
        ("Product([X, 2, -3])", [4.0, 0.0], -24.0),
        ("Min([X, 2, 3])", [4.0, 0.0], 2.0),
        ("Max([X, 2, 3])", [4.0, 0.0], 4.0),
        ("Mix(from: 10, to: 20, by: X)", [0.25, 0.0], 12.5),
        ("Mix(from: 10, to: 20, by: X)", [7.0, 0.0], 20.0),
        ("Abs(X)", [-4.0, 0.0], 4.0),
        ("Invert(X)", [0.25, 0.0], 0.75),
        ("Power(exponent: 2.5, of: X)", [-4.0, 0.0], -32.0),
        ("Power(exponent: 3, of: X)", [2.0, 0.0], 8.0),
        ("Clamp(min: -1, max: 2, of: X)", [4.0, 0.0], 2.0),
        ("Remap(from: (2, 4), to: (10, 0), of: X)", [5.0, 0.0], -5.0),
        ("Smoothstep(from: 0, to: 4, of: X)", [1.0, 0.0], 0.15625),
        ("Smoothstep(from: 4, to: 0, of: X)", [1.0, 0.0], 0.84375),
        ("Smoothstep(from: 1, to: 1, of: X)", [1.5, 0.0], 1.0),
        (
            "Curve(points: [(4, 1), (0, 0), (2, 5)], of: X)",
            [2.0, 0.0],
            5.0,
        ),
        (
            "Curve(points: [(4, 1), (0, 0), (2, 5)], of: X)",
            [9.0, 0.0],
            1.0,
        ),
        ("Curve(points: [(0, 0), (4, 2)], of: X)", [1.0, 0.0], 0.5),
        ("Move(by: (10, 0), of: X)", [13.0, 0.0], 3.0),
        // Clockwise from above takes east to south.
        ("Rotate(by: 90, center: (1, 1), of: X)", [50.0, 7.0], 7.0),
        (
            "Scale(by: (-4, 1), center: (2, 0), of: X)",
            [-6.0, 0.0],
            4.0,
        ),
        ("Scale(by: (4, 1), center: (2, 0), of: X)", [10.0, 0.0], 4.0),
        (
            "Warp(distance: 10, x: 0.5, z: 1, of: Distance([(0, 0)]))",
            [8.0, 14.0],
            5.0,
        ),
        (
            "Disc(center: (1, 1), radius: 5, falloff: 0)",
            [4.0, 5.0],
            1.0,
        ),
        (
            "Disc(center: (1, 1), radius: 4, falloff: 2)",
            [4.0, 5.0],
            0.5,
        ),
        ("Disc(radius: 4, falloff: 2)", [0.0, 6.0], 0.0),
        ("Cone(radius: 20, power: 2)", [3.0, -4.0], 0.5625),
        ("Ramp(from: (0, 0), to: (4, 4))", [2.0, 0.0], 0.25),
        ("Distance([(0, 0), (10, 0), (10, 10)])", [7.0, 5.0], 3.0),
        ("Distance([(0, 0), (0, 0), (10, 0)])", [-3.0, 4.0], 5.0),
        (
            "Path(points: [(0, 0), (10, 0)], width: 4, falloff: 2)",
            [5.0, -3.0],
            0.5,
        ),
    ];
    for (field, [x, z], expected) in cases {
        println!("{field}");
        let terrain = layers(&format!("Add(height: 1, of: {})", field.replace('X', X)));
        assert_near(terrain.height(x, z), expected, 1e-4);
    }
}

#[test]
fn layers_follow_their_definitions() {
    // Each row has a layer, the height of the ground that it acts on, and the height after it.
    // That ground's height is x.
    let cases = [
        ("Add(height: 10, of: 2, mask: 0.25)", 3.0, 8.0),
        ("Add(height: 10, mask: 7)", 3.0, 13.0),
        ("Add(height: 10, mask: -7)", 3.0, 3.0),
        ("Add(height: 10, enabled: false)", 3.0, 3.0),
        ("Multiply(by: 3, mask: 0.5)", 4.0, 8.0),
        ("SmoothMax(height: 10, smoothing: 4)", 3.0, 10.0),
        ("SmoothMax(height: 10, smoothing: 4)", 10.0, 11.0),
        ("SmoothMax(height: 10, smoothing: 0)", 10.0, 10.0),
        ("SmoothMin(height: 5, of: 2, smoothing: 4)", 10.0, 9.0),
        ("Blend(height: 100, mask: 0.25)", 4.0, 28.0),
        ("Curve(points: [(0, 0), (10, 20)])", 30.0, 60.0),
        ("Terrace(step: 10, sharpness: 1)", 24.0, 20.0),
        ("Terrace(step: 10, sharpness: 1, offset: 1)", -13.0, -9.0),
        ("Terrace(step: 10, sharpness: 0)", 24.0, 24.0),
        ("Add(height: 8, mask: Height(from: 0, to: 10))", 5.0, 9.0),
        // The ground rises at 45 degrees.
        ("Add(height: 8, mask: Slope(from: 40, to: 50))", 5.0, 9.0),
        (
            "Multiply(by: 0.5), Add(height: 8, mask: Slope(from: 27, to: 26))",
            0.0,
            8.0 * 0.402_972,
        ),
    ];
    for (layer, x, expected) in cases {
        println!("{layer}");
        let terrain = layers(&format!("Add(height: 1, of: {X}), {layer}"));
        assert_near(terrain.height(x, 0.0), expected, 2e-3);
    }
}

#[test]
fn a_curve_never_overshoots_its_points() {
    let curve = layers(&format!(
        "Add(height: 1, of: Curve(points: [(0, 0), (50, 1), (51, 9), (100, 9.5)], of: {X}))"
    ));
    let values = heights(&curve, &Window::new([0.0, 0.0], 0.25, [401, 1]));

    assert!(values.is_sorted());
    assert_eq!(values[0], 0.0);
    assert_eq!(values[400], 9.5);
}

#[test]
fn noises_with_the_region_as_period_tile() {
    let noises = [
        "basis: Perlin",
        "basis: Cellular, seed: 1",
        "basis: Value, slice: (3, 4), lattice: Table",
        "fractal: Ridged, stretch: (3, 1), seed: 2",
    ];
    let layer =
        |keys| format!("Add(height: 100, of: Noise(wavelength: 700, period: 5000, {keys}))");
    let map = heights(&layers(&noises.map(layer).join(",")), &square(5000.0, 101));

    let rows: Vec<&[f32]> = map.chunks(101).collect();
    assert_eq!(rows[0], rows[100]);
    for row in rows {
        assert_eq!(row[0], row[100]);
        assert_ne!(row[0], row[50]);
    }
}

#[test]
fn a_slice_morphs_the_terrain_smoothly() {
    for keys in ["slice: AT", "slice: (5, AT)", "slice: AT, tilt: true"] {
        let sliced_at = |at: &str| {
            let keys = keys.replace("AT", at);
            let layer = format!("Add(height: 1, of: Noise(wavelength: 100, octaves: 2, {keys}))");
            heights(&layers(&layer), &square(5000.0, 101))
        };
        let start = sliced_at("0");

        assert!((0.99..1.0).contains(&correlation(&start, &sliced_at("1"))));
        assert!(correlation(&start, &sliced_at("1000")).abs() < 0.1);
    }
}

#[test]
fn colours_and_weights_follow_the_ramp_the_slope_and_the_materials() {
    // The ground rises eastward at 45 degrees, from black at 0 m to (200, 100, 0) at 100 m.
    let surface = |keys: &str, height: f64| {
        let terrain = terrain(&format!(
            r##"(
                layers: [Add(height: 1, of: {X})],
                colors: (ramp: [(100, "#c86400"), (0, "#000")], {keys}),
            )"##
        ));
        let point = Window::new([height, 0.0], 1.0, [1, 1]);
        terrain.sampler().surface(&point)
    };
    assert_eq!(surface("steep: None", 25.0).colors, [[50, 25, 0]]);
    assert_eq!(surface("steep: None", 500.0).colors, [[200, 100, 0]]);

    let banded = surface("steep: None, bands: true", 99.0);
    assert_eq!(banded.colors, [[0, 0, 0]]);

    let steep = r##"steep: (from: 40, to: 50, color: "#000080")"##;
    let materials = r##"materials: [(name: "a", color: "#00c800", mask: 0.2)]"##;
    let covered = surface(&format!("{steep}, {materials}"), 100.0);
    assert_eq!(covered.colors, [[80, 80, 51]]);
    for (weight, expected) in covered.weights.iter().zip([0.4, 0.4, 0.2]) {
        assert_near(weight[0], expected, 1e-4);
    }
    for (part, expected) in covered.normal(0).into_iter().zip([-1.0, 1.0, 0.0]) {
        assert_near(part, expected / 2f64.sqrt(), 1e-4);
    }
}

#[test]
fn gullies_leave_level_ground_alone() {
    let ground = heights(&layers("Add(height: 50), Gullies()"), &square(5000.0, 33));
    assert!(ground.iter().all(|&height| height == 50.0));
}

#[test]
fn gullies_run_down_the_slope_whichever_way_it_faces() {
    let ramp = "Ramp(from: (-20000, 0), to: (20000, 0))";
    let gullies = "Gullies(wavelength: 200, depth: 40, octaves: 1)";

    for degrees in [0.0f64, 30.0, 45.0, 200.0] {
        let slope = format!("Add(height: 20000, of: Rotate(by: {degrees}, of: {ramp}))");
        let plain = layers(&slope);
        let cut = layers(&format!("{slope}, {gullies}"));
        let cuts_moved_by = |east: f64, south: f64| {
            let window = Window::new([east - 4000.0, south - 4000.0], 61.0, [128; 2]);
            differences(&heights(&cut, &window), &heights(&plain, &window))
        };

        // Half a wavelength along a gully is still that gully; as far across it is the crest.
        let (sin, cos) = degrees.to_radians().sin_cos();
        let here = cuts_moved_by(0.0, 0.0);
        let along = cuts_moved_by(100.0 * cos, 100.0 * sin);
        let across = cuts_moved_by(-100.0 * sin, 100.0 * cos);
        assert!(correlation(&here, &along) > 0.4);
        assert!(correlation(&here, &across) < -0.4);

        let crest = here.iter().copied().fold(0.0, f32::max);
        let floor = here.iter().copied().fold(0.0, f32::min);
        assert_near(crest - floor, 40.0, 0.5);
    }
}

#[test]
fn gullies_have_no_seams() {
    let hills = "Add(height: 900, of: Noise(wavelength: 3000, octaves: 3))";
    let terrain = layers(&format!("{hills}, Gullies(wavelength: 300, depth: 50)"));

    // Across a seam the height would jump by as much however close the samples lie.
    let line = Window::new([-5000.0, 17.0], 0.005, [2_000_000, 1]);
    let largest_step = largest(&steps(&heights(&terrain, &line)));
    assert!(largest_step < 0.05, "{largest_step}");
}
