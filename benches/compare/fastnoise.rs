//! The work, done by FastNoise2.

use fastnoise2::SafeNode;
use fastnoise2::generator::DistanceFunction;
use fastnoise2::generator::cellular::CellularDistanceReturnType;
use fastnoise2::generator::prelude::*;
use hypso_benches::{Basis, Fractal, Job, POINTS, PUSH, TURN, Work, scattered};

/// The ratios of each octave's amplitude and frequency to those of the one before: hypso's
/// defaults.
const GAIN: f32 = 0.5;
const LACUNARITY: f32 = 2.0;

pub fn job(work: Work) -> Option<Job> {
    let octaves = work.octaves() as i32;
    let wavelength = work.wavelength();
    let plain = || perlin().fbm(GAIN, 0.0, octaves, LACUNARITY);
    let node: SafeNode = match work {
        Work::Grid(Fractal::Billow, _) => return None,
        Work::Grid(Fractal::Ridged, _) => perlin().ridged(GAIN, 0.0, octaves, LACUNARITY).build().0,
        Work::Points(Basis::Simplex, _) => simplex().fbm(GAIN, 0.0, octaves, LACUNARITY).build().0,
        Work::Points(Basis::Cellular, _) => {
            let nearest = cellular_distance(
                1.0,
                DistanceFunction::Euclidean,
                0,
                1,
                CellularDistanceReturnType::Index0,
            );
            nearest.fbm(GAIN, 0.0, octaves, LACUNARITY).build().0
        }
        Work::Rotated => plain().domain_rotate(TURN.to_radians(), 0.0, 0.0).build().0,
        Work::Warped => {
            plain()
                .domain_warp_gradient(PUSH / wavelength, 1.0)
                .build()
                .0
        }
        _ => plain().build().0,
    };

    let [xs, ys, zs] =
        scattered().map(|axis| axis.iter().map(|x| x / wavelength).collect::<Vec<_>>());
    Some(Box::new(move |out| match work {
        Work::Points(_, 2) => _ = node.gen_position_array_2d(out, &xs, &ys, 0.0, 0.0, 0),
        Work::Points(..) => _ = node.gen_position_array_3d(out, &xs, &ys, &zs, 0.0, 0.0, 0.0, 0),
        Work::Single => {
            for i in 0..POINTS {
                out[i] = node.gen_single_2d(xs[i], ys[i], 0);
            }
        }
        _ => {
            let side = out.len().isqrt() as i32;
            node.gen_uniform_grid_2d(out, 0, 0, side, side, 1.0 / wavelength, 0);
        }
    }))
}
