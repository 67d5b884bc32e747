//! Distances to things that a person has placed.

#[inline]
pub(crate) fn distance(to: [f64; 2], x: f64, z: f64) -> f64 {
    let east = x - to[0];
    let south = z - to[1];
    (east * east + south * south).sqrt()
}

/// How far along a segment the nearest point to a position lies, from 0 to 1.
#[inline]
pub(crate) fn along(from: [f64; 2], to: [f64; 2], x: f64, z: f64) -> f64 {
    let east = to[0] - from[0];
    let south = to[1] - from[1];
    let length_squared = (east * east + south * south).max(f64::MIN_POSITIVE);

    let projection = (x - from[0]) * east + (z - from[1]) * south;
    (projection / length_squared).clamp(0.0, 1.0)
}

#[inline(always)]
pub(crate) fn distance_to_segment(from: [f64; 2], to: [f64; 2], x: f64, z: f64) -> f64 {
    let t = along(from, to, x, z);
    let nearest = |axis: usize| from[axis] + (to[axis] - from[axis]) * t;
    distance([nearest(0), nearest(1)], x, z)
}

/// The distance to the line through one or more points.
pub(crate) fn distance_to_line(points: &[[f64; 2]], x: f64, z: f64) -> f64 {
    let mut least = distance(points[0], x, z);
    for &[from, to] in points.array_windows() {
        least = least.min(distance_to_segment(from, to, x, z));
    }
    least
}

/// How far east each side of an outline crosses a line from west to east.
pub(crate) fn crossings(corners: &[[f64; 2]], z: f64) -> impl Iterator<Item = f64> {
    let crossing = move |(from, to): ([f64; 2], [f64; 2])| {
        let share = (z - from[1]) / (to[1] - from[1]);
        ((from[1] <= z) != (to[1] <= z)).then(|| from[0] + (to[0] - from[0]) * share)
    };
    let nexts = corners.iter().copied().cycle().skip(1);
    corners.iter().copied().zip(nexts).filter_map(crossing)
}

/// Whether an outline goes round a place an odd number of times.
pub(crate) fn encloses(corners: &[[f64; 2]], [x, z]: [f64; 2]) -> bool {
    crossings(corners, z).filter(|&east| east < x).count() % 2 == 1
}

/// The distance to what an outline encloses.
pub(crate) fn distance_to_area(corners: &[[f64; 2]], x: f64, z: f64) -> f64 {
    if encloses(corners, [x, z]) {
        return 0.0;
    }
    let closing = [corners[corners.len() - 1], corners[0]];
    distance_to_line(corners, x, z).min(distance_to_line(&closing, x, z))
}
