//! The work, done by the `noise` crate.

use hypso_benches::{Basis, Fractal, Job, Work, point_by_point};
use noise::{Billow, Fbm, MultiFractal, NoiseFn, Perlin, RidgedMulti, Simplex, Worley};

pub fn job(work: Work) -> Option<Job> {
    match work {
        Work::Grid(Fractal::Ridged, _) => job_of::<2>(work, RidgedMulti::<Perlin>::new(0)),
        Work::Grid(Fractal::Billow, _) => job_of::<2>(work, Billow::<Perlin>::new(0)),
        Work::Points(Basis::Simplex, _) => job_of::<2>(work, Fbm::<Simplex>::new(0)),
        Work::Points(Basis::Cellular, _) => job_of::<2>(work, Fbm::<Worley>::new(0)),
        Work::Points(_, 3) => job_of::<3>(work, Fbm::<Perlin>::new(0)),
        _ => job_of::<2>(work, Fbm::<Perlin>::new(0)),
    }
}

fn job_of<const N: usize>(
    work: Work,
    noise: impl MultiFractal + NoiseFn<f64, N> + 'static,
) -> Option<Job> {
    let noise = noise
        .set_octaves(work.octaves())
        .set_lacunarity(2.0)
        .set_frequency(1.0 / f64::from(work.wavelength()));
    point_by_point(work, move |point| {
        noise.get(std::array::from_fn(|axis| point[axis].into())) as f32
    })
}
