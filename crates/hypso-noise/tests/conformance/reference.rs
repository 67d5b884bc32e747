//! The noises in plain f64, one point at a time, written from their definitions. It shares only the random numbers
//! with the crate: the hash is restated here, and the directions are read from a table that is checked on its own.

use std::f64::consts::PI;

use hypso_noise::{Basis, Fractal, Interpolation, Lattice, Table, derive_seed};

use crate::Case;

#[path = "../../src/directions.rs"]
pub mod directions;

fn permutation(index: usize) -> usize {
    (index * index * 2 + index * 57 + 13) % 256
}

fn table_gradient(index: usize, axis: usize) -> f32 {
    ((index * (7 + 12 * axis) + axis * 5) % 23) as f32 / 11.0 - 1.0
}

/// A table whose gradients are not of unit length.
pub fn table<const N: usize>() -> Table {
    let gradients: Vec<[f32; N]> = (0..256)
        .map(|i| std::array::from_fn(|axis| table_gradient(i, axis)))
        .collect();
    Table::new(std::array::from_fn(|i| permutation(i) as u8), &gradients).unwrap()
}

fn length(vector: &[f64]) -> f64 {
    vector.iter().map(|x| x * x).sum::<f64>().sqrt()
}

/// Every point whose coordinates lie in `from..=to` beyond `cell`.
fn around(cell: &[i64], from: i64, to: i64) -> Vec<Vec<i64>> {
    cell.iter().fold(vec![vec![]], |points, c| {
        points
            .iter()
            .flat_map(|point| (from..=to).map(move |step| [point.as_slice(), &[c + step]].concat()))
            .collect()
    })
}

struct Octave<'a> {
    case: &'a Case,
    /// Random bits for each axis.
    bits: Vec<u64>,
    periods: Vec<Option<i64>>,
}

impl Octave<'_> {
    fn is_table(&self) -> bool {
        self.case.lattice != Lattice::Hashed
    }

    fn identity(&self, point: &[i64]) -> u32 {
        let cells = point
            .iter()
            .zip(&self.periods)
            .map(|(&c, period)| period.map_or(c, |p| c.rem_euclid(p)));
        if self.is_table() {
            let step = |index, (c, bits): (i64, &u64)| {
                permutation(index + (c + *bits as u8 as i64).rem_euclid(256) as usize)
            };
            return cells.zip(&self.bits).fold(0, step) as u32;
        }
        let strides = [0x9e37_79b1u32, 0x85eb_ca77, 0xc2b2_ae3d, 0x27d4_eb2f];
        cells.enumerate().fold(0, |identity, (axis, cell)| {
            let mut lap = (cell + (1 << 28)).div_euclid(1 << 29) as u64;
            lap = (lap ^ (lap >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            lap = (lap ^ (lap >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            let key = (cell as u32)
                .wrapping_mul(strides[axis])
                .wrapping_add(self.bits[axis] as u32);
            lap ^= lap >> 31;
            identity ^ key.wrapping_add(lap as u32).swap_bytes() ^ (lap >> 32) as u32
        })
    }

    fn hash(&self, point: &[i64]) -> u32 {
        let hash = self.identity(point).wrapping_mul(0x2c1b_3c6d);
        hash ^ (hash >> 15)
    }

    fn draw(hash: u32, which: usize) -> f64 {
        f64::from(
            hash.wrapping_mul([0x2c1b_3c6d, 0x297a_2d39, 0x7feb_352d, 0x846c_a68b][which]) as i32,
        ) / 2f64.powi(31)
    }

    fn value(&self, point: &[i64]) -> f64 {
        if self.is_table() {
            f64::from(self.identity(point)) / 127.5 - 1.0
        } else {
            Self::draw(self.hash(point), 1)
        }
    }

    fn blurred(&self, point: &[i64]) -> f64 {
        let weight = |near: &[i64]| {
            near.iter()
                .zip(point)
                .map(|(a, b)| if a == b { 0.5 } else { 0.25 })
                .product::<f64>()
        };
        around(point, -1, 1)
            .iter()
            .map(|near| weight(near) * self.value(near))
            .sum()
    }

    /// The gradient at `point`, dotted with `offset`, as if the longest gradient had unit length.
    fn dot(&self, point: &[i64], offset: &[f64]) -> f64 {
        let (dims, identity) = (point.len(), self.identity(point));
        let from_table = |index| {
            (0..dims)
                .map(|axis| f64::from(table_gradient(index, axis)))
                .collect::<Vec<_>>()
        };
        let gradient: Vec<f64> = if self.is_table() {
            let longest = (0..23)
                .map(|index| length(&from_table(index)))
                .fold(0.0, f64::max);
            from_table(identity as usize)
                .iter()
                .map(|g| g / longest)
                .collect()
        } else {
            let direction = identity.wrapping_mul(0x2c1b_3c6d) as usize >> 28;
            let gradient: Vec<f64> = directions::DIRECTIONS[dims - 1]
                .iter()
                .map(|axis| axis[direction].into())
                .collect();
            gradient.iter().map(|g| g / length(&gradient)).collect()
        };
        gradient.iter().zip(offset).map(|(g, d)| g * d).sum()
    }

    fn fade(&self, t: f64) -> f64 {
        match self.case.curve {
            Interpolation::Linear => t,
            Interpolation::Cosine => (1.0 - (PI * t).cos()) / 2.0,
            Interpolation::Cubic => 3.0 * t.powi(2) - 2.0 * t.powi(3),
            _ => 6.0 * t.powi(5) - 15.0 * t.powi(4) + 10.0 * t.powi(3),
        }
    }

    /// The octave at `at`, in cells of the (skewed) lattice.
    fn sample(&self, at: &[f64]) -> f64 {
        let dims = at.len() as f64;
        let cell: Vec<i64> = at.iter().map(|x| x.floor() as i64).collect();
        let offset = |point: &[i64]| {
            at.iter()
                .zip(point)
                .map(|(x, &c)| x - c as f64)
                .collect::<Vec<_>>()
        };
        let blend = |corner_value: &dyn Fn(&[i64]) -> f64| {
            let weight = |corner: &[i64]| {
                offset(corner)
                    .iter()
                    .map(|d| 1.0 - self.fade(d.abs()))
                    .product::<f64>()
            };
            around(&cell, 0, 1)
                .iter()
                .map(|corner| weight(corner) * corner_value(corner))
                .sum::<f64>()
        };
        match self.case.basis {
            Basis::White => self.value(&cell),
            Basis::Value => blend(&|corner| self.value(corner)),
            Basis::SmoothedValue => blend(&|corner| self.blurred(corner)),
            Basis::Perlin => blend(&|corner| self.dot(corner, &offset(corner))) * 2.0 / dims.sqrt(),
            Basis::Simplex => {
                // Every lattice point in reach counts; no simplex is picked.
                let unskew = (1.0 - 1.0 / (dims + 1.0).sqrt()) / dims;
                let bump = |point: &Vec<i64>| {
                    let skewed = offset(point);
                    let d: Vec<f64> = skewed
                        .iter()
                        .map(|x| x - unskew * skewed.iter().sum::<f64>())
                        .collect();
                    let falloff = 0.5 - length(&d).powi(2);
                    if falloff > 0.0 {
                        falloff.powi(4) * self.dot(point, &d)
                    } else {
                        0.0
                    }
                };
                around(&cell, -1, 2).iter().map(bump).sum::<f64>()
                    * [71.5138, 99.2043, 107.6534, 108.5678][at.len() - 1]
            }
            cellular => {
                // In up to 3D, a wider search than the crate's shows that its search misses nothing.
                let wide = if at.len() < 4 && cellular != Basis::CellularValue {
                    2
                } else {
                    1
                };
                let measure = |cell: &Vec<i64>| {
                    let (hash, to_corner) = (self.hash(cell), offset(cell));
                    let d: Vec<f64> = (0..at.len())
                        .map(|k| to_corner[k] - 0.5 - Self::draw(hash, k) / 2.0)
                        .collect();
                    (length(&d), hash)
                };
                let mut found: Vec<_> = around(&cell, -wide, wide).iter().map(measure).collect();
                found.sort_by(|a, b| a.0.total_cmp(&b.0));
                match cellular {
                    Basis::Cellular => 2.0 * found[0].0.min(1.0) - 1.0,
                    Basis::CellularEdge => 2.0 * (found[1].0.min(1.0) - found[0].0.min(1.0)) - 1.0,
                    _ => Self::draw(found[0].1 ^ (found[0].1 >> 13), 3),
                }
            }
        }
    }
}

fn skewed(case: &Case, point: &[f64]) -> Vec<f64> {
    let dims = point.len() as f64;
    let skew = if case.basis == Basis::Simplex {
        ((dims + 1.0).sqrt() - 1.0) / dims
    } else {
        0.0
    };
    point
        .iter()
        .map(|x| x + skew * point.iter().sum::<f64>())
        .collect()
}

pub fn sample(case: &Case, point: &[f64]) -> f64 {
    let mut point = point.to_vec();
    if point.len() > 1 {
        let (sin, cos) = case.degrees.to_radians().sin_cos();
        (point[0], point[1]) = (
            cos * point[0] + sin * point[1],
            cos * point[1] - sin * point[0],
        );
    }
    let (mut sum, mut amplitudes, mut weight) = (0.0, 0.0, 1.0);
    let mut slopes = vec![0.0; point.len()];
    for index in 0..case.octaves {
        let axes = 0..point.len();
        let wavelength = case.wavelength / case.lacunarity.powi(index as i32);
        let side = |axis| {
            if axis == 0 {
                wavelength * case.stretch_x
            } else {
                wavelength
            }
        };
        let cells = |axis| {
            case.period
                .map(|period| (period / side(axis)).round().max(1.0))
        };
        let side = |axis| cells(axis).map_or(side(axis), |cells| case.period.unwrap() / cells);
        let octave = Octave {
            case,
            bits: axes
                .clone()
                .map(|axis| derive_seed(derive_seed(case.seed, index.into()), axis as u64))
                .collect(),
            periods: axes
                .clone()
                .map(|axis| cells(axis).map(|cells| cells as i64))
                .collect(),
        };
        let shift = |axis: usize| match case.basis {
            Basis::White => 0.0,
            _ => (((1 << 20) + (octave.bits[axis] >> 32) % (6 << 20)) & !1) as f64 / 2f64.powi(23),
        };
        let nudged = |along: usize, by: f64| {
            let scaled: Vec<f64> = axes
                .clone()
                .map(|k| point[k] / side(k) + if k == along { by } else { 0.0 })
                .collect();
            octave.sample(
                &skewed(case, &scaled)
                    .iter()
                    .enumerate()
                    .map(|(k, x)| x + shift(k))
                    .collect::<Vec<_>>(),
            )
        };
        let n = nudged(0, 0.0);
        let term = match case.fractal {
            Fractal::Fbm => n,
            Fractal::Billow => 2.0 * n.abs() - 1.0,
            Fractal::Ridged => 1.0 - 2.0 * n.abs(),
            Fractal::SlopeDamped => {
                for axis in axes.clone() {
                    slopes[axis] += (nudged(axis, 1e-7) - nudged(axis, -1e-7)) / 2e-7;
                }
                n / (1.0 + length(&slopes).powi(2))
            }
            multi => {
                let signal = weight
                    * if multi == Fractal::RidgedMulti {
                        (1.0 - n.abs()).powi(2)
                    } else {
                        (1.0 + n) / 2.0
                    };
                weight = (2.0 * signal).min(1.0);
                2.0 * signal - 1.0
            }
        };
        let amplitude = case.persistence.powi(index as i32);
        sum += amplitude * term;
        amplitudes += amplitude;
    }
    sum / amplitudes
}
