//! Every way of calling gives the same bits.

use hypso_noise::{Basis, Grid, Lattice, Noise, SimdLevel};

use crate::case::Case;
use crate::{FRACTALS, bits, in_every_dimension, padded, sample_all, sample_grid};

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
        let context = format!("{level:?} {grid:?} {case:?}");

        let as_grid = bits(&sample_grid(&noise, grid));
        assert!(as_grid == expected, "grid, {context}");

        let as_points = bits(&sample_all(&noise, &points));
        assert!(as_points == expected, "points, {context}");

        for (&point, &expected) in points.iter().zip(&expected).step_by(7) {
            let alone = noise.sample(point).to_bits();
            assert_eq!(alone, expected, "one point, {point:?} {context}");

            let with_gradient = noise.sample_with_gradient(point).0.to_bits();
            assert_eq!(with_gradient, expected, "gradient, {point:?} {context}");
        }
    }
}

in_every_dimension!(every_case_has_equal_bits_in_every_call_at_every_level);
fn every_case_has_equal_bits_in_every_call_at_every_level<const N: usize>() {
    let grid = Grid::new(padded(&[17, 4], 2))
        .origin([-3.1; N])
        .spacing([0.9; N]);
    for mut case in Case::all() {
        assert_calls_agree::<N>(&case, &grid);
        if case.lattice != Lattice::Hashed {
            case.lattice = Lattice::Table;
            assert_calls_agree::<N>(&case, &grid);
        }
    }
}

#[test]
fn a_grid_owes_nothing_to_the_one_before_and_gradients_come_with_the_same_values() {
    let case = Case {
        octaves: 20,
        ..Case::of(Basis::Perlin)
    };
    let whole = case.build::<2>();

    for (width, detail) in [(17, 0.0), (300, 1e9), (40, 0.5), (129, 0.0), (3, 0.01)] {
        let noise = whole.without_detail_below(detail);
        let grid = Grid::new([width, 21]).spacing([0.3; 2]);
        let values = sample_grid(&noise, &grid);

        for (point, value) in positions(&grid).into_iter().zip(values) {
            let (with_gradient, _) = noise.sample_with_gradient(point);
            assert_eq!(noise.sample(point).to_bits(), value.to_bits());
            assert_eq!(with_gradient.to_bits(), value.to_bits());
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
    // The third origin makes a row straddle the limit of the vector path; the fourth lies where
    // cells pass 32 bits.
    let origins = [0.0, -1234.567, 7.3 * 134_217_728.0 - 20.0, -4e10];
    let spacings = [0.01, 1.0, 7.3, 40.0, -0.7, 0.0];

    for (i, size) in sizes.into_iter().enumerate() {
        for (j, spacing) in spacings.into_iter().enumerate() {
            // The last fractal is left out: its grids are sampled as points.
            let case = Case {
                fractal: FRACTALS[(i + j) % 5],
                octaves: 5 + 4 * j as u32,
                ..Case::of(Basis::Perlin)
            };
            let grid = Grid::new(size).spacing([spacing; 2]).first([-3, 17]);
            for origin in origins {
                assert_calls_agree(&case, &grid.origin([origin; 2]));
            }
        }
    }
}

#[test]
fn a_noise_that_has_lost_every_octave_is_level_in_every_call() {
    for fractal in FRACTALS {
        let case = Case {
            fractal,
            ..Case::of(Basis::Perlin)
        };
        let noise = case.build::<2>().without_detail_below(1e6);

        let level = noise.sample([5.0, 6.0]);
        assert_eq!(sample_grid(&noise, &Grid::new([20, 2])), [level; 40]);
        assert_eq!(sample_all(&noise, &[[7.0, 8.0]]), [level]);
    }
}

#[test]
fn a_chunk_is_a_window_on_the_whole_grid() {
    let noise = Case::of(Basis::Perlin).build::<2>();
    let grid = |size| Grid::new([size; 2]).origin([-0.3, 1e6]).spacing([0.1, 0.7]);
    let whole = sample_grid(&noise, &grid(50));
    let chunk = sample_grid(&noise, &grid(10).first([33, 21]));

    for row in 0..10 {
        assert_eq!(chunk[row * 10..][..10], whole[(21 + row) * 50 + 33..][..10]);
    }
}
