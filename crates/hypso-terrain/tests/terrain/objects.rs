//! `Scatter`.

use std::f64::consts::TAU;

use hypso_terrain::{Model, Object, Terrain, Window};

use crate::{square, terrain, try_terrain};

fn on_level_ground(scatters: &str) -> Terrain {
    terrain(&format!("(layers: [], objects: [{scatters}])"))
}

fn in_order(mut objects: Vec<Object>) -> Vec<Object> {
    objects.sort_by(|a, b| a.east.total_cmp(&b.east).then(a.south.total_cmp(&b.south)));
    objects
}

#[test]
fn spacing_is_the_least_distance_and_the_stated_density_holds() {
    let terrain = on_level_ground(r#"Scatter(name: "fir", spacing: 5)"#);

    for corner in [-400.0, 1e9] {
        let window = Window::new([corner; 2], 800.0, [2, 2]);
        let objects = in_order(terrain.sampler().objects(&window));

        let mut least = f64::MAX;
        for (index, a) in objects.iter().enumerate() {
            for b in objects[index + 1..]
                .iter()
                .take_while(|b| b.east < a.east + 6.0)
            {
                least = least.min((a.east - b.east).hypot(a.south - b.south));
            }
        }
        assert!((5.0..5.01).contains(&least), "{least}");

        let expected = terrain.scatters()[0].per_square_metre() * 800.0 * 800.0;
        let share = objects.len() as f64 / expected;
        assert!((0.99..1.01).contains(&share), "{share}");
    }
}

#[test]
fn small_windows_together_have_the_objects_of_a_large_one() {
    let terrain = terrain(
        r#"(layers: [Add(height: 90, of: Noise(wavelength: 300))],
            objects: [Scatter(name: "fir", spacing: 4, mask: Slope(from: 35, to: 10))])"#,
    );
    let whole = Window::new([-1e9 - 0.3, 17.1], 37.7, [17, 17]);
    let mut sampler = terrain.sampler();

    let mut of_parts = Vec::new();
    for part in 0..16 * 16 {
        of_parts.extend(sampler.objects(&whole.part([part % 16, part / 16], [2, 2])));
    }

    assert!(of_parts.len() > 1000);
    assert_eq!(in_order(of_parts), in_order(sampler.objects(&whole)));
}

/// A lattice would give a sharp peak at some wavelength. Random places give 1 on average at all.
#[test]
fn no_lattice_shows_and_there_are_no_clumps() {
    let terrain = on_level_ground(r#"Scatter(name: "fir", spacing: 1)"#);
    let objects = terrain.sampler().objects(&square(96.0, 2));
    let power = |waves: i32| {
        let phase = |object: &Object| TAU * f64::from(waves) * object.east / 96.0;
        let cosines: f64 = objects.iter().map(|object| phase(object).cos()).sum();
        let sines: f64 = objects.iter().map(|object| phase(object).sin()).sum();
        (cosines * cosines + sines * sines) / objects.len() as f64
    };

    let peak = (1..300).map(power).fold(0.0, f64::max);
    let of_long_waves = (1..30).map(power).sum::<f64>() / 29.0;
    assert!(peak < 15.0, "{peak}");
    assert!(of_long_waves < 0.3, "{of_long_waves}");
}

#[test]
fn a_mask_thins_them_and_another_scatter_moves_none() {
    let full = on_level_ground(r#"Scatter(name: "fir")"#);
    let thin = on_level_ground(r#"Scatter(name: "oak"), Scatter(name: "fir", mask: 0.25)"#);
    let corners = [[0.0; 2], [1000.0; 2]];
    let all = full.sampler().objects_of(0, corners);
    let some = thin.sampler().objects_of(1, corners);

    let share = some.len() as f64 / all.len() as f64;
    assert!((0.22..0.28).contains(&share), "{share}");
    assert!(
        some.iter()
            .all(|kept| all.iter().any(|one| one.east == kept.east))
    );
    assert_eq!(
        thin.sampler().densities(&square(9.0, 2)),
        [[1.0; 4], [0.25; 4]]
    );
}

#[test]
fn they_stand_on_the_ground_and_out_of_water_unless_asked() {
    let terrain = terrain(
        r#"(layers: [Add(height: 200, of: Noise()), Rivers(spring_area: 0.02, width: 30)],
            objects: [Scatter(name: "fir", spacing: 30),
                      Scatter(name: "reed", spacing: 30, in_water: true)])"#,
    );
    let mut sampler = terrain.sampler();

    let mut wet = [0, 0];
    for object in sampler.objects(&Window::new([200.0; 2], 1200.0, [2, 2])) {
        let at = Window::new([object.east, object.south], 0.01, [1, 1]);
        assert_eq!(object.height, terrain.height(object.east, object.south));
        wet[object.scatter] += usize::from(sampler.water_depths(&at, &[object.height])[0] > 0.0);
    }
    assert_eq!(wet[0], 0);
    assert!(wet[1] > 10, "{wet:?}");
}

#[test]
fn a_model_is_guessed_from_the_name_and_names_must_differ() {
    let terrain = on_level_ground(
        r#"Scatter(name: "Scots pines"), Scatter(name: "boulders"), Scatter(name: "oak"),
           Scatter(name: "fir", model: Shrub), Scatter(name: "date palm")"#,
    );
    let models: Vec<_> = terrain
        .scatters()
        .iter()
        .map(|kind| kind.model.clone())
        .collect();
    assert_eq!(
        models,
        [
            Model::Conifer,
            Model::Rock,
            Model::Broadleaf,
            Model::Shrub,
            Model::Palm
        ]
    );

    let twice = r#"(layers: [], objects: [Scatter(name: "fir"), Scatter(name: "Fir")])"#;
    let error = try_terrain(twice).err().unwrap().to_string();
    assert!(error.contains("already"), "{error}");
}
