//! Every way of calling gives the same bits.

use hypso_noise::{Basis, Grid, Lattice, Noise, SimdLevel};

use crate::{Case, FRACTALS, bits, in_every_dimension, sample_all};

fn positions<const N: usize>(grid: &Grid<N>) -> Vec<[f64; N]> {
    let axes = grid.axes();
    let at = |mut index: usize| {
        std::array::from_fn(|axis| {
            let coordinate = axes[axis][index % axes[axis].len()];
            index /= axes[axis].len();
            coordinate
        })
    };
    (0..axes.iter().map(Vec::len).product()).map(at).collect()
}

fn assert_calls_agree<const N: usize>(case: &Case, grid: &Grid<N>) {
    let points = positions(grid);
    let expected = bits(&sample_all(&case.build(), &points));
    for level in SimdLevel::available() {
        let noise: Noise<N> = case.builder().simd_limit(level).build().unwrap();
        let mut values = vec![f32::NAN; points.len()];
        noise.sample_grid(grid, &mut values);
        assert!(
            bits(&values) == expected,
            "grid, {level:?} {grid:?} {case:?}"
        );
        assert!(
            bits(&sample_all(&noise, &points)) == expected,
            "points, {level:?} {grid:?} {case:?}"
        );
        for (point, expected) in points.iter().zip(&expected).step_by(7) {
            assert_eq!(
                noise.sample(*point).to_bits(),
                *expected,
                "one point, {level:?} {point:?} {case:?}"
            );
        }
    }
}

in_every_dimension! {
    fn every_case_has_equal_bits_in_every_call_at_every_level<const N: usize>() {
        let grid = Grid::new(std::array::from_fn(|axis| [17, 4, 2, 2][axis])).origin([-3.1; N]).spacing([0.9; N]);
        for case in Case::all() {
            assert_calls_agree::<N>(&case, &grid);
            if case.lattice != Lattice::Hashed {
                assert_calls_agree::<N>(&Case { lattice: Lattice::Table, ..case }, &grid);
            }
        }
    }
}

#[test]
fn a_grid_owes_nothing_to_the_one_before_and_gradients_come_with_the_same_values() {
    let whole: Noise<2> = Case {
        octaves: 20,
        ..Case::of(Basis::Perlin)
    }
    .build();
    for (width, detail) in [(17, 0.0), (300, 1e9), (40, 0.5), (129, 0.0), (3, 0.01)] {
        let (noise, grid) = (
            whole.without_detail_below(detail),
            Grid::new([width, 21]).spacing([0.3; 2]),
        );
        let mut values = vec![f32::NAN; width * 21];
        noise.sample_grid(&grid, &mut values);
        for (point, value) in positions(&grid).into_iter().zip(values) {
            assert_eq!(
                [noise.sample(point), noise.sample_with_gradient(point).0].map(f32::to_bits),
                [value.to_bits(); 2]
            );
        }
    }
}

#[test]
fn grids_agree_at_any_size_offset_and_spacing() {
    let sizes = [
        [1, 1],
        [1, 140],
        [7, 3],
        [64, 2],
        [129, 9],
        [160, 3],
        [161, 3],
        [300, 4],
        [0, 5],
    ];
    // The third origin makes a row straddle the limit of the vector path; the fourth lies where cells pass 32 bits.
    let origins = [0.0, -1234.567, 7.3 * 134_217_728.0 - 20.0, -4e10];
    for (i, size) in sizes.into_iter().enumerate() {
        for origin in origins {
            for (j, spacing) in [0.01, 1.0, 7.3, 40.0, -0.7, 0.0].into_iter().enumerate() {
                let case = Case {
                    fractal: FRACTALS[(i + j) % 5],
                    octaves: 5 + 4 * j as u32,
                    ..Case::of(Basis::Perlin)
                };
                assert_calls_agree(
                    &case,
                    &Grid::new(size)
                        .origin([origin; 2])
                        .spacing([spacing; 2])
                        .first([-3, 17]),
                );
            }
        }
    }
}

#[test]
fn a_noise_that_has_lost_every_octave_is_level_in_every_call() {
    for fractal in FRACTALS {
        let noise = Case {
            fractal,
            ..Case::of(Basis::Perlin)
        }
        .build::<2>()
        .without_detail_below(1e6);
        let mut values = [f32::NAN; 40];
        noise.sample_grid(&Grid::new([20, 2]), &mut values);
        assert_eq!(values, [noise.sample([5.0, 6.0]); 40]);
        assert_eq!(sample_all(&noise, &[[7.0, 8.0]]), [values[0]]);
    }
}

#[test]
fn a_chunk_is_a_window_on_the_whole_grid() {
    let noise = Case::of(Basis::Perlin).build::<2>();
    let (mut whole, mut chunk) = (vec![0.0; 50 * 50], vec![0.0; 10 * 10]);
    let grid = |size| Grid::new([size; 2]).origin([-0.3, 1e6]).spacing([0.1, 0.7]);
    noise.sample_grid(&grid(50), &mut whole);
    noise.sample_grid(&grid(10).first([33, 21]), &mut chunk);
    for row in 0..10 {
        assert_eq!(chunk[row * 10..][..10], whole[(21 + row) * 50 + 33..][..10]);
    }
}
