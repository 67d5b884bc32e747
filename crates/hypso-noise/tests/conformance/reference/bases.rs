//! Each basis, from its definition. `at` is in cells of the (skewed) lattice throughout.

use std::f64::consts::PI;

use hypso_noise::{Basis, Interpolation};

use super::lattice::{RandomLattice, draw, length};
use crate::case::Case;

/// What brings simplex noise to -1..=1, in 1 to 4 dimensions.
const SIMPLEX_SCALES: [f64; 4] = [71.5138, 99.2043, 107.6534, 108.5678];

pub fn sample(case: &Case, lattice: &RandomLattice, at: &[f64]) -> f64 {
    match case.basis {
        Basis::White => lattice.value(&cell_of(at)),
        Basis::Value => blend(case.curve, at, |corner| lattice.value(corner)),
        Basis::SmoothedValue => blend(case.curve, at, |corner| blurred(lattice, corner)),
        Basis::Perlin => {
            let ramp = |corner: &[i64]| dot(&lattice.gradient(corner), &offset(corner, at));
            blend(case.curve, at, ramp) * 2.0 / (at.len() as f64).sqrt()
        }
        Basis::Simplex => simplex(lattice, at),
        basis => cellular(basis, lattice, at),
    }
}

fn blend(curve: Interpolation, at: &[f64], value_of: impl Fn(&[i64]) -> f64) -> f64 {
    let mut sum = 0.0;
    for corner in around(&cell_of(at), 0, 1) {
        let mut weight = 1.0;
        for distance in offset(&corner, at) {
            weight *= 1.0 - fade(curve, distance.abs());
        }
        sum += weight * value_of(&corner);
    }
    sum
}

fn fade(curve: Interpolation, t: f64) -> f64 {
    match curve {
        Interpolation::Linear => t,
        Interpolation::Cosine => (1.0 - (PI * t).cos()) / 2.0,
        Interpolation::Cubic => 3.0 * t.powi(2) - 2.0 * t.powi(3),
        _ => 6.0 * t.powi(5) - 15.0 * t.powi(4) + 10.0 * t.powi(3),
    }
}

fn blurred(lattice: &RandomLattice, point: &[i64]) -> f64 {
    let mut sum = 0.0;
    for near in around(point, -1, 1) {
        let mut weight = 1.0;
        for (a, b) in near.iter().zip(point) {
            weight *= if a == b { 0.5 } else { 0.25 };
        }
        sum += weight * lattice.value(&near);
    }
    sum
}

/// Every lattice point in reach counts; no simplex is picked.
fn simplex(lattice: &RandomLattice, at: &[f64]) -> f64 {
    let dims = at.len() as f64;
    let unskew = (1.0 - 1.0 / (dims + 1.0).sqrt()) / dims;

    let mut sum = 0.0;
    for point in around(&cell_of(at), -1, 2) {
        let skewed = offset(&point, at);
        let pull = unskew * skewed.iter().sum::<f64>();
        let unskewed: Vec<f64> = skewed.iter().map(|x| x - pull).collect();

        let falloff = 0.5 - length(&unskewed).powi(2);
        if falloff > 0.0 {
            sum += falloff.powi(4) * dot(&lattice.gradient(&point), &unskewed);
        }
    }
    sum * SIMPLEX_SCALES[at.len() - 1]
}

/// The point that is scattered in one cell.
struct Neighbour {
    distance: f64,
    hash: u32,
}

fn cellular(basis: Basis, lattice: &RandomLattice, at: &[f64]) -> f64 {
    // In up to 3D, a wider search than the crate's shows that its search misses nothing.
    let search_wider = at.len() < 4 && basis != Basis::CellularValue;
    let reach = if search_wider { 2 } else { 1 };

    let mut found = Vec::new();
    for cell in around(&cell_of(at), -reach, reach) {
        let hash = lattice.hash(&cell);
        let mut from_point = offset(&cell, at);
        for (axis, x) in from_point.iter_mut().enumerate() {
            *x -= 0.5 + draw(hash, axis) / 2.0;
        }
        let distance = length(&from_point);
        found.push(Neighbour { distance, hash });
    }
    found.sort_by(|a, b| a.distance.total_cmp(&b.distance));

    let first = found[0].distance.min(1.0);
    let second = found[1].distance.min(1.0);
    match basis {
        Basis::Cellular => 2.0 * first - 1.0,
        Basis::CellularEdge => 2.0 * (second - first) - 1.0,
        _ => draw(found[0].hash ^ (found[0].hash >> 13), 3),
    }
}

fn cell_of(at: &[f64]) -> Vec<i64> {
    at.iter().map(|x| x.floor() as i64).collect()
}

fn offset(from: &[i64], to: &[f64]) -> Vec<f64> {
    to.iter().zip(from).map(|(x, &c)| x - c as f64).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Every point whose coordinates lie in `from..=to` beyond `cell`.
fn around(cell: &[i64], from: i64, to: i64) -> Vec<Vec<i64>> {
    let Some((last, earlier)) = cell.split_last() else {
        return vec![Vec::new()];
    };

    let mut points = Vec::new();
    for start in around(earlier, from, to) {
        for step in from..=to {
            points.push([start.as_slice(), &[last + step]].concat());
        }
    }
    points
}
