//! The mistakes that noise libraries are known for. Dotting a gradient with the wrong vector and blur weights that do
//! not sum to 1 are caught by the reference too.

use hypso_noise::{Basis, Grid, Lattice, Noise, Table};

use crate::reference::directions::{DIRECTIONS, length};
use crate::{BASES, CURVES, Case, FRACTALS, in_every_dimension, sample_all, scatter};

in_every_dimension! {
    fn cells_west_and_north_of_the_origin_are_floored<const N: usize>() {
        for lattice in [Lattice::Hashed, Lattice::Table] {
            let white = Noise::<N>::builder().basis(Basis::White).lattice(lattice.clone()).build().unwrap();
            assert_eq!(white.sample([-0.25; N]), white.sample([-1.0; N]));
            assert_ne!(white.sample([-0.25; N]), white.sample([0.25; N]));
            let perlin = Noise::<N>::builder().lattice(lattice).raw().build().unwrap();
            for border in -3..3 {
                let near = |step: f64| perlin.sample(std::array::from_fn(|k| if k == 0 { f64::from(border) + step } else { -0.4 }));
                assert!((near(1e-4) - near(-1e-4)).abs() < 1e-3);
            }
        }
    }

    fn perlin_noise_is_zero_with_a_unit_slope_at_its_lattice_points<const N: usize>() {
        for lattice in [Lattice::Hashed, Lattice::Table] {
            let noise = Noise::<N>::builder().lattice(lattice).raw().build().unwrap();
            for point in scatter::<N>(200, 0.0, 300.0) {
                let (value, gradient) = noise.sample_with_gradient(point.map(f64::round));
                assert_eq!(value, 0.0);
                assert!((gradient.iter().map(|g| g * g).sum::<f32>() - 1.0).abs() < 1e-5);
            }
        }
    }

    fn blurring_a_constant_lattice_leaves_it_alone<const N: usize>() {
        let constant = |basis| Noise::<N>::builder().basis(basis).period([Some(1.0); N]).build().unwrap();
        let point = [0.37; N];
        assert!(constant(Basis::White).sample(point).abs() > 0.01);
        assert!((constant(Basis::SmoothedValue).sample(point) - constant(Basis::White).sample(point)).abs() < 1e-5);
    }

    fn values_fill_their_range_without_being_clamped_into_it<const N: usize>() {
        let points = scatter::<N>(60_000 / N, 0.0, 1e4);
        let extreme = |case: &Case| sample_all(&case.build::<N>(), &points).iter().fold(0f32, |most, v| most.max(v.abs()));
        for curve in CURVES {
            let most = extreme(&Case { curve, octaves: 1, ..Case::of(Basis::Perlin) });
            assert!(most > 0.45 && (most < 1.0 || N == 1), "{curve:?} reaches {most} in {N}D");
        }
        let most = extreme(&Case { octaves: 1, ..Case::of(Basis::Simplex) });
        assert!(most > 0.9 && (most < 1.0 || N == 1), "simplex reaches {most} in {N}D");
        for fractal in FRACTALS {
            assert!(extreme(&Case { fractal, persistence: 3.0, ..Case::of(Basis::Value) }) < 1.0);
        }
    }

    fn whole_number_samples_are_not_flat<const N: usize>() {
        let points: Vec<_> = scatter::<N>(500, 0.0, 100.0).iter().map(|point| point.map(f64::round)).collect();
        for seed in 0..20 {
            let values = sample_all(&Noise::<N>::builder().seed(seed).build().unwrap(), &points);
            assert!(values.iter().map(|v| v.abs()).sum::<f32>() / 500.0 > 0.08, "seed {seed}");
        }
    }

    fn no_position_or_octave_count_gives_nan<const N: usize>() {
        let wild = [0.0, 1e9, -1e18, 1e300, f64::MAX, f64::MIN, f64::INFINITY, f64::NAN].map(|x| [x; N]);
        for basis in BASES {
            for fractal in FRACTALS {
                let noise = Case { fractal, octaves: 32, persistence: 100.0, ..Case::of(basis) }.build::<N>();
                assert!(sample_all(&noise, &wild).iter().all(|v| v.abs() <= 1.0), "{basis:?} {fractal:?}");
                assert!(noise.sample(wild[4]).abs() <= 1.0);
            }
        }
    }

    fn a_millimetre_shows_as_well_far_out_as_at_the_origin<const N: usize>() {
        let noise = Noise::<N>::builder().wavelength(0.5).build().unwrap();
        for start in [0.0, 1e9, -1e9] {
            let mut values = [0.0; 200];
            let size = std::array::from_fn(|axis| if axis == 0 { 200 } else { 1 });
            noise.sample_grid(&Grid::new(size).origin([start; N]).spacing([1e-3; N]), &mut values);
            assert!(values.windows(2).all(|pair| pair[0] != pair[1] && (pair[0] - pair[1]).abs() < 0.02));
        }
    }
}

#[test]
fn gradients_in_2d_point_16_ways_equally_often() {
    let noise = Noise::<2>::builder().raw().build().unwrap();
    let mut counts = [0; 16];
    for i in 0..16_000 {
        let (_, [x, y]) = noise.sample_with_gradient([f64::from(i % 200), f64::from(i / 200)]);
        counts[(y.atan2(x).to_degrees().rem_euclid(360.0) / 22.5) as usize] += 1;
    }
    // The standard deviation of a count is 31.
    assert!(
        counts.iter().all(|count| (870..1130).contains(count)),
        "{counts:?}"
    );
}

#[test]
fn directions_are_equally_long_and_favour_no_way() {
    for table in DIRECTIONS {
        let product =
            |a: usize, b: usize, i: usize| f64::from(table[a][i]) * f64::from(table[b][i]);
        let (dims, squared) = (table.len(), length(table.len()).powi(2).round());
        assert!(
            (0..16).all(|i| (0..dims).map(|axis| product(axis, axis, i)).sum::<f64>() == squared)
        );
        for (a, axis) in table.iter().enumerate() {
            assert_eq!(axis.iter().map(|&x| i32::from(x)).sum::<i32>(), 0);
            for b in 0..dims {
                assert_eq!(
                    (0..16).map(|i| product(a, b, i)).sum::<f64>(),
                    if a == b {
                        16.0 * squared / dims as f64
                    } else {
                        0.0
                    }
                );
            }
        }
    }
}

/// The permutation is Ken Perlin's, from "Improving Noise" (2002), as are the gradients' directions and their order.
#[test]
fn ken_perlins_table_gives_his_value() {
    let permutation = [
        151, 160, 137, 91, 90, 15, 131, 13, 201, 95, 96, 53, 194, 233, 7, 225, 140, 36, 103, 30,
        69, 142, 8, 99, 37, 240, 21, 10, 23, 190, 6, 148, 247, 120, 234, 75, 0, 26, 197, 62, 94,
        252, 219, 203, 117, 35, 11, 32, 57, 177, 33, 88, 237, 149, 56, 87, 174, 20, 125, 136, 171,
        168, 68, 175, 74, 165, 71, 134, 139, 48, 27, 166, 77, 146, 158, 231, 83, 111, 229, 122, 60,
        211, 133, 230, 220, 105, 92, 41, 55, 46, 245, 40, 244, 102, 143, 54, 65, 25, 63, 161, 1,
        216, 80, 73, 209, 76, 132, 187, 208, 89, 18, 169, 200, 196, 135, 130, 116, 188, 159, 86,
        164, 100, 109, 198, 173, 186, 3, 64, 52, 217, 226, 250, 124, 123, 5, 202, 38, 147, 118,
        126, 255, 82, 85, 212, 207, 206, 59, 227, 47, 16, 58, 17, 182, 189, 28, 42, 223, 183, 170,
        213, 119, 248, 152, 2, 44, 154, 163, 70, 221, 153, 101, 155, 167, 43, 172, 9, 129, 22, 39,
        253, 19, 98, 108, 110, 79, 113, 224, 232, 178, 185, 112, 104, 218, 246, 97, 228, 251, 34,
        242, 193, 238, 210, 144, 12, 191, 179, 162, 241, 81, 51, 145, 235, 249, 14, 239, 107, 49,
        192, 214, 31, 181, 199, 106, 157, 184, 84, 204, 176, 115, 121, 50, 45, 127, 4, 150, 254,
        138, 236, 205, 93, 222, 114, 67, 29, 24, 72, 243, 141, 128, 195, 78, 66, 215, 61, 156, 180,
    ];
    let signs = [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0), (-1.0, -1.0)];
    let repeated = [
        [1.0, 1.0, 0.0],
        [0.0, -1.0, 1.0],
        [-1.0, 1.0, 0.0],
        [0.0, -1.0, -1.0],
    ];
    let edges = [
        signs.map(|(a, b)| [a, b, 0.0]),
        signs.map(|(a, b)| [a, 0.0, b]),
        signs.map(|(a, b)| [0.0, a, b]),
        repeated,
    ];
    let table = Table::new(permutation, edges.as_flattened()).unwrap();
    let noise = Noise::<3>::builder()
        .lattice(Lattice::Custom(table))
        .raw()
        .build()
        .unwrap();
    #[expect(
        clippy::approx_constant,
        reason = "the published point is 3.14, not pi"
    )]
    let value = noise.sample([3.14, 42.0, 7.0]);
    assert!(
        (f64::from(value) - 0.136_919_958_784_000_12).abs() < 1e-6,
        "{value}"
    );
}
