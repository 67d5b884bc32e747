//! The noises in plain f64, one point at a time, written from their definitions. It shares only the
//! random numbers with the crate: the hash is restated here, and the directions are read from a
//! table that is checked on its own.

#[path = "../../../src/lattice/directions.rs"]
pub mod directions;

mod bases;
mod lattice;
mod octave;

use hypso_noise::Fractal;

use crate::case::Case;
use lattice::length;
use octave::Octave;

pub fn sample(case: &Case, point: &[f64]) -> f64 {
    let point = rotated(point, case.degrees);
    let mut sum = 0.0;
    let mut amplitudes = 0.0;
    let mut weight = 1.0;
    let mut slopes = vec![0.0; point.len()];

    for index in 0..case.octaves {
        let octave = Octave::new(case, index, point.len());
        let n = octave.value(&point);
        let term = match case.fractal {
            Fractal::Fbm => n,
            Fractal::Billow => 2.0 * n.abs() - 1.0,
            Fractal::Ridged => 1.0 - 2.0 * n.abs(),
            Fractal::SlopeDamped => {
                for (axis, slope) in slopes.iter_mut().enumerate() {
                    *slope += octave.slope(&point, axis);
                }
                n / (1.0 + length(&slopes).powi(2))
            }
            multi => {
                let signal = match multi {
                    Fractal::RidgedMulti => weight * (1.0 - n.abs()).powi(2),
                    _ => weight * (1.0 + n) / 2.0,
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

fn rotated(point: &[f64], degrees: f64) -> Vec<f64> {
    let mut rotated = point.to_vec();
    if let [x, y, ..] = *point {
        let (sin, cos) = degrees.to_radians().sin_cos();
        rotated[0] = cos * x + sin * y;
        rotated[1] = cos * y - sin * x;
    }
    rotated
}
