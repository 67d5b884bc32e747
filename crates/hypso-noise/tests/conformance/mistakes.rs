//! The mistakes that noise libraries are known for. Dotting a gradient with the wrong vector and
//! blur weights that do not sum to 1 are caught by the reference too.

use hypso_noise::{Basis, Grid, Lattice, Noise, Table};

use crate::case::Case;
use crate::reference::directions::{DIRECTIONS, length};
use crate::{
    BASES, CURVES, FRACTALS, in_every_dimension, padded, sample_all, sample_grid, scatter,
};

in_every_dimension!(cells_west_and_north_of_the_origin_are_floored);
fn cells_west_and_north_of_the_origin_are_floored<const N: usize>() {
    for lattice in [Lattice::Hashed, Lattice::Table] {
        let builder = Noise::<N>::builder().lattice(lattice);

        let white = builder.clone().basis(Basis::White).build().unwrap();
        assert_eq!(white.sample([-0.25; N]), white.sample([-1.0; N]));
        assert_ne!(white.sample([-0.25; N]), white.sample([0.25; N]));

        let perlin = builder.raw().build().unwrap();
        for border in (-3..3).map(f64::from) {
            let east = perlin.sample(padded(&[border + 1e-4], -0.4));
            let west = perlin.sample(padded(&[border - 1e-4], -0.4));
            assert!((east - west).abs() < 1e-3);
        }
    }
}

in_every_dimension!(perlin_noise_is_zero_with_a_unit_slope_at_its_lattice_points);
fn perlin_noise_is_zero_with_a_unit_slope_at_its_lattice_points<const N: usize>() {
    for lattice in [Lattice::Hashed, Lattice::Table] {
        let noise = Noise::<N>::builder()
            .lattice(lattice)
            .raw()
            .build()
            .unwrap();
        for point in scatter::<N>(200, 0.0, 300.0) {
            let (value, gradient) = noise.sample_with_gradient(point.map(f64::round));
            let squared_slope: f32 = gradient.iter().map(|g| g * g).sum();
            assert_eq!(value, 0.0);
            assert!((squared_slope - 1.0).abs() < 1e-5);
        }
    }
}

in_every_dimension!(blurring_a_constant_lattice_leaves_it_alone);
fn blurring_a_constant_lattice_leaves_it_alone<const N: usize>() {
    // With a period of one cell, every lattice point is the same one.
    let constant = Noise::<N>::builder().period([Some(1.0); N]);
    let value_of = |basis| {
        let noise = constant.clone().basis(basis).build().unwrap();
        noise.sample([0.37; N])
    };

    let unblurred = value_of(Basis::White);
    assert!(unblurred.abs() > 0.01);
    assert!((value_of(Basis::SmoothedValue) - unblurred).abs() < 1e-5);
}

in_every_dimension!(values_fill_their_range_without_being_clamped_into_it);
fn values_fill_their_range_without_being_clamped_into_it<const N: usize>() {
    let points = scatter::<N>(60_000 / N, 0.0, 1e4);
    let extreme = |case: Case| {
        let values = sample_all(&case.build::<N>(), &points);
        values.into_iter().map(f32::abs).fold(0.0, f32::max)
    };

    for curve in CURVES {
        let most = extreme(Case {
            curve,
            octaves: 1,
            ..Case::of(Basis::Perlin)
        });
        assert!(most > 0.45, "{curve:?} reaches {most} in {N}D");
        assert!(most < 1.0 || N == 1, "{curve:?} is clamped in {N}D");
    }

    let most = extreme(Case {
        octaves: 1,
        ..Case::of(Basis::Simplex)
    });
    assert!(most > 0.9, "simplex reaches {most} in {N}D");
    assert!(most < 1.0 || N == 1, "simplex is clamped in {N}D");

    for fractal in FRACTALS {
        let most = extreme(Case {
            fractal,
            persistence: 3.0,
            ..Case::of(Basis::Value)
        });
        assert!(most < 1.0, "{fractal:?} is clamped in {N}D");
    }
}

in_every_dimension!(whole_number_samples_are_not_flat);
fn whole_number_samples_are_not_flat<const N: usize>() {
    let mut points = scatter::<N>(500, 0.0, 100.0);
    for x in points.as_flattened_mut() {
        *x = x.round();
    }

    for seed in 0..20 {
        let noise = Noise::<N>::builder().seed(seed).build().unwrap();
        let total: f32 = sample_all(&noise, &points).into_iter().map(f32::abs).sum();
        assert!(total / points.len() as f32 > 0.08, "seed {seed}");
    }
}

in_every_dimension!(no_position_or_octave_count_gives_nan);
fn no_position_or_octave_count_gives_nan<const N: usize>() {
    let wild = [
        0.0,
        1e9,
        -1e18,
        1e300,
        f64::MAX,
        f64::MIN,
        f64::INFINITY,
        f64::NAN,
    ];
    let points = wild.map(|x| [x; N]);

    for basis in BASES {
        for fractal in FRACTALS {
            let case = Case {
                fractal,
                octaves: 32,
                persistence: 100.0,
                ..Case::of(basis)
            };
            let noise = case.build::<N>();
            for value in sample_all(&noise, &points) {
                assert!(value.abs() <= 1.0, "{basis:?} {fractal:?}");
            }
            assert!(noise.sample([f64::MAX; N]).abs() <= 1.0);
        }
    }
}

in_every_dimension!(a_millimetre_shows_as_well_far_out_as_at_the_origin);
fn a_millimetre_shows_as_well_far_out_as_at_the_origin<const N: usize>() {
    let noise = Noise::<N>::builder().wavelength(0.5).build().unwrap();
    let row = Grid::new(padded(&[200], 1)).spacing([1e-3; N]);

    for start in [0.0, 1e9, -1e9] {
        let values = sample_grid(&noise, &row.origin([start; N]));
        for pair in values.windows(2) {
            let step = (pair[0] - pair[1]).abs();
            assert!(step > 0.0 && step < 0.02, "{step} near {start}");
        }
    }
}

#[test]
fn gradients_in_2d_point_16_ways_equally_often() {
    let noise = Noise::<2>::builder().raw().build().unwrap();
    let mut counts = [0; 16];
    for i in 0..16_000 {
        let (_, [x, y]) = noise.sample_with_gradient([f64::from(i % 200), f64::from(i / 200)]);
        let degrees = y.atan2(x).to_degrees().rem_euclid(360.0);
        counts[(degrees / 22.5) as usize] += 1;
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
        let dims = table.len();
        let squared_length = length(dims).powi(2).round();
        let product =
            |a: usize, b: usize, i: usize| f64::from(table[a][i]) * f64::from(table[b][i]);

        for i in 0..16 {
            let squares: f64 = (0..dims).map(|axis| product(axis, axis, i)).sum();
            assert_eq!(squares, squared_length);
        }

        // The components have no mean and no covariance, and each axis has the same variance.
        let variance = squared_length / dims as f64;
        for (a, components) in table.iter().enumerate() {
            assert_eq!(components.iter().map(|&x| i32::from(x)).sum::<i32>(), 0);
            for b in 0..dims {
                let products: f64 = (0..16).map(|i| product(a, b, i)).sum();
                assert_eq!(products, if a == b { 16.0 * variance } else { 0.0 });
            }
        }
    }
}

/// The permutation is Ken Perlin's, from "Improving Noise" (2002), as are the gradients' directions
/// and their order.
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
