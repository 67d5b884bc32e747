//! The work, done by hypso.

use hypso_benches::{Basis, Fractal, Job, PUSH, SIDE, TURN, Work, point_by_point, scattered};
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
        .wavelength(work.wavelength().into())
        .octaves(work.octaves() as u32)
        .simd_limit(level());
    let builder = match work {
        Work::Grid(Fractal::Ridged, _) => builder.fractal(hypso_noise::Fractal::Ridged),
        Work::Grid(Fractal::Billow, _) => builder.fractal(hypso_noise::Fractal::Billow),
        Work::Points(Basis::Simplex, _) => builder.basis(hypso_noise::Basis::Simplex),
        Work::Points(Basis::Cellular, _) => builder.basis(hypso_noise::Basis::Cellular),
        Work::Rotated => builder.rotate(0, 1, TURN.into()),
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
        Work::Short(_) | Work::Rotated => Some(Box::new(move |out| {
            in_2d.sample_grid(&Grid::new([SIDE, SIDE]), out)
        })),
        Work::Warped => Some(warped(work, in_2d)),
        Work::Points(_, 2) => Some(Box::new(move |out| in_2d.sample_points([&xs, &ys], out))),
        Work::Points(..) => Some(Box::new(move |out| {
            in_3d.sample_points([&xs, &ys, &zs], out)
        })),
        Work::Single => point_by_point(work, move |[x, y, _]| in_2d.sample([x.into(), y.into()])),
    }
}

/// As a config's `Warp` does it: the pushes on a grid, and the noise at points, a block at a time.
fn warped(work: Work, noise: Noise<2>) -> Job {
    const ROWS: usize = 16;

    let builder = Noise::<2>::builder().wavelength(work.wavelength().into());
    let builder = builder.octaves(1).simd_limit(level());
    let pushes = [1, 2].map(|seed| builder.clone().seed(seed).build().unwrap());
    let mut places = [vec![0.0; ROWS * SIDE], vec![0.0; ROWS * SIDE]];

    Box::new(move |out| {
        for (block, out) in out.chunks_mut(ROWS * SIDE).enumerate() {
            let top = block * ROWS;
            let grid = Grid::new([SIDE, ROWS]).first([0, top as i64]);
            for (axis, places) in places.iter_mut().enumerate() {
                pushes[axis].sample_grid(&grid, out);
                for (i, (place, push)) in places.iter_mut().zip(&*out).enumerate() {
                    let unmoved = [i % SIDE, top + i / SIDE][axis] as i32;
                    *place = f64::from(unmoved) + f64::from(PUSH * push);
                }
            }
            noise.sample_points([&places[0], &places[1]], out);
        }
    })
}
