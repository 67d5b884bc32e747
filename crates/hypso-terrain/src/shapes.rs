//! Distances to things that a person has placed.

pub(crate) fn distance(to: [f64; 2], x: f64, z: f64) -> f64 {
    let (dx, dz) = (x - to[0], z - to[1]);
    (dx * dx + dz * dz).sqrt()
}

/// How far along a segment the nearest point to a position lies, from 0 to 1.
pub(crate) fn along(from: [f64; 2], to: [f64; 2], x: f64, z: f64) -> f64 {
    let (dx, dz) = (to[0] - from[0], to[1] - from[1]);
    (((x - from[0]) * dx + (z - from[1]) * dz) / (dx * dx + dz * dz).max(f64::MIN_POSITIVE))
        .clamp(0.0, 1.0)
}

/// The distance to the line through one or more points.
pub(crate) fn distance_to_line(points: &[[f64; 2]], x: f64, z: f64) -> f64 {
    let to_segment = |pair: &[[f64; 2]]| {
        let t = along(pair[0], pair[1], x, z);
        distance(
            [0, 1].map(|axis| pair[0][axis] + (pair[1][axis] - pair[0][axis]) * t),
            x,
            z,
        )
    };
    points
        .windows(2)
        .map(to_segment)
        .fold(distance(points[0], x, z), f64::min)
}
