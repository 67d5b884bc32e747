//! From the corners of a way over a grid to the points of a curve.

use std::f64::consts::PI;

use crate::math::geometry::distance_to_line;
use crate::placed::plane::{Place, apart, between, heading, moved, turn};

/// Turns of less than this are the grid's, and are smoothed away. In radians.
const GENTLE: f64 = 0.9;
const SMOOTHINGS: usize = 2;
/// Turns of more than this become hairpins.
const SHARP: f64 = 1.9;
const HAIRPIN_POINTS: usize = 5;
/// A hairpin's legs are kept this many radii apart, for so many corners from it.
const LEG_GAP: f64 = 1.8;
const LEG_CORNERS: usize = 6;

/// The first and last corners stay. `radius` is that of a hairpin.
pub(super) fn eased(corners: &[Place], radius: f64) -> Vec<Place> {
    let mut corners = corners.to_vec();
    for _ in 0..SMOOTHINGS {
        let smoothed: Vec<_> = corners.array_windows().map(smoothed).collect();
        corners[1..=smoothed.len()].copy_from_slice(&smoothed);
    }

    let shifts = partings(&corners, radius);
    let mut points = vec![corners[0]];
    for (three, &shift) in corners.array_windows().zip(&shifts[1..]) {
        if turn_at(three) > SHARP {
            points.extend(hairpin(three, radius));
        } else {
            points.push(moved(three[1], shift, 1.0));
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

/// How far each corner must move so that the two legs of no hairpin touch.
fn partings(corners: &[Place], radius: f64) -> Vec<Place> {
    let mut shifts = vec![[0.0; 2]; corners.len()];
    for (before, three) in corners.array_windows().enumerate() {
        if turn_at(three) <= SHARP {
            continue;
        }

        let tip = before + 1;
        let coming = tip.saturating_sub(LEG_CORNERS)..=tip;
        let going = tip..=(tip + LEG_CORNERS).min(corners.len() - 1);
        for (own, other, side) in [(&coming, &going, 1.0), (&going, &coming, -1.0)] {
            for corner in own.clone() {
                let [east, south] = corners[corner];
                let gap = distance_to_line(&corners[other.clone()], east, south);
                let lack = (LEG_GAP * radius - gap).max(0.0);
                shifts[corner] = moved(shifts[corner], near_side(three), 0.5 * side * lack);
            }
        }
    }
    shifts
}

/// Across a sharp turn, toward the leg that comes to it.
fn near_side(&[before, here, after]: &[Place; 3]) -> Place {
    let across = moved(heading(before, here), heading(here, after), 1.0);
    heading(across, [0.0; 2])
}

/// An arc round the corner, which parts the two legs and makes the road no shorter.
fn hairpin(three: &[Place; 3], radius: f64) -> impl Iterator<Item = Place> {
    let [before, here, after] = *three;
    let (coming, going) = (heading(before, here), heading(here, after));
    let forward = heading(going, coming);
    let near_side = near_side(three);

    let angle = turn_at(three);
    (0..HAIRPIN_POINTS).map(move |point| {
        let share = point as f64 / (HAIRPIN_POINTS - 1) as f64;
        let (sin, cos) = libm::sincos(0.5 * (PI - angle) + share * angle);
        moved(moved(here, near_side, radius * cos), forward, radius * sin)
    })
}
