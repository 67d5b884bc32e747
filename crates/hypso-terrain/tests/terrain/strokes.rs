//! Brush strokes.

use hypso_terrain::{Terrain, Window};

use crate::{assert_near, heights, largest, layers, square, steps};

fn painted(under: f64, strokes: &str) -> Terrain {
    layers(&format!(
        "Add(height: 1, of: Strokes(of: {under}, strokes: [{strokes}]))"
    ))
}

const BENT: &str = "(add: 10, radius: 100, points: [(-300, 0), (0, 0), (40, 30), (40, 300)])";

#[test]
fn a_stroke_is_the_integral_of_its_tip() {
    let corners: [[f64; 2]; 4] = [[-300.0, 0.0], [0.0, 0.0], [40.0, 30.0], [40.0, 300.0]];
    let by_many_dabs = |x: f64, z: f64| {
        let mut sum = 0.0;
        for [from, to] in corners.array_windows() {
            let step = (to[0] - from[0]).hypot(to[1] - from[1]) / 1000.0;
            for dab in 0..1000 {
                let t = (f64::from(dab) + 0.5) / 1000.0;
                let [east, south] = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * t);
                let away = (x - east).hypot(z - south) / 100.0;
                sum += (1.0 - away * away).max(0.0).powi(2) * step;
            }
        }
        10.0 * sum / (100.0 * 16.0 / 15.0)
    };

    let terrain = painted(0.0, BENT);
    for [x, z] in [[-150.0, 0.0], [-20.0, 50.0], [70.0, -30.0], [40.0, 350.0]] {
        assert_near(terrain.height(x, z), by_many_dabs(x, z), 1e-3);
    }
    assert_eq!(terrain.height(-150.0, 0.0), 10.0);
    assert_eq!(terrain.height(-150.0, 100.0), 0.0);
}

#[test]
fn dabs_and_short_strokes_have_their_full_effect_and_apply_in_order() {
    let at_origin = |strokes| painted(0.5, strokes).height(0.0, 0.0);

    assert_eq!(at_origin("(add: 2, radius: 9, points: [(0, 0)])"), 2.5);
    assert_eq!(at_origin("(add: 16, radius: 10, points: [(3, 4)])"), 9.5);
    let still = "(add: 2, radius: 9, points: [(0, 0), (0, 0)])";
    assert_eq!(at_origin(still), 2.5);
    let short = "(add: 2, radius: 9, points: [(-1, 0), (1, 0)])";
    assert_near(at_origin(short), 2.5, 1e-6);

    let paint_and_half_erase = "(toward: 1, radius: 9, points: [(0, 0)]),
        (toward: 0, opacity: 0.25, radius: 9, points: [(0, 0)])";
    assert_eq!(at_origin(paint_and_half_erase), 0.75);
}

#[test]
fn the_inside_of_a_bend_has_no_crease() {
    let across_the_bend = Window::new([-150.0, 70.0], 0.5, [600, 1]);
    let slopes = steps(&heights(&painted(0.0, BENT), &across_the_bend));

    assert!(largest(&steps(&slopes)) < 0.05 * largest(&slopes));
}

#[test]
fn a_window_gives_the_bits_of_single_places() {
    let terrain = painted(
        0.1,
        &format!("{BENT}, (toward: 3, radius: 70, points: [(9, 9)])"),
    );
    let window = square(900.0, 201);
    let whole = heights(&terrain, &window);

    for (sample, height) in whole.iter().enumerate().step_by(37) {
        let [x, z] = window.position(sample % 201, sample / 201);
        assert_eq!(terrain.height(x, z).to_bits(), height.to_bits());
    }
}
