//! The work, done by FastNoise Lite.

use fastnoise_lite::{FastNoiseLite, FractalType, NoiseType};
use hypso_benches::{Basis, Fractal, Job, Work, point_by_point};

pub fn job(work: Work) -> Option<Job> {
    let mut noise = FastNoiseLite::new();
    noise.set_frequency(Some(1.0 / work.wavelength()));
    noise.set_fractal_octaves(Some(work.octaves() as i32));
    noise.set_fractal_type(Some(match work {
        Work::Grid(Fractal::Billow, _) => return None,
        Work::Grid(Fractal::Ridged, _) => FractalType::Ridged,
        _ => FractalType::FBm,
    }));
    noise.set_noise_type(Some(match work {
        Work::Points(Basis::Simplex, _) => NoiseType::OpenSimplex2,
        Work::Points(Basis::Cellular, _) => NoiseType::Cellular,
        _ => NoiseType::Perlin,
    }));

    match work {
        Work::Points(_, 3) => point_by_point(work, move |[x, y, z]| noise.get_noise_3d(x, y, z)),
        _ => point_by_point(work, move |[x, y, _]| noise.get_noise_2d(x, y)),
    }
}
