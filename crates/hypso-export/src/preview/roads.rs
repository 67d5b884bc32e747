//! Roads, as a map draws them: pale lines with dark edges, never too thin to see.

use hypso_terrain::{Road, RoadPoint};

use super::canvas::Color;
use super::{Drawing, Frame};

const SURFACE: Color = [238.0, 222.0, 184.0];
const EDGE: Color = [70.0, 54.0, 40.0];
const BRIDGE_EDGE: Color = [10.0; 3];
/// In pixels.
const LEAST_WIDTH: f32 = 1.5;
const EDGE_WIDTH: f32 = 0.7;

pub(super) fn draw(roads: &[Road], frame: &Frame, canvas: &mut Drawing) {
    let pixels = |metres: f64| (metres / frame.metres_per_pixel) as f32;
    let place =
        |point: RoadPoint| [0, 1].map(|axis| pixels(point.place[axis] - frame.corner[axis]));

    // All edges come first, so that roads which meet run into each other.
    for is_edge in [true, false] {
        for road in roads {
            let width = pixels(road.width.into()).max(LEAST_WIDTH);

            for &ends in road.points.array_windows::<2>() {
                let (width, color) = match is_edge {
                    false => (width, SURFACE),
                    true if ends[0].is_bridge => (width + 4.0 * EDGE_WIDTH, BRIDGE_EDGE),
                    true => (width + 2.0 * EDGE_WIDTH, EDGE),
                };
                canvas.stroke(ends.map(place), width, color, 1.0);
            }
        }
    }
}
