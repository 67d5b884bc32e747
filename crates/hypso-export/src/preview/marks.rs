//! What is written over a map.

use super::canvas::Color;
use super::lettering::Label;
use super::{Drawing, Frame};

const WHITE: Color = [255.0; 3];
const BLACK: Color = [0.0; 3];
/// A scale bar is at most this share of the map's width, and so is a grid's square.
const BAR_SHARE: f64 = 0.2;
const GRID_SHARE: f64 = 0.16;
const GRID_OPACITY: f32 = 0.4;

/// In the south-east corner.
pub(super) fn scale_bar(frame: &Frame, canvas: &mut Drawing) {
    let metres = round_length(frame, BAR_SHARE);
    let text = if metres >= 1000.0 {
        format!("{} km", metres / 1000.0)
    } else {
        format!("{metres} m")
    };
    let label = label(&text, canvas);

    let [right, y] = canvas.size.map(|side| side as f32 - 1.5 * label.height);
    let left = right - (metres / frame.metres_per_pixel) as f32;
    let thickness = label.height / 4.0;
    canvas.stroke([[left, y], [right, y]], thickness + 2.0, BLACK, 0.7);
    canvas.stroke([[left, y], [right, y]], thickness, WHITE, 1.0);

    let [width, height] = label.size();
    label.draw([right - width, y - height - 2.0 * thickness], canvas);
}

/// Metres east are written along the north edge, and metres south along the west one.
pub(super) fn grid(frame: &Frame, canvas: &mut Drawing) {
    let step = round_length(frame, GRID_SHARE);
    let decimals = -step.log10().floor().min(0.0) as usize;

    for axis in [0, 1] {
        let extent = frame.pixels[axis] as f64 * frame.metres_per_pixel;
        let first = (frame.corner[axis] / step).ceil() as i64;
        let last = ((frame.corner[axis] + extent) / step).floor() as i64;
        let place = |along: f32, across: f32| {
            if axis == 0 {
                [along, across]
            } else {
                [across, along]
            }
        };

        let mut written_up_to = 0.0;
        for line in first..=last {
            let metres = line as f64 * step;
            let along = ((metres - frame.corner[axis]) / frame.metres_per_pixel) as f32;
            let ends = [0, frame.pixels[1 - axis]].map(|across| place(along, across as f32));
            canvas.stroke(ends, 1.0, WHITE, GRID_OPACITY);

            let text = format!("{metres:.decimals$}");
            let label = label(&text, canvas);
            let length = label.size()[axis];
            // Not in the corner, where the two edges' labels would meet.
            let is_clear = along > 1.5 * length && along - length / 2.0 > written_up_to;
            if is_clear && along + length / 2.0 < frame.pixels[axis] as f32 {
                label.draw(place(along - length / 2.0, 0.0), canvas);
                written_up_to = along + length / 2.0;
            }
        }
    }
}

/// In the north-west corner.
pub(super) fn seed(seed: u64, canvas: &mut Drawing) {
    let text = format!("seed {seed}");
    let mut label = label(&text, canvas);
    label.height *= 1.2;

    // A long number must still fit.
    label.height *= (canvas.size[0] as f32 / label.size()[0]).min(1.0);
    label.draw([0.0; 2], canvas);
}

/// Of a size that suits the map.
fn label<'a>(text: &'a str, canvas: &Drawing) -> Label<'a> {
    let height = (canvas.size[0] as f32 / 90.0).max(10.0);
    Label { text, height }
}

/// The most metres within a share of the map's width that are 1, 2 or 5 times a power of ten.
fn round_length(frame: &Frame, share: f64) -> f64 {
    let most = frame.pixels[0] as f64 * frame.metres_per_pixel * share;
    let exponent = most.log10().floor();

    // Parsed, since 5 times 0.00001 is not the number that prints as 0.00005.
    let lengths = [5, 2, 1].map(|digit| format!("{digit}e{exponent}").parse().unwrap_or(most));
    lengths
        .into_iter()
        .find(|&length| length <= most)
        .unwrap_or(most)
}
