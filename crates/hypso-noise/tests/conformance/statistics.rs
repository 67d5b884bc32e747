//! Randomness: what no single value shows.

use hypso_noise::{Basis, Grid, Noise, NoiseBuilder};

use crate::{padded, sample_grid};

/// The values on a grid, scaled to mean 0 and length 1, so that a dot product is a correlation.
fn standardized(noise: &Noise<2>, grid: Grid<2>) -> Vec<f32> {
    let values = sample_grid(noise, &grid);
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let squares: f32 = values.iter().map(|v| (v - mean).powi(2)).sum();
    values.iter().map(|v| (v - mean) / squares.sqrt()).collect()
}

/// Sixteen sums run side by side, so that the compiler can use vectors.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; 16];
    for (a, b) in a.chunks_exact(16).zip(b.chunks_exact(16)) {
        for i in 0..16 {
            sums[i] += a[i] * b[i];
        }
    }
    sums.iter().sum()
}

#[test]
fn a_thousand_seeds_give_a_thousand_unrelated_maps() {
    let grid = Grid::new([48, 48]).spacing([1.37; 2]);
    let mut maps: Vec<Vec<f32>> = Vec::new();

    for seed in 0..1000 {
        let noise = Noise::builder().seed(seed).build().unwrap();
        let map = standardized(&noise, grid);
        for earlier in &maps {
            // Chance gives 1/48, and half a million pairs reach five times that.
            let correlation = dot(&map, earlier);
            assert!(correlation.abs() < 6.0 / 48.0, "seed {seed}: {correlation}");
        }
        maps.push(map);
    }
}

/// Every near shift that leaves the neighbouring cells, and far ones by powers of two.
fn shifts() -> Vec<[i64; 2]> {
    let mut shifts = Vec::new();
    for x in -70..=70_i64 {
        for y in 0..=70 {
            if x.abs() > 1 || y > 1 {
                shifts.push([x, y]);
            }
        }
    }
    for power in 7..34 {
        let far = 1 << power;
        shifts.extend([[far, 0], [0, far], [far, far]]);
    }
    shifts
}

#[test]
fn the_pattern_does_not_return_after_any_shift() {
    let grid = Grid::new([64, 64]);
    for basis in [Basis::Perlin, Basis::Value] {
        let noise = Noise::builder().basis(basis).build().unwrap();
        let home = standardized(&noise, grid);

        for [x, y] in shifts() {
            let correlation = dot(&home, &standardized(&noise, grid.first([x, y])));
            // Chance gives 1/64. Millions of cells apart, a power of two changes few bits of a key
            // and leaves a trace.
            let limit = if x.max(y) < 1 << 22 { 8.0 / 64.0 } else { 0.5 };
            assert!(
                correlation.abs() < limit,
                "{basis:?} {x} {y}: {correlation}"
            );
        }
    }
}

/// The greatest variance of an xy slice over the least, as the slice moves through one cell.
fn variance_swing<const N: usize>(builder: NoiseBuilder<N>) -> f32 {
    let noise = builder.build().unwrap();
    let slice = Grid::new(padded(&[200, 200], 1)).spacing([0.713; N]);

    let mut least = f32::MAX;
    let mut greatest = 0f32;
    for step in 0..10 {
        let values = sample_grid(&noise, &slice.origin([f64::from(step) / 10.0; N]));
        let variance = values.iter().map(|v| v * v).sum();
        least = least.min(variance);
        greatest = greatest.max(variance);
    }
    greatest / least
}

#[test]
fn a_tilted_slice_keeps_its_variance_where_a_level_one_pulses() {
    for basis in [Basis::Perlin, Basis::Value] {
        let in_3d = Noise::<3>::builder().basis(basis);
        let in_4d = Noise::<4>::builder().basis(basis);
        assert!(variance_swing(in_3d.clone()) > 1.2, "{basis:?}");
        assert!(variance_swing(in_3d.tilt()) < 1.06, "{basis:?}");
        assert!(variance_swing(in_4d.tilt()) < 1.06, "{basis:?}");
    }
}
