//! Cutting lines and outlines where they cross a border or a shore.

use hypso_erosion::endless::RiverPoint;

use crate::placed::plane::{Bounds, Place, between};

/// The part of a closed outline that lies within some bounds. Where they cut it, it may run back
/// along itself.
pub(super) fn outline_within(outline: &[Place], bounds: &Bounds) -> Vec<Place> {
    let mut ring = outline.to_vec();

    for axis in 0..2 {
        for (border, inward) in [(bounds.low[axis], 1.0), (bounds.high[axis], -1.0)] {
            let depth = |place: Place| (place[axis] - border) * inward;
            let mut kept = Vec::new();
            for &[from, to] in ring.array_windows() {
                if depth(from) >= 0.0 {
                    kept.push(from);
                }
                if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                    let mut crossing = between(from, to, depth(from) / (depth(from) - depth(to)));
                    crossing[axis] = border;
                    kept.push(crossing);
                }
            }
            kept.extend(kept.first().copied());
            ring = kept;
        }
    }
    ring
}

/// A stretch of a line that lies in one zone.
pub(super) struct Stretch<Zone> {
    pub zone: Zone,
    /// The number of the line's first point that it has, or that comes after its start.
    pub first: usize,
    pub points: Vec<RiverPoint>,
}

/// Cuts a line wherever the zone of a place changes.
pub(super) fn by_zone<Zone: Copy + PartialEq>(
    points: &[RiverPoint],
    zone_of: impl Fn(Place) -> Zone,
) -> Vec<Stretch<Zone>> {
    /// Finds a crossing to within a millionth of the step.
    const HALVINGS: usize = 20;

    let mut stretches = Vec::new();
    let mut open = Stretch {
        zone: zone_of(points[0].place),
        first: 0,
        points: vec![points[0]],
    };

    for (index, &[from, to]) in points.array_windows().enumerate() {
        let zone = zone_of(to.place);
        if zone != open.zone {
            let [mut before, mut after] = [0.0, 1.0];
            for _ in 0..HALVINGS {
                let share = f64::midpoint(before, after);
                if zone_of(between(from.place, to.place, share)) == open.zone {
                    before = share;
                } else {
                    after = share;
                }
            }

            open.points.push(point_between(from, to, before));
            let next = Stretch {
                zone,
                first: index + 1,
                points: vec![point_between(from, to, after)],
            };
            stretches.push(std::mem::replace(&mut open, next));
        }
        open.points.push(to);
    }

    stretches.push(open);
    stretches
}

fn point_between(from: RiverPoint, to: RiverPoint, share: f64) -> RiverPoint {
    let mut point = from;
    point.place = between(from.place, to.place, share);
    point.surface = (from.surface + (to.surface - from.surface) * share as f32).max(to.surface);
    point
}
