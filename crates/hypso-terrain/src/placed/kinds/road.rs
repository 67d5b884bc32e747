//! Roads.

use hypso_config::schema::Waypoint;

use crate::placed::ground::{Ground, Spot};
use crate::placed::limits::Limits;
use crate::placed::line::{Banks, Course, Span, graded};
use crate::placed::misfit::Misfit;
use crate::placed::patch::{Lanes, Patch};
use crate::placed::plane::{moved, rightward};
use crate::placed::route;

/// How far a road stays above water, in metres.
const CLEARANCE: f64 = 0.5;

/// A road as it was built.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Road {
    /// That of its layer.
    pub name: Option<String>,
    /// Of its level bed, in metres.
    pub width: f32,
    /// At least two, a few metres apart. It runs straight from each to the next.
    pub points: Vec<RoadPoint>,
}

/// A point on a road's middle line.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RoadPoint {
    /// East and south, in metres.
    pub place: [f64; 2],
    /// The height of the road, in metres.
    pub height: f32,
    /// Whether the ground is left as it was here, for a stream or a lake.
    pub is_bridge: bool,
}

pub(crate) struct RoadPlan {
    /// They are not all in one place, and their fixed heights can be met.
    pub points: Vec<Waypoint>,
    pub width: f64,
    /// The steepest that it climbs, and the slope of its banks, as rise over run.
    pub grade: f64,
    pub bank: f64,
    pub finds_route: bool,
}

pub(in crate::placed) struct Roadway {
    pub banks: Banks,
    pub width: f32,
    pub points: Vec<RoadPoint>,
    pub misfit: Option<Misfit>,
}

impl RoadPlan {
    /// Between its stations, in metres.
    pub(crate) fn spacing(&self) -> f64 {
        self.width.clamp(4.0, 8.0)
    }

    /// The curve through its points.
    pub(crate) fn direct_course(&self) -> Option<Course> {
        let places: Vec<_> = self.points.iter().map(|point| point.place).collect();
        Course::through(&places, self.spacing())
    }

    pub(in crate::placed) fn survey(&self, ground: &mut dyn Ground) -> Option<Roadway> {
        let course = if self.finds_route {
            route::find(self, ground)?
        } else {
            self.direct_course()?
        };
        let spots = ground.along(&course.stations, self.spacing())?;
        let junctions = self.junctions(&course, &spots, ground)?;
        let heights = self.profile(&course, &spots, &junctions);

        let point = |station: usize| {
            let (spot, height) = (spots[station], heights[station] as f32);
            RoadPoint {
                place: course.stations[station],
                height,
                is_bridge: (height - spot.height).abs() > spot.room,
            }
        };
        let points = (0..heights.len()).map(point).collect();

        let gap = |point: &Waypoint, station: usize| match point.height {
            Some(_) => 0.0,
            None => heights[station] - spots[station].top(),
        };
        let last = &self.points[self.points.len() - 1];
        let misfit = Misfit::of_road([gap(&self.points[0], 0), gap(last, spots.len() - 1)]);

        let width = self.width as f32;
        let before: Vec<_> = spots.iter().map(|spot| spot.height).collect();
        let mut banks = Banks::new(&course, &heights, &before, width / 2.0, self.bank as f32);
        banks.join(&junctions);
        Some(Roadway {
            banks,
            width,
            points,
            misfit,
        })
    }

    /// At each station, the height of an earlier road or site that its bed overlaps.
    fn junctions(
        &self,
        course: &Course,
        spots: &[Spot],
        ground: &mut dyn Ground,
    ) -> Option<Vec<Option<f64>>> {
        let built_top = |spot: &Spot| spot.is_built_on().then(|| spot.top());
        let mut junctions: Vec<_> = spots.iter().map(built_top).collect();

        let half_width = self.width / 2.0;
        let is_beside = |&station: &usize| {
            junctions[station].is_none() && f64::from(spots[station].from_built) < half_width
        };
        let beside: Vec<_> = (0..spots.len()).filter(is_beside).collect();

        let headings = course.headings();
        let edges = beside.iter().flat_map(|&station| {
            let (place, aside) = (course.stations[station], rightward(headings[station]));
            [-half_width, half_width].map(|by| moved(place, aside, by))
        });
        let edges = ground.along(&edges.collect::<Vec<_>>(), 0.0)?;
        for (&station, edges) in beside.iter().zip(edges.chunks(2)) {
            junctions[station] = edges.iter().find_map(built_top);
        }
        Some(junctions)
    }

    fn profile(&self, course: &Course, spots: &[Spot], junctions: &[Option<f64>]) -> Vec<f64> {
        let tops: Vec<_> = spots.iter().map(Spot::top).collect();
        let last = tops.len() - 1;

        let mut fixed = vec![Span::ANY; tops.len()];
        for (point, &knot) in self.points.iter().zip(&course.knots) {
            if let Some(height) = point.height {
                fixed[knot] = Span::exactly(height);
            }
        }

        let meeting = |height: &Option<f64>| height.map_or(Span::ANY, Span::exactly);
        let junctions = junctions.iter().map(meeting).collect();

        let above_water = |spot: &Spot| match spot.is_wet() {
            true => Span::at_least(spot.top() + CLEARANCE),
            false => Span::ANY,
        };
        let dry = spots.iter().map(above_water).collect();

        // Where it cannot reach the ground at both ends, they share the difference.
        let mut ends = vec![Span::ANY; tops.len()];
        if (tops[last] - tops[0]).abs() <= self.grade * course.distances[last] {
            ends[0] = Span::exactly(tops[0]);
            ends[last] = Span::exactly(tops[last]);
        }

        let mut demands = vec![fixed, junctions, dry, ends];
        let heights = graded(&course.distances, &tops, self.grade, &demands);
        if !course.is_loop() {
            return heights;
        }

        // A loop must come back to the height that it set out from.
        let is_end_fixed = self.points[self.points.len() - 1].height.is_some();
        let joint = Span::exactly(heights[if is_end_fixed { last } else { 0 }]);
        let mut closed = vec![Span::ANY; tops.len()];
        (closed[0], closed[last]) = (joint, joint);
        demands.insert(1, closed);
        graded(&course.distances, &tops, self.grade, &demands)
    }
}

impl Roadway {
    /// See [`Banks::shape`] for `clearances`.
    pub(in crate::placed) fn shape(
        &self,
        pieces: &[u32],
        patch: &Patch,
        limits: &Limits,
        heights: &mut Lanes,
        clearances: &mut Lanes,
    ) {
        if let Some((shaped, _)) = self.banks.shape(pieces, patch, heights, clearances) {
            for lane in patch.lanes() {
                heights[lane] = limits.allowed(lane, heights[lane], shaped[lane]);
            }
        }
    }
}
