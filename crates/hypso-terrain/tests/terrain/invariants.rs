//! A height depends on the config and the position, and on nothing else.

use hypso_noise::SimdLevel;
use hypso_terrain::{Blueprint, Options, Window};

use crate::{config, heights, layers, square, terrain};

const RICH: &str = r#"(
    fields: {"up": Smoothstep(from: -0.1, to: 0.4, of: Noise(wavelength: 6000, octaves: 2, seed: 1))},
    layers: [
        Add(height: 300, of: Scale(by: 1.7, of: Move(by: (0.1, 9), of: Noise(wavelength: 2000)))),
        Add(height: 900, mask: Field("up"), of: Warp(of: Noise(fractal: RidgedMulti, basis: Simplex, wavelength: 3000, seed: 2))),
        Gullies(),
        Erode(size: 3000, resolution: 129, lakes: 1),
        Terrace(step: 40, mask: Slope(from: 20, to: 35)),
    ],
)"#;

#[test]
fn resolution_windows_and_scattered_points_give_equal_bits() {
    let terrain = terrain(RICH);
    let (window, side) = (square(5000.3, 401), 401);
    let fine = heights(&terrain, &window);
    let every_second: Vec<f32> = fine
        .chunks(side)
        .step_by(2)
        .flat_map(|row| row.iter().step_by(2).copied())
        .collect();
    assert!(heights(&terrain, &square(5000.3, 201)) == every_second);
    assert_eq!(
        heights(&terrain, &window.part([150, 7], [170, 1])),
        fine[7 * side + 150..][..170]
    );
    let places: Vec<_> = (0..side).map(|i| window.position(i, i)).collect();
    assert_eq!(
        terrain.sampler().heights_at(&places),
        fine.iter().step_by(side + 1).copied().collect::<Vec<_>>()
    );
}

#[test]
fn simd_levels_and_thread_counts_give_equal_bits() {
    let expected = heights(&terrain(RICH), &square(5000.0, 65));
    for (level, threads) in SimdLevel::available().into_iter().zip([1, 3, 7, 2, 5]) {
        let mut options = Options::default();
        options.simd_limit = Some(level);
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let terrain = pool.install(|| {
            Blueprint::new(&config(RICH), &options)
                .unwrap()
                .build(&|_| true)
                .unwrap()
        });
        assert!(
            heights(&terrain, &square(5000.0, 65)) == expected,
            "{level:?}"
        );
    }
}

#[test]
fn the_world_is_as_fine_a_billion_metres_out() {
    let terrain = layers(
        "Add(height: 1, of: Warp(distance: 2, wavelength: 9, of: Rotate(by: 20, of: Noise(wavelength: 4, octaves: 4))))",
    );
    for origin in [0.0, 1e9, -1e9] {
        let line = heights(&terrain, &Window::new([origin; 2], 1e-3, [500, 1]));
        let steps = || line.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        assert!(
            steps().all(|step| step < 0.003) && steps().filter(|&step| step == 0.0).count() < 3
        );
    }
}

#[test]
fn an_edit_changes_only_what_it_names() {
    let (hills, window) = ("Add(height: 300, of: Noise(seed: 4))", square(3000.0, 17));
    let expected = heights(&layers(hills), &window);
    let far_away = "Add(height: 50, of: Noise(), mask: Disc(center: (9000, 0), radius: 100))";
    assert_eq!(
        heights(
            &layers(&format!("{far_away}, Gullies(enabled: false), {hills}")),
            &window
        ),
        expected
    );
    let elsewhere = format!(
        "(layers: [{hills}], sea_level: 40, region: (center: (5, 5), size: 100), colors: (steep: None))"
    );
    assert_eq!(heights(&terrain(&elsewhere), &window), expected);
    // Twice the wavelength is the same pattern, twice as wide.
    assert_eq!(
        heights(
            &layers("Add(height: 300, of: Noise(seed: 4, wavelength: 2000))"),
            &square(6000.0, 17)
        ),
        expected
    );
}

#[test]
fn distant_ground_keeps_its_level_with_less_detail() {
    let (terrain, window) = (
        layers("Add(height: 1000, of: Noise(wavelength: 2000, octaves: 10, fractal: Ridged))"),
        square(3e4, 200),
    );
    let (mut sampler, mut coarse) = (terrain.sampler(), vec![0.0; 200 * 200]);
    sampler.drop_detail_below(200.0);
    sampler.heights(&window, &mut coarse);
    let errors: Vec<f32> = heights(&terrain, &window)
        .iter()
        .zip(coarse)
        .map(|(exact, coarse)| exact - coarse)
        .collect();
    assert!((errors.iter().sum::<f32>() / errors.len() as f32).abs() < 1.0);
    assert!(
        errors.iter().any(|error| error.abs() > 5.0)
            && errors.iter().all(|error| error.abs() < 100.0)
    );
}
