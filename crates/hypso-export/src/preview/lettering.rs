//! The few characters that a map needs, as strokes of a pen, so that it needs no font.

use super::Drawing;
use super::canvas::Color;

const INK: Color = [255.0; 3];
const PLATE: Color = [16.0, 20.0, 26.0];
const PLATE_OPACITY: f32 = 0.66;

/// A character is drawn on a grid of 5 by 8 steps, and the next starts this many steps on.
const STEPS_HIGH: f32 = 8.0;
const ADVANCE: f32 = 7.2;
const PEN_STEPS: f32 = 1.05;
/// Round the text, in steps.
const PADDING: f32 = 3.0;

/// Lines are parted by `|`, and each point is two digits: steps to the right, and down.
fn strokes(character: char) -> &'static str {
    match character {
        '0' => "20 30 41 53 55 47 38 28 17 05 03 11 20",
        '1' => "12 30 38",
        '2' => "01 10 40 51 53 07 08 58",
        '3' => "01 10 40 51 53 44 24|44 55 57 48 18 07",
        '4' => "48 40 06 56",
        '5' => "50 10 04 13 43 54 57 48 18 07",
        '6' => "40 20 02 07 18 48 57 54 43 13 04",
        '7' => "00 50 28",
        '8' => "14 03 01 10 40 51 53 44 14 05 07 18 48 57 55 44",
        '9' => "18 38 56 51 40 10 01 04 15 45 54",
        '-' => "14 44",
        '.' => "28 28",
        'd' => "50 58|54 43 13 04 07 18 48 57",
        'e' => "05 55 54 43 13 04 07 18 48",
        'k' => "10 18|53 16|35 58",
        'm' => "08 03 53 64 68|33 38",
        's' => "53 13 04 15 46 57 48 08",
        _ => "",
    }
}

/// Some text on a dark plate.
pub(super) struct Label<'a> {
    pub text: &'a str,
    /// Of a digit, in pixels.
    pub height: f32,
}

impl Label<'_> {
    /// Of the plate, in pixels.
    pub(super) fn size(&self) -> [f32; 2] {
        let across = self.text.len() as f32 * ADVANCE - 2.0;
        [across, STEPS_HIGH].map(|steps| ((steps + 2.0 * PADDING) * self.step()).round())
    }

    /// `corner` is the plate's north-west one.
    pub(super) fn draw(&self, corner: [f32; 2], canvas: &mut Drawing) {
        let [width, height] = self.size();
        let corner = corner.map(f32::round);
        let bounds = [corner, [corner[0] + width, corner[1] + height]];
        canvas.cover(bounds, |_| (PLATE, PLATE_OPACITY));

        for (index, character) in self.text.chars().enumerate() {
            let start = [PADDING + index as f32 * ADVANCE, PADDING];
            let place = |point: &str| {
                let steps = |axis: usize| start[axis] + f32::from(point.as_bytes()[axis] - b'0');
                [0, 1].map(|axis| corner[axis] + steps(axis) * self.step())
            };

            for line in strokes(character).split('|') {
                let points: Vec<_> = line.split_whitespace().map(place).collect();
                for &ends in points.array_windows() {
                    canvas.stroke(ends, PEN_STEPS * self.step(), INK, 1.0);
                }
            }
        }
    }

    fn step(&self) -> f32 {
        self.height / STEPS_HIGH
    }
}
