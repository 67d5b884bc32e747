//! From the corners of a way over a grid to the points of a curve.

use std::f64::consts::PI;

use crate::placed::plane::{Place, apart, between, heading, moved, turn};

/// Turns of less than this are the grid's, and are smoothed away. In radians.
const GENTLE: f64 = 0.9;
const SMOOTHINGS: usize = 2;
/// Turns of more than this become hairpins.
const SHARP: f64 = 1.9;
const HAIRPIN_POINTS: usize = 5;

/// The first and last corners stay. `radius` is that of a hairpin.
pub(super) fn eased(corners: &[Place], radius: f64) -> Vec<Place> {
    let mut corners = corners.to_vec();
    for _ in 0..SMOOTHINGS {
        let smoothed: Vec<_> = corners.array_windows().map(smoothed).collect();
        corners[1..=smoothed.len()].copy_from_slice(&smoothed);
    }

    let mut points = vec![corners[0]];
    for three in corners.array_windows() {
        if turn_at(three) > SHARP {
            points.extend(hairpin(three, radius));
        } else {
            points.push(three[1]);
        }
    }
    points.push(corners[corners.len() - 1]);
    points
}

fn turn_at(&[before, here, after]: &[Place; 3]) -> f64 {
    turn(heading(before, here), heading(here, after))
}

fn smoothed(three: &[Place; 3]) -> Place {
    let [before, here, after] = *three;
    if turn_at(three) > GENTLE {
        return here;
    }

    let (back, ahead) = (apart(before, here), apart(here, after));
    between(here, between(before, after, back / (back + ahead)), 0.5)
}

/// An arc round the corner, which parts the two legs and makes the road no shorter.
fn hairpin(three: &[Place; 3], radius: f64) -> impl Iterator<Item = Place> {
    let [before, here, after] = *three;
    let (coming, going) = (heading(before, here), heading(here, after));
    let forward = heading(going, coming);
    let near_side = heading(moved(coming, going, 1.0), [0.0; 2]);

    let angle = turn_at(three);
    (0..HAIRPIN_POINTS).map(move |point| {
        let share = point as f64 / (HAIRPIN_POINTS - 1) as f64;
        let (sin, cos) = libm::sincos(0.5 * (PI - angle) + share * angle);
        moved(moved(here, near_side, radius * cos), forward, radius * sin)
    })
}
