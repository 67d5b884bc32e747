//! Finding a road's way between its points.
//!
//! `land` samples a grid round each leg as far as it is needed, `search` finds the cheapest way over
//! it, and `bends` makes that fit to drive on.

mod bends;
mod land;
mod search;

use super::ground::Ground;
use super::kinds::RoadPlan;
use super::line::Course;
use super::plane::{Place, apart, between, dot, heading, moved, offset, rightward};
use search::Leg;

/// A route is planned for this share of the grade, since rounding its bends shortens it.
const PLANNED_GRADE: f64 = 0.88;
/// The radius of a hairpin, in widths of the road, and at least, in metres.
const HAIRPIN_WIDTHS: f64 = 1.5;
const TIGHTEST_HAIRPIN: f64 = 5.0;

/// Its knots are the plan's points, and it is long enough for their fixed heights.
pub(super) fn find(plan: &RoadPlan, ground: &mut dyn Ground) -> Option<Course> {
    let places: Vec<_> = plan.points.iter().map(|point| point.place).collect();
    let spots = ground.along(&places, 0.0)?;
    let height = |point: usize| plan.points[point].height.unwrap_or(spots[point].top());
    let radius = (HAIRPIN_WIDTHS * plan.width).max(TIGHTEST_HAIRPIN);

    // Each leg has both its ends.
    let mut legs: Vec<Vec<Place>> = Vec::new();
    let mut arrival = None;
    for (number, &[from, to]) in places.array_windows().enumerate() {
        let leg = Leg {
            ends: [from, to],
            heights: [height(number), height(number + 1)],
            arrival,
            grade: PLANNED_GRADE * plan.grade,
            radius,
        };
        let corners = bends::eased(&search::cheapest(&leg, ground)?, radius);

        arrival = corners.last_chunk().map(|&[from, to]| heading(from, to));
        legs.push(corners);
    }

    let fixed = plan.points.iter().enumerate();
    let fixed: Vec<_> = fixed
        .filter_map(|(point, waypoint)| Some((point, waypoint.height?)))
        .collect();
    for &[(first, from), (last, to)] in fixed.array_windows() {
        lengthen(&mut legs[first..last], (to - from).abs() / plan.grade);
    }
    course(&legs, plan.spacing())
}

fn course(legs: &[Vec<Place>], spacing: f64) -> Option<Course> {
    let mut corners = vec![legs[0][0]];
    let mut ends = vec![0];
    for leg in legs {
        corners.extend(&leg[1..]);
        ends.push(corners.len() - 1);
    }

    let mut course = Course::through(&corners, spacing)?;
    course.knots = ends.iter().map(|&end| course.knots[end]).collect();
    Some(course)
}

/// Widens the bends of some legs until they are long enough. The search does that by itself where
/// the ground climbs with the road, so this is for ramps that it cannot lean on.
fn lengthen(legs: &mut [Vec<Place>], needed: f64) {
    /// How much wider the bends are at first, and at each try over the one before.
    const FIRST: f64 = 0.01;
    const GROWTH: f64 = 1.15;
    const TRIES: usize = 100;

    let length = |legs: &[Vec<Place>]| -> f64 {
        let sides = legs.iter().flat_map(|leg| leg.array_windows());
        sides.map(|&[from, to]| apart(from, to)).sum()
    };

    let found = legs.to_vec();
    let mut amount = FIRST;
    for _ in 0..TRIES {
        if length(legs) >= needed {
            return;
        }
        for (leg, found) in legs.iter_mut().zip(&found) {
            *leg = widened(found, amount);
        }
        amount *= GROWTH;
    }
}

fn widened(leg: &[Place], amount: f64) -> Vec<Place> {
    /// A leg that strays by less than this share of its length has no bends to widen, and gets an
    /// S of that size.
    const STRAIGHT: f64 = 0.1;

    let (from, to) = (leg[0], leg[leg.len() - 1]);
    let aside = rightward(heading(from, to));
    let stray = |place: Place| dot(offset(from, place), aside);
    let least = STRAIGHT * apart(from, to);

    if leg.iter().any(|&place| stray(place).abs() > least) {
        let widen = |&place: &Place| moved(place, aside, amount * stray(place));
        let inner = leg[1..leg.len() - 1].iter().map(widen);
        return [from].into_iter().chain(inner).chain([to]).collect();
    }
    let bend =
        |share: f64, side: f64| moved(between(from, to, share), aside, side * amount * least);
    vec![from, bend(0.25, 1.0), bend(0.75, -1.0), to]
}
