//! Roads, rivers, lakes and sites, measured in the heights that they leave.

mod roads;
mod sites;
mod water;

use hypso_terrain::{ErosionMap, Terrain, Window};

use crate::{heights, layers, try_terrain};

const HILLS: &str = "Add(height: 300, of: Sum([1, Noise(wavelength: 1500)]))";

/// Ground that rises by `slope` a metre to the east, and is 0 at the origin.
fn plane(slope: f64) -> String {
    let rise = 8192.0 * slope;
    format!(
        "Add(height: {rise}, of: Ramp(from: (-4096, 0), to: (4096, 0))), Add(height: {})",
        -rise / 2.0
    )
}

fn refusal(layers: &str) -> String {
    let error = try_terrain(&format!("(layers: [{layers}])")).err();
    error.expect("it is refused").to_string()
}

fn depth_at(terrain: &Terrain, place: [f64; 2]) -> f32 {
    let window = Window::new(place, 0.01, [1, 1]);
    terrain
        .sampler()
        .erosion_map(&window, ErosionMap::WaterDepth)[0]
}

fn apart(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// One of each, crowded together round a place.
fn crowd(east: f64) -> Terrain {
    let at = |x: f64, z: f64| format!("({}, {z})", east + x);
    layers(&format!(
        "{HILLS}, Lake(center: {}, radius: 90), River(points: [{}, {}], meander: 1),
         Add(height: 3, of: Noise(wavelength: 40, seed: 1)), Flatten(center: {}, radius: 30),
         Road(points: [{}, {}, {}]), Road(points: [{}, {}], route: true)",
        at(0.0, 0.0),
        at(0.0, 0.0),
        at(300.0, 200.0),
        at(-150.0, 60.0),
        at(-250.0, -100.0),
        at(-150.0, 60.0),
        at(250.0, 90.0),
        at(-200.0, 200.0),
        at(150.0, -200.0),
    ))
}

#[test]
fn a_height_is_the_same_in_any_window_and_alone_however_far_out() {
    for east in [0.0, 1e9] {
        let terrain = crowd(east);
        let whole = Window::new([east - 300.0, -300.0], 3.0, [201, 201]);
        let all = heights(&terrain, &whole);
        let bits = |column: usize, row: usize| all[row * 201 + column].to_bits();

        let part = heights(&terrain, &whole.part([37, 51], [101, 77]));
        for (index, height) in part.iter().enumerate() {
            assert_eq!(height.to_bits(), bits(37 + index % 101, 51 + index / 101));
        }

        let cells = (0..3000).map(|i| (i * 73 % 201, i * 31 % 199));
        let places: Vec<_> = cells.clone().map(|(x, z)| whole.position(x, z)).collect();
        for ((column, row), height) in cells.zip(terrain.sampler().heights_at(&places)) {
            assert_eq!(height.to_bits(), bits(column, row), "{column}, {row}");
        }
    }
}

#[test]
fn ground_far_from_them_keeps_its_bits_and_so_does_all_when_they_are_off() {
    let far = Window::new([3000.0, 0.0], 10.0, [50, 50]);
    let near = Window::new([-250.0, -250.0], 10.0, [50, 50]);
    let things = |keys: &str| {
        layers(&format!(
            "{HILLS}, Lake(radius: 100, {keys}), Flatten({keys}),
             River(points: [(0, 0), (300, 0)], {keys}), Road(points: [(0, 0), (0, 300)], {keys})"
        ))
    };

    let bare = layers(HILLS);
    assert!(heights(&things(""), &far) == heights(&bare, &far));
    assert!(heights(&things(""), &near) != heights(&bare, &near));
    for keys in ["enabled: false", "mask: 0"] {
        assert!(heights(&things(keys), &near) == heights(&bare, &near));
        assert_eq!(depth_at(&things(keys), [0.0, 0.0]), 0.0);
    }
}

#[test]
fn a_road_that_cannot_reach_the_ground_and_a_river_that_runs_uphill_are_told() {
    let told = |layer: &str| -> Vec<_> {
        let misfits = layers(&format!("{}, {layer}", plane(0.2))).warnings();
        misfits.iter().map(|it| it.message().to_owned()).collect()
    };

    // It climbs 17 m of the 200, and its two ends share the rest.
    let road = told("Road(points: [(0, 0), (1000, 0)], max_slope: 1)");
    assert!(
        road[0].contains("91 m") || road[0].contains("92 m"),
        "{road:?}"
    );
    assert!(told("River(points: [(0, 0), (1000, 0)])")[0].contains("200 m higher"));

    for meant in [
        "Road(points: [(0, 0), (1000, 0)], max_slope: 15)",
        "Road(points: [(0, 0, 50), (1000, 0, 50)], max_slope: 1)",
        "River(points: [(1000, 0), (0, 0)])",
    ] {
        assert_eq!(told(meant), [""; 0], "{meant}");
    }
}

#[test]
fn lines_with_no_length_or_too_much_are_refused() {
    for kind in ["Road", "River"] {
        let none = refusal(&format!("{kind}(points: [(5, 5), (5, 5)])"));
        assert!(none.contains("all in one place"), "{none}");

        let vast = refusal(&format!("{kind}(points: [(0, 0), (1e12, 0)])"));
        assert!(vast.contains("may be 200 km long"), "{vast}");
    }
}
