//! Placing, dragging, brushing and walking, on level ground.
//!
//! Places are checked against where a pinhole camera sees that ground.

use super::controls::{Query, Role};
use super::window::Window;
use crate::wait_for;

const GROUND: f64 = 100.0;
const LEVEL: &str = "// Mine.\nTerrain(\n    layers: [\n        Add(height: 100),\n    ],\n)\n";
const CURSOR: Query = (Role::Label, "status/cursor");
/// In metres: about two pixels there.
const TOLERANCE: f64 = 20.0;

type Pixel = [u32; 2];

/// What the tests' camera sees of the ground at a pixel, as (east, south).
fn place_at([x, y]: Pixel) -> [f64; 2] {
    let focal_length = 180.0 / 24f64.to_radians().tan();
    let right = (f64::from(x) - 320.0) / focal_length;
    let down = (f64::from(y) - 180.0) / focal_length;
    let (sin, cos) = 35f64.to_radians().sin_cos();

    let depth = (900.0 - GROUND) / (sin + down * cos);
    [right * depth, 2000.0 - depth * (cos - down * sin)]
}

/// Those that follow `start`, up to the end of its line.
fn numbers_after(text: &str, start: &str) -> Vec<f64> {
    let (_, rest) = text
        .split_once(start)
        .unwrap_or_else(|| panic!("no {start} in {text}"));
    let words = rest
        .lines()
        .next()
        .unwrap()
        .split(|it: char| !"-.0123456789".contains(it));
    words.filter_map(|word| word.parse().ok()).collect()
}

#[track_caller]
fn assert_places(numbers: &[f64], pixels: &[Pixel]) {
    let expected: Vec<_> = pixels.iter().copied().flat_map(place_at).collect();
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() < TOLERANCE;

    let is_match = numbers.len() == expected.len() && numbers.iter().zip(&expected).all(is_near);
    assert!(is_match, "{numbers:?} is not {expected:?}");
}

impl Window {
    fn with_tool(tool: &'static str) -> Self {
        let window = Self::open(LEVEL);
        window.wait_for_title("world.ron");
        window.click((Role::Button, "bar/Tools"));
        window.click((Role::Button, tool));
        window
    }

    fn click_at(&self, [x, y]: Pixel) {
        self.xdotool(&format!("mousemove {x} {y} click 1"));
    }

    /// Waits until the viewer knows that the pointer is on the level ground, east of the middle.
    fn point_at_the_ground(&self) {
        self.xdotool("mousemove 400 250");
        wait_for("the readout", || {
            let text = self.find(CURSOR).and_then(|label| label.text);
            text.is_some_and(|text| text.contains("100.0 m  slope 0°") && !text.starts_with("(-"))
        });
    }

    /// Presses at `from`, and keeps the button down.
    fn drag(&self, from: &str, through: &[Pixel]) {
        self.xdotool(&format!("mousemove {from} mousedown 1"));
        for [x, y] in through {
            self.xdotool(&format!("mousemove {x} {y}"));
        }
    }

    fn drag_handle(&self, name: &'static str, to: Pixel) {
        self.drag(&self.control((Role::Canvas, name)).area.middle(), &[to]);
        self.xdotool("mouseup 1");
    }

    fn sampled(&self, pixel: Pixel) -> f64 {
        let [east, south] = place_at(pixel);
        let output = self
            .folder
            .hypso(&format!("sample world.ron -- {east},{south}"));
        output.split_whitespace().last().unwrap().parse().unwrap()
    }
}

#[test]
fn a_road_is_clicked_out_and_its_points_are_dragged_added_and_removed() {
    let window = Window::with_tool("tools/Road");
    let camera = window.position();
    let [a, b, c, moved, added] = [[120, 280], [300, 200], [520, 260], [330, 290], [200, 170]];

    for pixel in [a, b, c] {
        window.click_at(pixel);
    }
    let placed = window.saved();
    assert_places(&numbers_after(&placed, "Road("), &[a, b, c]);
    window.xdotool("key Escape");

    window.drag_handle("layer 2/point 2", moved);
    assert_places(&numbers_after(&window.saved(), "Road("), &[a, moved, c]);
    assert_eq!(window.undone(), placed);

    window.drag_handle("layer 2/after point 1", added);
    assert_places(&numbers_after(&window.saved(), "Road("), &[a, added, b, c]);

    window.xdotool(&format!("mousemove {} {} click 3", b[0], b[1]));
    assert_places(&numbers_after(&window.saved(), "Road("), &[a, added, c]);
    assert_eq!(window.position(), camera, "a tool must not turn the camera");

    window.xdotool(&format!("mousemove {} {} key Delete", c[0], c[1]));
    assert_eq!(window.saved(), LEVEL);
}

#[test]
fn a_hill_is_dragged_out_and_the_ground_follows_its_handle_before_the_release() {
    let window = Window::with_tool("tools/Hill");
    let [center, rim, wider] = [[320, 240], [380, 240], [450, 240]];

    window.drag("320 240", &[[350, 240], rim]);
    window.xdotool("mouseup 1");
    let placed = window.saved();
    let [east, south, radius] = numbers_after(&placed, "Cone(")[..] else {
        panic!("{placed}");
    };
    assert_places(&[east, south, east + radius, south], &[center, rim]);

    let handle = window
        .control((Role::Canvas, "layer 2/radius"))
        .area
        .middle();
    window.drag(&handle, &[wider, [400, 240]]);
    // Within one frame, the order of keys and buttons is lost.
    let is_moved = || {
        window
            .control((Role::Canvas, "layer 2/radius"))
            .area
            .middle()
            != handle
    };
    wait_for("the drag", is_moved);
    window.xdotool("key Escape");
    wait_for("the handle to be back", || !is_moved());
    // The rest of the drag does nothing. If it turned the camera, the next place would be wrong.
    window.xdotool("mousemove 460 240 sleep 1 mousemove 520 240 sleep 1 mouseup 1");
    window.drag(&handle, &[wider]);
    window.xdotool("mouseup 1");
    let radius = numbers_after(&window.saved(), "radius:")[0];
    assert_places(&[east + radius, south], &[wider]);

    // Shortcuts within one frame keep their order.
    window.xdotool("key --delay 0 ctrl+z ctrl+y ctrl+z ctrl+s");
    wait_for("the undone file", || {
        window.folder.text("world.ron") == placed
    });

    let middle = window
        .control((Role::Canvas, "layer 2/center"))
        .area
        .middle();
    window.drag(&middle, &[[150, 200]]);
    wait_for("the hill under the cursor", || {
        let text = window
            .find(CURSOR)
            .and_then(|label| label.text)
            .unwrap_or_default();
        text.starts_with("(-") && numbers_after(&text, ")")[0] > GROUND + 20.0
    });
    window.xdotool("mouseup 1");

    window.saved();
    assert_eq!(window.undone(), placed);
    assert_eq!(window.undone(), LEVEL);
}

#[test]
fn strokes_raise_lower_smooth_and_paint_and_each_is_one_undo() {
    let window = Window::with_tool("tools/Raise");
    let stroke = |tool, y: u32| {
        window.click((Role::Button, tool));
        window.drag(
            &format!("200 {y}"),
            &[[260, y], [320, y], [380, y], [440, y]],
        );
        window.xdotool("mouseup 1");
        window.saved()
    };

    window.point_at_the_ground();

    let lowered = stroke("tools/Lower", 300);
    let raised = stroke("tools/Raise", 200);
    let rise = -numbers_after(&lowered, "add:")[0];
    for (pixel, expected) in [([320, 200], GROUND + rise), ([320, 300], GROUND - rise)] {
        let height = window.sampled(pixel);
        assert!((height - expected).abs() < 0.5, "{height} in {raised}");
    }
    assert_eq!(window.sampled([600, 200]), GROUND);

    let crest = window.sampled([320, 200]);
    let smoothed = stroke("tools/Smooth", 195);
    assert!(window.sampled([320, 200]) < crest - 0.5);

    let painted = stroke("tools/Paint", 250);
    assert!(
        painted.contains(r#"mask: Field("paint mask")"#),
        "{painted}"
    );

    for earlier in [&smoothed, &raised, &lowered, LEVEL] {
        assert_eq!(window.undone(), earlier);
    }
}

#[test]
fn a_stroke_that_waits_behind_other_clicks_does_not_turn_the_camera() {
    let window = Window::with_tool("tools/Lower");
    let camera = window.position();
    let buttons = ["tools/Raise", "tools/Lower"].map(|it| window.control((Role::Button, it)).area);
    window.point_at_the_ground();

    window.within_one_frame(|| {
        for button in buttons.repeat(5) {
            window.xdotool(&format!("mousemove {} click 1", button.middle()));
        }
        window.drag("200 300", &[]);
    });
    for x in (220..=440).step_by(20) {
        window.xdotool(&format!("mousemove {x} 300 sleep 0.1"));
    }
    window.xdotool("mouseup 1");

    let points = numbers_after(&window.saved(), "points:");
    assert_eq!(window.position(), camera);
    assert_places(&points[..2], &[[200, 300]]);
    assert_places(&points[points.len() - 2..], &[[440, 300]]);
}

#[test]
fn a_move_after_the_release_does_not_turn_the_camera() {
    let window = Window::open(LEVEL);
    window.wait_for_title("world.ron");
    let heading = || numbers_after(&window.position(), "x")[3];
    window.point_at_the_ground();

    window.xdotool("mousedown 3");
    wait_for("the turn to start", || {
        window.xdotool("mousemove_relative 1 0 sleep 0.2");
        heading() > 0.0
    });
    let before = heading();
    window.within_one_frame(|| {
        window.xdotool("mousemove_relative 50 0 mouseup 3 mousemove_relative 100 0");
    });

    // 50 pixels turn it by 8°, and 150 by 24°.
    wait_for("the turn", || heading() > before + 6.0);
    assert!(heading() < before + 16.0, "{} from {before}", heading());
}

#[test]
fn escape_closes_a_menu_and_keeps_the_tool() {
    const ENTRY: Query = (Role::Button, "minimal");
    let window = Window::with_tool("tools/Site");

    window.click((Role::Button, "bar/File"));
    window.control(ENTRY);
    window.xdotool("key Escape");
    wait_for("the menu to close", || window.find(ENTRY).is_none());

    window.click_at([320, 240]);
    assert!(window.saved().contains("Flatten("));
}

#[test]
fn walking_stays_at_eye_level_and_looking_is_not_stopped_by_the_windows_edge() {
    let window = Window::open(LEVEL);
    window.wait_for_title("world.ron");
    let pose = || numbers_after(&window.position(), "x");

    window.xdotool("key g");
    wait_for("the ground", || pose()[1] == GROUND + 2.0);
    let [_, _, landed, _] = pose()[..] else {
        panic!("{:?}", pose());
    };
    assert_places(&[0.0, landed], &[[320, 180]]);

    window.xdotool("keydown w");
    wait_for("some steps", || pose()[2] < landed - 1.0);
    window.xdotool("keyup w");
    assert_eq!(pose()[1], GROUND + 2.0);

    // The 140 pixels up to the edge turn it by 22°.
    window.xdotool("mousemove 500 200 mousedown 3");
    wait_for("the turn to start", || {
        window.xdotool("mousemove_relative 1 0");
        std::thread::sleep(std::time::Duration::from_millis(100));
        pose()[3] > 0.0
    });
    wait_for("a quarter turn", || {
        window.xdotool("mousemove_relative 20 0");
        pose()[3] > 90.0
    });
    window.xdotool("mouseup 3");
    wait_for("the cursor to be back", || window.cursor()[0] < 630);
}
