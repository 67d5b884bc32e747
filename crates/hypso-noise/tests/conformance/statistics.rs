//! Randomness: what no single value shows.

use hypso_noise::{Basis, Grid, Noise};

/// The values, scaled to mean 0 and length 1, so that a dot product is a correlation.
fn standardized(mut values: Vec<f32>) -> Vec<f32> {
    let mean = values.iter().sum::<f32>() / values.len() as f32;
    let length = values
        .iter()
        .map(|v| (v - mean).powi(2))
        .sum::<f32>()
        .sqrt();
    values.iter_mut().for_each(|v| *v = (*v - mean) / length);
    values
}

fn dot(a: &[f32], b: &[f32]) -> f32 {
    let mut sums = [0.0; 16];
    for (a, b) in a.chunks_exact(16).zip(b.chunks_exact(16)) {
        (0..16).for_each(|i| sums[i] += a[i] * b[i]);
    }
    sums.iter().sum()
}

fn map(noise: &Noise<2>, grid: Grid<2>) -> Vec<f32> {
    let mut values = vec![0.0; grid.axes().iter().map(Vec::len).product()];
    noise.sample_grid(&grid, &mut values);
    standardized(values)
}

#[test]
fn a_thousand_seeds_give_a_thousand_unrelated_maps() {
    let grid = Grid::new([48, 48]).spacing([1.37; 2]);
    let maps: Vec<_> = (0..1000)
        .map(|seed| map(&Noise::builder().seed(seed).build().unwrap(), grid))
        .collect();
    let pairs = (0..1000).flat_map(|a| (0..a).map(move |b| (a, b)));
    let worst = pairs
        .map(|(a, b)| dot(&maps[a], &maps[b]).abs())
        .fold(0.0, f32::max);
    // Chance gives 1/48, and half a million pairs reach five times that.
    assert!(worst < 6.0 / 48.0, "{worst}");
}

#[test]
fn the_pattern_does_not_return_after_any_shift() {
    let near = (-70..=70).flat_map(|x| (0..=70).map(move |y| [x, y]));
    let far = (7..34).flat_map(|power| {
        [
            [1i64 << power, 0],
            [0, 1 << power],
            [1 << power, 1 << power],
        ]
    });
    let shifts: Vec<[i64; 2]> = near
        .chain(far)
        .filter(|[x, y]| x.abs() > 1 || *y > 1)
        .collect();
    for basis in [Basis::Perlin, Basis::Value] {
        let noise = Noise::builder().basis(basis).build().unwrap();
        let home = map(&noise, Grid::new([64, 64]));
        for &shift in &shifts {
            let correlation = dot(&home, &map(&noise, Grid::new([64, 64]).first(shift)));
            // Chance gives 1/64. Millions of cells apart, a power of two changes few bits of a key and leaves a trace.
            let limit = if shift[0].max(shift[1]) < 1 << 22 {
                8.0 / 64.0
            } else {
                0.5
            };
            assert!(
                correlation.abs() < limit,
                "{basis:?} {shift:?}: {correlation}"
            );
        }
    }
}

#[test]
fn a_tilted_slice_keeps_its_variance_where_a_level_one_pulses() {
    fn swing<const N: usize>(noise: &Noise<N>) -> f32 {
        let variance = |step: i32| {
            let mut values = vec![0.0; 200 * 200];
            let size = std::array::from_fn(|axis| if axis < 2 { 200 } else { 1 });
            noise.sample_grid(
                &Grid::new(size)
                    .origin([f64::from(step) / 10.0; N])
                    .spacing([0.713; N]),
                &mut values,
            );
            values.iter().map(|v| v * v).sum::<f32>()
        };
        let variances: Vec<f32> = (0..10).map(variance).collect();
        variances.iter().copied().fold(0.0, f32::max)
            / variances.iter().copied().fold(f32::MAX, f32::min)
    }
    for basis in [Basis::Perlin, Basis::Value] {
        assert!(
            swing(&Noise::<3>::builder().basis(basis).build().unwrap()) > 1.2,
            "{basis:?}"
        );
        assert!(
            swing(&Noise::<3>::builder().basis(basis).tilt().build().unwrap()) < 1.06,
            "{basis:?}"
        );
        assert!(
            swing(&Noise::<4>::builder().basis(basis).tilt().build().unwrap()) < 1.06,
            "{basis:?}"
        );
    }
}
