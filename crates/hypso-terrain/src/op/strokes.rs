//! Brush strokes, as exact functions of position.
//!
//! The brush's tip weighs (1 - d²)² at d radii from its middle, and a stroke is the integral of
//! that along its line. Unlike a distance to the line, it has no crease inside a bend.

use std::convert::Infallible;

use super::inputs::Inputs;
use super::parameters::{Exact, Keyed};
use crate::math::bounded;
use crate::math::geometry::distance;

/// In radii. A shorter segment is left out, and a stroke of no others is a dab.
const SHORTEST_SEGMENT: f64 = 1e-6;
/// Of one segment at one sample.
const SEGMENT_COST: f64 = 2.0;
/// Of finding that a stroke is far from a sample.
const FAR_STROKE_COST: f64 = 0.01;

/// It means what the config's `Stroke` means.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct StrokeSpec {
    pub points: Vec<Exact<[f64; 2]>>,
    pub radius: Exact<f64>,
    pub add: Exact<f64>,
    pub toward: Option<Exact<f64>>,
    pub opacity: Exact<f64>,
}

/// It reads positions, and the field that is painted over.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct StrokesOp(Keyed<Vec<StrokeSpec>, Vec<Trail>>);

impl StrokesOp {
    pub(crate) fn new(strokes: Vec<StrokeSpec>) -> Self {
        let Ok(trails) = Keyed::make(strokes, |strokes| {
            Ok::<_, Infallible>(strokes.iter().map(Trail::new).collect())
        });
        Self(trails)
    }

    /// At the place that most segments reach.
    pub(super) fn cost(&self) -> f64 {
        let trails = self.0.value();
        let deepest = |axis| most_overlapping(trails, axis);

        let near = deepest(0).min(deepest(1));
        SEGMENT_COST * near as f64 + FAR_STROKE_COST * trails.len() as f64
    }

    pub(super) fn run(&self, inputs: &Inputs<'_>, out: &mut [f32]) {
        let at = inputs.positions(0);
        let block = Bounds(at.slices().map(span_of));
        out.copy_from_slice(&inputs.values(1)[..out.len()]);

        let mut near = Vec::new();
        for (stroke, trail) in self.0.key().iter().zip(self.0.value()) {
            if !trail.bounds.meets(&block) {
                continue;
            }
            near.clear();
            near.extend(trail.pieces.iter().filter(|it| it.bounds.meets(&block)));

            // A piece counts only within its bounds, so the block's size changes no bit.
            at.for_each(|i, x, z| {
                if trail.bounds.holds(x, z) {
                    let reaching = near.iter().filter(|piece| piece.bounds.holds(x, z));
                    let sum: f64 = reaching.map(|piece| piece.weight(x, z)).sum();
                    out[i] = stroke.applied(out[i], sum * trail.scale);
                }
            });
        }
    }
}

impl StrokeSpec {
    fn applied(&self, value: f32, weight: f64) -> f32 {
        if weight <= 0.0 {
            return value;
        }

        let mut value = f64::from(value);
        if let Some(Exact(toward)) = self.toward {
            // It levels off at 1, so that paint that builds up leaves no edge.
            let bare = 1.0 - weight.min(1.0);
            value += (toward - value) * self.opacity.0 * (1.0 - bare * bare);
        }
        bounded((value + self.add.0 * weight) as f32)
    }
}

/// A stroke's line, ready to be weighed.
struct Trail {
    pieces: Vec<Piece>,
    bounds: Bounds,
    /// Makes the weight 1 in the middle of a straight stroke of this length.
    scale: f64,
}

impl Trail {
    fn new(stroke: &StrokeSpec) -> Self {
        let radius = stroke.radius.0;
        let points: Vec<_> = stroke.points.iter().map(|point| point.0).collect();

        let mut pieces: Vec<_> = points
            .array_windows()
            .map(|&[from, to]| Piece::new(from, to, radius))
            .filter(|piece| piece.length > 0.0)
            .collect();
        let length: f64 = pieces.iter().map(|piece| piece.length).sum();

        let scale = if pieces.is_empty() {
            pieces.push(Piece::new(points[0], points[0], radius));
            1.0
        } else {
            0.5 / tip_integral(1.0, (length / 2.0).min(1.0))
        };
        Self {
            pieces,
            bounds: Bounds::round(&points, radius),
            scale,
        }
    }
}

/// A segment of a line, or a dab.
struct Piece {
    from: [f64; 2],
    /// Along it, and as long as a metre is in radii.
    ahead: [f64; 2],
    /// In radii. A dab has none.
    length: f64,
    bounds: Bounds,
}

impl Piece {
    fn new(from: [f64; 2], to: [f64; 2], radius: f64) -> Self {
        let metres = distance(from, to[0], to[1]);
        let mut piece = Self {
            from,
            ahead: [1.0 / radius, 0.0],
            length: 0.0,
            bounds: Bounds::round(&[from, to], radius),
        };

        if metres > SHORTEST_SEGMENT * radius {
            piece.ahead = [0, 1].map(|axis| (to[axis] - from[axis]) / metres / radius);
            piece.length = metres / radius;
        }
        piece
    }

    fn weight(&self, x: f64, z: f64) -> f64 {
        let east = x - self.from[0];
        let south = z - self.from[1];
        let along = east * self.ahead[0] + south * self.ahead[1];
        let across = east * self.ahead[1] - south * self.ahead[0];

        let room = 1.0 - across * across;
        if room <= 0.0 {
            return 0.0;
        }
        if self.length == 0.0 {
            let tip = (room - along * along).max(0.0);
            return tip * tip;
        }

        let half_chord = room.sqrt();
        let up_to = |end: f64| tip_integral(room, (end - along).clamp(-half_chord, half_chord));
        up_to(self.length) - up_to(0.0)
    }
}

/// The integral of (room - t²)² from 0 to `end`.
fn tip_integral(room: f64, end: f64) -> f64 {
    let square = end * end;
    end * (room * room + square * (square * 0.2 - room * (2.0 / 3.0)))
}

/// The least and the greatest coordinate on each axis.
struct Bounds([[f64; 2]; 2]);

impl Bounds {
    fn round(points: &[[f64; 2]], radius: f64) -> Self {
        Self([0, 1].map(|axis| {
            let [least, greatest] = span_of(points.iter().map(|point| &point[axis]));
            [least - radius, greatest + radius]
        }))
    }

    fn holds(&self, x: f64, z: f64) -> bool {
        self.meets(&Self([[x, x], [z, z]]))
    }

    fn meets(&self, other: &Self) -> bool {
        let overlap = |[a, b]: [f64; 2], [c, d]: [f64; 2]| a <= d && c <= b;
        overlap(self.0[0], other.0[0]) && overlap(self.0[1], other.0[1])
    }
}

fn span_of<'a>(coordinates: impl IntoIterator<Item = &'a f64>) -> [f64; 2] {
    let widen = |[least, greatest]: [f64; 2], &x: &f64| [least.min(x), greatest.max(x)];
    coordinates.into_iter().fold([f64::MAX, f64::MIN], widen)
}

/// The most pieces whose bounds share a coordinate on this axis.
fn most_overlapping(trails: &[Trail], axis: usize) -> i64 {
    let mut changes = Vec::new();
    for piece in trails.iter().flat_map(|trail| &trail.pieces) {
        let [start, end] = piece.bounds.0[axis];
        changes.extend([(start, 1), (end, -1)]);
    }
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut depth = 0;
    let mut deepest = 0;
    for (_, change) in changes {
        depth += change;
        deepest = depth.max(deepest);
    }
    deepest
}
