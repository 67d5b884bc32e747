//! Values and derivatives against the mathematics.

use hypso_noise::{Basis, BuildError, Fractal, Lattice, Noise, SimdLevel, Table, Warp};

use crate::{BASES, Case, FRACTALS, in_every_dimension, reference, sample_all, scatter};

in_every_dimension! {
    fn every_case_matches_the_reference_at_every_level<const N: usize>() {
        for case in Case::all() {
            let mut points = scatter::<N>(48 / (N * N), 0.0, 40.0);
            // The reference's differences are too rough far out.
            if case.fractal != Fractal::SlopeDamped {
                points.extend(scatter::<N>(2, -1e9, 40.0));
                points.extend(scatter::<N>(1, 3e9, 40.0));
            }
            let expected: Vec<f64> = points.iter().map(|point| reference::sample(&case, point)).collect();
            for level in SimdLevel::available() {
                let values = sample_all(&case.builder().simd_limit(level).build().unwrap(), &points);
                for ((point, value), expected) in points.iter().zip(values).zip(&expected) {
                    assert!((f64::from(value) - expected).abs() < 1e-5, "{value} for {expected} at {point:?}: {case:?}");
                }
            }
        }
    }

    fn derivatives_match_differences<const N: usize>() {
        for case in Case::all() {
            // The damped fractal takes differences itself. Over a basis with creases it has steps, where two differ.
            let damped = case.fractal == Fractal::SlopeDamped;
            let case = if damped && !matches!(case.basis, Basis::Value | Basis::SmoothedValue | Basis::Perlin | Basis::Simplex) { Case { fractal: Fractal::Fbm, seed: 5, ..case } } else { case };
            let noise = case.build::<N>();
            let points = scatter::<N>(40, 0.0, 40.0);
            let agrees = |point: &&[f64; N]| {
                let (value, gradient) = noise.sample_with_gradient(**point);
                assert_eq!(value, noise.sample(**point), "{case:?}");
                (0..N).all(|axis| {
                    let at = |step| f64::from(noise.sample(std::array::from_fn(|k| point[k] + if k == axis { step } else { 0.0 })));
                    let (slope, difference) = (f64::from(gradient[axis]), (at(1e-3) - at(-1e-3)) / 2e-3);
                    let tolerance = if damped { 0.03 } else { 0.003 };
                    (slope - difference).abs() < tolerance * (0.3 + slope.abs())
                })
            };
            // A difference that straddles a crease or a step is no derivative.
            let misses = points.len() - points.iter().filter(agrees).count();
            assert!(misses <= 3, "{misses} misses in {N}D: {case:?}");
        }
    }

    fn a_period_wraps_exactly<const N: usize>() {
        for basis in BASES.into_iter().filter(|&basis| basis != Basis::Simplex) {
            let noise = Case { period: Some(30.0), ..Case::of(basis) }.build::<N>();
            for point in scatter::<N>(20, 0.0, 50.0) {
                for axis in 0..N {
                    let mut moved = point;
                    moved[axis] -= 90.0;
                    assert_eq!(noise.sample(point), noise.sample(moved), "{basis:?}");
                }
            }
        }
    }

    fn a_table_repeats_every_256_cells_and_the_hash_does_not<const N: usize>() {
        let moved = |cells: f64| scatter::<N>(30, 0.0, 9.0).iter().map(|p| p.map(|x| (x * 64.0).round() / 64.0 + cells)).collect::<Vec<_>>();
        let table = Noise::<N>::builder().lattice(Lattice::Table).build().unwrap();
        assert_eq!(sample_all(&table, &moved(0.0)), sample_all(&table, &moved(-256.0)));
        assert_ne!(sample_all(&table, &moved(0.0)), sample_all(&table, &moved(128.0)));
        let hashed = Noise::<N>::builder().build().unwrap();
        for power in 1..45 {
            assert_ne!(sample_all(&hashed, &moved(0.0)), sample_all(&hashed, &moved(2f64.powi(power))), "2^{power}");
        }
    }
}

#[test]
fn dropped_octaves_leave_the_mean_where_it_was() {
    let points = scatter::<2>(40_000, 0.0, 1e4);
    let mean =
        |noise: &Noise<2>| sample_all(noise, &points).iter().sum::<f32>() / points.len() as f32;
    for basis in [Basis::Perlin, Basis::Value, Basis::Cellular] {
        for fractal in FRACTALS {
            let full = Case {
                fractal,
                octaves: 8,
                persistence: 0.5,
                ..Case::of(basis)
            }
            .build::<2>();
            let coarse = full.without_detail_below(1.5);
            assert_ne!(coarse.sample([1.0, 2.0]), full.sample([1.0, 2.0]));
            assert!(
                (mean(&coarse) - mean(&full)).abs() < 0.012,
                "{basis:?} {fractal:?}: {}",
                mean(&coarse) - mean(&full)
            );
            assert_eq!(
                full.without_detail_below(0.01).sample([1.0, 2.0]),
                full.sample([1.0, 2.0])
            );
        }
    }
}

#[test]
fn a_warp_moves_points_by_at_most_its_distance_and_differently_on_each_axis() {
    let warp = Warp::new(&Noise::<2>::builder().wavelength(5.0).octaves(2), 3.0).unwrap();
    let points = scatter::<2>(200, 0.0, 100.0);
    let (mut xs, mut ys): (Vec<f64>, Vec<f64>) =
        points.iter().map(|point| (point[0], point[1])).unzip();
    warp.points([&mut xs, &mut ys]);
    for (i, point) in points.into_iter().enumerate() {
        assert_eq!(warp.point(point), [xs[i], ys[i]]);
        let (dx, dy) = (xs[i] - point[0], ys[i] - point[1]);
        assert!(dx.abs() <= 3.0 && dy.abs() <= 3.0 && (dx - dy).abs() > 1e-6);
    }
}

#[test]
fn bad_parameters_are_refused_by_name() {
    let plain = Noise::<2>::builder;
    let refusals = [
        (plain().wavelength(0.0), "wavelength"),
        (plain().wavelength(f64::NAN), "wavelength"),
        (plain().octaves(0), "octaves"),
        (plain().octaves(33), "octaves"),
        (plain().persistence(-0.1), "persistence"),
        (plain().lacunarity(f64::INFINITY), "lacunarity"),
        (plain().lacunarity(100.0).octaves(32), "finest octave"),
        (plain().stretch([1.0, 0.0]), "stretch"),
        (plain().period([Some(-1.0), None]), "period"),
        (
            plain().period([Some(9.0), None]).basis(Basis::Simplex),
            "Simplex",
        ),
        (
            plain().period([None, Some(9.0)]).rotate(0, 1, 10.0),
            "rotated",
        ),
        (plain().rotate(0, 2, 10.0), "axes"),
        (plain().rotate(0, 1, f64::NAN), "rotation"),
        (
            plain().lattice(Lattice::Custom(reference::table::<3>())),
            "dimensions",
        ),
    ];
    for (builder, cause) in refusals {
        let message = builder.build().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    let ordered = std::array::from_fn(|i| i as u8);
    assert_eq!(
        Table::new([0; 256], &[[1.0]]),
        Err(BuildError::NotAPermutation(1))
    );
    assert_eq!(
        Table::new(ordered, &[[1.0], [f32::NAN]]),
        Err(BuildError::Gradients)
    );
    assert_eq!(Table::new::<2>(ordered, &[]), Err(BuildError::Gradients));
    assert!(Warp::new(&plain(), f64::NAN).is_err());
    assert!(
        Noise::<4>::builder()
            .period([Some(9.0), Some(9.0), None, None])
            .rotate(2, 3, 10.0)
            .build()
            .is_ok()
    );
}
