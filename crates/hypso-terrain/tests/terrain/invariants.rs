//! A height depends on the config and the position, and on nothing else.

use hypso_noise::SimdLevel;
use hypso_terrain::{Blueprint, Options, Window};
use rayon::ThreadPoolBuilder;

use crate::{config, differences, heights, largest, layers, square, steps, terrain};

/// Has each way in which a height is made: moved positions, named fields, slopes and erosion.
const RICH: &str = r#"(
    fields: {
        "up": Smoothstep(from: -0.1, to: 0.4, of: Noise(wavelength: 6000, octaves: 2, seed: 1)),
    },
    layers: [
        Add(height: 300, of: Scale(by: 1.7, of: Move(by: (0.1, 9), of: Noise(wavelength: 2000)))),
        Add(
            height: 900,
            of: Warp(of: Noise(fractal: RidgedMulti, basis: Simplex, wavelength: 3000, seed: 2)),
            mask: Field("up"),
        ),
        Gullies(),
        Erode(size: 3000, resolution: 129, lakes: 1),
        Terrace(step: 40, mask: Slope(from: 20, to: 35)),
    ],
)"#;

#[test]
fn resolution_windows_and_scattered_points_give_equal_bits() {
    let terrain = terrain(RICH);
    let side = 401;
    let window = square(5000.3, side);
    let fine = heights(&terrain, &window);

    let coarse = heights(&terrain, &square(5000.3, 201));
    let every_second: Vec<f32> = fine
        .chunks(side)
        .step_by(2)
        .flat_map(|row| row.iter().step_by(2).copied())
        .collect();
    assert!(coarse == every_second);

    let part = heights(&terrain, &window.part([150, 7], [170, 1]));
    assert_eq!(part, fine[7 * side + 150..][..170]);

    let places: Vec<_> = (0..side).map(|i| window.position(i, i)).collect();
    let diagonal: Vec<f32> = fine.iter().step_by(side + 1).copied().collect();
    assert_eq!(terrain.sampler().heights_at(&places), diagonal);
}

#[test]
fn simd_levels_and_thread_counts_give_equal_bits() {
    let window = square(5000.0, 65);
    let expected = heights(&terrain(RICH), &window);

    for (level, threads) in SimdLevel::available().into_iter().zip([1, 3, 7, 2, 5]) {
        let mut options = Options::default();
        options.simd_limit = Some(level);
        let build = || {
            let blueprint = Blueprint::new(&config(RICH), &options).unwrap();
            blueprint.build(&|_| true).unwrap()
        };

        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        let terrain = pool.unwrap().install(build);
        assert!(heights(&terrain, &window) == expected, "{level:?}");
    }
}

#[test]
fn the_world_is_as_fine_a_billion_metres_out() {
    let noise = "Rotate(by: 20, of: Noise(wavelength: 4, octaves: 4))";
    let terrain = layers(&format!(
        "Add(height: 1, of: Warp(distance: 2, wavelength: 9, of: {noise}))"
    ));

    for origin in [0.0, 1e9, -1e9] {
        let millimetres = Window::new([origin; 2], 1e-3, [500, 1]);
        let steps = steps(&heights(&terrain, &millimetres));

        // Rounded positions would give stairs: level treads, and jumps between them.
        assert!(steps.iter().filter(|&&step| step == 0.0).count() < 3);
        assert!(steps.iter().all(|step| step.abs() < 0.003));
    }
}

#[test]
fn an_edit_changes_only_what_it_names() {
    let hills = "Add(height: 300, of: Noise(seed: 4))";
    let window = square(3000.0, 17);
    let expected = heights(&layers(hills), &window);

    let far_away = "Add(height: 50, of: Noise(), mask: Disc(center: (9000, 0), radius: 100))";
    let more_layers = layers(&format!("{far_away}, Gullies(enabled: false), {hills}"));
    assert_eq!(heights(&more_layers, &window), expected);

    let other_keys = terrain(&format!(
        "(
            layers: [{hills}],
            sea_level: 40,
            region: (center: (5, 5), size: 100),
            colors: (steep: None),
        )"
    ));
    assert_eq!(heights(&other_keys, &window), expected);

    // Twice the wavelength is the same pattern, twice as wide.
    let wider = layers("Add(height: 300, of: Noise(seed: 4, wavelength: 2000))");
    assert_eq!(heights(&wider, &square(6000.0, 17)), expected);
}

#[test]
fn distant_ground_keeps_its_level_with_less_detail() {
    let ridges = "Add(height: 1000, of: Noise(wavelength: 2000, octaves: 10, fractal: Ridged))";
    let terrain = layers(ridges);
    let window = square(3e4, 200);
    let exact = heights(&terrain, &window);

    let mut coarse = vec![0.0; exact.len()];
    let mut sampler = terrain.sampler();
    sampler.drop_detail_below(200.0);
    sampler.heights(&window, &mut coarse);

    let errors = differences(&exact, &coarse);
    let mean_error = errors.iter().sum::<f32>() / errors.len() as f32;
    assert!(mean_error.abs() < 1.0);
    assert!(largest(&errors) > 5.0 && largest(&errors) < 100.0);
}
