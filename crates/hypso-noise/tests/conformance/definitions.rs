//! Values and derivatives against the mathematics.

use hypso_noise::{Basis, Fractal, Lattice, Noise, SimdLevel, Warp};

use crate::case::Case;
use crate::{BASES, FRACTALS, in_every_dimension, reference, sample_all, scatter};

in_every_dimension!(every_case_matches_the_reference_at_every_level);
fn every_case_matches_the_reference_at_every_level<const N: usize>() {
    for case in Case::all() {
        let mut points = scatter::<N>(48 / (N * N), 0.0, 40.0);
        // The reference's differences are too rough far out.
        if case.fractal != Fractal::SlopeDamped {
            points.extend(scatter::<N>(2, -1e9, 40.0));
            points.extend(scatter::<N>(1, 3e9, 40.0));
        }

        let expected: Vec<f64> = points
            .iter()
            .map(|point| reference::sample(&case, point))
            .collect();

        for level in SimdLevel::available() {
            let noise = case.builder().simd_limit(level).build().unwrap();
            let values = sample_all(&noise, &points);
            for ((point, value), expected) in points.iter().zip(values).zip(&expected) {
                let error = (f64::from(value) - expected).abs();
                assert!(
                    error < 1e-5,
                    "{value} for {expected} at {point:?}: {case:?}"
                );
            }
        }
    }
}

fn central_difference<const N: usize>(noise: &Noise<N>, point: [f64; N], axis: usize) -> f64 {
    const STEP: f64 = 1e-3;
    let moved_by = |step: f64| {
        let mut moved = point;
        moved[axis] += step;
        f64::from(noise.sample(moved))
    };
    (moved_by(STEP) - moved_by(-STEP)) / (2.0 * STEP)
}

in_every_dimension!(derivatives_match_differences);
fn derivatives_match_differences<const N: usize>() {
    for mut case in Case::all() {
        // The damped fractal takes differences itself. Over a basis with creases it has steps,
        // where two differ.
        let damped = case.fractal == Fractal::SlopeDamped;
        let smooth = matches!(
            case.basis,
            Basis::Value | Basis::SmoothedValue | Basis::Perlin | Basis::Simplex
        );
        if damped && !smooth {
            case.fractal = Fractal::Fbm;
            case.seed = 5;
        }
        let tolerance = if damped { 0.03 } else { 0.003 };
        let noise = case.build::<N>();

        let mut misses = 0;
        for point in scatter::<N>(40, 0.0, 40.0) {
            let (value, gradient) = noise.sample_with_gradient(point);
            assert_eq!(value, noise.sample(point), "{case:?}");

            let agrees = |axis: usize| {
                let slope = f64::from(gradient[axis]);
                let error = (slope - central_difference(&noise, point, axis)).abs();
                error < tolerance * (0.3 + slope.abs())
            };
            if !(0..N).all(agrees) {
                misses += 1;
            }
        }
        // A difference that straddles a crease or a step is no derivative.
        assert!(misses <= 3, "{misses} misses in {N}D: {case:?}");
    }
}

in_every_dimension!(a_period_wraps_exactly);
fn a_period_wraps_exactly<const N: usize>() {
    for basis in BASES.into_iter().filter(|&basis| basis != Basis::Simplex) {
        let case = Case {
            period: Some(30.0),
            ..Case::of(basis)
        };
        let noise = case.build::<N>();

        for point in scatter::<N>(20, 0.0, 50.0) {
            for axis in 0..N {
                let mut moved = point;
                moved[axis] -= 90.0;
                assert_eq!(noise.sample(point), noise.sample(moved), "{basis:?}");
            }
        }
    }
}

in_every_dimension!(a_table_repeats_every_256_cells_and_the_hash_does_not);
fn a_table_repeats_every_256_cells_and_the_hash_does_not<const N: usize>() {
    let moved = |noise: &Noise<N>, cells: f64| {
        let mut points = scatter::<N>(30, 0.0, 9.0);
        for x in points.as_flattened_mut() {
            // In 64ths of a cell, so that the move is exact.
            *x = (*x * 64.0).round() / 64.0 + cells;
        }
        sample_all(noise, &points)
    };

    let table = Noise::builder().lattice(Lattice::Table).build().unwrap();
    assert_eq!(moved(&table, 0.0), moved(&table, -256.0));
    assert_ne!(moved(&table, 0.0), moved(&table, 128.0));

    let hashed = Noise::builder().build().unwrap();
    for power in 1..45 {
        let cells = 2f64.powi(power);
        assert_ne!(moved(&hashed, 0.0), moved(&hashed, cells), "2^{power}");
    }
}

#[test]
fn dropped_octaves_leave_the_mean_where_it_was() {
    let points = scatter::<2>(40_000, 0.0, 1e4);
    let mean =
        |noise: &Noise<2>| sample_all(noise, &points).iter().sum::<f32>() / points.len() as f32;

    for basis in [Basis::Perlin, Basis::Value, Basis::Cellular] {
        for fractal in FRACTALS {
            let case = Case {
                fractal,
                octaves: 8,
                persistence: 0.5,
                ..Case::of(basis)
            };
            let full = case.build::<2>();

            let coarse = full.without_detail_below(1.5);
            let drift = mean(&coarse) - mean(&full);
            assert_ne!(coarse.sample([1.0, 2.0]), full.sample([1.0, 2.0]));
            assert!(drift.abs() < 0.012, "{basis:?} {fractal:?}: {drift}");

            let untouched = full.without_detail_below(0.01);
            assert_eq!(untouched.sample([1.0, 2.0]), full.sample([1.0, 2.0]));
        }
    }
}

#[test]
fn a_warp_moves_points_by_at_most_its_distance_and_differently_on_each_axis() {
    let warp = Warp::new(&Noise::<2>::builder().wavelength(5.0).octaves(2), 3.0).unwrap();
    let points = scatter::<2>(200, 0.0, 100.0);
    let mut xs: Vec<f64> = points.iter().map(|point| point[0]).collect();
    let mut ys: Vec<f64> = points.iter().map(|point| point[1]).collect();
    warp.points([&mut xs, &mut ys]);

    for (i, point) in points.into_iter().enumerate() {
        assert_eq!(warp.point(point), [xs[i], ys[i]]);

        let dx = xs[i] - point[0];
        let dy = ys[i] - point[1];
        assert!(dx.abs() <= 3.0 && dy.abs() <= 3.0);
        assert!((dx - dy).abs() > 1e-6);
    }
}
