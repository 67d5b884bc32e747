//! The work, done by hypso.

use hypso_benches::{Basis, Fractal, Job, OCTAVES, WAVELENGTH, Work, point_by_point, scattered};
use hypso_noise::{Grid, Noise, SimdLevel};

/// The best level, or the one that `HYPSO_SIMD` names.
pub fn level() -> SimdLevel {
    let wanted = std::env::var("HYPSO_SIMD").ok();
    let matches = |level: &SimdLevel| {
        wanted
            .as_ref()
            .is_none_or(|name| format!("{level:?}").eq_ignore_ascii_case(name))
    };
    SimdLevel::available()
        .into_iter()
        .rfind(matches)
        .expect("HYPSO_SIMD names a level that this machine has")
}

fn noise<const N: usize>(work: Work) -> Noise<N> {
    let builder = Noise::builder()
        .wavelength(WAVELENGTH.into())
        .octaves(OCTAVES as u32)
        .simd_limit(level());
    let builder = match work {
        Work::Grid(Fractal::Ridged, _) => builder.fractal(hypso_noise::Fractal::Ridged),
        Work::Grid(Fractal::Billow, _) => builder.fractal(hypso_noise::Fractal::Billow),
        Work::Points(Basis::Simplex, _) => builder.basis(hypso_noise::Basis::Simplex),
        Work::Points(Basis::Cellular, _) => builder.basis(hypso_noise::Basis::Cellular),
        _ => builder,
    };
    builder.build().expect("the parameters are in range")
}

pub fn job(work: Work) -> Option<Job> {
    let [xs, ys, zs] = scattered().map(|axis| axis.into_iter().map(f64::from).collect::<Vec<_>>());
    let in_2d = noise::<2>(work);
    let in_3d = noise::<3>(work);

    match work {
        Work::Grid(_, side) => Some(Box::new(move |out| {
            in_2d.sample_grid(&Grid::new([side, side]), out)
        })),
        Work::Points(_, 2) => Some(Box::new(move |out| in_2d.sample_points([&xs, &ys], out))),
        Work::Points(..) => Some(Box::new(move |out| {
            in_3d.sample_points([&xs, &ys, &zs], out)
        })),
        Work::Single => point_by_point(work, move |[x, y, _]| in_2d.sample([x.into(), y.into()])),
    }
}
