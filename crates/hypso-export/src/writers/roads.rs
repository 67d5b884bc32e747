//! Roads as GeoJSON features.

use hypso_terrain::{Road, RoadPoint, Terrain, Window};
use serde_json::{Value, json};

use super::coordinates::Coordinates;
use super::vectors::{position, shortest};

/// One for each stretch of a road that lies between a window's first sample and its last.
pub(super) fn features(terrain: &Terrain, window: &Window) -> std::vec::IntoIter<Value> {
    let [column, row] = window.size().map(|count| count - 1);
    let corners = [window.position(0, 0), window.position(column, row)];
    let system = Coordinates::of(terrain);

    let mut features = Vec::new();
    for (id, road) in terrain.roads().iter().enumerate() {
        let stretches = stretches_within(&road.points, corners);
        features.extend(
            stretches
                .iter()
                .map(|points| feature(id, road, points, system)),
        );
    }
    features.into_iter()
}

fn feature(id: usize, road: &Road, points: &[RoadPoint], system: Coordinates<'_>) -> Value {
    let position = |point: &RoadPoint| position(point.place, point.height, system);

    json!({
        "type": "Feature",
        "properties": {
            "id": id,
            "name": road.name,
            "width": shortest(road.width),
            "bridges": bridges(points),
        },
        "geometry": {
            "type": "LineString",
            "coordinates": points.iter().map(position).collect::<Vec<_>>(),
        },
    })
}

/// The numbers of the points on firm ground at the two ends of each bridge.
fn bridges(points: &[RoadPoint]) -> Vec<[usize; 2]> {
    let mut bridges = Vec::new();
    let mut first = 0_usize;
    for run in points.chunk_by(|a, b| a.is_bridge == b.is_bridge) {
        let after = first + run.len();
        if run[0].is_bridge {
            bridges.push([first.saturating_sub(1), after.min(points.len() - 1)]);
        }
        first = after;
    }
    bridges
}

fn stretches_within(points: &[RoadPoint], corners: [[f64; 2]; 2]) -> Vec<Vec<RoadPoint>> {
    let mut stretches: Vec<Vec<RoadPoint>> = Vec::new();
    for &[from, to] in points.array_windows() {
        let Some([start, end]) = clipped(from, to, corners) else {
            continue;
        };
        match stretches.last_mut() {
            Some(stretch) if stretch.last() == Some(&start) => stretch.push(end),
            _ => stretches.push(vec![start, end]),
        }
    }
    stretches
}

/// The part of a straight piece that lies between two corners.
fn clipped(from: RoadPoint, to: RoadPoint, [low, high]: [[f64; 2]; 2]) -> Option<[RoadPoint; 2]> {
    let [mut enters, mut leaves] = [0.0_f64, 1.0];
    for axis in 0..2 {
        let (start, step) = (from.place[axis], to.place[axis] - from.place[axis]);
        if step != 0.0 {
            let [a, b] = [low[axis], high[axis]].map(|border| (border - start) / step);
            enters = enters.max(a.min(b));
            leaves = leaves.min(a.max(b));
        } else if !(low[axis]..=high[axis]).contains(&start) {
            return None;
        }
    }

    let at = |share: f64| {
        let mut point = if share < 0.5 { from } else { to };
        if share > 0.0 && share < 1.0 {
            point.place =
                [0, 1].map(|axis| from.place[axis] + (to.place[axis] - from.place[axis]) * share);
            point.height = from.height + (to.height - from.height) * share as f32;
        }
        point
    };
    (enters < leaves).then(|| [at(enters), at(leaves)])
}
