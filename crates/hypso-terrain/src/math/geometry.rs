//! Distances to things that a person has placed.

pub(crate) fn distance(to: [f64; 2], x: f64, z: f64) -> f64 {
    let east = x - to[0];
    let south = z - to[1];
    (east * east + south * south).sqrt()
}

/// How far along a segment the nearest point to a position lies, from 0 to 1.
pub(crate) fn along(from: [f64; 2], to: [f64; 2], x: f64, z: f64) -> f64 {
    let east = to[0] - from[0];
    let south = to[1] - from[1];
    let length_squared = (east * east + south * south).max(f64::MIN_POSITIVE);

    let projection = (x - from[0]) * east + (z - from[1]) * south;
    (projection / length_squared).clamp(0.0, 1.0)
}

/// The distance to the line through one or more points.
pub(crate) fn distance_to_line(points: &[[f64; 2]], x: f64, z: f64) -> f64 {
    let mut least = distance(points[0], x, z);
    for &[from, to] in points.array_windows() {
        let t = along(from, to, x, z);
        let nearest = [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * t);
        least = least.min(distance(nearest, x, z));
    }
    least
}
