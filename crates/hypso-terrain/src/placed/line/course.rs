//! A smooth curve through points, as stations a few metres apart.

use hypso_config::schema::Waypoint;

use crate::placed::plane::{Place, apart, between, dot, halfway, heading, moved};

/// Points that are nearer than this are one, in metres.
const SAME_PLACE: f64 = 0.01;
/// The most that the curve turns from one station to the next, in radians.
const SHARPEST: f64 = 0.12;
/// A bend is spread over no more than this many times the shorter of its two sides.
const WIDEST_BEND: f64 = 2.0;
/// How many steps of a curve are tried for each station.
const TRIALS: f64 = 4.0;
const FEWEST_TRIALS: usize = 48;

/// Where a road or a river runs.
#[derive(Clone)]
pub(crate) struct Course {
    /// At least two.
    pub(in crate::placed) stations: Vec<Place>,
    /// From the first station to each, in metres.
    pub(in crate::placed) distances: Vec<f64>,
    /// The station at each of the points that it was drawn through.
    pub(in crate::placed) knots: Vec<usize>,
}

impl Course {
    /// The length of the straight lines through some points.
    pub(crate) fn directly(points: &[Waypoint]) -> f64 {
        let pairs = points.array_windows();
        pairs.map(|[a, b]| apart(a.place, b.place)).sum()
    }

    /// Whether they are not all in one place.
    pub(crate) fn has_length(points: &[Waypoint]) -> bool {
        points
            .iter()
            .any(|point| apart(points[0].place, point.place) >= SAME_PLACE)
    }

    /// With stations at most about `spacing` apart. `None` if all the points are in one place.
    pub(crate) fn through(points: &[Place], spacing: f64) -> Option<Self> {
        let mut corners = vec![*points.first()?];
        let mut corner_of = Vec::new();
        for &point in points {
            if apart(corners[corners.len() - 1], point) >= SAME_PLACE {
                corners.push(point);
            }
            corner_of.push(corners.len() - 1);
        }
        if corners.len() < 2 {
            return None;
        }

        let handles = handles(&corners);
        let mut stations = vec![corners[0]];
        let mut station_of = vec![0];
        for (side, &[from, to]) in corners.array_windows().enumerate() {
            let curve = [from, handles[side][0], handles[side][1], to];
            add_stations(curve, spacing, &mut stations);
            station_of.push(stations.len() - 1);
        }

        let knots = corner_of.iter().map(|&corner| station_of[corner]);
        Some(Self::of_stations(stations, knots.collect()))
    }

    pub(in crate::placed) fn of_stations(stations: Vec<Place>, knots: Vec<usize>) -> Self {
        let mut distances = vec![0.0];
        for (index, &[from, to]) in stations.array_windows().enumerate() {
            distances.push(distances[index] + apart(from, to));
        }
        Self {
            stations,
            distances,
            knots,
        }
    }

    /// Along the curve, from one of its points to a later one.
    pub(crate) fn length_between(&self, first: usize, last: usize) -> f64 {
        self.distances[self.knots[last]] - self.distances[self.knots[first]]
    }

    /// Whether it ends where it starts.
    pub(in crate::placed) fn is_loop(&self) -> bool {
        is_loop(&self.stations)
    }

    /// The way that it runs at each station.
    pub(in crate::placed) fn headings(&self) -> Vec<Place> {
        headings(&self.stations)
    }
}

fn is_loop(corners: &[Place]) -> bool {
    corners.len() > 3 && apart(corners[0], corners[corners.len() - 1]) < SAME_PLACE
}

/// At each corner, halfway between its two sides.
fn headings(corners: &[Place]) -> Vec<Place> {
    let mut sides: Vec<_> = corners
        .array_windows()
        .map(|&[from, to]| heading(from, to))
        .collect();

    let mut ends = [sides[0], sides[sides.len() - 1]];
    if is_loop(corners) {
        ends.reverse();
    }
    sides.insert(0, ends[0]);
    sides.push(ends[1]);
    sides.array_windows().map(|&[a, b]| halfway(a, b)).collect()
}

/// The two inner points of each side's Bézier curve.
fn handles(corners: &[Place]) -> Vec<[Place; 2]> {
    let headings = headings(corners);
    let lengths: Vec<_> = corners.array_windows().map(|&[a, b]| apart(a, b)).collect();

    let of_side = |side: usize| {
        let along = heading(corners[side], corners[side + 1]);
        let handle = |corner: usize, neighbour: usize, way: f64| {
            let beside = lengths.get(neighbour).unwrap_or(&lengths[side]);
            let length = lengths[side].min(WIDEST_BEND * beside);
            // This makes an arc of a circle, where the points lie on one.
            let reach = length / (1.5 * (1.0 + dot(along, headings[corner])));
            moved(corners[corner], headings[corner], way * reach)
        };
        [
            handle(side, side.wrapping_sub(1), 1.0),
            handle(side + 1, side + 1, -1.0),
        ]
    };
    (0..lengths.len()).map(of_side).collect()
}

/// All but the first of a Bézier curve's stations. They lie closer where it bends.
fn add_stations(curve: [Place; 4], spacing: f64, stations: &mut Vec<Place>) {
    let hull: f64 = curve.array_windows().map(|&[a, b]| apart(a, b)).sum();
    let trials = FEWEST_TRIALS.max((TRIALS * hull / spacing) as usize);
    let at = |trial: f64| bezier(curve, trial / trials as f64);

    // In stations, from the curve's start to each trial.
    let mut efforts = vec![0.0];
    let mut last = curve[0];
    let mut last_heading = heading(curve[0], curve[1]);
    for trial in 1..=trials {
        let next = at(trial as f64);
        let next_heading = heading(last, next);
        let bend = apart(last_heading, next_heading) / SHARPEST;
        efforts.push(efforts[trial - 1] + bend.max(apart(last, next) / spacing));
        (last, last_heading) = (next, next_heading);
    }

    let count = efforts[trials].ceil();
    for station in 1..count as usize {
        let wanted = efforts[trials] * station as f64 / count;
        let before = efforts.partition_point(|&effort| effort <= wanted) - 1;
        let part = (wanted - efforts[before]) / (efforts[before + 1] - efforts[before]);

        let place = at(before as f64 + part);
        let room = apart(stations[stations.len() - 1], place).min(apart(place, curve[3]));
        if room >= SAME_PLACE {
            stations.push(place);
        }
    }
    stations.push(curve[3]);
}

fn bezier([a, b, c, d]: [Place; 4], t: f64) -> Place {
    let [ab, bc, cd] = [between(a, b, t), between(b, c, t), between(c, d, t)];
    between(between(ab, bc, t), between(bc, cd, t), t)
}
