//! The work, done by quick-noise.

use hypso_benches::{Basis, Fractal, Job, SIDE, TURN, Work, scattered};
use quick_noise::simd::SimdSliceIterExt;
use quick_noise::{BatchNoise, Billow, Cellular, Fbm, Grid, Perlin, Ridged, Simplex};

pub fn job(work: Work) -> Option<Job> {
    let points = match work {
        Work::Rotated => turned_grid(),
        _ => scattered(),
    };

    // Each builder has a type of its own, so these are macros.
    macro_rules! job {
        ($builder:expr) => {
            Some(Box::new(move |out| {
                $builder
                    .octaves(work.octaves())
                    .frequency(1.0 / work.wavelength())
                    .fill(out)
            }))
        };
    }
    macro_rules! points {
        ($dims:literal, $basis:ty, $($axis:literal),*) => {
            job!(BatchNoise::<$dims, Fbm, $basis>::builder($(points[$axis].simd_iter_static()),*))
        };
    }

    match work {
        Work::Grid(Fractal::Fbm, side) => job!(Grid::<2>::new(side, side).builder::<Fbm, Perlin>()),
        Work::Grid(Fractal::Ridged, side) => {
            job!(Grid::<2>::new(side, side).builder::<Ridged, Perlin>())
        }
        Work::Grid(Fractal::Billow, side) => {
            job!(Grid::<2>::new(side, side).builder::<Billow, Perlin>())
        }
        Work::Short(_) => job!(Grid::<2>::new(SIDE, SIDE).builder::<Fbm, Perlin>()),
        Work::Rotated | Work::Points(Basis::Perlin, 2) => points!(2, Perlin, 0, 1),
        Work::Points(Basis::Perlin, _) => points!(3, Perlin, 0, 1, 2),
        Work::Points(Basis::Simplex, _) => points!(2, Simplex, 0, 1),
        Work::Points(Basis::Cellular, _) => points!(2, Cellular, 0, 1),
        Work::Warped | Work::Single => None,
    }
}

/// Its grids cannot turn, so it is given the turned points ready made.
fn turned_grid() -> [Vec<f32>; 3] {
    let (sin, cos) = TURN.to_radians().sin_cos();
    let places = (0..SIDE * SIDE).map(|i| ((i % SIDE) as f32, (i / SIDE) as f32));
    let (xs, ys) = places
        .map(|(x, y)| (cos * x + sin * y, cos * y - sin * x))
        .unzip();
    [xs, ys, Vec::new()]
}
