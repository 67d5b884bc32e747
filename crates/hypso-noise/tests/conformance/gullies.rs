//! Gullies on a grid have the bits of its points.

use hypso_noise::{Ground, Gullies, SimdLevel};

use crate::{bits, scatter};

#[test]
fn a_grid_has_the_bits_of_its_points_at_every_level() {
    let gullies = Gullies::new(5, 300.0, 60.0, 8, 0.7).unwrap();
    let grids = [
        (0.0, 1.0, [35, 37]),
        (-4e3, 23.0, [17, 20]),
        (1e12, -3.0, [16, 33]),
        (90.0, 0.01, [1, 40]),
        (90.0, 5.0, [40, 1]),
        (0.0, 1.0, [0, 3]),
    ];

    for (origin, spacing, size) in grids {
        let axis = |count: usize| (0..count).map(|i| origin + i as f64 * spacing).collect();
        let [xs, ys]: [Vec<f64>; 2] = size.map(axis);
        let all_xs = xs.repeat(ys.len());
        let all_ys: Vec<_> = ys.iter().flat_map(|&y| vec![y; xs.len()]).collect();

        let random = scatter::<3>(all_xs.len(), 0.0, 0.6);
        let [east, south, convexity]: [Vec<f32>; 3] =
            std::array::from_fn(|part| random.iter().map(|point| point[part] as f32).collect());
        let ground = Ground::new([&east, &south], &convexity);

        let mut expected = vec![f32::NAN; all_xs.len()];
        gullies.sample_points([&all_xs, &all_ys], ground, &mut expected);
        for level in SimdLevel::available() {
            let mut on_grid = vec![f32::NAN; expected.len()];
            let limited = gullies.clone().simd_limit(level);
            limited.sample_axes([&xs, &ys], ground, &mut on_grid);
            assert!(bits(&on_grid) == bits(&expected), "{level:?} from {origin}");
        }
    }
}
